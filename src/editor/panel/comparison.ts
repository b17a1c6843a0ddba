import type { Column, Comparison } from "../../data/comparison";
import { CURRENT, type Explanation } from "../../data/explanation";
import type { Choice, Finding } from "../../data/finding";
import { excerptsOf, placesOf } from "./excerpts";

export interface ShownFile {
  readonly path: string;
  readonly text: string;
  readonly language: Comparison["language"];
  /** How a path is written for the user. */
  nameOf(path: string): string;
}

export function compare(file: ShownFile, finding: Finding, explanation: Explanation): Comparison {
  const places = placesOf(file.text, finding);
  const columnOf = ({
    id,
    title,
    safety,
    caveats,
    edits,
  }: Omit<Choice, "safety"> & Partial<Choice>): Column => ({
    id,
    title,
    safety,
    caveats,
    excerpts: excerptsOf(file.text, places, edits),
    otherFiles: [...new Set(edits.flatMap((edit) => edit.path ?? []))].map((path) => file.nameOf(path)),
    assessment: explanation.assessments[id] ?? {},
  });
  const current = { id: CURRENT, title: "The code as it stands", caveats: [], edits: [] };
  return {
    rule: finding.rule,
    file: file.nameOf(file.path),
    line: finding.line,
    language: file.language,
    message: finding.message,
    sentence: explanation.sentence,
    picture: explanation.picture,
    columns: [current, ...finding.choices].map(columnOf),
    refusals: finding.refusals,
  };
}
