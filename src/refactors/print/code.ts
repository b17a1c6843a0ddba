import { ts } from "ts-morph";
import { jsDocCastStart, spanOf, walk } from "../../analysis/syntax";
import { applyEdits, spanContains } from "../../data/edits";
import type { Edit, Span } from "../../data/finding";
import { indentAt, lineEndAt, type Style } from "./style";

/*
 * New code is built as if it stood at the left margin, with "\n" between lines; `place` then fits it into
 * the file. Line breaks that are part of a value travel as noncharacters, so that indenting skips them.
 */
const KEPT_LF = "\ufdd0";
const KEPT_CR = "\ufdd1";

/** Where a node's own text starts; a JSDoc cast is part of it. */
export function startOf(node: ts.Node): number {
  return (ts.isExpression(node) ? jsDocCastStart(node) : undefined) ?? node.getStart();
}

/** Where a statement ends, leaving out a semicolon that guards the start of the next line. */
export function endOf(node: ts.Node): number {
  const { text } = node.getSourceFile();
  if (text[node.end - 1] !== ";" || !/\n\s*;$/.test(text.slice(Math.max(node.pos, node.end - 80), node.end)))
    return node.end;
  let last: ts.Node = node;
  for (let children = last.getChildren(); children.length > 0; children = last.getChildren()) {
    if (children.at(-1)?.kind === ts.SyntaxKind.SemicolonToken) return children.at(-2)?.end ?? node.end;
    last = children.at(-1) ?? last;
  }
  return node.end;
}

/** An edit that puts `text` where `node` is; a shorthand property keeps its key. */
export function replacing(node: ts.Node, text: string): Edit {
  const { parent } = node;
  const isSameAsKey =
    ts.isPropertyAssignment(parent) && parent.initializer === node && parent.name.getText() === text;
  if (
    isSameAsKey &&
    /^[\w$]+\s*:\s*$/.test(parent.getText().slice(0, node.getStart() - parent.getStart())) &&
    text !== "__proto__"
  )
    return { ...spanOf(parent), text };
  const isShorthand =
    ts.isIdentifier(node) && ts.isShorthandPropertyAssignment(parent) && parent.name === node;
  return { ...spanOf(node), text: isShorthand && node.text !== text ? `${node.text}: ${text}` : text };
}

function keptBreaks(scope: ts.Node, span: Span): Edit[] {
  const edits: Edit[] = [];
  walk(scope, (node) => {
    if (node.end <= span.start || node.pos >= span.end) return "skip";
    if (!ts.isTemplateLiteralToken(node) && !ts.isStringLiteral(node)) return;
    const text = node.getText().replaceAll("\n", KEPT_LF).replaceAll("\r", KEPT_CR);
    if (text.includes(KEPT_LF)) edits.push({ ...spanOf(node), text });
  });
  return edits;
}

/** The user's text in a span of `scope`, with those of `edits` that fall inside, moved to the left margin. */
export function copySpan(scope: ts.Node, span: Span, edits: readonly Edit[] = []): string {
  const { text } = scope.getSourceFile();
  const original = text.slice(span.start, span.end);
  const inside = edits.filter((edit) => spanContains(span, edit));
  const outermost = (original.includes("\n") ? [...inside, ...keptBreaks(scope, span)] : inside).filter(
    (edit, index, all) =>
      !all.some((other, at) => covers(other, edit) && (at < index || !covers(edit, other))),
  );
  const shifted = outermost.map((edit) => ({
    ...edit,
    start: edit.start - span.start,
    end: edit.end - span.start,
  }));
  const margin = indentAt(text, span.start);
  const [first = "", ...rest] = applyEdits(original, shifted).split(/\r?\n/);
  return [
    first,
    ...rest.map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line.trimStart())),
  ].join("\n");
}

function covers(outer: Span, inner: Span): boolean {
  return inner.start < inner.end && spanContains(outer, inner);
}

export function copy(node: ts.Node, edits: readonly Edit[] = []): string {
  return copySpan(node, { start: startOf(node), end: endOf(node) }, edits);
}

/** The statements from `first` to `last`, with the comments above the first and behind the last. */
export function copyStatements(
  first: ts.Node,
  last: ts.Node,
  edits: readonly Edit[] = [],
  limit = Infinity,
): string {
  const { text } = first.getSourceFile();
  const start = ts.getLeadingCommentRanges(text, first.pos)?.[0]?.pos ?? first.getStart();
  const end = ts.getTrailingCommentRanges(text, endOf(last))?.at(-1)?.end ?? endOf(last);
  return copySpan(first === last ? first : first.parent, { start, end: Math.min(end, limit) }, edits);
}

export function indented(code: string, indent: string): string {
  return code.replace(/^(?=.)/gm, (_, at: number) => (at === 0 || code[at - 1] === "\n" ? indent : ""));
}

export function block(lines: readonly string[], style: Style): string {
  return lines.length === 0 ? "{}" : `{\n${indented(lines.join("\n"), style.indent)}\n}`;
}

/** Fits code to start at `position`: the indentation of that line, and the file's line ends. */
export function place(
  file: ts.SourceFile,
  position: number,
  code: string,
  margin = indentAt(file.text, position),
): string {
  const lineEnd = lineEndAt(file.text, position);
  return code
    .split("\n")
    .map((line, index, all) =>
      index > 0 && (line !== "" || index === all.length - 1) ? margin + line : line,
    )
    .join(lineEnd)
    .replaceAll(KEPT_LF, "\n")
    .replaceAll(KEPT_CR, "\r");
}

export function stringLiteral(value: string, { quote }: Style): string {
  const escaped = JSON.stringify(value).slice(1, -1);
  return quote === '"' ? `"${escaped}"` : `'${escaped.replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/** A parameter list for an arrow function, in the file's habit. */
export function parameterList(parameters: readonly string[], style: Style): string {
  const list = parameters.join(", ");
  return !style.parenthesizeParameter && /^[\p{ID_Continue}$]+$/u.test(list) ? list : `(${list})`;
}
