import { CRITERIA, type Assessment, type Criterion, type Remark } from "./explanation";
import type { Refusal, Safety } from "./finding";
import type { Picture } from "./picture";
import type { FindingKind } from "./rules";

/** One way to write the code: a choice, or the code as it stands, which has no `safety`. */
export interface Column {
  readonly id: string;
  readonly title: string;
  readonly safety?: Safety;
  readonly caveats: readonly string[];
  /** The lines in question, one entry for each place in the file. */
  readonly excerpts: readonly string[];
  /** The other files that the choice edits. */
  readonly otherFiles: readonly string[];
  readonly assessment: Assessment;
}

/** Everything that the panel shows of a finding. It holds no edits. */
export interface Comparison {
  readonly rule: FindingKind;
  readonly file: string;
  readonly line: number;
  readonly language: "ts" | "js";
  readonly message: string;
  readonly sentence: string;
  readonly picture: Picture;
  readonly columns: readonly Column[];
  readonly refusals: readonly Refusal[];
}

export interface Row {
  readonly criterion: Criterion;
  readonly marked: boolean;
  /** One for each column. */
  readonly cells: readonly (readonly Remark[])[];
}

export const CRITERION_IDS = Object.keys(CRITERIA) as Criterion[];

function prosFirst(remarks: readonly Remark[]): Remark[] {
  return ["pro", "con", "neutral"].flatMap((wanted) => remarks.filter(({ tone }) => tone === wanted));
}

function assessedRows(columns: readonly Column[], marked: readonly Criterion[]): Row[] {
  return CRITERION_IDS.map((criterion) => ({
    criterion,
    marked: marked.includes(criterion),
    cells: columns.map(({ assessment }) => prosFirst(assessment[criterion] ?? [])),
  })).filter(({ cells }) => cells.some((cell) => cell.length > 0));
}

function tellsApart({ cells }: Row): boolean {
  return new Set(cells.map((cell) => JSON.stringify(cell))).size > 1;
}

/** The rows in which the columns differ, the marked ones first. */
export function tellingRows(columns: readonly Column[], marked: readonly Criterion[]): Row[] {
  return assessedRows(columns, marked)
    .filter(tellsApart)
    .toSorted((a, b) => Number(b.marked) - Number(a.marked));
}

/** The criteria that were weighed and came out the same for every column. */
export function tiedCriteria(columns: readonly Column[]): Criterion[] {
  return assessedRows(columns, [])
    .filter((row) => !tellsApart(row))
    .map((row) => row.criterion);
}
