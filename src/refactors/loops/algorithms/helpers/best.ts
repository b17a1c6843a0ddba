import { ts } from "ts-morph";
import { HELPERS } from "../../../../analysis/libraries/catalogue";
import type { Library } from "../../../../analysis/libraries/supply";
import { accumulatorOf } from "../../../../analysis/loops/accumulator";
import { matchIsNever } from "../../../../analysis/loops/answer";
import { type Contest, contestOf, sentinelOf } from "../../../../analysis/loops/terminals/helpers/contest";
import { skipParentheses } from "../../../../analysis/syntax";
import { isLiteral, isNull, isPath, isUndefined } from "../../../../analysis/syntax/expressions";
import { isAlways, isTypeChecked, typeOf } from "../../../../analysis/types";
import { mayBeAbsent } from "../../../../analysis/types/presence";
import type { Plan, Statement } from "../../plan";
import { valueAnnotation } from "../../plan/annotation";
import { valueLambda } from "../../plan/lambda";
import { type Planning, planOf } from "../../plan/planning";
import { provide } from "../../plan/provision";
import { withHelper, withProvision } from "../../plan/provision-calls";
import { intoAccumulator } from "../../plan/result";
import { binary, code, type Lambda, type Term, word } from "../../plan/terms";
import { elementsOf } from "./elements";

const { Null, NumberLike, Undefined, Void } = ts.TypeFlags;

/** The element with the least or the greatest score, or one of its properties. */
export function bestBy(given: Planning): Plan | undefined {
  const { context } = given;
  const contest = contestOf(context, given.model);
  if (!contest) return undefined;
  const { algorithm, filter, score, best, record, bound, isSeeded } = contest;
  const planning = isSeeded ? withFirstElement(given) : given;
  const isNumber = (node: ts.Expression): boolean => isAlways(context, typeOf(context, node), NumberLike);
  const sentinel = bound ? sentinelOf(context, algorithm, bound) : "endless";
  if ((isTypeChecked(context) && !isNumber(score)) || (bound && !sentinel && !isNumber(bound)))
    return undefined;
  const provision = provide(planning, HELPERS[algorithm], () => !!sentinel);
  const { supply } = provision;
  // With one variable, the loop is a plain `reduce` already.
  if (!record && !supply) return undefined;
  const value = skipParentheses(best.value);
  const isMember =
    ts.isPropertyAccessExpression(value) && !ts.isPrivateIdentifier(value.name) && !ts.isOptionalChain(value);
  const element = isMember ? value.expression : value;
  const flow = elementsOf(
    planning,
    [score],
    [element],
    [...planning.model.stages, ...(filter ? [filter] : [])],
  );
  if (!flow?.cursor.is(element)) return undefined;
  const limit = sentinel === "endless" || supply?.library ? undefined : bound;
  // A bound that is worked out from the best so far keeps its name, and its place before the call.
  const kept =
    limit && record && !isLiteral(limit) && !accumulatorOf(context, planning.model.source, best.name)
      ? accumulatorOf(context, planning.model.source, record.name as ts.Identifier)
      : undefined;
  const found = withHelper(planning, flow, provision, {
    callback: ordered(valueLambda(planning, flow, score), contest, supply?.library),
    after: limit ? [kept ? word(kept.name.text) : code(limit)] : [],
    handles: [score],
  });
  const picked: Term = isMember
    ? { kind: "member", value: found, name: value.name.text, isOptional: true }
    : found;
  const statement = delivered(planning, contest, element, picked);
  const declared = kept && limit && ({ kind: "declare", accumulator: kept, value: code(limit) } as const);
  const needless = record && !kept ? [record] : [];
  return (
    statement &&
    withProvision({ ...planOf(planning, found.algorithms, declared, statement), needless }, provision)
  );
}

function withFirstElement(planning: Planning): Planning {
  const { model } = planning;
  const source = { ...model.source, bounds: undefined };
  const names = new Map([[source, planning.names.get(model.source) ?? ""]]);
  return { ...planning, names, model: { ...model, source } };
}

/** Remeda has only `firstBy`, which takes the least. */
function ordered(lambda: Lambda, { algorithm }: Contest, library: Library | undefined): Lambda {
  if (library?.family !== "remeda" || algorithm === "minBy") return lambda;
  const { result } = lambda;
  return { ...lambda, bare: undefined, result: { kind: "call", name: "-", items: [result] } };
}

/** With no winner the variable keeps what it had, so a winner must not look like none. */
function delivered(
  planning: Planning,
  { best }: Contest,
  element: ts.Expression,
  picked: Term,
): Statement | undefined {
  const { context, model } = planning;
  const accumulator = accumulatorOf(context, model.source, best.name);
  const initial = accumulator ? accumulator.initial : best.name;
  const fallback = initial && !isUndefined(initial) ? initial : undefined;
  const type = typeOf(context, best.value);
  const isWhole = element === skipParentheses(best.value);
  const isThere = matchIsNever(
    context,
    model,
    element,
    (isWhole && fallback && isNull(fallback) ? 0 : Null) | Undefined | Void,
  );
  const isClear = isThere && (isWhole || !fallback || !mayBeAbsent(context, best.value));
  if ((!isClear && (fallback || !isWhole)) || (fallback && !isLiteral(fallback) && !isPath(fallback)))
    return undefined;
  const value = fallback ? binary(picked, "??", code(fallback)) : picked;
  if (!accumulator) return { kind: "update", target: best.name, by: "=", value };
  if (accumulator.declaration.exclamationToken) return undefined;
  return intoAccumulator(planning, accumulator, value, valueAnnotation(planning, accumulator, type));
}
