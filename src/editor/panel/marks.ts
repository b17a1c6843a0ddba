import type * as vscode from "vscode";
import { CRITERION_IDS } from "../../data/comparison";
import type { Criterion } from "../../data/explanation";

const KEY = "panel.markedCriteria";

/** The criteria that matter to the team, as remembered for this workspace. */
export function markedCriteria(memory: vscode.Memento): Criterion[] {
  const stored = memory.get<unknown>(KEY);
  return Array.isArray(stored) ? CRITERION_IDS.filter((criterion) => stored.includes(criterion)) : [];
}

export function markCriterion(memory: vscode.Memento, criterion: Criterion, marked: boolean): Thenable<void> {
  const others = markedCriteria(memory).filter((each) => each !== criterion);
  return memory.update(KEY, marked ? [...others, criterion] : others);
}
