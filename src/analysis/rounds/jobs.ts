import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { boundNames } from "../names/scope";
import { contains, enclosingFunction, findAll } from "../syntax";
import { isAssignment } from "../syntax/expressions";
import { eachOnce, type Deed, type Rounds } from ".";
import { changesIn, isDeclaredIn, overlap, placesIn, type Change, type Place } from "../names/changes";

/** The part of a body that one result needs. Results that read each other are one job. */
export interface Job {
  /** None for statements that run only for their effect. */
  readonly results: readonly Change[];
  readonly deeds: readonly Deed[];
}

/** `counters` are the variables that only drive the loop. */
export function jobsOf(context: FileContext, rounds: Rounds, counters: readonly string[]): Job[] {
  const resultsOf = (deeds: readonly Deed[]) =>
    eachOnce(deeds.flatMap(({ changes }) => changes).filter(({ name }) => !counters.includes(name)));
  const working = rounds.deeds.filter((deed) => !deed.inHeader && resultsOf([deed]).length > 0);
  const needs = (a: Deed, b: Deed) =>
    [...inputsOf(context, rounds, a), ...resultsOf([a])].some((place) =>
      resultsOf([b]).some((result) => overlap(place, result)),
    );
  const groups = working.reduce<Deed[][]>((known, deed) => {
    const tied = known.filter((group) => group.some((other) => needs(deed, other) || needs(other, deed)));
    return [...known.filter((group) => !tied.includes(group)), [...tied.flat(), deed]];
  }, []);
  const effects = rounds.deeds.filter((deed) => isEffect(context, rounds, deed));
  return [...groups, ...effects.map((effect) => [effect])]
    .map((group) => rounds.deeds.filter((deed) => group.includes(deed)))
    .map((deeds) => ({ results: resultsOf(deeds), deeds }))
    .toSorted((a, b) => (a.deeds[0]?.node.pos ?? 0) - (b.deeds[0]?.node.pos ?? 0));
}

/** The places that a wait needs and that an earlier round may have changed. */
export function carriedInto(context: FileContext, rounds: Rounds, counters: readonly string[]): Change[] {
  const deciding = rounds.deeds.filter(
    (deed) => deed.node === rounds.test || rounds.waits.some((wait) => contains(deed.node, wait)),
  );
  const inputs = deciding.flatMap((deed) => {
    const waits = rounds.waits.filter((wait) => contains(deed.node, wait));
    return inputsOf(context, rounds, deed, waits.length > 0 ? waits : undefined);
  });
  return rounds.changed.filter(
    (change) => !counters.includes(change.name) && inputs.some((place) => overlap(place, change)),
  );
}

/** A statement that changes nothing in sight, not even a local, so that it is there for what it calls. */
export function isEffect(context: FileContext, { body }: Rounds, { node, isTest }: Deed): boolean {
  return !isTest && ts.isExpression(node) && changesIn(context, node, body).length === 0;
}

/** What a deed and its guards read, through the locals that they use. */
function inputsOf(context: FileContext, rounds: Rounds, deed: Deed, code = [deed.node]): Place[] {
  const seen = new Set([deed]);
  const from = ({ guards }: Deed, nodes: readonly ts.Node[]): Place[] =>
    [...nodes, ...guards.map(({ node }) => node).filter(ts.isExpression)]
      .flatMap(placesIn)
      .flatMap((place) => {
        if (!isDeclaredIn(context, place, rounds.body)) return [place];
        const givers = rounds.deeds.filter((other) => !seen.has(other) && gives(other.node, place));
        givers.forEach((giver) => seen.add(giver));
        return givers.flatMap((giver) => from(giver, [giver.node]));
      });
  return from(deed, code);
}

function gives(code: ts.Node, { root }: Place): boolean {
  const declared = findAll(code, ts.isVariableDeclaration)
    .filter((declaration) => enclosingFunction(declaration) === enclosingFunction(code))
    .flatMap(({ name }) => boundNames(name));
  const assigned = findAll(code, isAssignment).flatMap(({ left }) =>
    placesIn(left).map((place) => place.root),
  );
  return [...declared, ...assigned].some((name) => name.getText() === root.getText());
}
