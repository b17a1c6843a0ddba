import { applyEdits, spanContains } from "../../data/edits";
import type { Edit, Finding, Span } from "../../data/finding";
import type { Filter, Survey } from "../findings/survey";
import { composeEdits } from "./compose";

/** A file with any text in place of its own. */
export interface Workbench {
  readonly text: string;
  surveyOf(text: string): Survey | undefined;
  /** A compile error that its own text does not have. */
  newErrorIn(text: string): string | undefined;
}

export interface Outcome {
  readonly text: string;
  readonly edits: readonly Edit[];
  readonly applied: number;
  readonly dropped: readonly string[];
}

interface Rewrite {
  readonly finding: Finding;
  readonly edits: readonly Edit[];
}

/** Sorts a pass's rewrites into those to apply and a message for each of the others. */
type Judge = (
  text: string,
  rewrites: readonly Rewrite[],
) => { accepted: readonly Rewrite[]; dropped: string[] };

/** Far more than loops ever nest; it only stops rules that would undo each other. */
const MAX_PASSES = 100;

/** Applies safe first choices until none is left. The type check runs once, unless it finds a fault. */
export function fixInBulk(bench: Workbench, filter: Filter): Outcome {
  const hopeful = runPasses(bench, filter, (_, rewrites) => ({
    accepted: independent(rewrites),
    dropped: [],
  }));
  if (hopeful.applied === 0 || bench.newErrorIn(hopeful.text) === undefined) return hopeful;
  return runPasses(bench, filter, (text, rewrites) => sift(bench, text, rewrites));
}

function runPasses(bench: Workbench, filter: Filter, judge: Judge): Outcome {
  let outcome: Outcome = { text: bench.text, edits: [], applied: 0, dropped: [] };
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const survey = bench.surveyOf(outcome.text);
    const { accepted, dropped } = judge(outcome.text, survey ? rewritesIn(survey, filter) : []);
    if (accepted.length === 0) return { ...outcome, dropped };
    outcome = {
      text: applied(outcome.text, accepted),
      edits: composeEdits(
        bench.text,
        outcome.edits,
        accepted.map(({ edits }) => edits),
      ),
      applied: outcome.applied + accepted.length,
      dropped,
    };
  }
  return outcome;
}

function applied(text: string, rewrites: readonly Rewrite[]): string {
  return applyEdits(
    text,
    rewrites.flatMap(({ edits }) => edits),
  );
}

function rewritesIn(survey: Survey, filter: Filter): Rewrite[] {
  const { text } = survey.context.file;
  const guarded = survey.candidates.filter(({ header, rules }) =>
    rules.some(survey.suppressions(header.start)),
  );
  // Rewriting an outer loop must not take away an inner one that the user wants kept.
  const erases = (edit: Edit, { start, end }: Span): boolean =>
    spanContains(edit, { start, end }) && !edit.text.includes(text.slice(start, end));
  return survey.findings(filter).flatMap((finding) => {
    const [choice] = finding.choices;
    if (choice?.safety !== "safe" || choice.edits.some((edit) => edit.path !== undefined)) return [];
    const kept = guarded.map(({ header }) => header).filter((header) => header.start !== finding.start);
    if (kept.some((header) => choice.edits.some((edit) => erases(edit, header)))) return [];
    return choice.edits.length > 0 ? [{ finding, edits: choice.edits }] : [];
  });
}

/** Outer and earlier rewrites go first; one that shares text with them waits for the next pass. */
function independent(rewrites: readonly Rewrite[]): Rewrite[] {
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

/**
 * Finds by halving which rewrites add an error. One that only clashes with another is computed anew in the
 * next pass, so the messages count only in a pass that accepts nothing.
 */
function sift(bench: Workbench, text: string, rewrites: readonly Rewrite[]): ReturnType<Judge> {
  const accepted: Rewrite[] = [];
  const dropped: string[] = [];
  const attempt = (group: readonly Rewrite[]): void => {
    const error = bench.newErrorIn(applied(text, [...accepted, ...group]));
    const half = Math.floor(group.length / 2);
    if (error === undefined) accepted.push(...group);
    else if (half > 0) [group.slice(0, half), group.slice(half)].forEach(attempt);
    else dropped.push(...group.map(({ finding }) => dropMessage(finding, error)));
  };
  let waiting = rewrites;
  while (accepted.length === 0 && waiting.length > 0) {
    const group = new Set(independent(waiting));
    attempt([...group]);
    waiting = waiting.filter((rewrite) => !group.has(rewrite));
  }
  return { accepted, dropped };
}

function dropMessage({ line, choices }: Finding, error: string): string {
  return `Line ${line}: "${choices[0]?.title}" was dropped, because it would add a compile error: ${error}`;
}
