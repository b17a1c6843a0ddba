import { ts } from "ts-morph";
import { MAX_FILE_CHARACTERS } from "../../data/settings";

const MEGABYTE = 1024 * 1024;

export const LIMITS = {
  sourceBytes: MAX_FILE_CHARACTERS,
  /** Declaration files are only read for their types, and generated ones are large. */
  declarationBytes: 20 * MEGABYTE,
  brackets: 500,
  treeDepth: 5000,
} as const;

export const TOO_DEEP = `its syntax tree is deeper than the limit of ${LIMITS.treeDepth} levels`;

export function sizeFault(bytes: number, isDeclaration: boolean): string | undefined {
  const limit = isDeclaration ? LIMITS.declarationBytes : LIMITS.sourceBytes;
  return bytes > limit ? `its size is over the limit of ${limit / MEGABYTE} MB` : undefined;
}

export function nestingFault(text: string): string | undefined {
  // The first count is quick, but it includes brackets in strings and comments.
  const tooDeep = exceedsNesting(text) && exceedsNesting(text.replace(NOT_CODE, ""));
  return tooDeep ? `its brackets nest deeper than the limit of ${LIMITS.brackets} levels` : undefined;
}

const NOT_CODE = /\/\/.*|\/\*[^]*?(?:\*\/|$)|\\.|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|`[^`]*`?/g;

function exceedsNesting(text: string): boolean {
  let depth = 0;
  for (let index = 0; index < text.length && depth <= LIMITS.brackets; index++) {
    const code = text.charCodeAt(index);
    if (code === 0x28 || code === 0x5b || code === 0x7b) depth++;
    else if (depth > 0 && (code === 0x29 || code === 0x5d || code === 0x7d)) depth--;
  }
  return depth > LIMITS.brackets;
}

type Linked = ts.Node & { parent: ts.Node; jsDoc?: ts.Node[] };

/** Gives each node its parent, as the parser can. Gives up on a tree that would overflow the binder's stack. */
export function linkParents(file: ts.SourceFile): boolean {
  let parent: ts.Node = file;
  let depth = 0;
  const overflows = (node: Linked): boolean => {
    const above = (node.parent = parent);
    parent = node;
    if (++depth > LIMITS.treeDepth || node.jsDoc?.some(overflows) || ts.forEachChild(node, overflows))
      return true;
    depth--;
    parent = above;
    return false;
  };
  return !ts.forEachChild(file, overflows);
}

/** Code, not data, makes up most of the file, in very long lines with hardly a space. */
export function looksMinified(text: string): boolean {
  const packed = text.split("\n").filter(isPackedCode);
  return packed.reduce((length, line) => length + line.length, 0) > text.length / 2;
}

function isPackedCode(line: string): boolean {
  const share = (pattern: RegExp): number => (line.match(pattern)?.length ?? 0) / line.length;
  return line.length > 400 && share(/ /g) < 0.08 && share(/[;)][\w{}]/g) > 0.01;
}
