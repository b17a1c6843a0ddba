import fs from "node:fs";
import { applyEdits, spansOverlap } from "../../src/data/edits";

const LOOP_KINDS = ["raw-loop", "indexed-loop", "for-each", "to-loop"];

/** The lines of a diff that belong to one side. */
export const sideOf = (diff: string, dropped: "+" | "-") =>
  diff
    .split("\n")
    .filter((line) => line[0] !== dropped)
    .map((line) => line.slice(1))
    .join("\n");

/** A fixture is a heading, optional settings in backticks, a line for each finding, and a diff. */
export function fixturesIn(file: string) {
  return fs
    .readFileSync(file, "utf8")
    .split(/^## /m)
    .slice(1)
    .map((section) => {
      const [head, diff] = section.split(/^```(?:diff)?\n?/m);
      return {
        name: head.split("\n")[0],
        sample: JSON.parse(head.match(/^`(\{.*\})`$/m)?.[1] ?? "{}"),
        verdicts: head.match(/^- .*/gm)?.map((line) => line.slice(2)) ?? [],
        before: sideOf(diff, "+"),
        after: sideOf(diff, "-"),
      };
    });
}

export const loopDrafts = (drafts) => drafts.filter(({ rule }) => LOOP_KINDS.includes(rule));

/** Each draft's choices, a question mark for review; then the first one's caveats, or the first refusal. */
export function verdictsOf(drafts): string[] {
  return drafts.map(({ rule, advice, choices, refusals }) => {
    const ids = choices.map(({ id, safety }) => (safety === "safe" ? id : `${id}?`)).join(", ");
    const specific = refusals.filter(({ id }) => id !== "algorithm");
    const refused = rule === "raw-loop" && choices.length > 0 ? [] : specific.slice(0, 1);
    const notes = [
      ...(choices[0]?.caveats ?? []),
      ...refused.map(({ id, reason }) => `no ${id}, as ${reason}`),
    ];
    return [`${rule} (${advice}): ${ids || "refused"}`, ...notes].join("; ");
  });
}

/** The code with each draft's first choice applied, as far as they do not overlap. */
export function withFirstChoices(code: string, drafts): string {
  const edits = [];
  for (const [choice] of drafts.map(({ choices }) => choices)) {
    const clashes = choice?.edits.some((edit) => edits.some((other) => spansOverlap(edit, other)));
    if (choice && !clashes) edits.push(...choice.edits);
  }
  return applyEdits(code, edits);
}
