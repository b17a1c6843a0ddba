import { ts } from "ts-morph";
import type { FileContext } from "../../../../analysis/context";
import type { LoopModel, LoopNode } from "../../../../analysis/loops/model";
import { type Deed, type Rounds, roundsOf } from "../../../../analysis/rounds";
import { carriedInto, type Job, jobsOf } from "../../../../analysis/rounds/jobs";
import { contains } from "../../../../analysis/syntax";
import type { AwaitingPicture } from "../../../../data/picture";
import type { Story } from "../scenes";
import { lanesStory } from "./lanes";
import { guardedPart, headerPart, named } from "./parts";
import { stateStory } from "./state";

/** The story of a loop that a pipeline would not be true of: one that waits, has several jobs, or is no algorithm. */
export function roundsStory(
  context: FileContext,
  loop: LoopNode,
  model: LoopModel | undefined,
  pipeline: Story | undefined,
): Story | undefined {
  if (!model && ts.isCallExpression(loop)) return undefined;
  const rounds = roundsOf(context, loop);
  const counters = model ? countersOf(model, rounds) : [];
  const jobs = jobsOf(context, model ? withoutWalk(model, rounds) : rounds, counters);
  const story =
    model && isPipeline(model, jobs, rounds)
      ? pipeline
      : model && jobs.length > 1 && jobs.some(({ results }) => results.length > 0)
        ? lanesStory(context, model.source, jobs, rounds)
        : stateStory(context, loop, rounds);
  // A forEach does not wait for its callback.
  if (!story || rounds.waits.length === 0 || ts.isCallExpression(loop)) return story;
  return { ...story, picture: awaitingPicture(context, loop, rounds, counters) };
}

/** The variables that the source steps, and that are no result. */
function countersOf({ source }: LoopModel, { deeds }: Rounds): string[] {
  return deeds
    .filter(({ node, inHeader }) => inHeader || (source.increment && contains(source.increment, node)))
    .flatMap(({ changes }) => changes.map(({ name }) => name));
}

/** Taking from a stack or a queue, and adding to it, is the walk and no job. */
function withoutWalk({ source: { derivation, body } }: LoopModel, rounds: Rounds): Rounds {
  if (derivation?.kind !== "frontier" && derivation?.kind !== "draining") return rounds;
  return { ...rounds, deeds: rounds.deeds.filter(({ node }) => body.some((step) => contains(step, node))) };
}

/** The model's terminal accounts for every result and every way out, or the loop has only effects. */
function isPipeline({ stages, terminal }: LoopModel, jobs: readonly Job[], { exits }: Rounds): boolean {
  const changing = jobs.flatMap(({ results, deeds }) => (results.length > 0 ? deeds : []));
  const unexplained = [...changing, ...exits].map(({ node }) => node);
  if (terminal.kind === "for-each") return unexplained.length === 0;
  const actions = stages.flatMap(({ kind, statement }) => (kind === "action" ? [statement] : []));
  return !unexplained.some((node) => actions.some((action) => contains(action, node)));
}

function awaitingPicture(
  context: FileContext,
  loop: ts.IterationStatement,
  rounds: Rounds,
  counters: readonly string[],
): AwaitingPicture {
  const waits = rounds.waits.map((wait) => {
    const guards = rounds.deeds.find(({ node }) => contains(node, wait))?.guards ?? [];
    return guardedPart(wait, guards);
  });
  return {
    kind: "awaiting",
    header: headerPart(loop),
    waits,
    hindrance: hindranceOf(context, loop, rounds, counters),
  };
}

function hindranceOf(
  context: FileContext,
  loop: ts.IterationStatement,
  rounds: Rounds,
  counters: readonly string[],
): string | undefined {
  const { waits, exits, test, collection } = rounds;
  const carried = carriedInto(context, rounds, counters);
  if (carried.length > 0) return `Each round needs ${named(carried)} from the one before`;
  if (ts.isForOfStatement(loop) && loop.awaitModifier) return "The elements arrive one at a time";
  const decidesLate = ({ node }: Deed) =>
    !ts.isThrowStatement(node) && waits.some(({ pos }) => pos < node.end);
  const isOpenEnded = !collection && (!test || counters.length === 0);
  return exits.some(decidesLate) || isOpenEnded
    ? "Whether there is another round is known only after this one"
    : undefined;
}
