import { ts } from "ts-morph";
import { neighbour, siblingsOf } from "../../analysis/syntax";
import { type Comment, commentsIn } from "../../analysis/syntax/comments";
import type { Edit, Span } from "../../data/finding";
import { block, copySpan, endOf, place } from "./code";
import { lineStartAt, styleOf } from "./style";

export const CONTINUES_A_LINE = /^[([`+\-/<]/;

const OPENING = "async function* f() {";

const squash = (comment: Comment): string => comment.text.replace(/\s+/g, " ").trim();

/** The comments of `span` that `code` does not hold. */
export function lostComments(scope: ts.Node, span: Span, code: string): Comment[] {
  const file = scope.getSourceFile();
  const before = commentsIn(file, span, scope);
  if (before.length === 0) return [];
  const kept = commentsIn(parsed(file, code), { start: 0, end: code.length }).map(squash);
  return before.filter((comment) => {
    const index = kept.indexOf(squash(comment));
    if (index !== -1) kept.splice(index, 1);
    return index === -1;
  });
}

/** Comments as lines to put above new code. */
export function commentLines(scope: ts.Node, comments: readonly Comment[]): string[] {
  return comments.map((comment) => copySpan(scope, comment));
}

/** `code` would run on from the statement before `statement`, which has no semicolon. */
export function needsLeadingSemicolon(statement: ts.Node, code: string): boolean {
  const previous = neighbour(statement, -1);
  if (!previous || !CONTINUES_A_LINE.test(code)) return false;
  // Without semicolons the guard is the habit, and it still holds when the line above is rewritten too.
  const isHabit = styleOf(statement.getSourceFile()).semicolon === "";
  return isOpen(previous) || (isHabit && previous.getLastToken()?.kind !== ts.SyntaxKind.SemicolonToken);
}

/** Neither a semicolon nor the brace of a block ends it. */
function isOpen(statement: ts.Statement): boolean {
  const last = statement.getLastToken();
  if (last?.kind !== ts.SyntaxKind.CloseBraceToken) return last?.kind !== ts.SyntaxKind.SemicolonToken;
  return !!ts.findAncestor(last, (node) => (node === statement ? "quit" : ts.isExpression(node)));
}

function parsed({ languageVariant }: ts.SourceFile, code: string): ts.SourceFile {
  const kind = languageVariant === ts.LanguageVariant.JSX ? ts.ScriptKind.TSX : ts.ScriptKind.TS;
  return ts.createSourceFile("code", code, ts.ScriptTarget.Latest, true, kind);
}

/** The statements of `code`, read where `yield` and `await` are operators; positions count from `OPENING`. */
function statementsIn(file: ts.SourceFile, code: string): readonly ts.Statement[] {
  const [wrapper] = parsed(file, `${OPENING}${code}\n}`).statements;
  return (wrapper && ts.isFunctionDeclaration(wrapper) && wrapper.body?.statements) || [];
}

/** One statement on one line, which needs no block and cannot take an `else` that follows it. */
export function canStandBare(file: ts.SourceFile, [code, second]: readonly string[]): boolean {
  if (code === undefined || second !== undefined || /\n|\bif\b/.test(code)) return false;
  const [only, more] = statementsIn(file, code);
  return (
    !!only && !more && !/^(const|let|using|await using|class|function|async function)\b/.test(only.getText())
  );
}

/** How the code after `statement` starts; nothing if its block ends there. */
function follower(statement: ts.Node): { text: string; isOnSameLine: boolean } | undefined {
  const { languageVersion, languageVariant, text } = statement.getSourceFile();
  // The body of an `if` and the last statement of a `case` have no sibling, so the next token decides.
  const scanner = ts.createScanner(languageVersion, true, languageVariant, text, undefined, endOf(statement));
  if (scanner.scan() === ts.SyntaxKind.EndOfFileToken) return undefined;
  return { text: scanner.getTokenText(), isOnSameLine: !scanner.hasPrecedingLineBreak() };
}

/** What follows `node` would be read as part of an expression in its place, unless it is one of `enders`. */
export function runsOn(node: ts.Node, enders = /^[;}]/): boolean {
  const next = follower(node);
  return !!next && !enders.test(next.text) && (next.isOnSameLine || CONTINUES_A_LINE.test(next.text));
}

/** What must end an expression statement that takes the place of `statement`. */
export function terminatorAt(statement: ts.Node): string {
  if (endOf(statement) < statement.end) return "";
  return runsOn(statement) ? ";" : styleOf(statement.getSourceFile()).semicolon;
}

/** `code` in the place of `statement`, ended so that it takes in nothing that follows. */
export function closedAt(statement: ts.Node, code: string): string {
  const isCrowded = follower(statement)?.isOnSameLine;
  if (!isCrowded && !runsOn(statement)) return code;
  const last = statementsIn(statement.getSourceFile(), code).at(-1);
  const end = last ? last.end - OPENING.length : 0;
  const [body, comments] = [code.slice(0, end), code.slice(end)];
  const semicolon = last && isOpen(last) && runsOn(statement) ? ";" : "";
  return body + semicolon + comments + (isCrowded && /\/\/.*$/.test(comments) ? "\n" : "");
}

/** Puts `statements` where `first` to `last` stand. Comments that would be lost go above them. */
export function replaceStatements(
  first: ts.Node,
  last: ts.Node,
  statements: readonly string[],
  above: readonly string[] = [],
): Edit {
  const file = first.getSourceFile();
  const span = { start: first.getStart(), end: endOf(last) };
  const scope = first === last ? first : first.parent;
  const lost = commentLines(scope, lostComments(scope, span, statements.join("\n")));
  const [head = "", ...rest] = statements;
  const lines = [...above, ...lost, (needsLeadingSemicolon(first, head) ? ";" : "") + head, ...rest];
  const needsBraces = !siblingsOf(first) && (lines.length > 1 || /^(if|const|let)\b/.test(head));
  return {
    ...span,
    text: place(
      file,
      span.start,
      needsBraces ? block(lines, styleOf(file)) : closedAt(last, lines.join("\n")),
    ),
  };
}

/** Removes a span, with its line where nothing else stands on it. */
export function removeSpan(text: string, { start, end }: Span): Edit {
  const lineStart = lineStartAt(text, start);
  const after = /[ \t]*(\r?\n)?/y;
  after.lastIndex = end;
  const [blanks = "", lineEnd] = after.exec(text) ?? [];
  const startsLine = text.slice(lineStart, start).trim() === "";
  if (lineEnd && startsLine) {
    // A blank line that set the span apart would be left doubled, or at the top of a block.
    const followsGap =
      /(^|\{|\n[ \t]*)\r?\n$/.test(text.slice(Math.max(0, lineStart - 80), lineStart)) || lineStart === 0;
    const gap = followsGap ? /^[ \t]*\r?\n/.exec(text.slice(after.lastIndex, after.lastIndex + 80)) : null;
    return { start: lineStart, end: after.lastIndex + (gap?.[0].length ?? 0), text: "" };
  }
  if (lineEnd) return { start: lineStart + text.slice(lineStart, start).trimEnd().length, end, text: "" };
  return { start, end: end + blanks.length, text: "" };
}

export function removeStatement(statement: ts.Node): Edit {
  const file = statement.getSourceFile();
  const span = { start: statement.getStart(), end: endOf(statement) };
  const next = neighbour(statement, 1);
  const joinsNeighbours =
    next && span.end === statement.end && needsLeadingSemicolon(statement, next.getText());
  return joinsNeighbours ? { ...span, text: ";" } : removeSpan(file.text, span);
}

/** Removes declarators from their lists, and a statement that is left with none. */
export function removeDeclarations(declarations: readonly ts.VariableDeclaration[]): Edit[] {
  const lists = new Set(declarations.map(({ parent }) => parent).filter(ts.isVariableDeclarationList));
  return [...lists].flatMap((list) => removeFromList(list, declarations));
}

function removeFromList(
  { declarations: all, parent }: ts.VariableDeclarationList,
  dead: readonly ts.Node[],
): Edit[] {
  const firstKept = all.find((declaration) => !dead.includes(declaration));
  if (!firstKept) return [removeStatement(parent)];
  return all.flatMap((declaration, index) => {
    if (!dead.includes(declaration)) return [];
    const [before, after] = [all[index - 1], all[index + 1]];
    if (before && declaration.pos > firstKept.pos)
      return [{ start: before.end, end: declaration.end, text: "" }];
    return [{ start: declaration.getStart(), end: after?.getStart() ?? declaration.end, text: "" }];
  });
}
