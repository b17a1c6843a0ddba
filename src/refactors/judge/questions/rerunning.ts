import type { ts } from "ts-morph";
import type { Concern } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { effectsOfEvaluating } from "../../../analysis/effects";
import { skippingConcern } from "../../../analysis/effects/ordering";
import { extraRunConcern } from "../../../analysis/loops/evidence/extra-runs";

/** Code runs more or less often than it did. */
export interface Rerun {
  readonly kind: "rerun";
  readonly code: readonly ts.Node[];
  /** `elsewhere`: also where it never ran, so that nothing before it has vouched for its input. */
  readonly how: "less" | "again" | "elsewhere";
  /** The change in words, to follow "and": "some would stop at the first match". */
  readonly because: string;
  /** Reads by index that cannot miss: a loop's own element. */
  readonly certain?: readonly ts.Expression[];
}

export function* rerunningConcerns(
  context: FileContext,
  { code, how, because, certain = [] }: Rerun,
): Iterable<Concern | undefined> {
  yield how === "elsewhere"
    ? extraRunConcern(context, { reads: certain }, code, because)
    : skippingConcern(effectsOfEvaluating(context, code), because);
}
