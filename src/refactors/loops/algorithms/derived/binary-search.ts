import { ts } from "ts-morph";
import { SEARCHES } from "../../../../analysis/libraries/searches";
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

const ORDERS = { match: 0, up: -1, down: 1 };

/** A loop that halves a sorted array's bounds until they meet. */
export function binarySearch(planning: Planning): Plan | undefined {
  const { context } = planning;
  const { source } = planning.model;
  const { derivation, collection } = source;
  if (derivation?.kind !== "halving") return undefined;
  const { low, test, isInverted } = derivation;
  const accumulator = accumulatorOf(context, source, low);
  if (!accumulator || !["array", "typed-array"].includes(collectionOf(context, collection).kind))
    return undefined;
  const provision = provide(planning, SEARCHES.partitionPoint);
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
  const { derivation, collection } = source;
  if (derivation?.kind !== "bisection") return undefined;
  if (!["array", "typed-array"].includes(collectionOf(context, collection).kind)) return undefined;
  const { bounds, turns, fallback, asksOnly } = derivation;
  const locals = derivation.locals.map((statement) => ({ kind: "map", statement }) as const);
  const flow = { ...flowFrom(planning, source, [source.bodyNode]), locals };
  const order = signedValue(planning, turns);
  const callback = order
    ? valueLambda(planning, flow, order)
    : lambdaOf(planning, flow, locals, orderOf(turns));
  const provision = provide(planning, SEARCHES.binarySearch);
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
