import { ts } from "ts-morph";
import type { FileContext } from "../../../context";
import { occurrencesIn } from "../../../names/scope";
import { findAll, statementsOf, unwrap } from "../../../syntax";
import { asMethodCall, booleanOf, isAssignment, rootOf, sameSyntax } from "../../../syntax/expressions";
import { globalNameOf } from "../../../types";
import { accumulatorOf, isEmptyCollection } from "../../accumulator";
import { elementMentions } from "../../element";
import { effectOf } from "../../loop-nodes";
import type { FilterStage, Step } from "../../model";
import type { DistinctTerminal, Gate, Lookup, WhileTerminal } from "../../model/helpers";
import type { Remainder } from "../remainder";
import { Round, type Setting } from "./round";
import { scaffoldingOf } from "./scaffolding";

/*
 * These loops have many spellings, so a round is tried out four times, and the loop is known by what comes of
 * it: "kept", "marked" and "stops", for an unmarked and a marked memory, where the test lets the element pass
 * and then where it does not.
 */
const OUTCOMES = {
  takeWhile: "kept, kept marked, stops, marked stops",
  dropWhile: ", kept marked, kept marked, kept marked",
  uniqBy: "kept marked, marked, kept marked, marked",
  filteredUniqBy: "kept marked, marked, , marked",
};

export function gateTerminal(
  context: FileContext,
  remainder: Remainder,
): DistinctTerminal | WhileTerminal | undefined {
  const { source, inner, steps } = remainder;
  const setting = settingOf(context, remainder);
  if (!setting) return undefined;
  const roundsWhere = (holds: boolean): Round[] =>
    [false, true].map((isMarked) => tried(setting, steps, isMarked, holds));
  const [holding, failing] = [roundsWhere(true), roundsWhere(false)];
  const rounds = [...holding, ...failing];
  const [condition, other] = new Set(rounds.flatMap(({ tests }) => tests));
  const gate = other ? undefined : gateOf(setting, remainder, rounds);
  if (!gate) return undefined;
  const testFor = (outcomes: string): FilterStage | undefined => {
    const isGuard = outcomesOf([...failing, ...holding]) === outcomes;
    const statement = condition && ts.findAncestor(condition, ts.isIfStatement);
    return statement && (isGuard || outcomesOf(rounds) === outcomes)
      ? { kind: "filter", statement, condition, isGuard }
      : undefined;
  };
  const algorithm = setting.memory ? "dropWhile" : "takeWhile";
  const test = setting.memory && setting.start === undefined ? undefined : testFor(OUTCOMES[algorithm]);
  const testsOn = !!setting.memory && !!holding[1]?.tests.length;
  if (test)
    return inner === source && rounds.every(({ marks }) => !marks[0])
      ? { ...gate, algorithm, test, testsOn }
      : undefined;
  const filter = testFor(OUTCOMES.filteredUniqBy);
  const dropped = filter ? (filter.isGuard ? holding : failing) : [];
  const isDistinct = condition
    ? !!filter &&
      rounds.every(({ tests }) => tests.length === 1) &&
      dropped.every(({ mentions }) => !mentions[0])
    : outcomesOf(rounds) === OUTCOMES.uniqBy;
  return isDistinct ? distinctOf(setting, { ...gate, filter }, rounds) : undefined;
}

function tried(setting: Setting, steps: readonly Step[], isMarked: boolean, holds: boolean): Round {
  const round = new Round(setting, isMarked, holds);
  round.run(steps);
  return round;
}

function outcomesOf(rounds: readonly Round[]): string {
  const wordsFor = ({ kept, isMarked, stops }: Round): string[] => [
    ...Array<string>(kept).fill("kept"),
    ...(isMarked ? ["marked"] : []),
    ...(stops ? ["stops"] : []),
  ];
  return rounds.map((round) => wordsFor(round).join(" ")).join(", ");
}

/** The statements of the steps, with their `if`s opened. */
function leavesIn(step: Step): Step[] {
  if (!ts.isIfStatement(step)) return [step];
  return [
    step,
    ...[step.thenStatement, step.elseStatement ?? []].flat().flatMap(statementsOf).flatMap(leavesIn),
  ];
}

/** The memory is what the steps both change and test; the result is what else they push to. */
function settingOf(context: FileContext, { source, inner, steps }: Remainder): Setting | undefined {
  if (!steps[0] || !ts.isIfStatement(steps[0])) return undefined;
  const leaves = steps.flatMap(leavesIn);
  const effects = leaves.flatMap((leaf) => effectOf(leaf) ?? []);
  const pushes = effects
    .flatMap((effect) => asMethodCall(effect) ?? [])
    .filter(({ name }) => name === "push");
  if (pushes.length === 0) return undefined;
  const tested = leaves
    .filter(ts.isIfStatement)
    .flatMap(({ expression }) => findAll(expression, ts.isIdentifier));
  const changed = effects.map((effect) =>
    rootOf(isAssignment(effect) ? effect.left : (asMethodCall(effect)?.receiver ?? effect)),
  );
  const memory = changed
    .filter(ts.isIdentifier)
    .find(({ text }) => tested.some((name) => name.text === text));
  const [push, more] =
    pushes.length > 1 ? pushes.filter(({ receiver }) => receiver.getText() !== memory?.text) : pushes;
  const leavesEarly = leaves.some((leaf) => ts.isBreakStatement(leaf) || ts.isReturnStatement(leaf));
  if (!push || more || (!memory && !leavesEarly)) return undefined;
  const initial = memory && accumulatorOf(context, source, memory)?.initial;
  return {
    context,
    source: inner,
    push: push.call,
    target: push.receiver,
    memory: memory?.text,
    start: initial && booleanOf(initial),
  };
}

function gateOf(
  { context, push, target, memory }: Setting,
  { source, steps }: Remainder,
  rounds: readonly Round[],
): Gate | undefined {
  const [value, more] = push.arguments;
  const { locals = [] } = rounds.find(({ kept }) => kept) ?? {};
  const isEven = (round: Round): boolean =>
    round.isUnderstood && round.locals.length === (round.kept ? locals.length : 0);
  if (!value || more || ts.isSpreadElement(value) || !rounds.every(isEven)) return undefined;
  const gate = {
    kind: "helper",
    steps,
    target,
    value,
    store: push.parent,
    locals: locals.map((statement) => ({ kind: "map", statement }) as const),
  } as const;
  if (!memory || target.getText() === memory) return gate;
  const mentions = new Set(rounds.flatMap((round) => round.mentions));
  const name = [...mentions]
    .flatMap((node) => findAll(node, ts.isIdentifier))
    .find(({ text }) => text === memory);
  const scaffolding = name && scaffoldingOf(context, source, name, mentions.size);
  return scaffolding && { ...gate, memory: scaffolding.declaration };
}

const HOLDERS: Readonly<Record<Lookup, readonly string[]>> = {
  has: ["set", "map"],
  includes: ["array"],
  indexOf: ["array"],
  property: ["object"],
  result: [],
};

function distinctOf(
  { context, source }: Setting,
  gate: Gate & { filter?: FilterStage },
  rounds: readonly Round[],
): DistinctTerminal | undefined {
  const [first, ...others] = rounds.flatMap(({ lookups, marks }) => [...lookups, ...marks]);
  if (!first) return undefined;
  const { lookup, key } = first;
  const isAlike = others.every(
    (use) => sameSyntax(use.key, key) && String(HOLDERS[use.lookup]) === String(HOLDERS[lookup]),
  );
  const { memory, value, target } = gate;
  const initial = memory?.initializer && unwrap(memory.initializer);
  const isStandard =
    initial && (!ts.isCallOrNewExpression(initial) || globalNameOf(context, initial.expression));
  const isEmpty = isStandard && HOLDERS[lookup].includes(isEmptyCollection(initial) ?? "");
  const isInResult =
    lookup === "result" &&
    !memory &&
    elementMentions(context, source, [value]).includes(unwrap(value)) &&
    ts.isIdentifier(target) &&
    occurrencesIn(context, target, source.loop).length === 2;
  return isAlike && (isEmpty || isInResult) ? { ...gate, algorithm: "uniqBy", lookup, key } : undefined;
}
