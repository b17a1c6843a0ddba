import { ts } from "ts-morph";
import type { Concern } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { identifiersNamed } from "../../analysis/names/scope";
import { neighbour } from "../../analysis/syntax";
import { applyEdits } from "../../data/edits";
import type { Edit } from "../../data/finding";
import { endOf, indented, place } from "../print/code";
import { isLegalName } from "../print/names";
import { indentAt, lineStartAt, type Style, widthOf } from "../print/style";
import { isChoice, verdictOf, type Label, type Verdict } from "../verdict";
import { withTypeImports } from "./type-imports";

/** A noncharacter that travels in front of the invented name, until `judgeNaming` turns it into an offset. */
const RENAME_MARK = "\ufdd2";

/** The one mention of an invented name on which Rename starts. */
export function toRename(name: string): string {
  return RENAME_MARK + name;
}

/** As `verdictOf`, for edits that hold a name marked with `toRename`, or types that must be imported. */
export function judgeNaming(
  context: FileContext,
  label: Label,
  concerns: readonly Concern[],
  build: () => readonly Edit[],
): Verdict {
  const verdict = verdictOf(label, concerns, () => joinTouching(withTypeImports(context, build())));
  if (!isChoice(verdict)) return verdict;
  const edits = verdict.edits.map((edit) => ({ ...edit, text: edit.text.replaceAll(RENAME_MARK, "") }));
  const own = verdict.edits.filter((edit) => !edit.path);
  const marked = own.findIndex((edit) => edit.text.includes(RENAME_MARK));
  const edit = own[marked];
  if (!edit) return { ...verdict, edits };
  const before = applyEdits(context.file.text.slice(0, edit.start), own.slice(0, marked));
  return { ...verdict, edits, renameAt: before.length + edit.text.indexOf(RENAME_MARK) };
}

/** Edits that touch become one, so that nothing depends on the order in which a tool applies them. */
function joinTouching(edits: readonly Edit[]): Edit[] {
  const joined: Edit[] = [];
  const byPlace = (a: Edit, b: Edit): number =>
    (a.path ?? "").localeCompare(b.path ?? "") || a.start - b.start || a.end - b.end;
  for (const edit of edits.toSorted(byPlace)) {
    const last = joined.at(-1);
    if (!last || last.end !== edit.start || last.path !== edit.path) joined.push(edit);
    else joined[joined.length - 1] = { ...last, end: edit.end, text: last.text + edit.text };
  }
  return joined;
}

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
