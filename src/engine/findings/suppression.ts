import { ts } from "ts-morph";
import { type FindingKind, isRuleName } from "../../data/rules";
import { IGNORE_COMMENT, IGNORE_FILE_COMMENT } from "../../data/settings";

const DIRECTIVE = new RegExp(String.raw`(?:\/\/|\/\*|^\s*\*)[\s*/]*${IGNORE_COMMENT}(?![\w-])(.*)`);
const FILE_DIRECTIVE = new RegExp(
  String.raw`(?<=(?:\/\/|\/\*|^[ \t]*\*)[ \t*/]*)(${IGNORE_FILE_COMMENT}(?![\w-])[ \t[]*)(.*)`,
  "gm",
);
const COMMENT_LINE = /^\s*(\/\/|\{?\s*\/\*|\*)/;

/** Tells which rules the comments above a header, and those for the whole file, switch off. */
export type Suppressions = (headerStart: number) => (rule: FindingKind) => boolean;

export function suppressionsIn(file: ts.SourceFile): Suppressions {
  if (!file.text.includes(IGNORE_COMMENT)) return () => () => false;
  const everywhere = fileCommentsIn(file).map(({ rules }) => rules);
  return (headerStart) => {
    const lists = anchorsOf(file, headerStart)
      .flatMap((anchor) => commentsBefore(file, anchor))
      .flatMap((line) => DIRECTIVE.exec(line)?.slice(1) ?? [])
      .map(rulesNamedIn)
      .concat(everywhere);
    return (rule) => lists.some((rules) => rules.length === 0 || rules.includes(rule));
  };
}

/** The comments that switch rules off for the whole file. Their words in a string or in markup do not. */
export function fileCommentsIn(file: ts.SourceFile): { listStart: number; rules: string[] }[] {
  const isComment = (position: number): boolean => {
    const node = nodesAround(file, position).at(-1);
    return !node || !ts.isToken(node) || position < node.getStart(file);
  };
  if (!file.text.includes(IGNORE_FILE_COMMENT)) return [];
  return [...file.text.matchAll(FILE_DIRECTIVE)]
    .filter(({ index }) => isComment(index))
    .map(({ index, 1: words = "", 2: list = "" }) => ({
      listStart: index + words.length,
      rules: rulesNamedIn(list),
    }));
}

/** The header, and the statement or member that it stands in: a comment above either counts. */
function anchorsOf(file: ts.SourceFile, position: number): number[] {
  return [position, ownerStartOf(file, position)];
}

export function ownerStartOf(file: ts.SourceFile, position: number): number {
  return nodesAround(file, position).findLast(isOwner)?.getStart(file) ?? position;
}

function isOwner(node: ts.Node): boolean {
  const isStatement = ts.isStatement(node) && !ts.isBlock(node) && !ts.isLabeledStatement(node.parent);
  return isStatement || ts.isClassElement(node) || ts.isMethodDeclaration(node);
}

/** Outermost first. The blanks and comments before a node count as its own. */
export function nodesAround(node: ts.Node, position: number): ts.Node[] {
  const child = ts.forEachChild(node, (each) =>
    each.pos <= position && position < each.end ? each : undefined,
  );
  return child ? [child, ...nodesAround(child, position)] : [];
}

/** What precedes a position on its line, and the unbroken run of comment lines above it. */
function commentsBefore(file: ts.SourceFile, position: number): string[] {
  const starts = file.getLineStarts();
  const textOf = (line: number): string => file.text.slice(starts[line], starts[line + 1]);
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  const lines = [textOf(line).slice(0, character)];
  for (let above = line - 1; above >= 0 && COMMENT_LINE.test(textOf(above)); above--)
    lines.push(textOf(above));
  return lines;
}

/** Empty stands for every rule. Plain words are a reason, but a misspelt rule must not silence all. */
export function rulesNamedIn(rest: string): string[] {
  const words: string[] = rest.replace(/(--|\*\/).*/, "").match(/[\w-]+/g) ?? [];
  const firstProse = words.findIndex((word) => !isRuleName(word) && !/\w-\w/.test(word));
  return firstProse < 0 ? words : words.slice(0, firstProse);
}
