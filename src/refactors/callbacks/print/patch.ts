import { ts } from "ts-morph";
import { neighbour, siblingsOf } from "../../../analysis/syntax";
import { spanContains } from "../../../data/edits";
import type { Edit, Span } from "../../../data/finding";
import { block, copy, copySpan, copyStatements, endOf, place } from "../../print/code";
import { keepDirectives } from "../../print/directives";
import { copyExpr, type Expr, negate } from "../../print/precedence";
import {
  CONTINUES_A_LINE,
  canStandBare,
  closedAt,
  commentLines,
  lostComments,
  needsLeadingSemicolon,
  removeStatement,
} from "../../print/statements";
import { indentAt, styleOf } from "../../print/style";

/**
 * Edits to several files, made from the inside out: code that is copied carries the edits made so far,
 * and an edit takes the place of those that it covers.
 */
export class Patch {
  private readonly files = new Map<ts.SourceFile, Edit[]>();

  private editsAt(node: ts.Node): Edit[] {
    return this.files.get(node.getSourceFile()) ?? [];
  }

  /** `code` is built at the left margin; `node` says which file is meant. */
  put(node: ts.Node, span: Span, code: string): void {
    const file = node.getSourceFile();
    const text = code.replace(/\n(?!\n)/g, `\n${indentAt(file.text, span.start)}`);
    const kept = this.editsAt(node).filter((edit) => span.start === span.end || !spanContains(span, edit));
    this.files.set(file, [...kept, { start: span.start, end: span.end, text }]);
  }

  insert(node: ts.Node, position: number, code: string): void {
    this.put(node, { start: position, end: position }, code);
  }

  add(node: ts.Node, edit: Edit): void {
    this.put(node, edit, edit.text);
  }

  copy(node: ts.Node): string {
    return copy(node, this.editsAt(node));
  }

  copySpan(scope: ts.Node, span: Span): string {
    return copySpan(scope, span, this.editsAt(scope));
  }

  copyStatements(first: ts.Node, last: ts.Node): string {
    return copyStatements(first, last, this.editsAt(first));
  }

  expr(node: ts.Expression): Expr {
    return copyExpr(node, this.editsAt(node));
  }

  negate(node: ts.Expression): Expr {
    return negate(node, this.editsAt(node));
  }

  /** `lines`, below those comments of `span` that they do not hold. */
  withComments(scope: ts.Node, span: Span, lines: readonly string[]): string[] {
    return [...commentLines(scope, lostComments(scope, span, lines.join("\n"))), ...lines];
  }

  replaceStatement(statement: ts.Node, statements: readonly string[]): void {
    const style = styleOf(statement.getSourceFile());
    const span = { start: statement.getStart(), end: endOf(statement) };
    const guarded = statements.map((line, index) => {
      const runsOn =
        index === 0
          ? needsLeadingSemicolon(statement, line)
          : !style.semicolon && CONTINUES_A_LINE.test(line);
      return runsOn ? `;${line}` : line;
    });
    const lines = this.withComments(statement, span, guarded);

    if (siblingsOf(statement) && lines.length === 0) this.remove(statement);
    else if (siblingsOf(statement) || canStandBare(statement.getSourceFile(), lines))
      this.put(statement, span, closedAt(statement, lines.join("\n")));
    else this.putBlock(statement, span, block(lines, style));
  }

  /** The last statement of a block takes the blank lines above it along. */
  private remove(statement: ts.Node): void {
    const edit = removeStatement(statement);
    const above = statement.getSourceFile().text.slice(statement.pos, edit.start);
    const blanks = neighbour(statement, 1) ? undefined : /(?<=\n)\s*\n$/.exec(above)?.[0];
    this.add(statement, { ...edit, start: edit.start - (blanks?.length ?? 0) });
  }

  /** Braces in the place of a bare body open on the line of its header, and close on that of an `else`. */
  private putBlock(statement: ts.Node, span: Span, code: string): void {
    const { text } = statement.getSourceFile();
    const isBlank = (start: number, end: number): boolean => text.slice(start, end).trim() === "";
    const { parent } = statement;
    const other = ts.isIfStatement(parent) && parent.thenStatement === statement && parent.elseStatement;
    const end = other && isBlank(span.end, other.pos - "else".length) ? other.pos - "else".length : span.end;
    const tail = end > span.end ? " " : "";
    if (isBlank(statement.pos, span.start))
      this.put(statement, { start: statement.pos, end }, ` ${code}${tail}`);
    else this.put(statement, { start: span.start, end }, code + tail);
  }

  /** The finished edits; those outside `home` carry their file's path. */
  edits(home: ts.SourceFile): Edit[] {
    return [...this.files].flatMap(([file, edits]) => {
      const placed = edits
        .toSorted((a, b) => a.start - b.start || a.end - b.end)
        .map((edit) => ({ ...edit, text: place(file, edit.start, edit.text, "") }));
      return keepDirectives(file, placed).map((edit) =>
        file === home ? edit : { ...edit, path: file.fileName },
      );
    });
  }
}

/** Where `name` stands in the finding's file after the edits, in the first edit that holds `marker`. */
export function offsetAfter(edits: readonly Edit[], marker: string, name: string): number | undefined {
  const own = edits.filter(({ path }) => path === undefined);
  const index = own.findIndex(({ text }) => text.includes(marker));
  const edit = own[index];
  const shift = own
    .slice(0, index)
    .reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0);
  return edit && edit.start + shift + edit.text.indexOf(marker) + marker.lastIndexOf(name);
}
