import fs from "node:fs";
import path from "node:path";
import { structuredPatch } from "diff";
import { memoize } from "../../src/analysis/context";
import { applyEdits, spansOverlap } from "../../src/data/edits";
import type { Choice, Span } from "../../src/data/finding";
import { cached } from "../../src/engine/files/disk";
import { findingsIn, type Located } from "../support/cli";
import { addedErrors, Compiler, errorsIn } from "../support/compiler";
import { type Pinned, provide } from "../support/packages";
import type { Sample } from "./samples";

/** A choice whose edits all name their file. */
interface Trial {
  readonly finding: Located;
  readonly choice: Choice;
  readonly edits: readonly (Span & { text: string; path: string })[];
}

const textOf = cached((file) => fs.readFileSync(file, "utf8"));
const filesOf = memoize((trial: Trial) => [...new Set(trial.edits.map((edit) => edit.path))]);

function trialsOf(folder: string, finding: Located): Trial[] {
  const pathOf = (other?: string): string =>
    other === undefined ? finding.file : path.resolve(folder, other);
  return finding.choices.map((choice) => ({
    finding,
    choice,
    edits: choice.edits.map((edit) => ({ ...edit, path: pathOf(edit.path) })),
  }));
}

function textsAfter(trials: readonly Trial[]): Map<string, string> {
  const edits = trials.flatMap((trial) => trial.edits);
  const after = (file: string): string =>
    applyEdits(
      textOf(file),
      edits.filter((edit) => edit.path === file),
    );
  return new Map([...new Set(trials.flatMap(filesOf))].map((file) => [file, after(file)]));
}

function placeOf(folder: string, { file, line }: Located): string {
  return `${path.relative(path.dirname(folder), file)}:${line}`;
}

export interface ShowOptions {
  readonly keep: (finding: Located) => boolean;
  readonly everyChoice: boolean;
}

/** Prints findings with their rewrites as diffs, for reading. */
export function showFindings(
  { folder, source }: Sample,
  rules: readonly string[],
  { keep, everyChoice }: ShowOptions,
): void {
  for (const finding of findingsIn(folder, source, rules).filter(keep)) {
    const level = finding.onRequest ? "on request" : finding.severity;
    console.log(`\n## ${placeOf(folder, finding)} ${finding.rule} (${level}): ${finding.message}`);
    trialsOf(folder, finding)
      .slice(0, everyChoice ? undefined : 1)
      .forEach(showTrial);
    if (finding.choices.length > 0 && !everyChoice) continue;
    finding.refusals.forEach(({ id, reason }) => console.log(`refused ${id}: ${reason}`));
    if (finding.choices.length === 0)
      console.log(textOf(finding.file).slice(finding.extent.start, finding.extent.end).slice(0, 1200));
  }
}

function showTrial(trial: Trial): void {
  const { id, safety, caveats } = trial.choice;
  console.log([`${safety} ${id}`, ...caveats].join("; "));
  for (const [file, after] of textsAfter([trial])) {
    if (file !== trial.finding.file) console.log(`in ${path.basename(file)}`);
    const { hunks } = structuredPatch("", "", textOf(file), after, "", "", { context: 2 });
    console.log(hunks.map(({ lines }) => lines.join("\n")).join("\n…\n"));
  }
}

/**
 * Type-checks every choice, and returns how many add an error. One program tries one choice in each of many files,
 * or with `quick` all that do not overlap; whatever may have caused an error is then tried alone.
 */
export function checkChoices(pinned: Pinned, rules: readonly string[], quick: boolean): number {
  const folder = provide(pinned);
  const compiler = new Compiler(folder);
  const original = compiler.program();
  const sources = compiler.config.fileNames.map(path.normalize);
  const watchedBy = memoize((trial: Trial) => [
    ...new Set([...filesOf(trial), ...possibleUsers(trial.finding, sources)]),
  ]);
  const errorsByFile = (trials: readonly Trial[]): ((file: string) => string[]) => {
    const program = compiler.program(textsAfter(trials));
    return cached((file) => addedErrors(errorsIn(original, file), errorsIn(program, file)));
  };

  const trials = findingsIn(folder, pinned.source, rules).flatMap((finding) => trialsOf(folder, finding));
  let broken = 0;
  for (const round of roundsOf(trials, quick ? overlap : shareFile)) {
    const errorsAt = errorsByFile(round);
    for (const suspect of round.filter((trial) => watchedBy(trial).flatMap(errorsAt).length > 0)) {
      const [error] = watchedBy(suspect).flatMap(errorsByFile([suspect]));
      if (error === undefined) continue;
      console.log(
        `broken: ${placeOf(folder, suspect.finding)} ${suspect.choice.safety} ${suspect.choice.id}: ${error}`,
      );
      broken++;
    }
  }
  console.log(`${pinned.name}: ${trials.length} choices, ${broken} add a compile error`);
  return broken;
}

/** A changed function or class can break a file that the choice leaves alone. */
function possibleUsers({ rule, file, start, end }: Located, sources: readonly string[]): string[] {
  if (rule !== "callback-api" && rule !== "functor-class") return [];
  const name = /(\w+)\s*(?:[(<=:]|$)/.exec(textOf(file).slice(start, end))?.[1];
  return name === undefined
    ? []
    : sources.filter((source) => new RegExp(`\\b${name}\\b`).test(textOf(source)));
}

function shareFile(a: Trial, b: Trial): boolean {
  return filesOf(a).some((file) => filesOf(b).includes(file));
}

function overlap(a: Trial, b: Trial): boolean {
  const spansOf = ({ edits, finding }: Trial) => [...edits, { ...finding.extent, path: finding.file }];
  const meet = (x: Span, y: Span): boolean => x.start === y.start || spansOverlap(x, y);
  return shareFile(a, b) && spansOf(a).some((x) => spansOf(b).some((y) => x.path === y.path && meet(x, y)));
}

function roundsOf(trials: readonly Trial[], conflict: (a: Trial, b: Trial) => boolean): Trial[][] {
  const rounds: Trial[][] = [];
  for (const trial of trials) {
    const round = rounds.find((members) => !members.some((member) => conflict(member, trial)));
    if (round) round.push(trial);
    else rounds.push([trial]);
  }
  return rounds;
}
