import type * as vscode from "vscode";
import type { FindingKey } from "../../data/engine-api";
import type { Edit, Span } from "../../data/finding";

/** Where a finding's header is, kept up to date through edits. */
export type Anchor = FindingKey & Span;

/** The edits refer to the text before any of them. One that cuts into the anchor becomes part of it. */
export function moveAnchor(anchor: Anchor, edits: readonly Edit[]): Anchor {
  return edits.toSorted((a, b) => b.start - a.start).reduce(moveThrough, anchor);
}

export function editsOf(changes: readonly vscode.TextDocumentContentChangeEvent[]): Edit[] {
  return changes.map(({ rangeOffset, rangeLength, text }) => ({
    start: rangeOffset,
    end: rangeOffset + rangeLength,
    text,
  }));
}

function moveThrough({ rule, start, end }: Anchor, edit: Edit): Anchor {
  const growth = edit.text.length - (edit.end - edit.start);
  if (edit.end <= start) return { rule, start: start + growth, end: end + growth };
  if (edit.start >= end) return { rule, start, end };
  return { rule, start: Math.min(start, edit.start), end: Math.max(end, edit.end) + growth };
}

/** What now starts within the anchor, likeliest first: an edit may have changed the finding's rule. */
export function anchoredAmong<Target extends Anchor>(anchor: Anchor, targets: readonly Target[]): Target[] {
  const isOtherRule = (target: Target) => Number(target.rule !== anchor.rule);
  return targets
    .filter(({ start }) => start === anchor.start || (anchor.start < start && start < anchor.end))
    .toSorted((a, b) => isOtherRule(a) - isOtherRule(b) || a.start - b.start);
}
