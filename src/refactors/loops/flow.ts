import { ts } from "ts-morph";
import { collectionOf, isPlainCollection } from "../../analysis/types/collections";
import { obstacle } from "../../analysis/concern";
import { numberOf, sameSyntax } from "../../analysis/syntax/expressions";
import { makesFreshObject } from "../../analysis/objects/freshness";
import { holeConcern } from "../../analysis/objects/holes";
import { indexMentions } from "../../analysis/loops/element";
import { impossibleBranchObstacle } from "../../analysis/loops/typing/impossible-branch";
import type { Bounds, Source } from "../../analysis/loops/model";
import { type Pairs, pairsOf } from "../../analysis/loops/pairs";
import { walkConcerns } from "../../analysis/loops/evidence/walk-concerns";
import { quoted } from "../../analysis/syntax";
import { canIterateAnything, libHasGlobal, libHasMethod } from "../../analysis/platform";
import { isBuiltInSymbol } from "../../analysis/types";
import { binary, copyExpr, type Expr, expr, operand } from "../print/precedence";
import { type Cursor, elementCursor, keyAndValueCursors, pairCursor, positional } from "./cursor";
import { demote, type Job, note } from "./job";
import { type Call, type Callback, chain, fixed, type Layout } from "./layout";

/**
 * What a chain is so far.
 * - `iterable` has no methods, and becomes an array first.
 * - `iterator` has the lazy helpers.
 * - `range` is `{ length: n }`, waiting for its `Array.from`.
 */
export type Shape = "array" | "typed" | "iterable" | "iterator" | "range";

export interface Flow {
  readonly source: Source;
  readonly head: Expr;
  readonly calls: readonly Call[];
  readonly shape: Shape;
  readonly cursor: Cursor;
  /** A callback's second parameter is still the loop's index. */
  readonly hasIndex: boolean;
  /** Nothing else holds the array so far. */
  readonly isFresh: boolean;
  /** Walking the source may run code, or never end. */
  readonly isLazy: boolean;
  /** The head is `keys()`, `values()` or `entries()` of a standard collection. */
  readonly isView?: boolean;
}

/** The start of a chain over `source`, in forward order, for callbacks that will hold `code`. */
export function flowFrom(
  job: Job,
  source: Source,
  code: readonly ts.Node[],
  holes: "skips holes" | "visits holes" = "skips holes",
): Flow {
  const { context } = job;
  note(job, ...walkConcerns(context, source), impossibleBranchObstacle(context, source));
  const base = { source, calls: [], hasIndex: false, isFresh: false, isLazy: false };
  const pairs = pairsOf(context, source);
  if (pairs) return { ...base, ...pairsFlow(job, source, pairs, code) };
  const cursor = elementCursor(job, source);
  if (source.kind === "range") return rangeFlow(job, { ...base, cursor });
  const head = copyExpr(source.collection, job.edits);
  const collection = collectionOf(context, source.collection);
  const looksLikePairs =
    source.kind === "for-of" && !source.index && !!source.element && ts.isArrayBindingPattern(source.element);
  const isArray = collection.kind === "array" || (collection.kind === "unknown" && !looksLikePairs);
  if (isArray || collection.kind === "typed-array") {
    const calls = source.bounds ? [{ name: "slice", before: sliceArguments(job, source.bounds) }] : [];
    const isFresh = calls.length > 0 || makesFreshObject(context, source.collection);
    if (collection.kind === "array" && holes === "skips holes")
      note(job, holeConcern(context, source.collection, source.loop));
    return {
      ...base,
      head,
      calls,
      cursor,
      shape: isArray ? "array" : "typed",
      hasIndex: !source.bounds?.from,
      isFresh,
    };
  }
  const isLazy = !isPlainCollection(collection) && collection.kind !== "unknown" && source.kind !== "indexed";
  const hasHelpers = isLazy && isBuiltInSymbol(context, collection.type.getProperty("toArray"));
  return {
    ...base,
    head,
    cursor,
    shape: hasHelpers ? "iterator" : "iterable",
    isLazy,
    isView: collection.kind === "view",
    hasIndex: source.kind === "indexed",
  };
}

export function sliceArguments(job: Job, { from, to, inclusive, dropLast }: Bounds): string[] {
  if ([from, to].some((bound) => bound && numberOf(bound) === undefined)) demote(job);
  const end = to ? plus(job, to, inclusive ? 1 : 0).text : dropLast > 0 ? `-${dropLast}` : undefined;
  return [from ? operand(copyExpr(from, job.edits)) : "0", ...(end ? [end] : [])];
}

function plus(job: Job, expression: ts.Expression, amount: number): Expr {
  const [value, literal] = [copyExpr(expression, job.edits), numberOf(expression)];
  if (amount === 0) return value;
  return literal === undefined
    ? binary(value, amount > 0 ? "+" : "-", expr(String(Math.abs(amount))))
    : expr(String(literal + amount));
}

function pairsFlow(
  job: Job,
  source: Source,
  pairs: Pairs,
  code: readonly ts.Node[],
): Pick<Flow, "head" | "shape" | "cursor" | "isFresh" | "isView"> {
  const [key, value] = keyAndValueCursors(job, source, pairs);
  const [usesKey, usesValue] = [key, value].map((cursor) => cursor.mentions(code).length > 0);
  const view = usesKey && usesValue ? "entries" : usesValue ? "values" : "keys";
  const cursor = { entries: pairCursor(key, value), values: value, keys: key }[view];
  const owner = copyExpr(pairs.owner, job.edits);
  if (pairs.of === "object") {
    needsGlobal(job, "Object", view);
    return { head: expr(`Object.${view}(${operand(owner)})`), shape: "array", cursor, isFresh: true };
  }
  const head =
    view === "entries"
      ? owner
      : chain(owner, [{ name: view }], job.style)({ first: Infinity, rest: Infinity });
  return { head, shape: "iterable", cursor, isFresh: false, isView: view !== "entries" };
}

function rangeFlow(job: Job, flow: Omit<Flow, "head" | "shape">): Flow {
  const { collection, bounds, element } = flow.source;
  const from = bounds?.from ? (numberOf(bounds.from) ?? 0) : 0;
  const length = operand(plus(job, collection, (bounds?.inclusive ? 1 : 0) - from));
  const range: Flow = {
    ...flow,
    head: expr(length === "length" ? "{ length }" : `{ length: ${length} }`),
    shape: "range",
  };
  if (from === 0) return range;
  const counter = expr(element?.getText() ?? "i");
  const result = fixed(binary(counter, from > 0 ? "+" : "-", expr(String(Math.abs(from)))));
  return withMap(job, range, {
    parameters: positional(job, [undefined, counter.text]),
    statements: [],
    result,
  });
}

export function needsGlobal(job: Job, name: string, member?: string): void {
  if (libHasGlobal(job.context, job.model.source.statement, name, member)) return;
  note(job, obstacle(`the project's \`lib\` has no \`${[name, member].filter(Boolean).join(".")}\``));
}

export function needsArrayMethod(job: Job, method: string): void {
  if (!libHasMethod(job.context, "Array", method))
    note(job, obstacle(`the project's \`lib\` has no \`${method}\``));
}

export function withCall(job: Job, flow: Flow, call: Call): Flow {
  if (flow.shape !== "iterator") needsArrayMethod(job, call.name);
  return { ...flow, calls: [...flow.calls, call], isFresh: true };
}

/** Maps; what has no `map` of its own goes through `Array.from`, which walks it just as for-of does. */
export function withMap(
  job: Job,
  flow: Flow,
  callback: Callback | string | undefined,
  comments?: readonly string[],
): Flow {
  if (flow.shape === "array" || flow.shape === "iterator")
    return withCall(job, flow, { name: "map", callback, comments });
  needsGlobal(job, "Array", "from");
  const call = { name: "from", before: [operand(flatly(job, flow))], callback, isAttached: true };
  return { ...flow, head: expr("Array"), calls: [call], shape: "array", isFresh: true };
}

/** The flow as an array, copied if it is none. */
export function asArray(job: Job, flow: Flow): Flow {
  if (flow.shape === "array") return flow;
  if (flow.shape === "iterator") return { ...withCall(job, flow, { name: "toArray" }), shape: "array" };
  if (flow.shape !== "range") return copied(job, flow);
  const counter = flow.source.element?.getText() ?? "i";
  return withMap(job, flow, {
    parameters: positional(job, [undefined, counter]),
    statements: [],
    result: fixed(expr(counter)),
  });
}

export function copied(job: Job, flow: Flow): Flow {
  if (flow.shape !== "array" && !canIterateAnything(job.context)) return withMap(job, flow, undefined);
  return {
    ...flow,
    head: expr(`[...${operand(flatly(job, flow))}]`),
    calls: [],
    shape: "array",
    isFresh: true,
  };
}

/** For a backward loop, where the algorithm has no backward twin. */
export function reversed(job: Job, flow: Flow): Flow {
  demote(job);
  return turned(job, flow);
}

export function turned(job: Job, flow: Flow): Flow {
  const array = asArray(job, flow);
  const canCopy = !array.isFresh && libHasMethod(job.context, "Array", "toReversed");
  const result = canCopy
    ? withCall(job, array, { name: "toReversed" })
    : withCall(job, array.isFresh ? array : copied(job, array), { name: "reverse" });
  return { ...result, hasIndex: false };
}

export function layoutOf(job: Job, flow: Flow): Layout {
  return chain(flow.head, flow.calls, job.style);
}

export function flatly(job: Job, flow: Flow): Expr {
  return layoutOf(job, flow)({ first: Infinity, rest: Infinity });
}

/** The loop's index, if `code` needs it apart from the cursor. */
export function indexParameter(job: Job, flow: Flow, code: readonly ts.Node[]): string | undefined {
  const [use] = pairsOf(job.context, flow.source) ? [] : indexMentions(flow.source, code);
  if (use && !flow.hasIndex)
    note(job, obstacle(`${quoted(use)} would not be the same index in the rewrite`, use));
  return use?.text;
}

export function parametersOf(
  job: Job,
  flow: Flow,
  code: readonly ts.Node[],
  leading: readonly string[] = [],
): string[] {
  const element = flow.cursor.parameter(code);
  if (flow.shape === "range") return positional(job, [undefined, element]);
  const index = indexParameter(job, flow, code);
  // `(_, i) => items[i]()` is still an indexed loop.
  const isIndexing = ({ parent }: ts.Node): boolean =>
    ts.isElementAccessExpression(parent) && sameSyntax(parent.expression, flow.source.collection);
  if (index && !element && indexMentions(flow.source, code).some(isIndexing)) demote(job);
  return positional(job, [...leading, element, index]);
}
