import { ts } from "ts-morph";
import { collectionOf } from "../../analysis/types/collections";
import { caveat, obstacle } from "../../analysis/concern";
import { effectsOfEvaluating, isInert } from "../../analysis/effects";
import { isLiteral, isPath } from "../../analysis/syntax/expressions";
import { accumulatorOf, readsResultObstacle } from "../../analysis/loops/accumulator";
import { mentionsOf } from "../../analysis/loops/element";
import { extraRunConcern } from "../../analysis/loops/evidence/extra-runs";
import { type CollectTerminal, type FillTerminal, isBranch } from "../../analysis/loops/model";
import { walkConcerns } from "../../analysis/loops/evidence/walk-concerns";
import { sameExpression } from "../../analysis/names/scope";
import { findAll, quoted } from "../../analysis/syntax";
import { globalNameOf, isAlways, isPrimitive, typeOf } from "../../analysis/types";
import { copy } from "../print/code";
import { copyExpr, operand } from "../print/precedence";
import { labelOf } from "./attempts";
import { needsArrayMethod, sliceArguments } from "./flow";
import { type Job, nameElement, note, type Proposal } from "./job";
import { chain } from "./layout";
import { intoAccumulator, propose, statementWith } from "./result";

/** A loop that writes one value into every slot. */
export function fill(job: Job, { value }: FillTerminal): Proposal {
  const { context } = job;
  const { source } = job.model;
  nameElement(job, source);
  needsArrayMethod(job, "fill");
  note(job, ...walkConcerns(context, source));
  if (!["array", "typed-array", "unknown"].includes(collectionOf(context, source.collection).kind)) {
    note(job, obstacle(`${quoted(source.collection)} has no \`fill\``, source.collection));
  }
  checkValue(job, value);
  const call = {
    name: "fill",
    before: [
      operand(copyExpr(value, job.edits)),
      ...(source.bounds ? sliceArguments(job, source.bounds) : []),
    ],
  };
  return propose(
    job,
    labelOf(["fill"]),
    ["fill"],
    statementWith("", chain(copyExpr(source.collection), [call], job.style)),
  );
}

/** `new Array(n)`, and a loop over its indexes that writes one value into each. */
export function fillNew(job: Job, { target, value, byIndex }: CollectTerminal): Proposal | undefined {
  const { context } = job;
  const { source, stages } = job.model;
  const isPlain = byIndex && source.kind === "range" && stages.length === 0 && !source.bounds?.inclusive;
  const accumulator = isPlain ? accumulatorOf(context, source, target) : undefined;
  const made = accumulator?.initial;
  if (
    !made ||
    isBranch(value) ||
    !ts.isNewExpression(made) ||
    globalNameOf(context, made.expression) !== "Array"
  )
    return undefined;
  const [size, more] = made.arguments ?? [];
  if (
    !size ||
    more ||
    !sameExpression(context, size, source.collection) ||
    mentionsOf(context, source.element, [value]).length > 0
  )
    return undefined;
  if (!isPath(size) && !isLiteral(size)) return undefined;
  needsArrayMethod(job, "fill");
  note(job, readsResultObstacle(context, target, [value]));
  if (!isAlways(context, typeOf(context, size), ts.TypeFlags.NumberLike))
    note(job, caveat(`this assumes that ${quoted(size)} is a number`, size));
  checkValue(job, value);
  const filled = chain(copyExpr(made), [{ name: "fill", before: [operand(copyExpr(value))] }], job.style);
  const { type } = accumulator.declaration;
  return propose(
    job,
    labelOf(["fill"]),
    ["fill"],
    intoAccumulator(job, accumulator, filled, type && copy(type)),
  );
}

function checkValue(job: Job, value: ts.Expression): void {
  const { context } = job;
  if (!isPath(value) && !isPrimitive(context, typeOf(context, value))) {
    note(job, obstacle(`${quoted(value)} is made anew for each slot, and \`fill\` would share one`, value));
  }
  const effects = effectsOfEvaluating(context, [value]);
  const readsSlots =
    findAll(value, ts.isElementAccessExpression).length > 0 ||
    (effects.readsObjects.length > 0 && !isPath(value));
  if (!isInert(effects) || readsSlots)
    note(job, obstacle(`${quoted(value)} may differ from one slot to the next`, value));
  note(job, extraRunConcern(context, job.model.source, [value], "`fill` takes its value even with no slot"));
}
