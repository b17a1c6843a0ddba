import { caveat, type Concern } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import type { Change } from "../changes";

/** What a framework or a tool that reads the code for itself has against a change. */
export function* hostConcerns(context: FileContext, change: Change): Iterable<Concern> {
  if (context.embedded && change.kind === "move")
    yield caveat("this assumes that the component's compiler does not need the code where it is");
}
