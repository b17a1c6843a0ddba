import { ts } from "ts-morph";
import { commentsIn } from "../../../analysis/syntax/comments";
import type { Edit, Span } from "../../../data/finding";
import { indentAt, lineEndAt } from "../style";
import { type Directive, directivesIn, lineAt } from "./read";

/** Edits that turn a directive's rules off for some lines of `file`; nothing where no comment can stand there. */
export function covering(
  file: ts.SourceFile,
  directive: Directive,
  lines: readonly Span[],
): Edit[] | undefined {
  const { form, verb, rules } = directive;
  const [first, last] = [lines[0], lines.at(-1)];
  // A copy on each line would be unused on all but one, and a bare `enable` would undo the file's other directives.
  const isRange = form === "range" || (lines.length > 1 && !!rules && verb.endsWith("disable"));
  if (!first || !last) return [];
  if (isRange)
    return [opening(file, directive, first), closing(file, directive, pastBrackets(file.text, first, last))];
  const edits = lines.map((line) => coveringLine(file, directive, line));
  return edits.every((edit) => edit !== undefined) ? edits : undefined;
}

/** The last line that only closes what the lines from `first` to `last` have opened. */
function pastBrackets(text: string, first: Span, last: Span): Span {
  const next = lineAt(text, text.indexOf("\n", last.end) + 1);
  const closes = next.start > last.start && /^[\s)\]}]*[)\]}][;,]?$/.test(text.slice(next.start, next.end));
  return closes && indentAt(text, next.start).startsWith(indentAt(text, first.start))
    ? pastBrackets(text, first, next)
    : last;
}

export function opening(file: ts.SourceFile, directive: Directive, line: Span): Edit {
  const { form, comment, verb, rest } = directive;
  if (!takesComment(file, line.start)) return opening(file, directive, lineAt(file.text, line.start - 1));
  return above(file, line, form === "range" ? comment.text : `/* ${verb} ${rest} */`);
}

export function closing(file: ts.SourceFile, directive: Directive, line: Span): Edit {
  const { text } = file;
  if (!takesComment(file, line.end))
    return closing(file, directive, lineAt(text, text.indexOf("\n", line.end) + 1));
  const comment =
    directive.closing?.text ?? `/* ${directive.verb.replace("disable", "enable")} ${directive.rules} */`;
  return {
    start: line.end,
    end: line.end,
    text: lineEndAt(text, line.end) + indentAt(text, line.start) + comment,
  };
}

function coveringLine(
  file: ts.SourceFile,
  { form, comment, verb, rest }: Directive,
  line: Span,
): Edit | undefined {
  const isStacked =
    verb.endsWith("disable") &&
    directivesIn(file).some((other) => other.form === "next-line" && other.covers.start === line.start);
  if (form === "next-line" && !isStacked)
    return takesComment(file, line.start) ? above(file, line, comment.text) : undefined;
  if (!takesComment(file, line.end)) return undefined;
  const remark = commentsIn(file, line).find(({ text }) => text.startsWith("//"));
  const block = `/* ${verb}-line${rest && ` ${rest}`} */`;
  return remark
    ? { start: remark.start, end: remark.start, text: `${block} ` }
    : { start: line.end, end: line.end, text: ` ${form === "line" ? comment.text : block}` };
}

function above({ text }: ts.SourceFile, line: Span, comment: string): Edit {
  const { start } = line;
  return { start, end: start, text: indentAt(text, start) + comment + lineEndAt(text, start) };
}

/** The position is not inside a template, a string, a comment or the text of JSX. */
function takesComment(file: ts.SourceFile, position: number): boolean {
  const isText = (node: ts.Node): boolean =>
    node.pos <= position &&
    position <= node.end &&
    (ts.isJsxText(node) ||
      (ts.isToken(node)
        ? node.getStart(file) < position && position < node.end
        : !!ts.forEachChild(node, isText)));
  const end = file.text.indexOf("*/", position) + 2;
  const start = file.text.lastIndexOf("/*", position - 1);
  const isInComment = start !== -1 && start < position && commentsIn(file, { start, end })[0]?.end === end;
  return !isText(file) && !isInComment;
}
