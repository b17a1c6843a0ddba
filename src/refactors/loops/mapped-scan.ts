import type { ts } from "ts-morph";
import { extraRunConcern } from "../../analysis/loops/evidence/extra-runs";
import { codeOf, type Stage } from "../../analysis/loops/model";
import { libHasMethod } from "../../analysis/platform";
import { liveLocals } from "./callback";
import { type Flow, withCall } from "./flow";
import { demote, type Job, note } from "./job";
import { checkPasses, handOverLocal, throughStages, withPass } from "./pipeline";

/** A chain for a search method, and the stages that are left for its predicate. */
export interface Scanned {
  readonly flow: Flow;
  readonly stages: readonly Stage[];
  readonly algorithms: readonly string[];
}

/** Where the match is a local and not the element, maps to that local before the search. */
export function throughLocal(job: Job, flow: Flow, hit: ts.Expression, stops: boolean): Scanned | undefined {
  const { context } = job;
  const { source, stages } = job.model;
  if (liveLocals(job, stages, [hit]).length === 0) return { flow, stages, algorithms: [] };
  const isPlain = stages.every(({ kind }) => kind === "map" || kind === "filter");
  if (!isPlain || !stops || source.backward || flow.shape === "typed") return undefined;
  const cut = stages.findLastIndex(({ kind }) => kind === "map") + 1;
  const [before, tests] = [stages.slice(0, cut), stages.slice(cut)];
  const later = [...tests.map(codeOf), hit];
  const eager =
    flow.shape === "iterator"
      ? undefined
      : extraRunConcern(context, source, before.map(codeOf), "map would go on past the match");
  const canBeLazy = eager && libHasMethod(context, "IteratorObject", "find");
  const head: Flow = canBeLazy ? { ...withCall(job, flow, { name: "values" }), shape: "iterator" } : flow;
  if (eager && !canBeLazy) {
    note(job, eager);
    demote(job);
  }
  const ready = throughStages(job, { flow: head, locals: [], passes: [], algorithms: [] }, before, later);
  const mapped = ready && ready.locals.length > 0 ? handOverLocal(job, ready, later) : ready;
  if (!mapped) return undefined;
  checkPasses(job, head, withPass(mapped, mapped.flow, later));
  return { flow: mapped.flow, stages: tests, algorithms: mapped.algorithms };
}
