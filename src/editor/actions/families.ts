import type { FindingKind } from "../../data/rules";

export interface Family {
  readonly kinds: readonly FindingKind[];
  /** What the command works on, for when there is none. */
  readonly subject: string;
}

/** The palette commands that narrow Refactor at Cursor to one family of rewrites. */
export const FAMILIES: Readonly<Record<string, Family>> = {
  "noRawLoops.convertCallback": {
    kinds: ["callback-api", "to-callback"],
    subject: "generator, or function that feeds a callback or an array parameter",
  },
  "noRawLoops.extractLambda": { kinds: ["long-lambda"], subject: "lambda or loop body to extract" },
  "noRawLoops.mergeSimilarFunctions": {
    kinds: ["similar-functions"],
    subject: "function with a near-identical neighbour",
  },
  "noRawLoops.convertToTable": { kinds: ["dispatch-chain"], subject: "switch or if chain on one key" },
  "noRawLoops.convertFunctor": { kinds: ["functor-class"], subject: "class with a single method" },
  "noRawLoops.convertBind": { kinds: ["bind"], subject: "call of bind, or lambda that could be one" },
  "noRawLoops.fixShuffle": { kinds: ["biased-shuffle"], subject: "biased shuffle" },
  "noRawLoops.convertToLoop": { kinds: ["to-loop"], subject: "forEach or chain that could be a loop" },
};
