import { ts } from "ts-morph";
import { type Concern, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { effectsOfCalling, effectsOfEvaluating } from "../../../analysis/effects";
import { skippingConcern } from "../../../analysis/effects/ordering";
import { extraRunConcern } from "../../../analysis/loops/evidence/extra-runs";
import { newIdentityIn } from "../../../analysis/objects/identity";
import { quoted } from "../../../analysis/syntax";

/** Code runs more or less often than it did. */
export interface Rerun {
  readonly kind: "rerun";
  readonly code: readonly ts.Node[];
  /**
   * `elsewhere`: also where it never ran, so that nothing before it has vouched for its input.
   * `once`: as `elsewhere`, and one value stands for all that it gave.
   */
  readonly how: "less" | "again" | "elsewhere" | "once";
  /** The nodes are callbacks, and what counts is calling them. */
  readonly called?: boolean;
  /** The change in words, to follow "and": "some would stop at the first match". */
  readonly because: string;
  /** Reads by index that cannot miss: a loop's own element. */
  readonly certain?: readonly ts.Expression[];
}

export function* rerunningConcerns(
  context: FileContext,
  { code, how, because, called, certain = [] }: Rerun,
): Iterable<Concern | undefined> {
  for (const value of how === "once" ? code.filter(ts.isExpression) : []) {
    const made = newIdentityIn(context, value);
    if (made) yield obstacle(`${quoted(made)} is made anew each time, and ${because}`, made);
  }
  const effects = (called ? effectsOfCalling : effectsOfEvaluating)(context, code);
  yield how === "less" || how === "again"
    ? skippingConcern(effects, because)
    : extraRunConcern(context, { reads: certain }, code, because, effects);
}
