import { ts } from "ts-morph";
import { jsDocCastStart } from "../../analysis/syntax";
import type { Span } from "../../data/finding";
import { lineStartAt } from "../../refactors/print/style";

/** Whole lines that hold whole statements, or class members, of one list. Where code was only deleted, it is empty. */
export interface Region extends Span {
  readonly holder: ts.Node;
}

const IGNORED = /(prettier|oxfmt)-ignore|biome-ignore(-all)? format/;
/** Without semicolons, a statement that opens with a bracket gets one in front. */
const BEFORE = /^[ \t]*;?$/;
const AFTER = /[ \t]*(\/\/.*|\/\*.*\*\/[ \t]*)?(?=[\r\n]|$)/y;

/** The smallest regions that hold the spans, in order. `text` has a component's markup, which the tree lacks. */
export function regionsAround(file: ts.SourceFile, text: string, spans: readonly Span[]): Region[] {
  const regions = spans
    .flatMap((span) => regionIn(file, text, withoutBlanks(text, span)) ?? [])
    .filter((region) => !isIgnored(region, text))
    .sort((a, b) => a.start - b.start || b.end - a.end);
  const merged: Region[] = [];
  for (const region of regions) {
    const last = merged.at(-1);
    if (last && region.start <= last.end)
      merged.splice(-1, 1, { ...last, end: Math.max(last.end, region.end) });
    else merged.push(region);
  }
  return merged;
}

function withoutBlanks(text: string, { start, end }: Span): Span {
  const inner = text.slice(start, end);
  const from = end - inner.trimStart().length;
  return { start: from, end: from + inner.trim().length };
}

function regionIn(node: ts.Node, text: string, span: Span): Region | undefined {
  const child = ts.forEachChild(node, (each) =>
    each.pos <= span.start && span.end <= each.end ? each : undefined,
  );
  return (child && regionIn(child, text, span)) ?? regionAmong(node, text, span);
}

function regionAmong(holder: ts.Node, text: string, span: Span): Region | undefined {
  const list = listIn(holder);
  const close = ts.isSourceFile(holder) || ts.isCaseOrDefaultClause(holder) ? holder.end : holder.end - 1;
  if (!list?.length || span.start < list.pos || span.end > close) return undefined;
  const items = list.filter(
    (item) => span.start < item.end && item.getStart() < span.end && span.start < endOf(item),
  );
  const [first, last] = [items[0], items.at(-1)];
  if (!first || !last) return { holder, start: span.start, end: span.start };
  // Without its comment, a cast would lose its parentheses.
  const start = jsDocCastStart(first) ?? first.getStart();
  const lineStart = lineStartAt(text, start);
  AFTER.lastIndex = endOf(last);
  if (!BEFORE.test(text.slice(lineStart, start)) || !AFTER.test(text)) return undefined;
  return { holder, start: lineStart, end: AFTER.lastIndex };
}

function listIn(node: ts.Node): ts.NodeArray<ts.Node> | undefined {
  if (ts.isClassLike(node)) return node.members;
  const hasStatements =
    ts.isSourceFile(node) || ts.isBlock(node) || ts.isModuleBlock(node) || ts.isCaseOrDefaultClause(node);
  return hasStatements ? node.statements : undefined;
}

/** Leaves out a semicolon that stands in front of the next statement. */
function endOf(item: ts.Node): number {
  const { text } = item.getSourceFile();
  const isInFront = /^[ \t]*;$/.test(text.slice(lineStartAt(text, item.end), item.end));
  return isInFront ? (item.getLastToken()?.pos ?? item.end) : item.end;
}

function isIgnored({ holder, start }: Region, text: string): boolean {
  const first = listIn(holder)?.find((item) => item.getStart() >= start);
  const isMarked = (node: ts.Node): boolean =>
    !ts.isSourceFile(node) && IGNORED.test(text.slice(node.pos, node.getStart()));
  return ts.findAncestor(first ?? holder, isMarked) !== undefined;
}
