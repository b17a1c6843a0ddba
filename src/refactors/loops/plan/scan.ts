import { ts } from "ts-morph";
import { indexMentions } from "../../../analysis/loops/element";
import { extraRunConcern } from "../../../analysis/loops/evidence/extra-runs";
import { isLazySource } from "../../../analysis/loops/evidence/late-update";
import { codeOf, type Source, type Stage } from "../../../analysis/loops/model";
import { skipParentheses } from "../../../analysis/syntax";
import { isLiteral, numberOf } from "../../../analysis/syntax/expressions";
import { isPrimitive, isTypeChecked, mayBe, typeOf } from "../../../analysis/types";
import { collectionOf, elementTypeOf } from "../../../analysis/types/collections";
import { asArray, type Flow, flowFrom, withMethod } from "./flow";
import { lambdaOf, liveLocals } from "./lambda";
import { hasMethod, misfit, type Planning } from "./planning";
import { narrowingPredicateOf, predicateOf, splitFilters } from "./predicate";
import { codeInside, handOverLocal, throughStages } from "./stages";
import { code, type Lambda, testOf, tests, word } from "./terms";

const LAZY_METHODS = new Set(["some", "every", "find"]);

/** The chain that a search method is called on. */
export function openScan(
  planning: Planning,
  method: string,
  source: Source = planning.model.source,
  stages: readonly Stage[] = planning.model.stages,
): Flow {
  const used = codeInside(source, stages).filter((node) => node.pos >= source.bodyNode.pos);
  const flow = flowFrom(planning, source, [...used, ...planning.model.terminal.steps]);
  const isLazyMethod = LAZY_METHODS.has(method);
  if (flow.shape === "array" || flow.shape === "typed" || (flow.shape === "iterator" && isLazyMethod))
    return flow;
  if (flow.isView && isLazyMethod && hasMethod(planning, "IteratorObject", method))
    return { ...flow, shape: "iterator" };
  return asArray(planning, flow);
}

export interface Scan {
  readonly method: string;
  /** For `every`: the predicate holds where the loop goes on. */
  readonly inverted?: boolean;
  /** Code that needs what the test tells the compiler. */
  readonly later?: readonly ts.Node[];
  readonly kept?: ts.Node;
}

/** `flow.method(predicate)`; an inner loop becomes a `some` inside the predicate. */
export function scanWith(planning: Planning, flow: Flow, stages: readonly Stage[], scan: Scan): Flow {
  const { method, inverted = false, later, kept } = scan;
  const own = stages.filter(({ kind }) => kind !== "flat-map");
  const narrowing = later && narrowingPredicateOf(planning, flow, own, later, kept);
  if (narrowing && "reason" in narrowing) misfit(planning, narrowing.reason, narrowing.node);
  const typed = narrowing && !("reason" in narrowing) ? narrowing : undefined;
  const isNested = own.length < stages.length;
  if (isNested && typed?.returns)
    misfit(planning, "the compiler would forget after the test what it knows of the element");
  const callback =
    nestedPredicate(planning, flow, stages, inverted) ??
    typed ??
    predicateOf(planning, flow, stages, inverted);
  return withMethod(flow, { name: method, callback }, method);
}

function nestedPredicate(
  planning: Planning,
  flow: Flow,
  stages: readonly Stage[],
  inverted: boolean,
): Lambda | undefined {
  const nested = stages.find((stage) => stage.kind === "flat-map");
  if (!nested) return undefined;
  const [before, filters] = splitFilters(stages.slice(0, stages.indexOf(nested)));
  const inner = stages.slice(stages.indexOf(nested) + 1);
  const method = inverted ? "every" : "some";
  const innerFlow = openScan(planning, method, nested.source, inner);
  const wanted = inverted ? undefined : soughtValue(planning, innerFlow, inner);
  const innerScan =
    wanted && !mayBeNaN(planning, wanted)
      ? lookup(innerFlow, "includes", wanted)
      : scanWith(planning, innerFlow, inner, { method, inverted });
  const result = tests(
    [...filters.map((filter) => testOf(filter, inverted)), innerScan],
    inverted ? "||" : "&&",
  );
  return lambdaOf(planning, flow, before, result, word(inverted));
}

/** The `wanted` of a search whose only test is `element === wanted`. */
export function soughtValue(
  { context, model }: Planning,
  flow: Flow,
  stages = model.stages,
): ts.Expression | undefined {
  const [filter, more] = stages;
  if (filter?.kind !== "filter" || more) return undefined;
  const test = skipParentheses(filter.condition);
  if (!ts.isBinaryExpression(test) || test.operatorToken.getText() !== (filter.isGuard ? "!==" : "==="))
    return undefined;
  const [element, wanted] = flow.cursor.is(test.left) ? [test.left, test.right] : [test.right, test.left];
  const varies = flow.cursor.mentions([wanted]).length + indexMentions(flow.source, [wanted]).length > 0;
  if (!flow.cursor.is(element) || varies || flow.source.kind === "range") return undefined;
  const type = typeOf(context, wanted);
  const isName = isLiteral(wanted) || ts.isIdentifier(wanted) || ts.isPropertyAccessExpression(wanted);
  const slot = elementTypeOf(context, typeOf(context, flow.source.collection)) ?? typeOf(context, element);
  const fits = !isTypeChecked(context) || context.checker.isTypeAssignableTo(type, slot);
  // A lookup is only a shorter spelling, which is not worth a caveat of its own.
  const isPlain = (): boolean => !extraRunConcern(context, flow.source, [wanted], "");
  return fits && (isName || isPrimitive(context, type)) && isPlain() ? wanted : undefined;
}

export function mayBeNaN({ context }: Pick<Planning, "context">, value: ts.Expression): boolean {
  return numberOf(value) === undefined && mayBe(context, typeOf(context, value), ts.TypeFlags.NumberLike);
}

export function lookup(flow: Flow, name: string, wanted: ts.Expression): Flow {
  return withMethod(flow, { name, before: [code(wanted)], handles: [wanted] }, name);
}

/** `includes`, or a Set's `has`, where the search only compares with one value. */
export function membership(planning: Planning): Flow | undefined {
  const { source, stages } = planning.model;
  const flow = flowFrom(planning, source, codeInside(source, stages).slice(1));
  const wanted = soughtValue(planning, flow);
  if (!wanted || isLazySource(planning.context, source)) return undefined;
  const isSet = collectionOf(planning.context, source.collection).kind === "set";
  return isSet ? lookup(flow, "has", wanted) : lookup(openScan(planning, "includes"), "includes", wanted);
}

/** `findIndex`, or `indexOf` where the search only compares with one value. */
export function position(planning: Planning, stops: boolean): Flow {
  const method = directed(planning, "findIndex", stops);
  const flow = openScan(planning, method);
  const wanted = soughtValue(planning, flow);
  if (!flow.hasIndex || flow.source.bounds?.from)
    misfit(planning, "the match would not have the same index in the rewrite", flow.source.index);
  if (wanted) return lookup(flow, method === "findIndex" ? "indexOf" : "lastIndexOf", wanted);
  return scanWith(planning, flow, planning.model.stages, { method });
}

/** Without a `break` the last match wins, which is the first from the other end. */
export function directed({ model }: Planning, stem: "find" | "findIndex", stops: boolean): string {
  return model.source.backward === stops ? stem.replace("find", "findLast") : stem;
}

/** Where the match is a local and not the element, maps to that local. The stages are those left for the test. */
export function throughLocal(
  planning: Planning,
  flow: Flow,
  hit: readonly ts.Node[],
  stops: boolean,
): { flow: Flow; stages: readonly Stage[] } | undefined {
  const { context } = planning;
  const { source, stages } = planning.model;
  if (liveLocals(planning, stages, hit).length === 0) return { flow, stages };
  const isPlain = stages.every(({ kind }) => kind === "map" || kind === "filter");
  if (!isPlain || !stops || source.backward || flow.shape === "typed") return undefined;
  const [before, filters] = splitFilters(stages);
  const later = [...filters.map(codeOf), ...hit];
  const wantsLazy =
    flow.shape !== "iterator" &&
    hasMethod(planning, "IteratorObject", "find") &&
    extraRunConcern(context, source, before.map(codeOf), "");
  const head: Flow = wantsLazy ? { ...withMethod(flow, { name: "values" }), shape: "iterator" } : flow;
  const ready = throughStages(planning, head, before, later);
  const mapped = ready && ready.locals.length > 0 ? handOverLocal(planning, ready, later) : ready;
  return mapped && { flow: mapped, stages: filters };
}
