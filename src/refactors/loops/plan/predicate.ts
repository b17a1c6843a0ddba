import { ts } from "ts-morph";
import { infersPredicate, narrowingNeed } from "../../../analysis/inference/type-predicates";
import { codeOf, type FilterStage, type Stage } from "../../../analysis/loops/model";
import { libHasGlobal } from "../../../analysis/platform/compiler";
import { contains, quoted, skipParentheses } from "../../../analysis/syntax";
import { negated, rootOf } from "../../../analysis/syntax/expressions";
import { isJavaScript, typeOf } from "../../../analysis/types";
import { isAny, isStrict, isTypeChecked } from "../../../analysis/types/compiler";
import { typeLabel, typeText } from "../../print/type-text";
import type { Misfit } from ".";
import type { Flow } from "./flow";
import { bareFunction, isLocal, lambdaOf, withoutLastLocal } from "./lambda";
import type { Planning } from "./planning";
import { codeIn, type Lambda, not, type Term, testOf, tests, word } from "./terms";

const LONGEST_PREDICATE_TYPE = 40;
const BOOLEAN = { text: "Boolean" };

/** Stages that end in filters, split into what comes before those filters and the filters. */
export function splitFilters(stages: readonly Stage[]): [readonly Stage[], FilterStage[]] {
  const cut = stages.findLastIndex(({ kind }) => kind !== "filter") + 1;
  return [stages.slice(0, cut), stages.slice(cut).filter((stage) => stage.kind === "filter")];
}

/** As `splitFilters`; a local that only holds the test goes into it. */
function splitTests(planning: Planning, stages: readonly Stage[]): [readonly Stage[], FilterStage[]] {
  const [before, filters] = splitFilters(stages);
  const [test, more] = filters;
  if (!test || more || !before.every(isLocal)) return [before, filters];
  const inverse = ts.isPrefixUnaryExpression(test.condition) ? negated(test.condition) : undefined;
  const [rest, condition] = withoutLastLocal(planning, before, inverse ?? test.condition);
  return rest === before
    ? [before, filters]
    : [rest, [{ ...test, condition, isGuard: test.isGuard !== !!inverse }]];
}

/** The callback that says whether an element gets through `stages`, or, `inverted`, whether it does not. */
export function predicateOf(
  planning: Planning,
  flow: Flow,
  stages: readonly Stage[],
  inverted = false,
): Lambda {
  const [before, filters] = splitTests(planning, stages);
  const [only] = before.length === 0 && filters.length === 1 ? filters : [];
  const positive = only && (only.isGuard === inverted ? only.condition : negated(only.condition));
  const cut = filters.findIndex(({ decides }) => decides);
  const each = filters.map((filter) => testOf(filter, inverted));
  const all = cut === -1 ? each : [...each.slice(0, cut), tests(each.slice(cut), inverted ? "&&" : "||")];
  const lambda = lambdaOf(planning, flow, before, tests(all, inverted ? "||" : "&&"), word(inverted));
  return {
    ...lambda,
    bare: positive && (bareFunction(planning, flow, positive) ?? truthiness(planning, flow, positive)),
  };
}

/** `Boolean` stands for `(item) => item`. */
function truthiness({ context, prefersBare }: Planning, flow: Flow, test: ts.Expression): Lambda["bare"] {
  const fits = prefersBare && flow.shape !== "range" && flow.cursor.is(test);
  return fits && libHasGlobal(context, test, "Boolean") ? BOOLEAN : undefined;
}

/**
 * As `predicateOf`, and it passes on to `later` what the tests tell the compiler about the element.
 * `kept` is a value whose exact type matters.
 */
export function narrowingPredicateOf(
  planning: Planning,
  flow: Flow,
  stages: readonly Stage[],
  later: readonly ts.Node[],
  kept?: ts.Node,
): Lambda | Misfit {
  const { context, model } = planning;
  const { cursor } = flow;
  const predicate = predicateOf(planning, flow, stages);
  const own = new Set(cursor.mentions(later));
  const isPerElement = (reference: ts.Expression): boolean =>
    own.has(rootOf(reference)) || [...own].some((use) => contains(reference, use));
  const need = narrowingNeed(context, {
    earlier: stages.map(codeOf),
    later,
    isElement: cursor.is,
    isPerElement,
    kept,
  });
  // A type that did not resolve may still hold `undefined`, which `Boolean` does not take out of it.
  const [test] = codeIn(predicate.result);
  const isUnseen =
    predicate.bare === BOOLEAN && !!test && isAny(typeOf(context, cursor.mentions([test])[0] ?? test));
  if (isUnseen && isTypeChecked(context) && isStrict(context, "strictNullChecks"))
    return { ...predicate, bare: undefined, result: not(not(predicate.result)) };
  if (!need || (need.elementType && predicate.bare && predicate.bare !== BOOLEAN)) return predicate;
  const lost = forgotten(need.reference);
  const [parameter] = predicate.parameters;
  const [name, more] = parameter?.pattern ?? [];
  if (!need.elementType || typeof name !== "string" || more || parameter?.type) return lost;
  const [before, filters] = splitTests(planning, stages);
  // Not `!== undefined`: a type that leaves out `null` is often untrue, as after `JSON.parse`.
  const asBoolean = (filter: FilterStage): Term =>
    isBoolean(planning, filter) ? testOf(filter) : not(not(testOf(filter)));
  const strict = { ...predicate, bare: undefined, result: tests(filters.map(asBoolean), "&&") };
  const [only] = before.length === 0 && filters.length === 1 ? filters : [];
  if (only && infersPredicate(context, only.condition, cursor.is)) return strict;

  // `T & ({} | null)` is the compiler's spelling; where the element is only stored as a `T`, that will do.
  const stored =
    later.length === 1 && later[0] === need.reference && context.checker.getContextualType(need.reference);
  const claimed = stored && stored.isTypeParameter() ? stored : need.elementType;
  // Working out which names are in reach is costly, so a long type is given up before that.
  const type =
    isJavaScript(context.file) || typeLabel(context, claimed).length > LONGEST_PREDICATE_TYPE
      ? undefined
      : typeText(context, claimed, model.source.statement);
  return type && type.length <= LONGEST_PREDICATE_TYPE ? { ...strict, returns: [name, " is ", type] } : lost;
}

export function forgotten(node: ts.Node): Misfit {
  return { reason: `the compiler would forget after the test what it knows of ${quoted(node)}`, node };
}

function isBoolean({ context }: Planning, { condition, isGuard }: FilterStage): boolean {
  const { checker } = context;
  const holds = (test: ts.Expression, isNegated: boolean): boolean => {
    const node = skipParentheses(test);
    if (ts.isBinaryExpression(node) && ["&&", "||"].includes(node.operatorToken.getText()))
      return holds(node.left, isNegated) && holds(node.right, isNegated);
    const value = isNegated ? negated(node) : node;
    return !value || checker.isTypeAssignableTo(typeOf(context, value), checker.getBooleanType());
  };
  return holds(condition, isGuard);
}
