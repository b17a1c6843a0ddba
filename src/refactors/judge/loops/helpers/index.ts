import type { FileContext } from "../../../../analysis/context";
import type { Plan } from "../../../loops/plan";
import type { Inquiry } from "../../changes";
import type { Walk } from "../walks";
import { additionOf, departuresOfLibrary } from "./provisions";

/** What a plan adds to the file, and where the functions that it calls differ from the loop. */
export function* helpersOf(context: FileContext, plan: Plan, walks: readonly Walk[]): Inquiry {
  for (const provision of plan.provisions ?? []) {
    yield* additionOf(context, plan, provision);
    const calls = walks.flatMap(({ operations }) => operations.filter(({ name }) => name === provision.name));
    for (const call of calls) yield* departuresOfLibrary(context, provision, call);
  }
}
