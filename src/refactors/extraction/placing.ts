import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { identifiersNamed } from "../../analysis/names/scope";
import { neighbour } from "../../analysis/syntax";
import type { Edit } from "../../data/finding";
import { endOf, indented, place } from "../print/code";
import { isLegalName } from "../print/names";
import { indentAt, lineStartAt, type Style, widthOf } from "../print/style";

/** The first of `wishes` that the file does not use, and that no other script declares. */
export function unusedName({ file, checker }: FileContext, wishes: readonly string[]): string {
  const isFree = (name: string): boolean =>
    isLegalName(name) &&
    identifiersNamed(file, name).length === 0 &&
    !checker.resolveName(name, undefined, ts.SymbolFlags.Value, false);
  const wished = wishes.find(isFree);
  if (wished) return wished;
  const stem = wishes.findLast(isLegalName) ?? "extracted";
  let number = 2;
  while (!isFree(stem + number)) number++;
  return stem + number;
}

const ABOUT_THE_FILE =
  /^\/\/\/\s*<|^\/\*!|@(ts-(no)?check|jsx\w*|flow|license|preserve|file(overview)?|module|packageDocumentation|\w+-environment)\b|eslint-(disable|env)(?!-)|copyright|SPDX|#(end)?region/i;
const ABOUT_WHAT_FOLLOWS = /^\/\*\*[^]*@(param|returns?|type|template|overload|deprecated)\b/;

/** Where a statement starts, counting the comments that belong to it. */
export function startWithComments(statement: ts.Node): number {
  const { text } = statement.getSourceFile();
  const comments = ts.getLeadingCommentRanges(text, statement.pos) ?? [];
  return comments.reduceRight((start, { pos, end }) => {
    const comment = text.slice(pos, end);
    const gap = text.slice(end, start);
    const isAttached =
      ABOUT_WHAT_FOLLOWS.test(comment) || (!/\n\s*\n/.test(gap) && !ABOUT_THE_FILE.test(comment));
    return isAttached && gap.trim() === "" ? pos : start;
  }, statement.getStart());
}

/** Puts a declaration above a statement and its comments, with a blank line between them. */
export function insertAbove(statement: ts.Node, declaration: string): Edit {
  const file = statement.getSourceFile();
  const previous = neighbour(statement, -1);
  // In a file without semicolons, the guard before a bracket must stay with the bracket.
  const isGuarded = !!previous && endOf(previous) < previous.end;
  const start = isGuarded ? previous.end - 1 : startWithComments(statement);
  const runsOn = !isGuarded && /^[([`+\-/<]/.test(statement.getText()) && !declaration.endsWith(";");
  // A comment behind other code on its line would belong to that code.
  const lead =
    declaration.startsWith("/") && file.text.slice(lineStartAt(file.text, start), start).trim() ? "\n" : "";
  return { start, end: start, text: place(file, start, `${lead}${declaration}${runsOn ? ";" : ""}\n\n`) };
}

/** The columns that are left for code which starts on the line of `node`. */
export function roomAt(node: ts.Node, style: Style): number {
  return style.width - widthOf(indentAt(node.getSourceFile().text, node.getStart()));
}

/** `before(items)after`, with one item to a line where it would not fit on one. */
export function withList(
  before: string,
  items: readonly string[],
  after: string,
  style: Style,
  room = style.width,
): string {
  const line = `${before}(${items.join(", ")})${after}`;
  // A body that starts on this line is as long as the user made it.
  const [head = ""] = line
    .slice(0, line.length - after.length + after.replace(/\{ [^]*\}$/, "{").length)
    .split("\n");
  const fits = items.length === 0 || (widthOf(head) <= room && !items.some((item) => item.includes("\n")));
  if (fits) return line;
  const comma = style.trailingComma && !items.at(-1)?.startsWith("...") ? "," : "";
  return `${before}(\n${indented(items.join(",\n") + comma, style.indent)}\n)${after}`;
}

export function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
