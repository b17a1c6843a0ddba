import type { ts } from "ts-morph";
import type { Concern } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { effectsOfCalling, effectsOfEvaluating } from "../../../analysis/effects";
import { reorderingConcern } from "../../../analysis/effects/ordering";

/** Two pieces of code took turns, or ran the other way round; now all of `first` runs before `second`. */
export interface Reordering {
  readonly kind: "reorder";
  readonly first: readonly ts.Node[];
  readonly second: readonly ts.Node[];
  /** The nodes are callbacks, and what counts is calling them. */
  readonly called?: boolean;
  /** The change in words, where it is not that of separate passes: "the stages would take turns". */
  readonly because?: string;
}

export function* reorderingConcerns(
  context: FileContext,
  { first, second, called, because }: Reordering,
): Iterable<Concern | undefined> {
  const effectsOf = called ? effectsOfCalling : effectsOfEvaluating;
  yield reorderingConcern(context, effectsOf(context, first), effectsOf(context, second), because);
}
