import { commentsIn } from "../../analysis/syntax/comments";
import { obstacle } from "../../analysis/concern";
import { effectsOfEvaluating } from "../../analysis/effects";
import { isPath } from "../../analysis/syntax/expressions";
import { accumulatorOf, isEmptyCollection, readsResultObstacle } from "../../analysis/loops/accumulator";
import { isLazySource } from "../../analysis/loops/evidence/late-update";
import { type CollectTerminal, expressionsOf, type PartitionTerminal } from "../../analysis/loops/model";
import { skippingConcern } from "../../analysis/effects/ordering";
import { quoted, spanOf } from "../../analysis/syntax";
import { replaceFirstValue, yieldOf } from "./collect";
import { demote, type Job, note, type Proposal } from "./job";
import { propose, type Replacement } from "./result";
import { codeInside, valuesOf } from "./values";

const LABEL = { id: "partition", title: "Rewrite as two filters" };

/** An if/else that fills two arrays, as one filter for each. */
export function partition(job: Job, terminal: PartitionTerminal): Proposal {
  const { passed, failed } = terminal;
  // JavaScript has no partition, so the test is written twice.
  demote(job);
  checkTwoPasses(job, terminal);
  const [first, second] = [passed, failed].map((side) => sideOf(job, terminal, side));
  if (!first?.declaration || !second?.declaration) return propose(job, LABEL, ["partition"], undefined);
  const [earlier, later] = [first.declaration, second.declaration].toSorted((a, b) => a.pos - b.pos);
  return propose(job, LABEL, ["partition"], {
    isInferred: first.isInferred || second.isInferred,
    declaration: earlier,
    needless: later ? [later] : [],
    statements: (room) => [
      ...first.statements(room).map((text) => text + job.style.semicolon),
      ...second.statements(room),
    ],
  });
}

function checkTwoPasses(job: Job, { test, passed, failed }: PartitionTerminal): void {
  const { context } = job;
  const { source } = job.model;
  const repeated = codeInside(source, [test]);
  const code = [...repeated, ...expressionsOf(passed.value), ...expressionsOf(failed.value)];
  if (!isPath(source.collection) || isLazySource(context, source))
    note(job, obstacle(`${quoted(source.collection)} cannot be walked twice`, source.collection));
  const isCommented = (node: (typeof code)[number]): boolean =>
    commentsIn(context.file, spanOf(node), node).length > 0;
  if ([...repeated, ...(source.element ? [source.element] : [])].some(isCommented))
    note(job, obstacle("two filters would repeat a comment", test.condition));
  note(
    job,
    ...[passed, failed].map(({ target }) => readsResultObstacle(context, target, code)),
    skippingConcern(effectsOfEvaluating(context, code), "two filters would test each element twice"),
  );
}

function sideOf(
  job: Job,
  { test, failed }: PartitionTerminal,
  side: CollectTerminal,
): Replacement | undefined {
  const { source } = job.model;
  const accumulator = accumulatorOf(job.context, source, side.target);
  if (!accumulator || accumulator.reset || isEmptyCollection(accumulator.initial) !== "array") {
    const name = quoted(side.target);
    return void note(
      job,
      obstacle(`${name} does not start as an empty array made for this loop`, side.target),
    );
  }
  const filter = { ...test, isGuard: side === failed };
  const values = valuesOf(job, source, [filter], yieldOf(job, side, accumulator), "chain");
  if (!values) return void note(job, obstacle("a filter cannot hand on what the push needs", side.steps[0]));
  // The comments above the `if` stay with the first filter.
  const calls = values.flow.calls.map((call) =>
    side === failed && call.name === "filter" ? { ...call, comments: [] } : call,
  );
  return replaceFirstValue(job, side, { ...accumulator, returned: undefined }, { ...values.flow, calls });
}
