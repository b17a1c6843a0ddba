import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import type { RandomSort } from "../../../analysis/shuffles/random-sort";
import { isStandardDraw } from "../../../analysis/shuffles/randomness";
import { contains, spanOf } from "../../../analysis/syntax";
import { commentsIn } from "../../../analysis/syntax/comments";
import type { Edit } from "../../../data/finding";
import { copy, endOf, place, startOf } from "../../print/code";
import { freeName } from "../../print/names";
import { copyExpr, operand } from "../../print/precedence";
import { lostComments, replaceStatements } from "../../print/statements";
import { indentAt } from "../../print/style";
import type { HelperPlan, PickPlan } from "../plan";
import { fisherYates, helper } from "./code";
import { commentsAbove, removeUnused } from "./leftovers";

export function printLoop(context: FileContext, { call, receiver, draw }: RandomSort): Edit[] {
  const statement = call.parent;
  const i = freeName(context, ["i", "index"], statement);
  const j = freeName(context, ["j", "other"], statement);
  const code = fisherYates(context, copy(receiver), copy(draw), [i, j]);
  return [replaceStatements(statement, statement, [code]), ...removeUnused(context, call, code)];
}

export function printHelper(context: FileContext, { sort, name, isNew, keepsType }: HelperPlan): Edit[] {
  const { call, receiver, draw, copies } = sort;
  const { file } = context;
  const source = copies ? `${copy(receiver)}.slice()` : operand(copyExpr(receiver));
  const code = `${name}(${source}${isStandardDraw(draw) ? "" : `, () => ${copy(draw)}`})`;
  const span = { start: startOf(call), end: call.end };
  return [
    ...commentsAbove(call, lostComments(call, span, code)),
    { ...span, text: place(file, span.start, code) },
    ...(isNew ? [insertBelow(call, helper(context, name, keepsType, !isStandardDraw(draw)))] : []),
    ...removeUnused(context, call, code),
  ];
}

export function printPick(context: FileContext, { shuffle, picksBelow, step }: PickPlan): Edit[] {
  const { array, index, pick, draw } = shuffle;
  const i = index.text;
  // Where the index steps down between the pick and the swap, it is already the count of what is left.
  const count = step ? `${i}${contains(pick, step) ? "--" : ""}` : `(${i} + 1)`;
  const code = picksBelow
    ? `Math.floor(${copy(draw)} * ${count})`
    : `${i} + Math.floor(${copy(draw)} * (${copy(array)}.length - ${i}))`;
  return [
    ...commentsAbove(pick, commentsIn(context.file, spanOf(pick), pick)),
    { ...spanOf(pick), text: code },
    ...removeUnused(context, pick, code),
  ];
}

/** Puts a declaration after the top-level statement that holds `node`. */
function insertBelow(node: ts.Node, code: string): Edit {
  const file = node.getSourceFile();
  const top = ts.findAncestor(node, ({ parent }) => parent === file) ?? node;
  const end = ts.getTrailingCommentRanges(file.text, endOf(top))?.at(-1)?.end ?? endOf(top);
  const isFollowed = /^[ \t]*(\r?\n[ \t]*)?[^\s<]/.test(file.text.slice(end, end + 80));
  return {
    start: end,
    end,
    text: place(file, end, `\n\n${code}${isFollowed ? "\n" : ""}`, indentAt(file.text, top.getStart())),
  };
}
