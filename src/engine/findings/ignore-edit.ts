import { ts } from "ts-morph";
import type { FindingKey } from "../../data/engine-api";
import type { Edit } from "../../data/finding";
import { IGNORE_COMMENT, IGNORE_FILE_COMMENT } from "../../data/settings";
import { sourceOf } from "../projects/parsed-files";
import { fileCommentsIn, nodesAround, ownerStartOf, rulesNamedIn } from "./suppression";

const RULE_LIST = new RegExp(String.raw`^(\s*\/\/\s*${IGNORE_COMMENT}\s+)([\w-]+.*)`);
/** Other tools look for these in a file's first comment only. */
const STAYS_FIRST = /@(jest-environment|vitest-environment|flow|format|prettier|license|jsx)|copyright/i;

/** Writes the comment above the header or, where it would be text there, above or before the statement. */
export function ignoreEdit(file: ts.SourceFile, text: string, { rule, start }: FindingKey): Edit {
  const lineOf = (position: number): number => file.getLineAndCharacterOfPosition(position).line;
  const starts = file.getLineStarts();
  const line = [start, ownerStartOf(file, start)]
    .map(lineOf)
    .find((each) => takesComment(file, text, starts[each] ?? 0));
  if (line === undefined) return insertion(start, `/* ${IGNORE_COMMENT} ${rule} */ `);

  const lineStart = starts[line] ?? 0;
  const aboveStart = starts[line - 1] ?? lineStart;
  const [, directive, list] = RULE_LIST.exec(text.slice(aboveStart, lineStart)) ?? [];
  if (directive && list && rulesNamedIn(list).length > 0)
    return insertion(aboveStart + directive.length, `${rule}, `);

  const indent = /^[ \t]*/.exec(text.slice(lineStart, start))?.[0] ?? "";
  const lineEnd = /\r?\n/.exec(text.slice(aboveStart))?.[0] ?? "\n";
  return insertion(lineStart, `${indent}// ${IGNORE_COMMENT} ${rule}${lineEnd}`);
}

/** Adds the rule to the file's comment, or writes one below its shebang and the comments that head it. */
export function ignoreFileEdit(file: ts.SourceFile, { rule }: FindingKey): Edit {
  const known = fileCommentsIn(file).find(({ rules }) => rules.length > 0);
  if (known) return insertion(known.listStart, `${rule}, `);
  const { text, blocks } = sourceOf(file);
  const top = blocks?.[0]?.start ?? ts.getShebang(text)?.length ?? 0;
  const isHeading = ({ pos, end }: ts.CommentRange, index: number): boolean =>
    /^[ \t]*\r?\n[ \t]*\r?\n/.test(text.slice(end)) ||
    (index === 0 && STAYS_FIRST.test(text.slice(pos, end)));
  const after = ts.getLeadingCommentRanges(text, top)?.findLast(isHeading)?.end ?? top;
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? "\n";
  if (after === 0) return insertion(0, `// ${IGNORE_FILE_COMMENT} ${rule}${lineEnd}`);
  const [, rest, indent] = /^([ \t]*\r?\n)([ \t]*)/.exec(text.slice(after)) ?? [];
  if (rest === undefined) return insertion(after, `/* ${IGNORE_FILE_COMMENT} ${rule} */ `);
  return insertion(after + rest.length, `${indent}// ${IGNORE_FILE_COMMENT} ${rule}${lineEnd}`);
}

/** Not in markup, a string, a template or a comment. */
function takesComment(file: ts.SourceFile, text: string, lineStart: number): boolean {
  const first = lineStart + text.slice(lineStart).search(/\S/);
  if (text[first] !== file.text[first] || text.startsWith("*", first)) return false;
  const node = nodesAround(file, lineStart - 1).at(-1);
  return !node || !(ts.isJsxText(node) || (ts.isToken(node) && node.getStart(file) < lineStart));
}

function insertion(position: number, text: string): Edit {
  return { start: position, end: position, text };
}
