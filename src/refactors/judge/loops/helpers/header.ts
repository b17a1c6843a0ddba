import type { FileContext } from "../../../../analysis/context";
import type { Plan } from "../../../loops/plan";
import { callbacksOf, codeInLambda } from "../../../loops/plan/terms";
import type { Inquiry } from "../../changes";
import { fitnessOf, patternsIn, stabilityOf, type Walk } from "../walks";

/** Callbacks in the header of a loop that stays: they run for all elements before the body runs for any. */
export function* headerOf(context: FileContext, plan: Plan, walks: readonly Walk[]): Inquiry {
  for (const { each, code: body, ...chain } of walks) {
    const code = each ? callbacksOf(chain).flatMap(codeInLambda) : [];
    if (code.length === 0) continue;
    yield* fitnessOf(context, plan, { ...chain, code });
    yield* stabilityOf(context, { ...chain, code: [...code, ...body] });
    yield { kind: "reorder", first: [...patternsIn(chain), ...code], second: body };
  }
}
