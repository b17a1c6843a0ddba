import { ts } from "ts-morph";
import { commentsIn } from "../../analysis/syntax/comments";
import { caveat, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { isVariableName, writerOf } from "../../analysis/names/scope";
import { type BiasedSwaps, fairSideOf } from "../../analysis/shuffles/biased-swaps";
import { contains, findAll, outermost, spanOf } from "../../analysis/syntax";
import { copy } from "../print/code";
import { verdictOf, type Verdict } from "../verdict";
import { commentsAbove, drawConcerns, FISHER_YATES, NEW_ORDER, removeUnused } from "./shared";

/** Narrows the range that the loop picks from, which makes it a Fisher–Yates shuffle as it stands. */
export function fixPick(context: FileContext, shuffle: BiasedSwaps): Verdict {
  const { loop, array, index, pick, picking, swapping, draw, flaw } = shuffle;
  const side = fairSideOf(shuffle);
  const writers = findAll(loop, isVariableName)
    .filter(({ text }) => text === index.text)
    .flatMap((name) => writerOf(name) ?? []);
  const between = writers.filter((writer) => writer.end > picking.pos && writer.pos < swapping.end);
  const isWrittenTwice = ts.isElementAccessExpression(outermost(pick).parent);
  const concerns = [
    NEW_ORDER,
    ...(flaw === "never-stays"
      ? [caveat("an element may now stay in place; this assumes that a single cycle was not the aim")]
      : []),
    ...drawConcerns(context, draw, pick),
    ...(side ? [] : [obstacle("the loop does not visit the indexes that Fisher–Yates needs", loop)]),
    ...(between.length > 1 || (between[0] && (side !== "below" || !/--|-= *1$/.test(between[0].getText())))
      ? [obstacle("the index moves between the pick and the swap", between.at(-1))]
      : []),
    ...(isWrittenTwice
      ? [obstacle("the index is drawn more than once in one swap, which loses elements", pick)]
      : []),
    ...(ts.isForInStatement(loop)
      ? [obstacle("for-in gives its indexes as strings, which cannot be added to", loop)]
      : []),
  ];
  return verdictOf(FISHER_YATES, concerns, () => {
    const [step] = between;
    const i = index.text;
    // Where the index steps down between the pick and the swap, it is already the count of what is left.
    const count = step ? `${i}${contains(pick, step) ? "--" : ""}` : `(${i} + 1)`;
    const code =
      side === "below" || step
        ? `Math.floor(${copy(draw)} * ${count})`
        : `${i} + Math.floor(${copy(draw)} * (${copy(array)}.length - ${i}))`;
    return [
      ...commentsAbove(pick, commentsIn(context.file, spanOf(pick), pick)),
      { ...spanOf(pick), text: code },
      ...removeUnused(context, pick, code),
    ];
  });
}
