import { ts } from "ts-morph";
import { collectionOf } from "../../analysis/collections";
import { obstacle } from "../../analysis/concern";
import { effectsOfEvaluating, isInert } from "../../analysis/effects";
import { isPath } from "../../analysis/expressions";
import type { FillTerminal } from "../../analysis/loops/model";
import { walkConcerns } from "../../analysis/loops/walk-concerns";
import { findAll, quoted } from "../../analysis/syntax";
import { isPrimitive, typeOf } from "../../analysis/types";
import { copyExpr, operand } from "../print/precedence";
import { labelOf } from "./attempts";
import { needsArrayMethod, sliceArguments } from "./flow";
import { type Job, nameElement, note, type Proposal } from "./job";
import { chain } from "./layout";
import { propose, statementWith } from "./result";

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
  if (!isPath(value) && !isPrimitive(context, typeOf(context, value))) {
    note(job, obstacle(`${quoted(value)} is made anew for each slot, and \`fill\` would share one`, value));
  }
  const effects = effectsOfEvaluating(context, [value]);
  const readsSlots =
    findAll(value, ts.isElementAccessExpression).length > 0 ||
    (effects.readsObjects.length > 0 && !isPath(value));
  if (!isInert(effects) || readsSlots)
    note(job, obstacle(`${quoted(value)} may differ from one slot to the next`, value));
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
