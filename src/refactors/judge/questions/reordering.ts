import type { ts } from "ts-morph";
import type { Concern } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { effectsOfEvaluating } from "../../../analysis/effects";
import { reorderingConcern } from "../../../analysis/effects/ordering";

/** Two pieces of code took turns, or ran the other way round; now all of `first` runs before `second`. */
export interface Reordering {
  readonly kind: "reorder";
  readonly first: readonly ts.Node[];
  readonly second: readonly ts.Node[];
}

export function* reorderingConcerns(
  context: FileContext,
  { first, second }: Reordering,
): Iterable<Concern | undefined> {
  yield reorderingConcern(context, effectsOfEvaluating(context, first), effectsOfEvaluating(context, second));
}
