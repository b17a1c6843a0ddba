import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { isConstant, isReadyAbove } from "../../analysis/dispatch/constants";
import { resultOf } from "../../analysis/dispatch/outcome";
import {
  argumentIn,
  type KeyedComparator,
  keyedComparatorOf,
  precedingParts,
  type SharedCall,
  sharedCallOf,
  sortJobOf,
} from "../../analysis/dispatch/sorting";
import { capturesOf, capturesToPass } from "../../analysis/extraction/captures";
import { tiesOf } from "../../analysis/extraction/ties";
import { isVariableName } from "../../analysis/names/scope";
import { findAll, isLambda, skipParentheses, spanOf, unwrap } from "../../analysis/syntax";
import { isAny, typeOf } from "../../analysis/types";
import { TypeWriter } from "../extraction/type-writer";
import { parameterList, replacing } from "../print/code";
import { elementNames, freeName } from "../print/names";
import { arrowBody, BINDS, copyExpr, expr, type Expr, operand } from "../print/precedence";
import { styleOf } from "../print/style";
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
  if (!first || ![first, ...rest].every((order) => isFunction(order) && canMove(context, order, home)))
    return undefined;
  const last = chain.fallback && resultOf(outcome, chain.fallback);
  const order = last && argumentIn(shared, last);
  const fallback =
    order && isFunction(order) && (isLambda(unwrap(order)) || isConstant(context, order)) ? order : undefined;
  const sorting: Sorting = { dispatch, home, shared, orders: [first, ...rest], fallback };
  return (job === "compare" ? keyTable(sorting) : undefined) ?? orderTable(sorting, job);
}

/** A constant, or a lambda that needs nothing from where it stands. */
export function canMove(context: FileContext, value: ts.Expression, home: Home): boolean {
  const node = unwrap(value);
  if (!isLambda(node))
    return isConstant(context, node) && isReadyAbove(context, node, home.anchor, home.host);
  const isFree = capturesToPass(context, capturesOf(context, [node]), node, home.host).length === 0;
  return home.isLocal || (isFree && tiesOf(context, node).length === 0);
}

function commonParts({
  dispatch: { context, chain },
  home,
  orders,
}: Sorting): Pick<Table, "mergesSorts" | "home" | "types" | "evaluated" | "concerns"> {
  const types = new TypeWriter(context, chain.first, home.host);
  types.carry(orders, capturesOf(context, orders));
  return {
    mergesSorts: true,
    home,
    types,
    evaluated: orders.filter((order) => !isLambda(unwrap(order))),
    concerns: [],
  };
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
    entries: orders.map((order) => operand(copyExpr(order))),
    fallbackEntry: fallback && copyExpr(fallback, dispatch.casts),
    entryType,
    nouns: job === "compare" ? ["comparator", "compare"] : ["sortKey", "keyOf"],
    precedes: precedingParts(shared),
    needsVariable: !!fallback,
    use: (entry) => copyExpr(shared.call, [{ ...spanOf(orders[0]), text: operand(entry) }]),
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
  const entryOf = (comparator: KeyedComparator): string => keyLambda(context, comparator, name);
  const keysOnly = (entry: Expr): string =>
    copyExpr(
      model.lambda,
      model.keys.map(({ node, side }) => ({
        ...spanOf(node),
        text: `${operand(entry, BINDS.member)}(${model.lambda.parameters[side]?.name.getText()})`,
      })),
    ).text;
  return {
    ...parts,
    holds: "sort keys",
    entries: comparators.map(entryOf),
    fallbackEntry: last && expr(entryOf(last), BINDS.assignment),
    entryType: `(${name}: ${parts.types.write(element.type, orders[0])}) => ${unionText(parts.types, keyTypes, orders[0])}`,
    nouns: ["sortKey", "keyOf"],
    needsVariable: true,
    use: (entry) => copyExpr(shared.call, [{ ...spanOf(skipParentheses(orders[0])), text: keysOnly(entry) }]),
  };
}

function keyLambda({ file }: FileContext, { lambda, keys: [key] }: KeyedComparator, name: string): string {
  const parameter = lambda.parameters[key?.side ?? 0]?.name.getText();
  const node = key?.node ?? lambda;
  const renames = findAll(node, isVariableName)
    .filter(({ text }) => text === parameter)
    .map((mention) => replacing(mention, name));
  return `${parameterList([name], styleOf(file))} => ${arrowBody(copyExpr(node, renames))}`;
}
