import type * as vscode from "vscode";
import { spanContains } from "../data/edits";
import type { FileReport, FindingKey, Offer } from "../data/engine-api";
import type { Finding } from "../data/finding";

/** Something that the user can act on: a finding, or an offer that has yet to be examined. */
export type Target = Finding | Offer;

export const isFinding = (target: Target): target is Finding => "choices" in target;

export const keyOf = ({ rule, start }: FindingKey): FindingKey => ({ rule, start });

export const targetsOf = (report: FileReport): Target[] => [...report.findings, ...report.offers];

/** The targets whose header the range touches; failing that, those whose header starts on its line. */
export function onHeader(
  targets: readonly Target[],
  document: vscode.TextDocument,
  range: vscode.Range,
): Target[] {
  const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
  const touched = targets.filter((target) => target.start <= end && start <= target.end);
  if (touched.length === 0) return startingOnLine(targets, document, range.start.line);
  // A long selection touches many headers, whose actions could not be told apart.
  const first = touched.reduce((a, b) => (b.start < a.start ? b : a));
  return range.isSingleLine
    ? touched
    : startingOnLine(touched, document, document.positionAt(first.start).line);
}

/** What a position may mean, likeliest first: the headers at it, then each construct around it, from the inside. */
export function nearest(
  targets: readonly Target[],
  document: vscode.TextDocument,
  caret: vscode.Range,
): Target[][] {
  const headers = onHeader(targets, document, caret).toSorted(findingsThenInnermost);
  const offset = document.offsetAt(caret.start);
  const around = targets
    .filter(
      (target) => !headers.includes(target) && spanContains(target.extent, { start: offset, end: offset }),
    )
    .toSorted(findingsThenInnermost);
  return [headers, ...around.map((target) => [target])].filter((group) => group.length > 0);
}

function startingOnLine(targets: readonly Target[], document: vscode.TextDocument, line: number): Target[] {
  const { range } = document.lineAt(line);
  const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
  return targets.filter((target) => start <= target.start && target.start <= end);
}

/** An offer can be had on almost any function, so it never hides the finding that it stands in. */
function findingsThenInnermost(a: Target, b: Target): number {
  const size = ({ extent }: Target): number => extent.end - extent.start;
  return Number(isFinding(b)) - Number(isFinding(a)) || size(a) - size(b);
}
