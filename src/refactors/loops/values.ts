import type { ts } from "ts-morph";
import { obstacle } from "../../analysis/concern";
import { codeOf, type Source, type Stage } from "../../analysis/loops/model";
import { isNarrowed } from "../../analysis/inference/narrowing";
import { unwrap } from "../../analysis/syntax";
import { type Expr, expr, operand } from "../print/precedence";
import { callbackOf, commentsAt, joinTests, testOf, valueCallback, withoutLastLocal } from "./callback";
import { asArray, copied, flatly, type Flow, layoutOf, withCall, withMap } from "./flow";
import { demote, type Job, note, pick } from "./job";
import { type Callback, fixed, type Layout, mapLayout } from "./layout";
import { checkPasses, openPipeline, type Pipeline, throughStages, withPass } from "./pipeline";
import { splitTests } from "./predicate";

/** What each element that gets through the stages gives. */
export interface Yield {
  /** The user's code in it. */
  readonly parts: readonly ts.Node[];
  /** Set where it is one expression of the user's, as written. */
  readonly plain?: ts.Expression;
  print(): Expr;
  /** It is an array, whose elements count one by one. */
  readonly isSeveral?: boolean;
  /** Only the number of elements matters. */
  readonly isIgnored?: boolean;
  /** It is the pair `[key, value]`. */
  readonly pair?: readonly [ts.Expression, ts.Expression];
  /** Its exact type becomes the result's. */
  readonly setsType?: boolean;
  /** The result type that its callback must declare. */
  readonly returns?: string;
}

export interface Values {
  readonly flow: Flow;
  readonly algorithms: readonly string[];
}

const LONGEST_INNER_CHAIN = 80;

export type Strategy = "chain" | "one-pass";

/** The values that a loop gives, in order; nothing where `strategy` does not fit its stages. */
export function valuesOf(
  job: Job,
  source: Source,
  stages: readonly Stage[],
  given: Yield,
  strategy: Strategy,
): Values | undefined {
  const nested = stages.find((stage) => stage.kind === "flat-map");
  const own = nested ? stages.slice(0, stages.indexOf(nested)) : stages;
  const inner = stages.slice(own.length + 1);
  const parts = nested ? [...codeInside(nested.source, inner), ...given.parts] : given.parts;
  const start = openPipeline(job, source, [...own.map(codeOf), ...parts], "map");
  const innerValues = nested && valuesOf(job, nested.source, inner, given, strategy);
  if (nested && !innerValues) return undefined;
  if (innerValues && !isSmall(job, innerValues)) demote(job);
  const result: Layout = innerValues ? layoutOf(job, asArray(job, innerValues.flow)) : () => given.print();
  const isSeveral = !!nested || !!given.isSeveral;
  const hasFilter = own.some(({ kind }) => kind === "filter");
  if (strategy === "one-pass" && hasFilter) {
    if (!isSeveral && isKeptWhole(job, start.flow, own, given)) return withOneFilter(job, start, own);
    if (given.returns) return undefined;
    const several = isSeveral ? result : mapLayout(result, (value) => expr(`[${operand(value)}]`));
    const done = withFlatMap(
      job,
      start,
      onePass(job, flattenable(job, start.flow), own, parts, several, expr("[]")),
      [...own.map(codeOf), ...parts],
    );
    checkPasses(job, start.flow, done);
    return done;
  }
  const ready = throughStages(job, start, own, parts, given.setsType ? given.plain : undefined);
  if (!ready) return undefined;
  const isWalkedWhole = innerValues?.flow.shape === "array" && innerValues.flow.calls.length === 0;
  const innerArray = isWalkedWhole && !innerValues.flow.isFresh ? nested?.source.collection : undefined;
  const flattened = innerArray && ready.flow.cursor.is(innerArray) ? innerArray : undefined;
  const plain = nested ? flattened : given.plain;
  const isWhole =
    !nested && ready.locals.length === 0 && given.pair && ready.flow.cursor.isPair?.(...given.pair);
  const done =
    isWhole || (given.isIgnored && !nested)
      ? ignoring(job, ready)
      : finish(job, ready, { parts, plain, result, isSeveral, returns: nested ? undefined : given.returns });
  checkPasses(job, start.flow, done);
  return done;
}

/** The element goes into the result as it came, after statements that a plain filter has no room for. */
function isKeptWhole({ context }: Job, flow: Flow, stages: readonly Stage[], { plain }: Yield): boolean {
  return !!plain && flow.cursor.is(plain) && stages.at(-1)?.kind === "action" && !isNarrowed(context, plain);
}

function withOneFilter(job: Job, start: Pipeline, stages: readonly Stage[]): Pipeline {
  const flow = flattenable(job, start.flow);
  const callback = onePass(job, flow, stages, [], fixed(expr("true")), expr("false"));
  const filtered = { ...withCall(job, flow, { name: "filter", callback }), hasIndex: false };
  const done = withPass(start, filtered, stages.map(codeOf), "filter");
  checkPasses(job, start.flow, done);
  return done;
}

/** A chain inside a callback reads well only while it is one short step. */
function isSmall(job: Job, { flow, algorithms }: Values): boolean {
  const { text } = flatly(job, flow);
  const isOneStep = algorithms.length <= 2 && !algorithms.includes("flatMap") && flow.source.kind !== "range";
  return (
    isOneStep && flow.head.text !== "Array" && text.length <= LONGEST_INNER_CHAIN && !text.includes("\n")
  );
}

/** The user's code in an inner loop, without its jumps and its terminal. */
export function codeInside(source: Source, stages: readonly Stage[]): ts.Node[] {
  const bounds = [source.bounds?.from, source.kind === "range" ? undefined : source.bounds?.to].filter(
    (bound) => bound !== undefined,
  );
  const rest = stages.flatMap((stage) =>
    stage.kind === "flat-map" ? codeInside(stage.source, []) : [codeOf(stage)],
  );
  return [source.collection, ...bounds, ...rest];
}

function ignoring(job: Job, pipeline: Pipeline): Pipeline {
  const [local] = pipeline.locals;
  if (local) note(job, obstacle("the body does more than count", local.statement));
  return pipeline;
}

interface Last {
  readonly parts: readonly ts.Node[];
  readonly plain?: ts.Expression;
  readonly result: Layout;
  readonly isSeveral: boolean;
  readonly returns?: string;
}

function finish(job: Job, pipeline: Pipeline, { parts, plain, result, isSeveral, returns }: Last): Pipeline {
  const { locals } = pipeline;
  const [rest, value] = plain ? withoutLastLocal(job, locals, plain) : [locals, undefined];
  const isIdentity = value && rest.length === 0 && pipeline.flow.cursor.is(value);
  if (isIdentity && !isSeveral) return pipeline;
  const flow = isSeveral ? flattenable(job, pipeline.flow) : pipeline.flow;
  if (isIdentity && flow.shape === "array")
    return withPass(pipeline, withCall(job, flow, { name: "flat" }), [], "flat");
  const made = plain ? valueCallback(job, flow, locals, plain) : callbackOf(job, flow, locals, parts, result);
  const callback = returns && typeof made === "object" ? { ...made, returns } : made;
  // A map that only asserts a type is noise.
  if (value && flow.cursor.is(unwrap(value)) && !isIdentity) demote(job);
  if (isSeveral) return withFlatMap(job, pipeline, callback, parts);
  const isConstant =
    flow.source.kind !== "range" &&
    pipeline.algorithms.length > 0 &&
    typeof callback === "object" &&
    callback.parameters.length === 0;
  if (isConstant || (flow.source.kind === "range" && flow.shape !== "range")) demote(job);
  const comments = typeof callback === "object" && callback.statements.length > 0 ? [] : commentsAt(parts[0]);
  return withPass(
    pipeline,
    withMap(job, flow, callback, comments),
    parts,
    flow.shape === "range" ? "Array.from" : "map",
  );
}

function flattenable(job: Job, flow: Flow): Flow {
  if (flow.shape === "range") demote(job);
  return flow.shape === "iterator" ? flow : asArray(job, flow);
}

function withFlatMap(
  job: Job,
  pipeline: Pipeline,
  callback: Callback | string,
  parts: readonly ts.Node[],
): Pipeline {
  return withPass(
    pipeline,
    withCall(job, flattenable(job, pipeline.flow), { name: "flatMap", callback }),
    parts,
    "flatMap",
  );
}

/** One callback for all the stages: `hit` for an element that gets through, else `miss`. */
export function onePass(
  job: Job,
  flow: Flow,
  stages: readonly Stage[],
  parts: readonly ts.Node[],
  hit: Layout,
  miss: Expr,
): Callback {
  demote(job);
  const cut = stages.findLastIndex(({ kind }) => kind !== "filter") + 1;
  const [before, tests] = [stages.slice(0, cut), splitTests(job, stages.slice(cut))[1]];
  const result =
    tests.length === 0
      ? hit
      : mapLayout(hit, (value) =>
          pick(
            job,
            joinTests(
              tests.map((test) => testOf(job, test)),
              "&&",
            ),
            value,
            miss,
          ),
        );
  return callbackOf(job, flow, before, [...tests.map(codeOf), ...parts], result, miss.text);
}

/** The values as an array that nothing else holds. */
export function freshArray(job: Job, flow: Flow): Flow {
  const array = asArray(job, flow);
  return array.isFresh ? array : copied(job, array);
}
