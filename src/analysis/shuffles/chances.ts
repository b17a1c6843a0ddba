import type { Round } from "./rounds";

/** The chance of each order, written as a string of letters; `?` is a slot from beyond the array. */
export type Chances = ReadonlyMap<string, number>;

const LETTERS = "abcdef";

export function ordersOf(letters: string): string[] {
  if (letters.length < 2) return [letters];
  return [...letters].flatMap((first) => ordersOf(letters.replace(first, "")).map((rest) => first + rest));
}

function advance(chances: Chances, outcomes: (order: string) => (readonly [string, number])[]): Chances {
  const next = new Map<string, number>();
  for (const [order, chance] of chances) {
    for (const [outcome, share] of outcomes(order))
      next.set(outcome, (next.get(outcome) ?? 0) + chance * share);
  }
  return next;
}

function swapped(order: string, a: number, b: number): string {
  return [...order].map((letter, at) => (at === a ? order[b] : at === b ? order[a] : letter) ?? "?").join("");
}

export function chancesAfterSwaps(rounds: readonly Round[], length: number): Chances {
  return rounds.reduce<Chances>(
    (chances, { index, picks }) => {
      const shares = [...new Set(picks)].map(
        (pick) => [pick, picks.filter((other) => other === pick).length / picks.length] as const,
      );
      return advance(chances, (order) => shares.map(([pick, share]) => [swapped(order, index, pick), share]));
    },
    new Map([[LETTERS.slice(0, length), 1]]),
  );
}

/**
 * Three elements under a sort that first looks for a run and then inserts by binary search, as V8 does with
 * short arrays; `p` is the chance of a negative answer.
 */
export function chancesAfterSort(p: number): Chances {
  const q = 1 - p;
  // The third element is inserted only when the two first comparisons disagree.
  const broken = p * q;
  return new Map([
    ["abc", q * q + broken * q],
    ["acb", broken * p * q],
    ["bac", broken * q],
    ["bca", broken * p * q],
    ["cab", broken * p * p],
    ["cba", p * p + broken * p * p],
  ]);
}

export function isUniform(chances: Chances, length: number): boolean {
  const orders = ordersOf(LETTERS.slice(0, length));
  return orders.every((order) => Math.abs((chances.get(order) ?? 0) * orders.length - 1) < 1e-9);
}
