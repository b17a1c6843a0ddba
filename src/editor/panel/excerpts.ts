import { applyEdits, spanContains } from "../../data/edits";
import type { Edit, Finding, Span } from "../../data/finding";

/** Past this many characters, the rest of a line is no longer context but another matter. */
const CONTEXT_LIMIT = 160;
/** Places with no more than this many lines between them are shown as one. */
const GAP_LIMIT = 3;

export const inOwnFile = (edit: Edit): boolean => edit.path === undefined;

/** The places that a finding or any of its choices touches, so that all columns show the same lines. */
export function placesOf(text: string, finding: Finding): Span[] {
  const edits = finding.choices.flatMap((choice) => choice.edits).filter(inOwnFile);
  const spans = [wholeLines(text, finding.extent), ...edits.map((edit) => placeOfEdit(text, edit))];
  const places: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start)) {
    const last = places.at(-1);
    if (last && areNeighbours(text, last, span)) {
      places[places.length - 1] = { start: last.start, end: Math.max(last.end, span.end) };
    } else places.push(span);
  }
  return places;
}

/** How the places read once the edits are applied. */
export function excerptsOf(text: string, places: readonly Span[], edits: readonly Edit[]): string[] {
  return places
    .map((place) => dedent(rewritten(text, place, edits.filter(inOwnFile))))
    .filter((excerpt) => excerpt !== "");
}

function rewritten(text: string, place: Span, edits: readonly Edit[]): string {
  const shifted = edits
    .filter((edit) => spanContains(place, edit))
    .map((edit) => ({ ...edit, start: edit.start - place.start, end: edit.end - place.start }));
  return applyEdits(text.slice(place.start, place.end), shifted);
}

/** Lines that are added whole need no context, and leave nothing to show in the other columns. */
function placeOfEdit(text: string, edit: Edit): Span {
  const lines = wholeLines(text, edit);
  if (edit.start !== edit.end) return lines;
  const startsLine = text.slice(lines.start, edit.start).trim() === "" && /\n[ \t]*$/.test(edit.text);
  if (startsLine) return { start: lines.start, end: edit.end };
  return lines.end === edit.end && /^\r?\n/.test(edit.text) ? edit : lines;
}

function wholeLines(text: string, { start, end }: Span): Span {
  const lineStart = start === 0 ? 0 : text.lastIndexOf("\n", start - 1) + 1;
  const endsWithLine = end > start && text[end - 1] === "\n";
  const rest = endsWithLine ? 0 : `${text.slice(end, end + CONTEXT_LIMIT + 1)}\n`.search(/[\r\n]/);
  return {
    start: start - lineStart > CONTEXT_LIMIT ? start : lineStart,
    end: rest > CONTEXT_LIMIT ? end : end + rest,
  };
}

function areNeighbours(text: string, first: Span, second: Span): boolean {
  const gap = text.slice(first.end, second.start);
  return (
    gap.length <= CONTEXT_LIMIT * GAP_LIMIT && gap.split("\n").length - 2 <= GAP_LIMIT && isBalanced(gap)
  );
}

/** A gap that opens or closes a block would show half of it. */
function isBalanced(gap: string): boolean {
  const rest = gap.replace(/\{[^{}]*\}/g, "");
  return rest === gap ? !/[{}]/.test(gap) : isBalanced(rest);
}

function dedent(source: string): string {
  const lines = source.trimEnd().split(/\r?\n/);
  const indents = lines.map((line) => line.search(/\S/));
  const common = indents.filter((indent) => indent >= 0).reduce((a, b) => Math.min(a, b), Infinity);
  return lines
    .slice(indents.findIndex((indent) => indent >= 0))
    .map((line) => line.slice(common))
    .join("\n");
}
