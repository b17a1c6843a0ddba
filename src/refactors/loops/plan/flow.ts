import { ts } from "ts-morph";
import { indexMentions } from "../../../analysis/loops/element";
import { isLazySource } from "../../../analysis/loops/evidence/late-update";
import type { Bounds, Source } from "../../../analysis/loops/model";
import { type Pairs, pairsOf } from "../../../analysis/loops/pairs";
import { makesFreshObject } from "../../../analysis/objects/freshness";
import { canIterateAnything } from "../../../analysis/platform";
import { quoted } from "../../../analysis/syntax";
import { numberOf } from "../../../analysis/syntax/expressions";
import { isBuiltInSymbol } from "../../../analysis/types";
import { collectionOf } from "../../../analysis/types/collections";
import { isAny, isJavaScript, isStrict, isTypeChecked } from "../../../analysis/types/compiler";
import {
  type Cursor,
  elementCursor,
  keyAndValueCursors,
  named,
  pairCursor,
  placesCursor,
  positional,
} from "./cursor";
import { derivedStart } from "./derived";
import { isSteadyStart, plus } from "./offset";
import { hasMethod, misfit, type Planning } from "./planning";
import type { Flow, Start } from "./state";
import { binary, code, type Lambda, list, type Operation, type Parameter, type Term, word } from "./terms";

export type { Flow, Local } from "./state";

/** The start of a chain over `source`, in forward order, for callbacks that will hold `used`. */
export function flowFrom(planning: Planning, source: Source, used: readonly ts.Node[]): Flow {
  const base = { kind: "chain", source, operations: [], locals: [], algorithms: [] } as const;
  if (source.derivation) return { ...base, ...derivedStart(planning, source) };
  const pairs = pairsOf(planning.context, source);
  if (
    source.isOptional &&
    (pairs || collectionOf(planning.context, source.collection).kind === "typed-array")
  )
    misfit(
      planning,
      `an empty array cannot stand in for a missing ${quoted(source.collection)}`,
      source.collection,
    );
  if (pairs) return { ...base, ...pairsStart(pairs, keyAndValueCursors(planning, source, pairs), used) };
  if (planning.lookups && source === planning.model.source) {
    const { owner, key, keyUses, reads, name } = planning.lookups;
    const cursors = [placesCursor(keyUses, key.text), placesCursor(reads, name)] as const;
    return { ...base, ...pairsStart({ of: "object", owner }, cursors, used) };
  }
  if (source.kind === "range")
    return rangeFlow(planning, { ...base, cursor: elementCursor(planning, source) });
  const flow = { ...base, ...collectionStart(planning, source) };
  return source.bounds && flow.shape !== "iterable"
    ? withMethod(flow, { name: "slice", before: sliceArguments(source.bounds) })
    : flow;
}

function collectionStart(planning: Planning, source: Source): Start {
  const { context } = planning;
  const common = { head: headOf(source, source.collection), cursor: elementCursor(planning, source) };
  if (source.awaits) return { ...common, shape: "iterable" };
  const { kind, type } = collectionOf(context, source.collection);
  const looksLikePairs =
    source.kind === "for-of" && !source.index && !!source.element && ts.isArrayBindingPattern(source.element);
  const isArray = kind === "array" || (kind === "unknown" && !looksLikePairs);
  if (isArray || kind === "typed-array") {
    const isFresh = makesFreshObject(context, source.collection);
    const isUntyped =
      isAny(type) &&
      isTypeChecked(context) &&
      isStrict(context, "noImplicitAny") &&
      !isJavaScript(context.file);
    return {
      ...common,
      shape: isArray ? "array" : "typed",
      hasIndex: !source.bounds?.from || !!offsetIn(planning, source),
      isFresh,
      isUntyped,
    };
  }
  const hasHelpers =
    isLazySource(context, source) &&
    isBuiltInSymbol(context, type.getProperty("toArray")) &&
    hasMethod(planning, "IteratorObject", "toArray");
  const shape = hasHelpers ? "iterator" : "iterable";
  return { ...common, shape, isView: kind === "view", hasIndex: source.kind === "indexed" };
}

function headOf({ isOptional }: Source, collection: ts.Expression): Term {
  return isOptional ? binary(code(collection), "??", list([])) : code(collection);
}

export function sliceArguments({ from, to, inclusive, dropLast }: Bounds): Term[] {
  const end = to ? plus(code(to), inclusive ? 1 : 0) : dropLast > 0 ? word(-dropLast) : undefined;
  return [from ? code(from) : word(0), ...(end ? [end] : [])];
}

function pairsStart(pairs: Pairs, [key, value]: readonly [Cursor, Cursor], used: readonly ts.Node[]): Start {
  const [usesKey, usesValue] = [key, value].map((cursor) => cursor.mentions(used).length > 0);
  const name = usesKey && usesValue ? "entries" : usesValue ? "values" : "keys";
  const cursor = { entries: pairCursor(key, value), values: value, keys: key }[name];
  const owner = code(pairs.owner);
  if (pairs.of === "object")
    return {
      head: { kind: "call", on: "Object", name, items: [owner] },
      shape: "array",
      cursor,
      isFresh: true,
    };
  const isView = name !== "entries";
  return {
    head: isView ? { kind: "call", on: owner, name, items: [] } : owner,
    shape: "iterable",
    cursor,
    isView,
  };
}

function rangeFlow(planning: Planning, flow: Omit<Flow, "head" | "shape">): Flow {
  const { collection, bounds } = flow.source;
  const from = bounds?.from;
  const literal = from ? numberOf(from) : 0;
  const end = code(collection);
  const length = plus(
    from && literal === undefined ? binary(end, "-", code(from)) : end,
    (bounds?.inclusive ? 1 : 0) - (literal ?? 0),
  );
  const range: Flow = {
    ...flow,
    head: { kind: "record", keys: ["length"], items: [length] },
    shape: "range",
  };
  if (!from || literal === 0) return range;
  if (offsetIn(planning, flow.source)) return { ...range, cursor: { ...flow.cursor, is: () => false } };
  if (!isSteadyStart(planning.context, from))
    misfit(planning, `the count starts at ${quoted(from)}, which may change`, from);
  const shifted = (counter: Term): Term =>
    literal === undefined ? binary(code(from), "+", counter) : plus(counter, literal);
  return withMap(range, counting(planning, range, shifted));
}

function offsetIn({ model, offset }: Planning, source: Source): string | undefined {
  return source === model.source ? offset : undefined;
}

function counting(planning: Planning, { source }: Flow, value: (counter: Term) => Term): Lambda {
  const counter = source.element?.getText() ?? "i";
  return {
    parameters: positional(planning, [undefined, named(counter)]),
    stages: [],
    result: value(word(counter)),
  };
}

export function withOperation(flow: Flow, operation: Omit<Operation, "on">, algorithm?: string): Flow {
  return {
    ...flow,
    operations: [...flow.operations, { ...operation, on: flow.shape }],
    algorithms: algorithm ? [...flow.algorithms, algorithm] : flow.algorithms,
    locals: operation.callback ? [] : flow.locals,
    isFresh: true,
    isUntyped: flow.isUntyped && operation.form === "method",
  };
}

export function withMethod(flow: Flow, call: Omit<Operation, "on" | "form">, algorithm?: string): Flow {
  return withOperation(flow, { ...call, form: "method" }, algorithm);
}

/** Maps; what has no `map` of its own goes through `Array.from`, which walks it just as for-of does. */
export function withMap(
  flow: Flow,
  callback?: Lambda,
  algorithm?: string,
  commented?: readonly ts.Node[],
): Flow {
  if (flow.shape === "array" || flow.shape === "iterator")
    return withMethod(flow, { name: "map", callback, commented }, algorithm);
  const from = { form: "static", owner: "Array", name: "from", callback } as const;
  return { ...withOperation(flow, from, algorithm), shape: "array" };
}

/** The flow as an array, copied if it is none. */
export function asArray(planning: Planning, flow: Flow): Flow {
  if (flow.shape === "array") return flow;
  if (flow.shape === "iterator") return { ...withMethod(flow, { name: "toArray" }), shape: "array" };
  if (flow.shape !== "range") return copied(planning, flow);
  return {
    ...withMap(
      flow,
      counting(planning, flow, (counter) => counter),
    ),
    locals: flow.locals,
  };
}

/** The flow as something that can be iterated. */
export function asIterable(planning: Planning, flow: Flow): Flow {
  return flow.shape === "range" ? asArray(planning, flow) : flow;
}

/** The flow as an array that nothing else holds. */
export function asFreshArray(planning: Planning, flow: Flow): Flow {
  const array = asArray(planning, flow);
  return array.isFresh ? array : copied(planning, array);
}

export function copied({ context }: Planning, flow: Flow): Flow {
  if (flow.shape !== "array" && !canIterateAnything(context)) return withMap(flow);
  return { ...withOperation(flow, { form: "spread", name: "..." }), shape: "array" };
}

export function reversed(planning: Planning, flow: Flow): Flow {
  const array = asArray(planning, flow);
  const canCopy = !array.isFresh && hasMethod(planning, "Array", "toReversed");
  const result = canCopy
    ? withMethod(array, { name: "toReversed" })
    : withMethod(asFreshArray(planning, array), { name: "reverse" });
  return { ...result, hasIndex: false };
}

/** The chain in the order in which the loop walks it. */
export function orderedFlow(planning: Planning, source: Source, used: readonly ts.Node[]): Flow {
  const flow = flowFrom(planning, source, used);
  return source.backward ? reversed(planning, flow) : flow;
}

/** The loop's index, if `used` needs it apart from the cursor. */
export function indexParameter(
  planning: Planning,
  flow: Flow,
  used: readonly ts.Node[],
): Parameter | undefined {
  const [use] = pairsOf(planning.context, flow.source) ? [] : indexMentions(flow.source, used);
  if (use && !flow.hasIndex)
    misfit(planning, `${quoted(use)} would not be the same index in the rewrite`, use);
  return use && named(offsetIn(planning, flow.source) ?? use.text, "index");
}

export function parametersOf(
  planning: Planning,
  flow: Flow,
  used: readonly ts.Node[],
  leading: readonly Parameter[] = [],
): Parameter[] {
  const element = flow.cursor.parameter(used);
  if (flow.shape === "range") return positional(planning, [undefined, element]);
  const parameters = positional(planning, [...leading, element, indexParameter(planning, flow, used)]);
  // A method of `any` tells its callback nothing.
  return flow.isUntyped
    ? parameters.map((each) => ({ ...each, type: each.type ?? [each.role === "index" ? "number" : "any"] }))
    : parameters;
}
