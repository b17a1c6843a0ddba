import type { FileContext } from "../../../../analysis/context";
import { globalsOf } from "../../../../analysis/libraries/helper";
import type { Plan } from "../../../loops/plan";
import type { Provision } from "../../../loops/plan/provision";
import type { Inquiry } from "../../changes";
import { hostConcerns } from "../../questions/hosts";
import type { Walk } from "../walks";
import { departuresOfHelper } from "./departures";
import { droppedBy } from "./dropped";
import { headerOf } from "./header";
import { inPlaceOf } from "./in-place";
import { stoppingOf } from "./stopping";

/** What a plan adds to the file, what it leaves out of the loop, and where the functions that it calls differ. */
export function* helpersOf(context: FileContext, plan: Plan, walks: readonly Walk[]): Inquiry {
  for (const provision of plan.provisions ?? []) {
    yield* additionOf(context, plan, provision);
    for (const walk of walks) {
      const operation = walk.operations.find(({ name }) => name === provision.name);
      if (!operation) continue;
      const call = { plan, provision, walk, operation };
      yield* stoppingOf(context, call);
      yield* departuresOfHelper(context, call);
    }
  }
  yield* headerOf(context, plan, walks);
  yield* inPlaceOf(context, plan, walks);
  yield* droppedBy(context, plan, walks);
}

/** The declaration that a provision adds. One that is there already only has to be in the hosts' reach. */
function* additionOf(
  context: FileContext,
  { model }: Plan,
  { helper, name, supply, host: at }: Provision,
): Inquiry {
  const usedAt = model.source.statement;
  const declaration = { kind: "declare", name, at, usedAt, isHoisted: true, isTyped: true } as const;
  if (supply?.callee) return yield* hostConcerns(context, declaration);
  yield declaration;
  for (const owner of supply ? [] : globalsOf(helper)) yield { kind: "built-in", owner, at };
}
