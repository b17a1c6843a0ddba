import { ts } from "ts-morph";
import { caveat, obstacle } from "../../analysis/concern";
import { effectsOfEvaluating, isInert } from "../../analysis/effects";
import { callbackObstacle } from "../../analysis/loops/typing/callback-fitness";
import { indexMentions } from "../../analysis/loops/element";
import { codeOf, type Source, type Stage } from "../../analysis/loops/model";
import { pairsOf } from "../../analysis/loops/pairs";
import { stabilityConcerns } from "../../analysis/loops/evidence/stability";
import { callbackTypingObstacle } from "../../analysis/loops/evidence/walk-concerns";
import { reorderingConcern } from "../../analysis/effects/ordering";
import { isFixed, writerOf } from "../../analysis/names/scope";
import { quoted } from "../../analysis/syntax";
import { commentsAt, isLocal, liveLocals, type Local, soleDeclaration, valueCallback } from "./callback";
import { bindingCursor } from "./cursor";
import { asArray, type Flow, flowFrom, reversed, withCall, withMap } from "./flow";
import { demote, isWorthChecking, type Job, note } from "./job";
import { narrowingPredicateOf } from "./predicate";

/** A chain that is ready for its last callback. */
export interface Pipeline {
  readonly flow: Flow;
  /** The statements that belong in that callback. */
  readonly locals: readonly Local[];
  /** The user's code in each earlier callback. */
  readonly passes: readonly (readonly ts.Node[])[];
  readonly algorithms: readonly string[];
}

/** Checks that `code` can run in callbacks over `source`, and starts the chain. */
export function openFlow(
  job: Job,
  source: Source,
  code: readonly ts.Node[],
  method: string,
  isParameter?: (reference: ts.Expression) => boolean,
  afterwards: readonly ts.Node[] = [],
): Flow {
  const { context } = job;
  note(
    job,
    callbackObstacle(context, source, code, method, isParameter),
    callbackTypingObstacle(context, source),
  );
  const flow = flowFrom(job, source, [...code, ...afterwards]);
  const write = flow.cursor.mentions(code).find(writerOf);
  if (write) note(job, obstacle(`the body assigns ${quoted(write)}`, write.parent));
  if (isWorthChecking(job)) note(job, ...stabilityConcerns(context, source, code));
  return flow;
}

export function openPipeline(job: Job, source: Source, code: readonly ts.Node[], method: string): Pipeline {
  const flow = openFlow(job, source, code, method);
  return { flow: source.backward ? reversed(job, flow) : flow, locals: [], passes: [], algorithms: [] };
}

/** Turns the filters among `stages` into calls; nothing where what `tail` needs cannot be handed along. */
export function throughStages(
  job: Job,
  start: Pipeline,
  stages: readonly Stage[],
  tail: readonly ts.Node[],
  kept?: ts.Node,
): Pipeline | undefined {
  const [stage, ...rest] = stages;
  if (!stage) return start;
  if (isLocal(stage))
    return throughStages(job, withLocal(job, start, stage, [...rest.map(codeOf), ...tail]), rest, tail, kept);
  const count = stages.findIndex(({ kind }) => kind !== "filter");
  const [filters, after] = count === -1 ? [stages, []] : [stages.slice(0, count), stages.slice(count)];
  const later = [...after.map(codeOf), ...tail];
  const ready =
    liveLocals(job, start.locals, later).length > 0
      ? handOverLocal(job, start, [...filters.map(codeOf), ...later])
      : start;
  const needsIndex =
    !pairsOf(job.context, start.flow.source) && indexMentions(start.flow.source, later).length > 0;
  if (!ready || needsIndex) return undefined;
  if (ready.flow.source.kind === "range") demote(job);
  const flow = ready.flow.shape === "iterator" ? ready.flow : asArray(job, ready.flow);
  const callback = narrowingPredicateOf(job, flow, [...ready.locals, ...filters], later, kept);
  if (typeof callback === "object" && "kind" in callback) return undefined;
  const hasBlock = typeof callback === "object" && callback.statements.length > 0;
  const comments = hasBlock ? [] : filters.flatMap((filter) => commentsAt(codeOf(filter)));
  const next = withPass(
    ready,
    { ...withCall(job, flow, { name: "filter", callback, comments }), hasIndex: false },
    filters.map(codeOf),
    "filter",
  );
  return throughStages(job, next, after, tail, kept);
}

/** `const { a } = item`, where `item` has no other use, becomes the parameter. */
function withLocal(job: Job, pipeline: Pipeline, stage: Local, later: readonly ts.Node[]): Pipeline {
  const { flow, locals } = pipeline;
  const declaration = soleDeclaration(stage);
  const isRenaming =
    declaration &&
    locals.length === 0 &&
    flow.cursor.is(declaration.initializer) &&
    flow.cursor.mentions([declaration.name, ...later]).length === 0;
  const cursor = isRenaming ? bindingCursor(job, declaration.name) : undefined;
  if (!cursor || cursor.mentions(later).some(writerOf)) return { ...pipeline, locals: [...locals, stage] };
  return { ...pipeline, flow: { ...flow, cursor } };
}

/** Maps to the last local, if that is all that `later` needs. */
export function handOverLocal(job: Job, pipeline: Pipeline, later: readonly ts.Node[]): Pipeline | undefined {
  const { flow, locals } = pipeline;
  const last = soleDeclaration(locals.at(-1));
  const others = locals.slice(0, -1);
  if (!last || flow.cursor.mentions(later).length > 0 || liveLocals(job, others, later).length > 0)
    return undefined;
  if (
    ts.isIdentifier(last.name) ? !isFixed(job.context, last.name) : !(last.parent.flags & ts.NodeFlags.Const)
  )
    return undefined;
  const mapped = withMap(job, flow, valueCallback(job, flow, others, last.initializer));
  return withPass(pipeline, { ...mapped, cursor: bindingCursor(job, last.name) }, [], "map");
}

export function withPass(
  pipeline: Pipeline,
  flow: Flow,
  parts: readonly ts.Node[],
  algorithm?: string,
): Pipeline {
  const { pattern } = pipeline.flow.cursor;
  const pass = [...(pattern ? [pattern] : []), ...pipeline.locals.map(codeOf), ...parts];
  return {
    flow,
    locals: [],
    passes: [...pipeline.passes, pass],
    algorithms: [...pipeline.algorithms, ...(algorithm ? [algorithm] : [])],
  };
}

/** Each pass runs to its end before the next starts, where the loop took one element through all of them. */
export function checkPasses(job: Job, start: Flow, { passes, flow }: Pipeline): void {
  if (start.shape === "iterator" || !isWorthChecking(job)) return;
  const { context } = job;
  const walksWhileMapping = flow.calls[0]?.name === "from" && flow.calls[0].callback !== undefined;
  if (passes.length < 2 && (!start.isLazy || walksWhileMapping)) return;
  const effects = passes.map((pass) => effectsOfEvaluating(context, pass));
  effects.forEach((first, index) =>
    note(job, ...effects.slice(index + 1).map((second) => reorderingConcern(context, first, second))),
  );
  const afterWalk = start.isLazy ? effects.slice(walksWhileMapping ? 1 : 0) : [];
  if (afterWalk.some((pass) => !isInert(pass) || pass.readsObjects.length + pass.readsVariables.length > 0)) {
    const { collection } = start.source;
    note(
      job,
      caveat(
        `all of ${quoted(collection)} is read first; this assumes that reading it has no effect on the rest`,
        collection,
      ),
    );
  }
}
