import { ts } from "ts-morph";
import { accumulatorOf } from "../../../analysis/loops/accumulator";
import { type Answer, answerOf, matchIsNever } from "../../../analysis/loops/answer";
import { elementMentions, indexMentions } from "../../../analysis/loops/element";
import type { FilterStage, FlagTerminal, SearchTerminal } from "../../../analysis/loops/model";
import { pairsOf } from "../../../analysis/loops/pairs";
import { canUseNullishSyntax } from "../../../analysis/platform";
import { quoted, skipParentheses } from "../../../analysis/syntax";
import { asBinary, booleanOf, isNull, isUndefined, numberOf } from "../../../analysis/syntax/expressions";
import { typeOf } from "../../../analysis/types";
import { mayBeAbsent } from "../../../analysis/types/presence";
import { negatesPlainly } from "../../print/precedence";
import type { Plan } from "../plan";
import { valueAnnotation } from "../plan/annotation";
import { misfit, type Planning, planOf } from "../plan/planning";
import { intoAccumulator } from "../plan/result";
import { directed, membership, openScan, position, scanWith, throughLocal } from "../plan/scan";
import { binary, code, not, type Term } from "../plan/terms";

/* A search whose whole outcome is one value: a boolean, the index, or the element. */

const { Null, Undefined, Void } = ts.TypeFlags;

export function includes(planning: Planning, terminal: SearchTerminal): Plan | undefined {
  const answer = booleanAnswer(planning, terminal);
  const flow = answer && membership(planning);
  return flow && deliver(planning, answer, flow.algorithms, booleanOf(answer.hit) ? flow : not(flow));
}

export function some(planning: Planning, terminal: SearchTerminal): Plan | undefined {
  const answer = booleanAnswer(planning, terminal);
  if (!answer) return undefined;
  const hit = booleanOf(answer.hit);
  if (!hit && readsAsEvery(planning.model.stages.filter((stage) => stage.kind === "filter")))
    return undefined;

  const flow = scanWith(planning, openScan(planning, "some"), planning.model.stages, { method: "some" });
  return deliver(planning, answer, flow.algorithms, hit ? flow : not(flow));
}

/** The tests turn round without a `!`, and no `&&` of the user's with a plain side becomes an `||`. */
function readsAsEvery(filters: readonly FilterStage[]): boolean {
  const last = filters.at(-1);
  const sidesOf = (test: ts.Expression): ts.Expression[] => {
    const both = asBinary(skipParentheses(test), ts.SyntaxKind.AmpersandAmpersandToken);
    return both ? [both.left, both.right].flatMap(sidesOf) : [test];
  };
  const sides = filters
    .filter(({ isGuard, decides }) => !isGuard && !decides)
    .flatMap(({ condition }) => sidesOf(condition));
  const isNegative = (side: ts.Expression): boolean => /^\(*!|!=/.test(side.getText());
  return (
    !!last &&
    negatesPlainly(last.condition, !last.isGuard) &&
    (sides.length < 2 || isNegative(sides.at(-1) ?? last.condition))
  );
}

export function every(planning: Planning, terminal: SearchTerminal): Plan | undefined {
  const answer = booleanAnswer(planning, terminal);
  if (!answer || booleanOf(answer.hit)) return undefined;
  const flow = scanWith(planning, openScan(planning, "every"), planning.model.stages, {
    method: "every",
    inverted: true,
  });
  return deliver(planning, answer, flow.algorithms, flow);
}

export function findIndex(planning: Planning, terminal: SearchTerminal): Plan | undefined {
  const answer = valueAnswer(planning, terminal);
  if (!answer || !isIndex(planning, answer)) return undefined;
  const flow = position(planning, terminal.stops);
  return deliver(planning, answer, flow.algorithms, flow, planning.context.checker.getNumberType());
}

/** The element itself, or one of its properties. */
export function find(planning: Planning, terminal: SearchTerminal): Plan | undefined {
  const { context, model } = planning;
  const answer = valueAnswer(planning, terminal);
  if (!answer || isIndex(planning, answer)) return undefined;
  const { miss, accumulator } = answer;
  const hit = skipParentheses(answer.hit);
  const method = directed(planning, "find", terminal.stops);
  const scanned = throughLocal(planning, openScan(planning, method), [hit], terminal.stops);
  if (!scanned) return undefined;
  const member =
    ts.isPropertyAccessExpression(hit) && !ts.isPrivateIdentifier(hit.name) && !ts.isOptionalChain(hit)
      ? hit
      : undefined;
  const match = member?.expression ?? hit;
  const hasDefault = miss !== undefined && !isUndefined(miss);
  if (!scanned.flow.cursor.is(match) || ((member || hasDefault) && !canUseNullishSyntax(context)))
    return undefined;
  const confusable = miss && isNull(miss) ? Undefined | Void : Null | Undefined | Void;
  const isClear = member ? !mayBeAbsent(context, hit) : matchIsNever(context, model, match, confusable);
  if ((member && !matchIsNever(context, model, match, Null | Undefined)) || (hasDefault && !isClear))
    return undefined;
  const kept = accumulator && !member ? hit : undefined;
  const flow = scanWith(planning, scanned.flow, scanned.stages, { method, later: [hit], kept });
  const picked: Term = member
    ? { kind: "member", value: flow, name: member.name.text, isOptional: true }
    : flow;
  const value = hasDefault ? binary(picked, "??", code(miss)) : picked;
  return deliver(planning, answer, flow.algorithms, value, typeOf(context, hit));
}

/** `ok &&= test` is a search for the first element that fails. */
export function flag(planning: Planning, { method, test, target, steps }: FlagTerminal): Plan {
  const { context, model } = planning;
  const inverted = method === "every";
  const filter: FilterStage = {
    kind: "filter",
    statement: steps[0] ?? test,
    condition: test,
    isGuard: inverted,
  };
  const stages = [...model.stages, filter];
  const accumulator = accumulatorOf(context, model.source, target);
  if (!accumulator?.initial || booleanOf(accumulator.initial) !== inverted)
    return planOf(
      planning,
      [method],
      misfit(planning, `${quoted(target)} does not start as \`${inverted}\` just before the loop`, target),
    );
  if (typeOf(context, test) !== context.checker.getBooleanType())
    misfit(planning, `${quoted(test)} is not known to be a boolean`, test);
  const flow = scanWith(planning, openScan(planning, method, model.source, stages), stages, {
    method,
    inverted,
  });
  return deliver(planning, { accumulator }, [method], flow);
}

function booleanAnswer({ context, model }: Planning, terminal: SearchTerminal): Answer | undefined {
  const answer = answerOf(context, model, terminal);
  const hit = answer && booleanOf(answer.hit);
  return hit !== undefined && answer?.miss && booleanOf(answer.miss) === !hit ? answer : undefined;
}

function valueAnswer({ context, model }: Planning, terminal: SearchTerminal): Answer | undefined {
  const answer = answerOf(context, model, terminal);
  if (!answer || booleanOf(answer.hit) !== undefined) return undefined;
  const isInner = model.stages.some(
    (stage) => stage.kind === "flat-map" && elementMentions(context, stage.source, [answer.hit]).length > 0,
  );
  return isInner ? undefined : answer;
}

function isIndex({ context, model: { source } }: Planning, { hit, miss }: Answer): boolean {
  const isCounter = indexMentions(source, [hit]).some((use) => use === skipParentheses(hit));
  return isCounter && !!miss && numberOf(miss) === -1 && !pairsOf(context, source);
}

function deliver(
  planning: Planning,
  { accumulator, fallback }: Pick<Answer, "accumulator" | "fallback">,
  algorithms: readonly string[],
  value: Term,
  type = planning.context.checker.getBooleanType(),
): Plan {
  return planOf(
    planning,
    algorithms,
    accumulator
      ? intoAccumulator(planning, accumulator, value, valueAnnotation(planning, accumulator, type))
      : { kind: "return", value, replaces: fallback },
  );
}
