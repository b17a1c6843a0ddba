import { ts } from "ts-morph";
import { type Concern, obstacle } from "../../analysis/concern";
import { negated, rootOf } from "../../analysis/syntax/expressions";
import { codeOf, type FilterStage, type Stage } from "../../analysis/loops/model";
import { contains, quoted, skipParentheses } from "../../analysis/syntax";
import { infersPredicate, narrowingNeed } from "../../analysis/inference/type-predicates";
import { isJavaScript, typeOf } from "../../analysis/types";
import { BINDS, type Expr, not } from "../print/precedence";
import { typeText } from "../print/type-text";
import { bareFunction, callbackOf, isLocal, joinTests, testOf, withoutLastLocal } from "./callback";
import type { Flow } from "./flow";
import type { Job } from "./job";
import { type Callback, fixed } from "./layout";

const LONGEST_PREDICATE_TYPE = 40;

/** Stages that end in filters, split into those filters and what comes before them. */
export function splitTests(job: Job, stages: readonly Stage[]): [readonly Stage[], FilterStage[]] {
  const cut = stages.findLastIndex(({ kind }) => kind !== "filter") + 1;
  const [before, tests] = [
    stages.slice(0, cut),
    stages.slice(cut).filter((stage) => stage.kind === "filter"),
  ];
  const [test, more] = tests;
  if (!test || more || !before.every(isLocal)) return [before, tests];
  const inverse = ts.isPrefixUnaryExpression(test.condition) ? negated(test.condition) : undefined;
  const [rest, condition] = withoutLastLocal(job, before, inverse ?? test.condition);
  return rest === before
    ? [before, tests]
    : [rest, [{ ...test, condition, isGuard: test.isGuard !== !!inverse }]];
}

/** The callback that says whether an element gets through `stages`, or, `inverted`, whether it does not. */
export function predicateOf(
  job: Job,
  flow: Flow,
  stages: readonly Stage[],
  inverted = false,
): Callback | string {
  const [before, tests] = splitTests(job, stages);
  const [only] = before.length === 0 && tests.length === 1 ? tests : [];
  const positive = only && (only.isGuard === inverted ? only.condition : negated(only.condition));
  const bare = positive && bareFunction(job, flow, positive);
  const cut = tests.findIndex(({ decides }) => decides);
  const printed = tests.map((test) => testOf(job, test, inverted));
  const all =
    cut === -1 ? printed : [...printed.slice(0, cut), joinTests(printed.slice(cut), inverted ? "&&" : "||")];
  const result = joinTests(all, inverted ? "||" : "&&");
  return bare ?? callbackOf(job, flow, before, tests.map(codeOf), fixed(result), String(inverted));
}

/**
 * As `predicateOf`, and it passes on to `later` what the tests tell the compiler about the element.
 * `kept` is a value whose exact type matters.
 */
export function narrowingPredicateOf(
  job: Job,
  flow: Flow,
  stages: readonly Stage[],
  later: readonly ts.Node[],
  kept?: ts.Node,
): Callback | string | Concern {
  const { context } = job;
  const { cursor } = flow;
  const predicate = predicateOf(job, flow, stages);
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
  if (!need || (need.elementType && typeof predicate === "string")) return predicate;
  const lost = obstacle(
    `the compiler would forget after the test what it knows of ${quoted(need.reference)}`,
    need.reference,
  );
  const [name] = typeof predicate === "string" ? [] : predicate.parameters;
  if (!need.elementType || typeof predicate === "string" || !name || !/^[\w$]+$/.test(name)) return lost;
  const [before, tests] = splitTests(job, stages);
  const asBoolean = (test: FilterStage): Expr =>
    isBoolean(job, test) ? testOf(job, test) : not(not(testOf(job, test)));
  const strict = { ...predicate, result: fixed(joinTests(tests.map(asBoolean), "&&")) };
  const [only] = before.length === 0 && tests.length === 1 ? tests : [];
  if (only && infersPredicate(context, only.condition, cursor.is)) return strict;
  // `T & ({} | null)` is the compiler's spelling; where the element is only stored as a `T`, that will do.
  const stored =
    later.length === 1 && later[0] === need.reference && context.checker.getContextualType(need.reference);
  const claimed = stored && stored.isTypeParameter() ? stored : need.elementType;
  const type = isJavaScript(context.file)
    ? undefined
    : typeText(context, claimed, job.model.source.statement);
  return type && type.length <= LONGEST_PREDICATE_TYPE ? { ...strict, returns: `${name} is ${type}` } : lost;
}

function isBoolean(job: Job, test: FilterStage): boolean {
  const { text, binds } = testOf(job, test);
  if (binds === BINDS.equality || (binds === BINDS.unary && text.startsWith("!"))) return true;
  const { checker } = job.context;
  const operands = (node: ts.Expression): ts.Expression[] => {
    const inner = skipParentheses(node);
    const isLogical = ts.isBinaryExpression(inner) && ["&&", "||"].includes(inner.operatorToken.getText());
    return isLogical
      ? [...operands(inner.left), ...operands(inner.right)]
      : [(test.isGuard && negated(inner)) || inner];
  };
  return operands(test.condition).every((node) =>
    checker.isTypeAssignableTo(typeOf(job.context, node), checker.getBooleanType()),
  );
}
