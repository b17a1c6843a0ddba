import type { ts } from "ts-morph";
import type { BiasedSwaps, Flaw } from "../../analysis/shuffles/biased-swaps";
import { type Chances, chancesAfterSort, ordersOf } from "../../analysis/shuffles/chances";
import type { RandomSort } from "../../analysis/shuffles/random-sort";
import { spanOf } from "../../analysis/syntax";
import { type Assessment, con, CURRENT, type Explanation, neutral, pro } from "../../data/explanation";
import type { Choice } from "../../data/finding";
import type { ShufflePicture } from "../../data/picture";
import { code } from "../../data/prose";
import { HELPER, FISHER_YATES } from "./plan";
export const FLAWS: Readonly<Record<Flaw, string>> = {
  "any-index": "swaps each element with any index",
  "never-stays": "never lets an element stay in place",
  uneven: "picks some indexes more often than others",
  range: "picks from the wrong range of indexes",
};

const percent = (chance: number): string => `${(chance * 100).toFixed(1)}%`;

function pictureOf(node: ts.Node, chances: Chances, note: string): ShufflePicture {
  const orders = ordersOf("abc").map((order) => ({
    order: [...order].join(" "),
    chance: chances.get(order) ?? 0,
  }));
  return { kind: "shuffle", shuffle: { code: node.getText(), span: spanOf(node) }, orders, note };
}

function unfairness({ orders }: ShufflePicture): string {
  const chances = orders.map(({ chance }) => chance);
  return `the orders of three elements range from ${percent(Math.min(...chances))} to ${percent(Math.max(...chances))}`;
}

const FAIR = [pro("every order is equally likely")];
const KEEPS_SEEDS = [pro("seeded results stay as they are")];
const CHANGES_SEEDS = [con("seeded results and snapshots change")];

function columns(
  current: Assessment,
  all: Readonly<Record<string, Assessment>>,
  choices: readonly Choice[],
): Explanation["assessments"] {
  return { [CURRENT]: current, ...Object.fromEntries(choices.map(({ id }) => [id, all[id] ?? {}])) };
}

export function explainSort(
  { call, receiver, chanceOfBefore }: RandomSort,
  choices: readonly Choice[],
): Explanation {
  const picture = pictureOf(
    call,
    chancesAfterSort(chanceOfBefore()),
    "These are the chances under the sort of V8, the engine of Node and Chrome. Other engines are biased in other ways.",
  );
  const current: Assessment = {
    fairness: [con(unfairness(picture)), con("the bias depends on the engine")],
    intent: [con("reads as a sort, and breaks the comparator's contract")],
    boilerplate: [pro("one expression")],
    cost: [con("about n log n random numbers")],
    change: KEEPS_SEEDS,
  };
  const fixed: Assessment = { fairness: FAIR, cost: [pro("n − 1 random numbers")], change: CHANGES_SEEDS };
  const all = {
    [FISHER_YATES.id]: {
      ...fixed,
      intent: [con("a raw loop that a reader must recognise")],
      boilerplate: [con("4 lines here, and no new name")],
    },
    [HELPER.id]: {
      ...fixed,
      intent: [pro("the call says that it shuffles")],
      boilerplate: [con("a new function of 7 lines"), neutral("other code can share it")],
    },
  };
  return {
    sentence: `Shuffle ${code(receiver.getText())} by sorting it with random answers, which favours some orders.`,
    picture,
    assessments: columns(current, all, choices),
  };
}

export function explainSwaps(
  { loop, array, pick, chances, flaw }: BiasedSwaps,
  choices: readonly Choice[],
): Explanation {
  const overruns = [...chances.keys()].some((order) => order.includes("?"));
  const note =
    flaw === "any-index"
      ? "The equally likely runs of the loop cannot be shared out evenly among the six orders."
      : `These are the exact chances when the other index is ${code(pick.getText())}.`;
  const picture = pictureOf(
    loop,
    chances,
    overruns ? `${note} In the other runs it reaches outside the array.` : note,
  );
  const current: Assessment = {
    fairness: [con(unfairness(picture))],
    misuse: [con("it looks like Fisher–Yates, so the bias goes unnoticed")],
    change: KEEPS_SEEDS,
  };
  const fixed: Assessment = {
    fairness: FAIR,
    misuse: [con("a slip of one in the range brings the bias back")],
    change: [pro("only the pick changes"), ...CHANGES_SEEDS],
  };
  return {
    sentence: `Shuffle ${code(array.getText())} with a loop that ${FLAWS[flaw]}, which favours some orders.`,
    picture,
    assessments: columns(current, { [FISHER_YATES.id]: fixed }, choices),
  };
}
