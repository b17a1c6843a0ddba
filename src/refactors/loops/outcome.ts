import { ts } from "ts-morph";
import { caveat, obstacle } from "../../analysis/concern";
import { effectsOfEvaluating, isInert } from "../../analysis/effects";
import { asBinary, isLiteral, isPath } from "../../analysis/syntax/expressions";
import { readsResultObstacle } from "../../analysis/loops/accumulator";
import { elementMentions } from "../../analysis/loops/element";
import { effectOf } from "../../analysis/loops/loop-nodes";
import { type Step } from "../../analysis/loops/model";
import { quoted } from "../../analysis/syntax";
import { narrowingNeed } from "../../analysis/inference/type-predicates";
import type { Edit } from "../../data/finding";
import { block, copy, copyStatements } from "../print/code";
import { widthOf } from "../print/style";
import { type Job, note } from "./job";
import { type Room } from "./layout";
import { codeInside } from "./values";

/** Without a `break`, the note is written at each match; writing it once must come to the same. */
export function checkNote(job: Job, outcome: readonly Step[]): void {
  const effect = effectOf(outcome[0]);
  const write = effect && asBinary(effect, ts.SyntaxKind.EqualsToken);
  if (!write) return;
  const code = [...codeInside(job.model.source, job.model.stages), write.right];
  note(job, readsResultObstacle(job.context, write.left, code));
  const effects = effectsOfEvaluating(job.context, code);
  const read = effects.readsVariables.find((name) => name.text === write.left.getText());
  if (read) note(job, obstacle(`${quoted(read)} is used while the loop runs`, read));
  if (!isLiteral(write.right) && !isPath(write.right))
    note(job, obstacle(`${quoted(write.right)} runs at every match, not only at the last`, write.right));
}

export function printIf(
  job: Job,
  test: string,
  outcome: readonly Step[],
  room: Room,
  edits: readonly Edit[],
  prologue: readonly string[] = [],
): string {
  const [first, last] = [outcome[0], outcome.at(-1)];
  const copied =
    !first || !last
      ? ""
      : ts.isExpression(first)
        ? copy(first, edits) + job.style.semicolon
        : copyStatements(first, last, edits);
  const oneLine = `if (${test}) ${copied}`;
  const hadBraces = !!first && ts.isBlock(first.parent) && ts.isIfStatement(first.parent.parent);
  const isShort =
    !hadBraces &&
    outcome.length === 1 &&
    prologue.length === 0 &&
    !/\n|\/[/*]/.test(oneLine) &&
    widthOf(oneLine) <= room.rest;
  return isShort ? oneLine : `if (${test}) ${block([...prologue, copied], job.style)}`;
}

/** What the test told the compiler does not reach the `if`. */
export function checkNarrowing(job: Job, outcome: readonly Step[]): void {
  const { source, stages } = job.model;
  const own = new Set<ts.Node>(elementMentions(job.context, source, outcome));
  const earlier = codeInside(source, stages).slice(1);
  const need = narrowingNeed(job.context, {
    earlier,
    later: outcome,
    isElement: () => false,
    isPerElement: (reference) => own.has(reference),
  });
  if (need)
    note(
      job,
      obstacle(
        `the compiler would forget after the test what it knows of ${quoted(need.reference)}`,
        need.reference,
      ),
    );
}

/** A lazy source is closed when the search ends, which is now before the action and not after it. */
export function checkClosing(job: Job, isLazy: boolean, outcome: readonly Step[]): void {
  const { collection } = job.model.source;
  if (!isLazy || isInert(effectsOfEvaluating(job.context, outcome))) return;
  note(
    job,
    caveat(
      `${quoted(collection)} is closed before the match is dealt with; this assumes that closing it has no effect`,
      collection,
    ),
  );
}
