import type { ts } from "ts-morph";
import { isSameObject, mayAlias } from "../../analysis/objects/aliasing";
import { collectionOf } from "../../analysis/types/collections";
import { caveat, obstacle } from "../../analysis/concern";
import { emptyingOf } from "../../analysis/loops/emptied-property";
import { lateUpdateConcerns } from "../../analysis/loops/evidence/late-update";
import type { CollectTerminal } from "../../analysis/loops/model";
import { quoted } from "../../analysis/syntax";
import { asArray, type Flow, layoutOf } from "./flow";
import { checkUnguided } from "./guidance";
import { demote, type Job, note } from "./job";
import { enclosed } from "./layout";
import { type Replacement, statementWith, targetText } from "./result";
import { freshArray } from "./values";

/** Values for an array that is no variable made for the loop. `code` starts with the collection. */
export function intoExisting(
  job: Job,
  terminal: CollectTerminal,
  flow: Flow,
  code: readonly ts.Node[],
): Replacement | undefined {
  const { context } = job;
  const { source } = job.model;
  const { target, byIndex, byCopy, atFront, distinct } = terminal;
  const name = quoted(target);
  if (byIndex || byCopy || atFront || distinct)
    return void note(job, obstacle(`${name} does not start as an empty array made for this loop`, target));
  if (!["array", "unknown"].includes(collectionOf(context, target).kind))
    return void note(job, obstacle(`${name} is not an array`, target));
  if (isSameObject(context, target, source.collection))
    return void note(job, obstacle(`the body pushes to ${name} while the loop walks it`, target));
  const first = emptyingOf(context, source, target);
  if (!first) return append(job, terminal, flow, code.slice(1));
  note(job, ...lateUpdateConcerns(context, source, target, code));
  return statementWith(`${targetText(job, target)} = `, layoutOf(job, freshArray(job, flow)), { first });
}

/** The array holds something already, so the values are pushed in one call. */
function append(job: Job, terminal: CollectTerminal, flow: Flow, code: readonly ts.Node[]): Replacement {
  const { context } = job;
  const { source } = job.model;
  const { target } = terminal;
  demote(job, job.advice === "advised" ? "possible" : "on-request");
  note(
    job,
    caveat("a spread passes each value as an argument; this assumes fewer than about 100,000", target),
  );
  if (source.kind !== "range" && mayAlias(context, target, source.collection, source.loop)) {
    const text = `this assumes that ${quoted(target)} is not the same object as ${quoted(source.collection)}`;
    note(job, caveat(text, target));
  }
  checkUnguided(job, terminal);
  note(job, ...lateUpdateConcerns(context, source, target, code));
  const values = layoutOf(job, flow.shape === "range" ? asArray(job, flow) : flow);
  return statementWith("", enclosed(`${targetText(job, target)}.push(...`, values, ")", job.style));
}
