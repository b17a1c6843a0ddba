import { ts } from "ts-morph";
import { obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { effectsOfEvaluating } from "../../analysis/effects";
import { booleanOf, isNull, isUndefined, numberOf } from "../../analysis/syntax/expressions";
import { accumulatorOf, readsResultObstacle } from "../../analysis/loops/accumulator";
import { type Answer, answerOf, matchIsNever } from "../../analysis/loops/answer";
import { elementMentions, indexMentions } from "../../analysis/loops/element";
import type { FilterStage, FlagTerminal, LoopModel, SearchTerminal } from "../../analysis/loops/model";
import { pairsOf } from "../../analysis/loops/pairs";
import { influence } from "../../analysis/effects/ordering";
import { quoted, skipParentheses } from "../../analysis/syntax";
import { canUseNullishSyntax } from "../../analysis/platform";
import { isStrict, mayBeNullish, typeOf } from "../../analysis/types";
import { binary, copyExpr, expr, not } from "../print/precedence";
import { isChoice } from "../verdict";
import { valueAnnotation } from "./annotation";
import { labelOf, withLambdaTwin } from "./attempts";
import { testOf } from "./callback";
import { type Job, note, type Proposal, startJob } from "./job";
import { type Layout, mapLayout } from "./layout";
import { throughLocal } from "./mapped-scan";
import { actOnMatch } from "./match";
import { intoAccumulator, propose, statementWith } from "./result";
import { checkFewerTests, directed, lookup, membership, openScan, scanWith, soughtValue } from "./scan";
import { codeInside } from "./values";

const { Null, Undefined, Void } = ts.TypeFlags;

/** A loop that looks for a match: some, every, includes, find, findIndex and their kin. */
export function search(context: FileContext, model: LoopModel, terminal: SearchTerminal): Proposal[] {
  const answer = answerOf(context, model, terminal);
  const direct = answer ? answers(context, model, answer, terminal.stops) : [];
  if (model.source.until || direct.some(({ verdict }) => isChoice(verdict))) return direct;
  const general = withLambdaTwin(context, model, (job) => actOnMatch(job, terminal));
  return direct.length > 0 && !general.some(({ verdict }) => isChoice(verdict)) ? direct : general;
}

function answers(context: FileContext, model: LoopModel, answer: Answer, stops: boolean): Proposal[] {
  const hit = booleanOf(answer.hit);
  if (hit !== undefined)
    return answer.miss && booleanOf(answer.miss) === !hit ? booleans(context, model, answer, hit, stops) : [];
  if (
    model.stages.some(
      (stage) => stage.kind === "flat-map" && elementMentions(context, stage.source, [answer.hit]).length > 0,
    )
  )
    return [];
  return withLambdaTwin(context, model, (job) => index(job, answer, stops) ?? element(job, answer, stops));
}

function deliver(
  job: Job,
  { accumulator, fallback }: Answer,
  algorithms: readonly string[],
  value: Layout,
  type: ts.Type,
): Proposal {
  const replacement = accumulator
    ? intoAccumulator(job, accumulator, value, valueAnnotation(job, accumulator, type))
    : statementWith("return ", value, { last: fallback, isInferred: true });
  return propose(job, labelOf(algorithms), algorithms, replacement);
}

function booleans(
  context: FileContext,
  model: LoopModel,
  answer: Answer,
  hit: boolean,
  stops: boolean,
): Proposal[] {
  const { source, stages } = model;
  const type = context.checker.getBooleanType();
  const signed = (value: Layout): Layout => (hit ? value : mapLayout(value, not, "!"));
  const scanned = (method: "some" | "every"): Proposal[] =>
    withLambdaTwin(context, model, (job) => {
      if (!stops) checkFewerTests(job, method);
      const value = scanWith(job, openScan(job, source, stages, method), stages, {
        method,
        inverted: method === "every",
      });
      return deliver(job, answer, [method], method === "every" ? value : signed(value), type);
    });
  const looked = membership(startJob(context, model));
  const direct = looked ? [deliver(looked.job, answer, [looked.method], signed(looked.value), type)] : [];
  const last = stages.findLast((stage) => stage.kind === "filter");
  const readsWell = !hit && last && !testOf(startJob(context, model), last, true).text.startsWith("!");
  const scans = hit
    ? scanned("some")
    : readsWell
      ? scanned("every")
      : [...scanned("some"), ...scanned("every")];
  const isSafe = direct.every(({ verdict }) => isChoice(verdict) && verdict.safety === "safe");
  return isSafe ? [...direct, ...scans] : [...scans, ...direct];
}

function index(job: Job, answer: Answer, stops: boolean): Proposal | undefined {
  const { source, stages } = job.model;
  const isIndex = indexMentions(source, [answer.hit]).some((use) => use === skipParentheses(answer.hit));
  if (!isIndex || !answer.miss || numberOf(answer.miss) !== -1 || pairsOf(job.context, source))
    return undefined;
  const method = directed(job, "findIndex", stops, []);
  const flow = openScan(job, source, stages, method);
  if (!flow.hasIndex)
    note(job, obstacle(`${quoted(answer.hit)} would not be the same index in the rewrite`, answer.hit));
  const wanted = soughtValue(job, flow);
  const name = !wanted ? method : method === "findIndex" ? "indexOf" : "lastIndexOf";
  const value = wanted ? lookup(job, flow, name, wanted) : scanWith(job, flow, stages, { method });
  return deliver(job, answer, [name], value, job.context.checker.getNumberType());
}

/** The element itself, or one of its properties. */
function element(job: Job, answer: Answer, stops: boolean): Proposal | undefined {
  const { context, model } = job;
  const { miss, accumulator } = answer;
  const hit = skipParentheses(answer.hit);
  const method = directed(job, "find", stops, [hit]);
  const scanned = throughLocal(job, openScan(job, model.source, model.stages, method), hit, stops);
  if (!scanned) return undefined;
  const { flow, stages, algorithms } = scanned;
  const member =
    ts.isPropertyAccessExpression(hit) && !ts.isPrivateIdentifier(hit.name) && !ts.isOptionalChain(hit)
      ? hit
      : undefined;
  const match = member?.expression ?? hit;
  const hasDefault = miss !== undefined && !isUndefined(miss);
  if (!flow.cursor.is(match) || ((member || hasDefault) && !canUseNullishSyntax(context))) return undefined;
  const confusable = miss && isNull(miss) ? Undefined | Void : Null | Undefined | Void;
  const isClear = member
    ? isStrict(context, "strictNullChecks") && !mayBeNullish(context, typeOf(context, hit))
    : matchIsNever(context, model, match, confusable);
  if ((member && !matchIsNever(context, model, match, Null | Undefined)) || (hasDefault && !isClear))
    return undefined;
  if (accumulator && miss) {
    const code = codeInside(model.source, model.stages);
    note(job, influence(context, effectsOfEvaluating(context, code), effectsOfEvaluating(context, [miss])));
  }
  const found = scanWith(job, flow, stages, {
    method,
    later: [hit],
    kept: accumulator && !member ? hit : undefined,
  });
  const picked = member ? mapLayout(found, ({ text }) => expr(`${text}?.${member.name.text}`)) : found;
  const fallback = hasDefault ? copyExpr(miss) : undefined;
  const value = fallback
    ? mapLayout(picked, (left) => binary(left, "??", fallback), ` ?? ${fallback.text}`)
    : picked;
  return deliver(job, answer, [...algorithms, method], value, typeOf(context, hit));
}

/** `ok &&= test` is a search for the first element that fails. */
export function flag(
  context: FileContext,
  model: LoopModel,
  { method, test, target, steps }: FlagTerminal,
): Proposal[] {
  const filter: FilterStage = {
    kind: "filter",
    statement: steps[0] ?? test,
    condition: test,
    isGuard: method === "every",
  };
  const stages = [...model.stages, filter];
  return withLambdaTwin(context, model, (job) => {
    const accumulator = accumulatorOf(context, model.source, target);
    const starts = accumulator?.initial && booleanOf(accumulator.initial) === (method === "every");
    if (!accumulator || !starts)
      note(
        job,
        obstacle(
          `${quoted(target)} does not start as \`${method === "every"}\` just before the loop`,
          target,
        ),
      );
    const type = context.checker.getBooleanType();
    if (typeOf(context, test) !== type)
      note(job, obstacle(`${quoted(test)} is not known to be a boolean`, test));
    note(job, readsResultObstacle(context, target, codeInside(model.source, stages)));
    checkFewerTests(job, method);
    const value = scanWith(job, openScan(job, model.source, stages, method), stages, {
      method,
      inverted: method === "every",
    });
    return deliver(job, { hit: test, miss: undefined, accumulator }, [method], value, type);
  });
}
