import { ts } from "ts-morph";
import { isInHelper } from "../../../../analysis/libraries/catalogue";
import type { Helper } from "../../../../analysis/libraries/helper";
import { accumulatorOf } from "../../../../analysis/loops/accumulator";
import type { Turn } from "../../../../analysis/loops/model/derivations";
import { isAlways, typeOf } from "../../../../analysis/types";
import { collectionOf } from "../../../../analysis/types/collections";
import type { Plan } from "../../plan";
import { flowFrom } from "../../plan/flow";
import { lambdaOf, valueLambda } from "../../plan/lambda";
import { type Planning, planOf } from "../../plan/planning";
import { predicateOf } from "../../plan/predicate";
import { provide } from "../../plan/provision";
import { withHelper, withProvision } from "../../plan/provision-calls";
import { intoAccumulator } from "../../plan/result";
import { binary, code, pick, type Term, word } from "../../plan/terms";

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

const BINARY_SEARCH: Helper = {
  names: ["binarySearch", "indexInSorted"],
  summary:
    "The index of an item for which `orderOf` gives 0, or -1. It gives less than 0 for the items before.",
  text: `function binarySearch<T>(items: ArrayLike<T>, orderOf: (item: T) => number): number {
  let low = 0;
  let high = items.length - 1;
  while (low <= high) {
    const middle = (low + high) >>> 1;
    const order = orderOf(items[middle] as T);
    if (order === 0) return middle;
    if (order < 0) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}`,
};

const ORDERS = { match: 0, up: -1, down: 1 };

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

/** The same, where it returns from the middle at a match. */
export function bisect(planning: Planning): Plan | undefined {
  const { context } = planning;
  const { source } = planning.model;
  const { derivation, collection, loop } = source;
  if (derivation?.kind !== "bisection" || isInHelper(loop, [BINARY_SEARCH])) return undefined;
  if (!["array", "typed-array"].includes(collectionOf(context, collection).kind)) return undefined;
  const { bounds, turns, fallback, asksOnly } = derivation;
  const locals = derivation.locals.map((statement) => ({ kind: "map", statement }) as const);
  const flow = { ...flowFrom(planning, source, [source.bodyNode]), locals };
  const order = signedValue(planning, turns);
  const callback = order
    ? valueLambda(planning, flow, order)
    : lambdaOf(planning, flow, locals, orderOf(turns));
  const provision = provide(planning, BINARY_SEARCH);
  const index = withHelper(planning, flow, provision, { callback });
  const value = asksOnly ? binary(index, "!==", word(-1)) : index;
  const plan = planOf(planning, ["binary search"], { kind: "return", value, replaces: fallback });
  return withProvision({ ...plan, needless: bounds }, provision);
}

function orderOf([turn, ...rest]: readonly Turn[]): Term {
  const own = word(ORDERS[turn?.to ?? "match"]);
  return turn?.test ? pick(code(turn.test), own, orderOf(rest)) : own;
}

/** The variable whose sign the tests read just as the helper does, NaN included. */
function signedValue({ context }: Planning, turns: readonly Turn[]): ts.Expression | undefined {
  const shapes = turns.map(({ to, test }) => `${to} ${test?.getText().replace(/\s/g, "") ?? ""}`);
  const first = turns[0]?.test;
  const value = first && ts.isBinaryExpression(first) ? first.left : undefined;
  if (
    !value ||
    !ts.isIdentifier(value) ||
    !isAlways(context, typeOf(context, value), ts.TypeFlags.NumberLike)
  )
    return undefined;
  const wanted = [`match ${value.text}===0`, `up ${value.text}<0`, "down "];
  return wanted.every((shape) => shapes.includes(shape)) ? value : undefined;
}
