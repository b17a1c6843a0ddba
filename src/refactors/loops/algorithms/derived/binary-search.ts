import { isInHelper } from "../../../../analysis/libraries/catalogue";
import type { Helper } from "../../../../analysis/libraries/helper";
import { accumulatorOf } from "../../../../analysis/loops/accumulator";
import { collectionOf } from "../../../../analysis/types/collections";
import type { Plan } from "../../plan";
import { flowFrom } from "../../plan/flow";
import { type Planning, planOf } from "../../plan/planning";
import { predicateOf } from "../../plan/predicate";
import { provide } from "../../plan/provision";
import { withHelper, withProvision } from "../../plan/provision-calls";
import { intoAccumulator } from "../../plan/result";

const PARTITION_POINT: Helper = {
  names: ["partitionPoint", "firstIndexAfter"],
  summary: "By binary search, the index of the first item that is not before the point.",
  text: `function partitionPoint<T>(items: ArrayLike<T>, isBefore: (item: T) => unknown): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(items[middle] as T)) low = middle + 1;
    else high = middle;
  }
  return low;
}`,
};

/** A loop that halves a sorted array's bounds until they meet. */
export function binarySearch(planning: Planning): Plan | undefined {
  const { context } = planning;
  const { source } = planning.model;
  const { derivation, collection, loop } = source;
  if (derivation?.kind !== "halving" || isInHelper(loop, [PARTITION_POINT])) return undefined;
  const { low, test, isInverted } = derivation;
  const accumulator = accumulatorOf(context, source, low);
  if (!accumulator || !["array", "typed-array"].includes(collectionOf(context, collection).kind))
    return undefined;
  const provision = provide(planning, PARTITION_POINT);
  const flow = flowFrom(planning, source, [test]);
  const callback = predicateOf(planning, flow, [
    { kind: "filter", statement: test, condition: test, isGuard: isInverted },
  ]);
  const value = withHelper(planning, flow, provision, { callback });
  return withProvision(
    planOf(planning, ["binary search"], intoAccumulator(planning, accumulator, value)),
    provision,
  );
}
