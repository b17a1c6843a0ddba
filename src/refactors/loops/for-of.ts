import { collectionOf } from "../../analysis/types/collections";
import { obstacle } from "../../analysis/concern";
import { hoistingObstacle } from "../../analysis/loops/typing/callback-fitness";
import { mentionsOf } from "../../analysis/loops/element";
import { pairsOf } from "../../analysis/loops/pairs";
import { stabilityConcerns } from "../../analysis/loops/evidence/stability";
import { isVar, writerOf } from "../../analysis/names/scope";
import { quoted } from "../../analysis/syntax";
import { canIterateAnything } from "../../analysis/platform";
import { operand } from "../print/precedence";
import { verdictOf } from "../verdict";
import { rehead } from "./body";
import { type Flow, flatly, flowFrom, indexParameter, reversed, withCall } from "./flow";
import { demote, isWorthChecking, type Job, note, type Proposal } from "./job";

/** An indexed loop or a for-in as for-of. */
export function forOf(job: Job): Proposal {
  const { context } = job;
  const { source } = job.model;
  const { body, collection } = source;
  const opened = flowFrom(job, source, body, "visits holes");
  const flow = source.backward ? reversed(job, opened) : opened;
  const index = indexParameter(job, flow, body);
  const element = flow.cursor.parameter(body);
  if (!element) note(job, obstacle(`the body reads no element of ${quoted(collection)}`, collection));
  const isArray = flow.shape === "array" && collectionOf(context, collection).kind !== "array-like";
  if ((index || !isArray) && !canIterateAnything(context))
    note(job, obstacle("the project's `target` allows for-of on arrays only"));
  if (index && flow.shape === "iterable")
    note(job, obstacle(`${quoted(collection)} has no \`entries\``, collection));
  if (index || source.backward || source.bounds?.to) demote(job, "on-request");
  const followsChanges =
    source.kind === "indexed" && !source.bounds && !source.backward && !source.cachedLength;
  if (isWorthChecking(job)) note(job, ...stabilityConcerns(context, source, body, followsChanges));
  const walked: Flow = index ? withCall(job, flow, { name: "entries" }) : flow;
  const header = `for (${keywordOf(job)} ${index ? `[${index}, ${element}]` : element} of ${operand(flatly(job, walked))})`;
  const view = pairsOf(context, source) ? /^Object\.\w+/.exec(flow.head.text)?.[0] : index && "entries()";
  const label = { id: "for-of", title: `Rewrite as for-of${view ? ` over ${view}` : ""}` };
  const verdict = verdictOf(label, job.concerns, () =>
    rehead(job, { header, edits: job.edits, keepsLabels: true, needsBlock: false }),
  );
  return { verdict, advice: job.advice, algorithms: ["for-of"] };
}

function keywordOf({ context, model: { source } }: Job): string {
  const { alias, element, body } = source;
  if (alias && isVar(alias) && hoistingObstacle(context, source)) return "var";
  return mentionsOf(context, element, body).some(writerOf) ? "let" : "const";
}
