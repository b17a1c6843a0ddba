import { ts } from "ts-morph";
import { type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { contains, quoted, statementsOf } from "../syntax";
import { exitsOf } from "../syntax/control-flow";
import { asBinary } from "../syntax/expressions";
import { alternativesIn } from "./alternatives";
import { answerOf } from "./answer";
import { isOnlySkip, trimmed } from "./jumps";
import { asLoop, effectOf } from "./loop-nodes";
import { innermostSource, type LoopModel, type Source, type Stage, type Step } from "./model";
import { isSource, sourceOf } from "./sources";
import { endsAtMatch } from "./sources/early-end";
import { terminalOf } from "./terminals";

const { AmpersandAmpersandToken, BarBarToken } = ts.SyntaxKind;
const MAX_STAGES = 24;

/** The model of a loop, or why its header says more than a source can. */
export function modelOf(context: FileContext, source: Source): LoopModel | Concern {
  const model = peelAll(context, source, [], source.body);
  const { until } = source;
  if (!until) return model;
  const { terminal, stages } = model;
  const answer =
    terminal.kind === "search" && !stages.some(({ kind }) => kind === "flat-map")
      ? answerOf(context, model, terminal)
      : undefined;
  if (terminal.kind === "search" && answer && endsAtMatch(context, source, until, answer))
    return { ...model, terminal: { ...terminal, stops: true } };
  return obstacle(`the loop also ends on ${quoted(until)}`, until);
}

/** Peels stages off the body, one at a time, until what is left is a terminal. */
export function peelAll(
  context: FileContext,
  source: Source,
  stages: readonly Stage[],
  rest: readonly Step[],
): LoopModel {
  const inner = innermostSource({ source, stages });
  const steps = trimmed(inner, rest);
  const terminal = terminalOf(context, { source, stages, inner, steps });
  if (terminal) return { source, stages, terminal };
  const alternatives = alternativesIn(steps);
  const search =
    alternatives && peelAll(context, source, [...stages, ...alternatives.tests], alternatives.outcome);
  if (search?.terminal.kind === "search") return search;
  const peeled = stages.length < MAX_STAGES ? peel(context, inner, steps) : undefined;
  const model = peeled && peelAll(context, source, [...stages, peeled.stage], peeled.rest);
  // Where no algorithm is found, the first plain statement starts the forEach.
  const isPlain = !model || (model.terminal.kind === "for-each" && peeled.stage.kind === "action");
  return isPlain ? { source, stages, terminal: { kind: "for-each", steps } } : model;
}

function peel(
  context: FileContext,
  source: Source,
  steps: readonly Step[],
): { stage: Stage; rest: readonly Step[] } | undefined {
  const [statement, ...rest] = steps;
  const effect = rest.length === 0 ? effectOf(statement) : undefined;
  const shortCircuit = effect && asBinary(effect, AmpersandAmpersandToken, BarBarToken);
  if (statement && shortCircuit) {
    const { left: condition, operatorToken, right } = shortCircuit;
    const isGuard = operatorToken.kind === BarBarToken;
    return { stage: { kind: "filter", statement, condition, isGuard }, rest: [right] };
  }
  if (!statement || ts.isExpression(statement)) return undefined;
  if (ts.isIfStatement(statement)) {
    const { expression: condition, thenStatement, elseStatement } = statement;
    const filter = { kind: "filter", statement, condition } as const;
    if (isOnlySkip(source, thenStatement) && !(elseStatement && rest.length > 0)) {
      return { stage: { ...filter, isGuard: true }, rest: elseStatement ? [elseStatement] : rest };
    }
    if (rest.length === 0 && (!elseStatement || isOnlySkip(source, elseStatement))) {
      return { stage: { ...filter, isGuard: false }, rest: statementsOf(thenStatement) };
    }
  }
  if (rest.length === 0) {
    const loop = asLoop(statement);
    const inner = loop && sourceOf(context, loop);
    return inner && isSource(inner) && isSelfContained(inner)
      ? { stage: { kind: "flat-map", statement, source: inner }, rest: inner.body }
      : undefined;
  }
  if (exitsOf(statement).some(({ kind }) => kind !== "await") || ts.isFunctionDeclaration(statement))
    return undefined;
  if (!ts.isVariableStatement(statement)) return { stage: { kind: "action", statement }, rest };
  return statement.declarationList.flags & ts.NodeFlags.Using
    ? undefined
    : { stage: { kind: "map", statement }, rest };
}

/** An inner loop becomes a stage only if nothing before it is there for its header's sake. */
function isSelfContained({ kind, awaits, until, counter, cachedLength, loop }: Source): boolean {
  return (
    kind !== "derived" && !awaits && !until && !counter && (!cachedLength || contains(loop, cachedLength))
  );
}
