import { ts } from "ts-morph";
import { memoize } from "../../analysis/context";
import type { Span } from "../../data/finding";

function syntaxErrorsOf(file: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  return (file as ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
}

/** Whether the tree may misread this part of a half-typed file. */
export function isDamaged(file: ts.SourceFile, span: Span): boolean {
  return damageOf(file).some((damage) => damage.start <= span.end && span.start <= damage.end);
}

/**
 * The parser reports a missing or extra brace far from its cause, once every block on the way has taken
 * the wrong closer. The indentation still shows which blocks those are.
 */
const damageOf = memoize((file: ts.SourceFile): Span[] => {
  const errors = syntaxErrorsOf(file).map(({ start, length }) => ({ start, end: start + length }));
  if (errors.length === 0) return [];
  const damage = [...errors];
  const visit = (node: ts.Node): void => {
    if (isIncomplete(node) || endsTooSoon(file, node)) damage.push({ start: node.end, end: node.end });
    const opener = openerOf(file, node);
    if (opener !== undefined && !isWellClosed(file, node, opener)) {
      damage.push(lineAt(file, opener), { start: node.end - 1, end: node.end });
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return damage;
});

/** The parser marks the node that it was building when it met an error, which may lie lines further on. */
function isIncomplete(node: ts.Node): boolean {
  return (node.flags & ts.NodeFlags.ThisNodeHasError) !== 0 && node.pos === node.end;
}

/** A loop or an `if` that has lost its opening brace keeps one statement, and the rest stay indented below it. */
function endsTooSoon(file: ts.SourceFile, node: ts.Node): boolean {
  if (!ts.isIterationStatement(node, false) && !ts.isIfStatement(node)) return false;
  const following = /^[ \t]*\r?\n(?:[ \t]*\r?\n)*([ \t]*)\S/.exec(file.text.slice(node.end))?.[1];
  return following !== undefined && following.length > indentOf(file, lineAt(file, node.getStart(file)));
}

function openerOf(file: ts.SourceFile, node: ts.Node): number | undefined {
  const isBraced =
    ts.isBlock(node) || ts.isCaseBlock(node) || ts.isObjectLiteralExpression(node) || ts.isModuleBlock(node);
  if (isBraced) return node.getStart(file);
  return ts.isClassLike(node) ? node.members.pos - 1 : undefined;
}

function isWellClosed(file: ts.SourceFile, node: ts.Node, opener: number): boolean {
  let lastChildEnd = opener + 1;
  ts.forEachChild(node, (child) => void (lastChildEnd = child.end));
  if (file.text[node.end - 1] !== "}" || node.end <= lastChildEnd) return false;
  const closerLine = lineAt(file, node.end - 1);
  if (closerLine.start <= opener) return true;
  const starts = [opener, node.getStart(file), node.parent.getStart(file)];
  return starts.some((start) => indentOf(file, lineAt(file, start)) === indentOf(file, closerLine));
}

function lineAt(file: ts.SourceFile, position: number): Span {
  const { character } = file.getLineAndCharacterOfPosition(position);
  return { start: position - character, end: file.getLineEndOfPosition(position) };
}

function indentOf(file: ts.SourceFile, line: Span): number {
  return file.text.slice(line.start, line.end).search(/\S/);
}

/** The editor shows syntax errors itself; on the command line they would pass unseen. */
export function syntaxProblemsOf(file: ts.SourceFile): string[] {
  return syntaxErrorsOf(file)
    .slice(0, 1)
    .map(({ start }) => file.getLineAndCharacterOfPosition(start).line + 1)
    .map((line) => `${file.fileName}:${line}: there is a syntax error, so the code around it is left alone.`);
}
