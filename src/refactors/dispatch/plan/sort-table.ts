import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { resultOf } from "../../../analysis/dispatch/outcome";
import {
  argumentIn,
  type KeyedComparator,
  keyedComparatorOf,
  type SharedCall,
  sharedCallOf,
  sortJobOf,
} from "../../../analysis/dispatch/sorting";
import { capturesOf } from "../../../analysis/extraction/captures";
import { isLambda, unwrap } from "../../../analysis/syntax";
import { isSteady } from "../../../analysis/timing/steadiness";
import { isAny, typeOf } from "../../../analysis/types";
import { TypeWriter } from "../../extraction/type-writer";
import { elementNames, freeName } from "../../print/names";
import { type Dispatch, type Home, type Table, unionText } from "./table";
import { resultsOfBranches } from "./value-table";

interface Sorting {
  readonly dispatch: Dispatch;
  readonly home: Home;
  readonly shared: SharedCall;
  /** What each branch hands to the sort. */
  readonly orders: readonly [ts.Expression, ...ts.Expression[]];
  readonly fallback?: ts.Expression;
}

/** Where every branch makes the same sort: a table of what they sort by, and one sort. */
export function sortTable(dispatch: Dispatch, home: Home): Table | undefined {
  const { context, chain, outcome } = dispatch;
  const results = resultsOfBranches(dispatch);
  const shared = results && sharedCallOf(results);
  const job = shared && sortJobOf(shared);
  if (!job) return undefined;
  const [first, ...rest] = results.flatMap((result) => argumentIn(shared, result) ?? []);
  const isFunction = (order: ts.Expression): boolean =>
    !typeOf(context, order).isUnion() && typeOf(context, order).getCallSignatures().length > 0;
  if (!first || ![first, ...rest].every((order) => isFunction(order) && isStorable(context, order, home)))
    return undefined;
  const last = chain.fallback && resultOf(outcome, chain.fallback);
  const order = last && argumentIn(shared, last);
  const fallback = order && isFunction(order) && isStorable(context, order, home) ? order : undefined;
  const sorting: Sorting = { dispatch, home, shared, orders: [first, ...rest], fallback };
  return (job === "compare" ? keyTable(sorting) : undefined) ?? orderTable(sorting, job);
}

/** A constant or a lambda: to evaluate it for a branch that is not taken does nothing. */
export function isStorable(context: FileContext, value: ts.Expression, { anchor }: Home): boolean {
  return isLambda(unwrap(value)) || isSteady(context, value, anchor);
}

function commonParts({ dispatch: { context, chain }, home, orders }: Sorting): {
  mergesSorts: true;
  home: Home;
  types: TypeWriter;
} {
  const types = new TypeWriter(context, chain.first, home.host);
  types.carry(orders, capturesOf(context, orders));
  return { mergesSorts: true, home, types };
}

function elementOf(
  context: FileContext,
  { shared, orders: [first] }: Sorting,
): { type: ts.Type; names: string[] } {
  const signature = context.checker.getContextualType(first)?.getNonNullableType().getCallSignatures()[0];
  const parameter = (signature ?? typeOf(context, first).getCallSignatures()[0])?.parameters[0];
  const type = parameter ? context.checker.getTypeOfSymbol(parameter) : context.checker.getAnyType();
  const callee = shared.call.expression;
  const source =
    shared.position === 0 && ts.isPropertyAccessExpression(callee)
      ? callee.expression
      : shared.call.arguments[0];
  const [spread] =
    source && ts.isArrayLiteralExpression(source) ? source.elements.filter(ts.isSpreadElement) : [];
  return { type, names: elementNames(spread?.expression ?? source ?? callee, type) };
}

/** The lambdas as they are: comparators, or the key functions of a `sortBy`. */
function orderTable(sorting: Sorting, job: "compare" | "key"): Table {
  const { dispatch, shared, orders, fallback } = sorting;
  const { context } = dispatch;
  const parts = commonParts(sorting);
  const element = parts.types.write(elementOf(context, sorting).type, orders[0]);
  const keys = orders.flatMap(
    (order) => typeOf(context, order).getCallSignatures()[0]?.getReturnType() ?? [],
  );
  const entryType =
    job === "compare"
      ? `(a: ${element}, b: ${element}) => number`
      : `(item: ${element}) => ${unionText(
          parts.types,
          keys.map((key) => context.checker.getBaseTypeOfLiteralType(key)),
          orders[0],
        )}`;
  return {
    ...parts,
    holds: job === "compare" ? "comparators" : "sort keys",
    contents: { kind: "stored", values: orders, shared, fallback },
    entryType,
    nouns: job === "compare" ? ["comparator", "compare"] : ["sortKey", "keyOf"],
  };
}

/** Comparators that differ only in the key that they take from each element. */
function keyTable(sorting: Sorting): Table | undefined {
  const { dispatch, shared, orders } = sorting;
  const { context } = dispatch;
  const comparators = orders.map((order) => keyedComparatorOf(context, order));
  const [model] = comparators;
  const isAlike = (other: KeyedComparator | undefined): other is KeyedComparator =>
    !!other && other.skeleton === model?.skeleton;
  if (!model || !comparators.every(isAlike)) return undefined;
  const last = sorting.fallback && keyedComparatorOf(context, sorting.fallback);
  if (sorting.fallback && !isAlike(last)) return undefined;
  const all = last ? [...comparators, last] : comparators;
  const keyTypes = [
    ...new Set(
      all.flatMap(({ keys }) =>
        keys.map(({ node }) => context.checker.getBaseTypeOfLiteralType(typeOf(context, node))),
      ),
    ),
  ];
  const onlyCompares =
    /^(\0[01]|[\s\d<>=!?:()-])*$/.test(model.skeleton) && !/\0[01]\s*-/.test(model.skeleton);
  const areOrdered = keyTypes.every(({ flags }) => flags & (ts.TypeFlags.String | ts.TypeFlags.Number));
  if (keyTypes.length > 1 && !keyTypes.some(isAny) && !(onlyCompares && areOrdered)) return undefined;
  const parts = commonParts(sorting);
  const element = elementOf(context, sorting);
  const name = freeName(context, element.names, dispatch.chain.first);
  return {
    ...parts,
    holds: "sort keys",
    contents: {
      kind: "keys",
      comparators: [model, ...comparators.slice(1)],
      shared,
      fallback: last,
      parameter: name,
    },
    entryType: `(${name}: ${parts.types.write(element.type, orders[0])}) => ${unionText(parts.types, keyTypes, orders[0])}`,
    nouns: ["sortKey", "keyOf"],
  };
}
