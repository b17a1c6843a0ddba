import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import type { LoopModel, LoopNode } from "../../analysis/loops/model";
import { type Deed, type Rounds, roundsOf } from "../../analysis/rounds";
import { type Change, isDeclaredIn, overlap, placesIn } from "../../analysis/names/changes";
import { contains, quoted } from "../../analysis/syntax";
import { exitsOf } from "../../analysis/syntax/control-flow";
import { isAssignment, isIncrementOrDecrement } from "../../analysis/syntax/expressions";
import { listed } from "../../data/prose";
import type { Misfit } from "./plan";

const MOST_NAMES = 3;

/** Why no algorithm fits a loop whose body matched none, from what that body does. */
export function whyNoAlgorithm(context: FileContext, loop: LoopNode, { source }: LoopModel): Misfit {
  const rounds = roundsOf(context, loop);
  const deeds = rounds.deeds.filter(
    ({ node, inHeader }) => !inHeader && !(source.increment && contains(source.increment, node)),
  );
  const changes = deeds.flatMap((deed) => deed.changes);
  const results = changes.filter((change) => !isDeclaredIn(context, change, loop));
  const effect = deeds.find(
    ({ node, isTest, changes }) =>
      !isTest && ts.isExpression(node) && changes.length === 0 && !isLocalWrite(node),
  )?.node;
  const [pause] = exitsOf(source.bodyNode).filter(({ kind }) => kind === "yield");
  const exit = rounds.exits.find(({ node }) => !ts.isThrowStatement(node))?.node;
  const [first] = results;
  if (pause)
    return { reason: "it yields its values one at a time, which a callback cannot", node: pause.node };
  if (exit && (first ?? effect)) {
    const work = first ? `changes ${namesOf(results)}` : `runs ${quoted(effect ?? exit)}`;
    return {
      reason: `it ${work} on its way and may stop at ${quoted(exit)}, so it neither only searches nor only builds`,
      node: exit,
    };
  }
  if (exit) {
    const ways =
      rounds.exits.length > 1
        ? `it has ${rounds.exits.length} ways out`
        : `what leads to ${quoted(exit)} is more than a test`;
    return { reason: `${ways}, and a search has one test and one outcome`, node: exit };
  }
  if (!first) {
    const [own] = changes;
    const node = own?.by ?? effect;
    const work = own
      ? `changes each ${quoted(own.root)} in place`
      : effect
        ? `runs ${quoted(effect)} for its effect`
        : rounds.exits.length > 0
          ? "only checks its elements"
          : "only works out locals";
    return { reason: `it ${work}, and builds no result`, node };
  }
  return { reason: aboutResults(deeds, results, first, effect), node: first.by };
}

function isLocalWrite(node: ts.Expression): boolean {
  return isAssignment(node)
    ? ts.isIdentifier(node.left)
    : isIncrementOrDecrement(node) && ts.isIdentifier(node.operand);
}

function aboutResults(
  deeds: readonly Deed[],
  results: Rounds["changed"],
  first: Change,
  effect: ts.Node | undefined,
): string {
  const names = namesOf(results);
  const readers = deeds.flatMap(({ node, changes }) =>
    placesIn(node).filter((place) => !changes.some((change) => overlap(change, place))),
  );
  const read = results.find((result) => readers.some((place) => overlap(place, result)));
  if (read) return `each round looks at \`${read.name}\` as the rounds before have left it`;
  if (new Set(results.map(({ name }) => name)).size > 1)
    return `it changes ${names} together, and an algorithm gives one result`;
  if (effect) return `it changes ${names} and also runs ${quoted(effect)} for its effect`;
  return results.length > 1
    ? `it changes ${names} in ${results.length} different ways`
    : `${quoted(first.by)} changes ${names} in a way that is no collecting, counting or folding`;
}

/** Why a loop whose test is all that drives it has no source. */
export function whyNoSource(context: FileContext, loop: ts.IterationStatement): string | undefined {
  const { test, changed } = roundsOf(context, loop);
  const watched = test
    ? changed.filter((change) => placesIn(test).some((place) => overlap(place, change)))
    : [];
  return test && watched.length > 0
    ? `each round changes ${namesOf(watched)} until ${quoted(test)} fails, so there is no collection to walk`
    : undefined;
}

function namesOf(changes: Rounds["changed"]): string {
  const names = [...new Set(changes.map(({ name }) => `\`${name}\``))];
  return names.length > MOST_NAMES ? `${names.length} variables` : listed(names);
}
