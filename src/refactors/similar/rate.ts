import type { Family } from "../../analysis/similar/twins";
import { linesOf } from "../extraction/remarks";
import { commonWords } from "./names";
import { type Merger, stayingIn } from "./plan";

const FEWEST_LINES = 8;
const MOST_SLOTS = 3;
const MOST_PARAMETERS = 5;
/** Each lambda is one more jump for the reader, so it must spare this many lines of each twin. */
const LINES_PER_LAMBDA = 7;
const LONGEST_TYPE = 80;

/** By syntax alone. Functions whose names share no word are alike by chance, and will grow apart. */
export function isWorthReporting({ twins }: Family): boolean {
  return linesOf(twins[0].body) >= FEWEST_LINES && commonWords(twins.map(({ name }) => name.text)).length > 0;
}

export function readsBetter({ twins: [{ body }], slots, signature: { parameters } }: Merger): boolean {
  const varying = stayingIn(slots, 0);
  const lambdas = slots.filter(({ kind }) => kind === "lambda").length;
  return (
    slots.length <= MOST_SLOTS &&
    parameters.length <= MOST_PARAMETERS &&
    lambdas * LINES_PER_LAMBDA <= linesOf(body) &&
    varying.every((node) => linesOf(node) === 1) &&
    varying.reduce((width, node) => width + node.getWidth(), 0) * 4 <= body.getWidth() &&
    parameters.every(({ type = "", isSpelledOut }) => !isSpelledOut && type.length <= LONGEST_TYPE)
  );
}
