import type { ts } from "ts-morph";
import { type Concern, isObstacle, obstacle } from "../analysis/concern";
import { spanOf } from "../analysis/syntax";
import type { Choice, Edit, Refusal } from "../data/finding";

export type Verdict = Choice | Refusal;

export interface Label {
  readonly id: string;
  readonly title: string;
}

export function refuse({ id, title }: Label, concern: Concern): Refusal {
  return { id, title, reason: concern.text, ...(concern.node && { blocker: spanOf(concern.node) }) };
}

/** For a plan that does not fit the code, and so is never judged. */
export function refuseMisfit(label: Label, { reason, node }: { reason: string; node?: ts.Node }): Refusal {
  return refuse(label, obstacle(reason, node));
}

/** Safe with no concerns, review with caveats, refused at the first obstacle; only then are edits built. */
export function verdictOf(label: Label, concerns: readonly Concern[], edits: () => readonly Edit[]): Verdict {
  const blocker = concerns.find(isObstacle);
  if (blocker) return refuse(label, blocker);
  const caveats = [...new Set(concerns.map(({ text }) => text))];
  return {
    id: label.id,
    title: label.title,
    safety: caveats.length > 0 ? "review" : "safe",
    caveats,
    edits: edits(),
  };
}

export function isChoice(verdict: Verdict): verdict is Choice {
  return "edits" in verdict;
}

export function sortVerdicts(verdicts: readonly Verdict[]): { choices: Choice[]; refusals: Refusal[] } {
  return {
    choices: verdicts.filter(isChoice),
    refusals: verdicts.filter((verdict): verdict is Refusal => !isChoice(verdict)),
  };
}
