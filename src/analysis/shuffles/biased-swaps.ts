import type { ts } from "ts-morph";
import type { FileContext } from "../context";
import { type Chances, chancesAfterSwaps, isUniform } from "./chances";
import { drawOf, type Round, roundsOf } from "./rounds";
import { type SwapLoop, swapLoopOf } from "./swap-loop";

/**
 * - `any-index`: every round picks from the whole array.
 * - `never-stays`: no element can be swapped with itself, which gives only cycles.
 * - `uneven`: the picks are not equally likely, as with `Math.round`.
 */
export type Flaw = "any-index" | "never-stays" | "uneven" | "range";

export interface BiasedSwaps extends SwapLoop {
  readonly draw: ts.CallExpression;
  readonly flaw: Flaw;
  /** For three elements. */
  readonly chances: Chances;
  /** The loop's rounds for each tried length. */
  readonly trials: readonly (readonly Round[])[];
}

const LENGTHS = [3, 4, 5];

export function biasedSwapsOf(context: FileContext, loop: SwapLoop["loop"]): BiasedSwaps | undefined {
  const shuffle = swapLoopOf(context, loop);
  const draw = shuffle && drawOf(context, shuffle);
  if (!draw) return undefined;
  const trials = LENGTHS.map((length) => roundsOf(context, shuffle, length) ?? []);
  // A loop over a part of the array, such as one that draws a sample, does not claim to shuffle it.
  const isWhole = (length: number, at: number): boolean => {
    const indexes = new Set(trials[at]?.map(({ index }) => index));
    return indexes.size >= length - 1 && [...indexes].every((index) => index >= 0 && index < length);
  };
  const reachesAll = (length: number, at: number): boolean =>
    new Set(trials[at]?.flatMap(({ index, picks }) => [index, ...picks])).size >= length;
  if (!LENGTHS.every(isWhole) || !LENGTHS.every(reachesAll)) return undefined;
  const all = LENGTHS.map((length, at) => chancesAfterSwaps(trials[at] ?? [], length));
  const [chances] = all;
  if (!chances || all.every((each, at) => isUniform(each, LENGTHS[at] ?? 0))) return undefined;
  return { ...shuffle, draw, chances, trials, flaw: flawOf(trials[0] ?? []) };
}

function flawOf(rounds: readonly Round[]): Flaw {
  const isEven = ({ picks }: Round): boolean =>
    picks.filter((pick) => pick === picks[0]).length * new Set(picks).size === picks.length;
  if (!rounds.every(isEven)) return "uneven";
  if (rounds.every(({ picks }) => new Set(picks).size === LENGTHS[0])) return "any-index";
  const moving = rounds.filter(({ index, picks }) => picks.some((pick) => pick !== index));
  return moving.every(({ index, picks }) => !picks.includes(index)) ? "never-stays" : "range";
}

/** Which side of its own index each round must pick from for the loop, as it runs, to be Fisher–Yates. */
export function fairSideOf({ trials }: BiasedSwaps): "below" | "above" | undefined {
  const covers = (from: (length: number) => number, to: (length: number) => number): boolean =>
    LENGTHS.every((length, at) => {
      const indexes = trials[at]?.map(({ index }) => index) ?? [];
      const isSteady = indexes.every(
        (index, round) => round === 0 || Math.abs(index - (indexes[round - 1] ?? 0)) === 1,
      );
      return (
        isSteady &&
        new Set(indexes).size === indexes.length &&
        indexes.includes(from(length)) &&
        indexes.includes(to(length))
      );
    });

  const [below, above] = [
    covers(
      () => 1,
      (length) => length - 1,
    ),
    covers(
      () => 0,
      (length) => length - 2,
    ),
  ];
  if (below) return "below";
  return above ? "above" : undefined;
}
