import { spanContains } from "../../data/edits";
import { bulkChoiceOf, type Edit, type Finding, type Span } from "../../data/finding";
import type { Filter, Survey } from "../findings/survey";

/** A finding's choice that may be applied unasked. */
export interface Rewrite {
  readonly finding: Finding;
  readonly title: string;
  readonly edits: readonly Edit[];
}

export function rewritesIn(survey: Survey, filter: Filter): Rewrite[] {
  const { text } = survey.context.file;
  const guarded = survey.candidates.filter(({ header, rules }) =>
    rules.some(survey.suppressions(header.start)),
  );
  // Rewriting an outer loop must not take away an inner one that the user wants kept.
  const erases = (edit: Edit, { start, end }: Span): boolean =>
    spanContains(edit, { start, end }) && !edit.text.includes(text.slice(start, end));
  return survey.findings(filter).flatMap((finding) => {
    const choice = bulkChoiceOf(finding);
    if (!choice || choice.edits.some((edit) => edit.path !== undefined)) return [];
    const kept = guarded.map(({ header }) => header).filter((header) => header.start !== finding.start);
    if (kept.some((header) => choice.edits.some((edit) => erases(edit, header)))) return [];
    return choice.edits.length > 0 ? [{ finding, title: choice.title, edits: choice.edits }] : [];
  });
}

/** Outer and earlier rewrites go first; one that shares text with them waits for the next pass. */
export function independent(rewrites: readonly Rewrite[]): Rewrite[] {
  const spansOf = ({ finding, edits }: Rewrite): Span[] => [finding.extent, ...edits];
  const taken = new Uint8Array(
    rewrites.flatMap(spansOf).reduce((end, span) => Math.max(end, span.end), 0) + 1,
  );
  // An insertion counts as its next character, so that two at one offset never meet in one pass.
  const cellsOf = ({ start, end }: Span): Uint8Array => taken.subarray(start, Math.max(end, start + 1));
  const chosen: Rewrite[] = [];
  for (const rewrite of rewrites) {
    const cells = spansOf(rewrite).map(cellsOf);
    if (cells.some((run) => run.includes(1))) continue;
    cells.forEach((run) => run.fill(1));
    chosen.push(rewrite);
  }
  return chosen;
}
