import { ts } from "ts-morph";
import { collectionOf, elementTypeOf } from "../../analysis/types/collections";
import { caveat, obstacle } from "../../analysis/concern";
import { effectsOfEvaluating } from "../../analysis/effects";
import { isLiteral, numberOf } from "../../analysis/syntax/expressions";
import { indexMentions } from "../../analysis/loops/element";
import { extraRunConcern } from "../../analysis/loops/evidence/extra-runs";
import { isLazySource } from "../../analysis/loops/evidence/late-update";
import { codeOf, type Source, type Stage } from "../../analysis/loops/model";

import { skippingConcern } from "../../analysis/effects/ordering";
import { quoted, skipParentheses } from "../../analysis/syntax";
import { libHasMethod } from "../../analysis/platform";
import { isPrimitive, isTypeChecked, mayBe, typeOf } from "../../analysis/types";
import { copyExpr, operand } from "../print/precedence";
import { callbackOf, joinTests, testOf } from "./callback";
import { asArray, type Flow, flowFrom, layoutOf, withCall } from "./flow";
import { demote, type Job, note, startJob } from "./job";
import { type Callback, chain, type Layout, mapLayout } from "./layout";
import { openFlow } from "./pipeline";
import { narrowingPredicateOf, predicateOf } from "./predicate";
import { codeInside } from "./values";

const LAZY_METHODS = new Set(["some", "every", "find"]);

/** The chain that a search method is called on. */
export function openScan(job: Job, source: Source, stages: readonly Stage[], method: string): Flow {
  const { context } = job;
  const code = codeInside(source, stages).filter((node) => node.pos >= source.bodyNode.pos);
  if (source.kind === "range")
    note(job, obstacle("the loop counts through numbers, and walks no collection"));
  const flow = openFlow(job, source, code, method, undefined, job.model.terminal.steps);
  if (source.backward && ["some", "every", "includes"].includes(method)) {
    note(job, extraRunConcern(context, source, code, `${method} would test from the front`));
  }
  if (
    flow.shape === "array" ||
    flow.shape === "typed" ||
    (flow.shape === "iterator" && LAZY_METHODS.has(method))
  )
    return flow;
  if (flow.isLazy)
    note(
      job,
      obstacle(
        `${quoted(source.collection)} may be lazy or endless, and ${method} would need all of it in an array`,
        source.collection,
      ),
    );
  if (flow.isView && LAZY_METHODS.has(method) && libHasMethod(context, "IteratorObject", method))
    return { ...flow, shape: "iterator" };
  // A copy of the whole collection, to look at a part of it.
  demote(job);
  return asArray(job, flow);
}

export interface Scan {
  readonly method: string;
  /** For `every`: the predicate holds where the loop goes on. */
  readonly inverted?: boolean;
  /** Code that needs what the test tells the compiler. */
  readonly later?: readonly ts.Node[];
  readonly kept?: ts.Node;
}

/** `flow.method(predicate)`; an inner loop becomes a `some` inside the predicate. */
export function scanWith(
  job: Job,
  flow: Flow,
  stages: readonly Stage[],
  { method, inverted = false, later, kept }: Scan,
): Layout {
  const nested = stages.find((stage) => stage.kind === "flat-map");
  const predicate = (): Callback | string | undefined => {
    const narrowing =
      later &&
      narrowingPredicateOf(
        job,
        flow,
        stages.filter(({ kind }) => kind !== "flat-map"),
        later,
        kept,
      );
    if (typeof narrowing === "object" && "kind" in narrowing) return void note(job, narrowing);
    if (!nested) return narrowing ?? predicateOf(job, flow, stages, inverted);
    if (typeof narrowing === "object" && narrowing.returns)
      note(job, obstacle("the compiler would forget after the test what it knows of the element"));
    const [own, inner] = [stages.slice(0, stages.indexOf(nested)), stages.slice(stages.indexOf(nested) + 1)];
    const innerMethod = inverted ? "every" : "some";
    const innerFlow = openScan(job, nested.source, inner, innerMethod);
    const wanted = inverted ? undefined : soughtValue(job, innerFlow, inner);
    const innerScan =
      wanted && !mayBeNaN(job, wanted)
        ? lookup(job, innerFlow, "includes", wanted)
        : scanWith(job, innerFlow, inner, { method: innerMethod, inverted });
    const cut = own.findLastIndex(({ kind }) => kind !== "filter") + 1;
    const tests = own.slice(cut).filter((stage) => stage.kind === "filter");
    const result = mapLayout(innerScan, (value) =>
      joinTests([...tests.map((test) => testOf(job, test, inverted)), value], inverted ? "||" : "&&"),
    );
    return callbackOf(
      job,
      flow,
      own.slice(0, cut),
      [...tests.map(codeOf), ...codeInside(nested.source, inner)],
      result,
      String(inverted),
    );
  };
  return layoutOf(job, withCall(job, flow, { name: method, callback: predicate() }));
}

/** The `wanted` of a search whose only test is `element === wanted`. */
export function soughtValue(job: Job, flow: Flow, stages = job.model.stages): ts.Expression | undefined {
  const { context } = job;
  const [filter, more] = stages;
  const test = filter?.kind === "filter" && !more ? skipParentheses(filter.condition) : undefined;
  if (
    filter?.kind !== "filter" ||
    !test ||
    !ts.isBinaryExpression(test) ||
    test.operatorToken.getText() !== (filter.isGuard ? "!==" : "===")
  )
    return undefined;
  const [element, wanted] = flow.cursor.is(test.left) ? [test.left, test.right] : [test.right, test.left];
  if (
    !flow.cursor.is(element) ||
    flow.cursor.mentions([wanted]).length + indexMentions(flow.source, [wanted]).length > 0
  )
    return undefined;
  const type = typeOf(context, wanted);
  const makesObject =
    !isLiteral(wanted) &&
    !ts.isIdentifier(wanted) &&
    !ts.isPropertyAccessExpression(wanted) &&
    !isPrimitive(context, type);
  const slot = elementTypeOf(context, typeOf(context, flow.source.collection)) ?? typeOf(context, element);
  const fits = !isTypeChecked(context) || context.checker.isTypeAssignableTo(type, slot);
  // It is worked out even where there is no element to compare it with.
  const isHarmless = (): boolean => !extraRunConcern(context, flow.source, [wanted], "");
  return fits && !makesObject && isHarmless() ? wanted : undefined;
}

function mayBeNaN({ context }: Job, value: ts.Expression): boolean {
  return numberOf(value) === undefined && mayBe(context, typeOf(context, value), ts.TypeFlags.NumberLike);
}

/** `includes` and `has` find NaN, which `===` does not. */
export function lookup(job: Job, flow: Flow, method: string, wanted: ts.Expression): Layout {
  if (!/ndexOf$/.test(method) && mayBeNaN(job, wanted)) {
    note(
      job,
      caveat(
        `${method} finds NaN and \`===\` does not; this assumes that ${quoted(wanted)} is not NaN`,
        wanted,
      ),
    );
  }
  const call = { name: method, before: [operand(copyExpr(wanted, job.edits))] };
  return method === "has" ? chain(flow.head, [call], job.style) : layoutOf(job, withCall(job, flow, call));
}

/** The loop tested every element, and the algorithm stops at the one that decides. */
export function checkFewerTests(job: Job, method: string, extra: readonly ts.Node[] = []): void {
  const { source, stages } = job.model;
  if (isLazySource(job.context, source))
    note(
      job,
      obstacle(
        `the loop reads ${quoted(source.collection)} to its end, and ${method} would not`,
        source.collection,
      ),
    );
  const code = [...codeInside(source, stages).slice(1), ...extra];
  note(
    job,
    skippingConcern(
      effectsOfEvaluating(job.context, code),
      `${method} stops at the element that decides, while the loop goes on`,
    ),
  );
}

/** `includes`, or a Set's `has`, where the search only compares with one value. */
export function membership(job: Job): { job: Job; method: string; value: Layout } | undefined {
  const { source, stages } = job.model;
  const wanted = soughtValue(
    job,
    flowFrom(startJob(job.context, job.model), source, codeInside(source, stages).slice(1)),
  );
  if (!wanted) return undefined;
  const isSet = collectionOf(job.context, source.collection).kind === "set";
  const flow = isSet ? flowFrom(job, source, []) : openScan(job, source, stages, "includes");
  const method = isSet ? "has" : "includes";
  return { job, method, value: lookup(job, flow, method, wanted) };
}

/** Without a `break` the last match wins, which is the first from the other end. */
export function directed(
  job: Job,
  stem: "find" | "findIndex",
  stops: boolean,
  hit: readonly ts.Node[],
): string {
  const method = job.model.source.backward === stops ? stem.replace("find", "findLast") : stem;
  if (!stops) checkFewerTests(job, method, hit);
  return method;
}
