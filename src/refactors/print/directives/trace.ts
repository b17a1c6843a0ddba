import { ts } from "ts-morph";
import { movedOffset, spansOverlap } from "../../../data/edits";
import type { Edit, Span } from "../../../data/finding";

/** An edit, and the span that its text takes in the new file. */
export interface Placed extends Edit {
  readonly to: Span;
}

export function placed(edits: readonly Edit[]): Placed[] {
  let shift = 0;
  return edits
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map((edit) => {
      const start = edit.start + shift;
      shift += edit.text.length - (edit.end - edit.start);
      return { ...edit, to: { start, end: start + edit.text.length } };
    });
}

export interface Token extends Span {
  readonly text: string;
  /** A name or a literal, which says more of where code came from than a keyword or a bracket. */
  readonly isTelling: boolean;
}

export function tokensIn(file: ts.SourceFile, span: Span): Token[] {
  const visit = (node: ts.Node): Token[] => {
    if (node.end <= span.start || node.pos >= span.end || ts.isJSDoc(node)) return [];
    if (!ts.isToken(node)) return node.getChildren(file).flatMap(visit);
    const [start, text] = [node.getStart(file), node.getText(file)];
    const isTelling =
      ts.isMemberName(node) || ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node);
    return text && start >= span.start && start < span.end ? [{ start, end: node.end, text, isTelling }] : [];
  };
  return visit(file);
}

/** Says where the code of a span of `before` stands in `after`: the start of each token that can be traced. */
export function tracer(
  before: ts.SourceFile,
  after: ts.SourceFile,
  edits: readonly Placed[],
): (span: Span) => number[] {
  const moved = matched(
    edits.flatMap((edit) => tokensIn(before, edit)),
    edits.flatMap(({ to }) => tokensIn(after, to)),
  );
  return (span) => {
    const tokens = tokensIn(before, span);
    const kept = tokens.filter(
      (token) => token.isTelling && !edits.some((edit) => spansOverlap(edit, token)),
    );
    const found = tokens.flatMap(({ start }) => moved.get(start) ?? []);
    // A common name on its own may be a coincidence, so it counts only where nothing else does.
    const sure = [
      ...kept.map(({ start }) => movedOffset(edits, start)),
      ...found.filter(({ isSure }) => isSure).map(({ start }) => start),
    ];
    return sure.length > 0 ? sure : found.slice(-1).map(({ start }) => start);
  };
}

/** Rewrites copy the user's text, so the longest runs of equal tokens show what went where. */
function matched(
  old: readonly Token[],
  fresh: readonly Token[],
): Map<number, { start: number; isSure: boolean }> {
  const alike = (from: number, to: number): boolean => !!old[from] && old[from].text === fresh[to]?.text;
  const runs = old.flatMap((_, from) =>
    [...fresh.keys()]
      .filter((to) => alike(from, to) && !alike(from - 1, to - 1))
      .map((to) => {
        let length = 1;
        while (alike(from + length, to + length)) length++;
        return { from, to, length };
      })
      .filter(({ length }) => old.slice(from, from + length).some(({ isTelling }) => isTelling)),
  );
  const moved = new Map<number, { start: number; isSure: boolean }>();
  const used = new Set<Token>();
  for (const { from, to, length } of runs.toSorted((a, b) => b.length - a.length)) {
    for (const [offset, source] of old.slice(from, from + length).entries()) {
      const target = fresh[to + offset];
      if (!target || !source.isTelling || used.has(target) || moved.has(source.start)) continue;
      used.add(target);
      const isOnly = (tokens: readonly Token[]): boolean =>
        tokens.filter(({ text }) => text === source.text).length === 1;
      moved.set(source.start, { start: target.start, isSure: length > 1 || (isOnly(old) && isOnly(fresh)) });
    }
  }
  return moved;
}
