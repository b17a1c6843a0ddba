import { ts } from "ts-morph";
import { effectOf } from "../../../analysis/loops/loop-nodes";
import { codeOf, resultsOf } from "../../../analysis/loops/model";
import { quoted, skipParentheses } from "../../../analysis/syntax";
import { awaitsIn, guardingTry } from "../../../analysis/syntax/control-flow";
import { typeOf } from "../../../analysis/types";
import type { Plan, Statement } from "../plan";
import { asArray, orderedFlow, parametersOf } from "../plan/flow";
import { checkUnguided } from "../plan/guidance";
import { misfit, type Planning, planOf } from "../plan/planning";
import {
  type Chain,
  code,
  codeInLambda,
  type Lambda,
  type Operation,
  type Term,
  withChains,
} from "../plan/terms";
import { valuesOf } from "../plan/values";
import { plannersFor } from ".";

const AWAIT: Operation = { form: "await", name: "await", on: "array" };

/** A loop that waits in each round, as one whose rounds overlap. */
export function promiseAll(planning: Planning): Plan | undefined {
  const { source, terminal } = planning.model;
  if (source.awaits) return undefined;
  if (terminal.kind === "for-each") return forEffects(planning);
  return awaited(planning, "Promise.all", overlapping);
}

/** A loop that waits for each element, or for each value, in turn. */
export function fromAsync(planning: Planning): Plan | undefined {
  const { source } = planning.model;
  return awaited(planning, "Array.fromAsync", (chain) => {
    const [first, ...rest] = chain.operations;
    const isWalk =
      first && ["map", "from", "..."].includes(first.name) && (source.awaits || isWaiting(first));
    if (!isWalk || rest.some(isWaiting) || (source.awaits && rest.some(({ callback }) => callback)))
      return undefined;
    const callback = first.callback && (isWaiting(first) ? asynchronous(first.callback) : first.callback);
    const walk: Operation = { ...first, form: "static", owner: "Array", name: "fromAsync", callback };
    // What follows now has an array, where it may have had an iterator.
    const later = rest
      .filter(({ name }) => name !== "toArray")
      .map((each): Operation => ({ ...each, on: "array" }));
    return { ...chain, operations: [walk, AWAIT, ...later] };
  });
}

function overlapping(chain: Chain): Chain | undefined {
  const { operations } = chain;
  const at = operations.findIndex(isWaiting);
  const waiting = operations[at];
  if (!waiting?.callback || operations.findLastIndex(isWaiting) !== at || waiting.on === "iterator")
    return undefined;
  const isFlat = waiting.name === "flatMap";
  if (!isFlat && !["map", "from"].includes(waiting.name)) return undefined;
  const steps: Operation[] = [
    {
      ...waiting,
      name: isFlat ? "map" : waiting.name,
      callback: asynchronous(waiting.callback),
      handles: [],
    },
    { form: "static", owner: "Promise", name: "all", on: "array" },
    AWAIT,
    ...(isFlat ? [{ form: "method", name: "flat", on: "array", handles: waiting.handles } as const] : []),
  ];
  return { ...chain, operations: operations.toSpliced(at, 1, ...steps) };
}

/** The plan that the loop would have if it did not wait, with its chain changed so that it does. */
function awaited(
  planning: Planning,
  algorithm: string,
  change: (chain: Chain) => Chain | undefined,
): Plan | undefined {
  const { terminal } = planning.model;
  const [planners = []] =
    terminal.kind === "collect" || terminal.kind === "keyed" ? plannersFor(terminal) : [];
  const plan = planners.map((planner) => planner({ ...planning, isAwaited: true })).find(Boolean);
  const [statement] = plan?.statements ?? [];
  const value =
    statement &&
    statement.kind !== "each" &&
    !plan?.provisions?.length &&
    withChains(statement.value, change);
  if (!plan || !statement || !value) return undefined;
  if (terminal.kind === "collect") {
    checkUnguided(planning, terminal);
    const promise = resultsOf(terminal).find((result) =>
      typeOf(planning.context, result).getProperty("then"),
    );
    if (promise)
      misfit(
        planning,
        `the loop keeps ${quoted(promise)} as a promise, and ${algorithm} would wait for it`,
        promise,
      );
  }
  const others = plan.algorithms.filter((name) => !["map", "copy", "Array.from"].includes(name));
  const { id, title, algorithms } = planOf(planning, [algorithm, ...others]);
  return {
    ...plan,
    id,
    title,
    algorithms,
    statements: [returnedAsPromise(planning, { ...statement, value } as Statement)],
  };
}

/** `return await` is needed only where a `try` must see the failure. */
function returnedAsPromise({ model }: Planning, statement: Statement): Statement {
  const { value } = statement;
  if (statement.kind !== "return" || value.kind !== "chain" || value.operations.at(-1) !== AWAIT)
    return statement;
  return guardingTry(model.source.statement)
    ? statement
    : { ...statement, value: { ...value, operations: value.operations.slice(0, -1) } };
}

function forEffects(planning: Planning): Plan | undefined {
  const { source, stages, terminal } = planning.model;
  const [only, more] = terminal.steps;
  const effect = more ? undefined : effectOf(only);
  const isShort =
    effect &&
    ts.isAwaitExpression(effect) &&
    stages.every((stage) => stage.kind === "filter" && awaitsIn(codeOf(stage)).length === 0);
  const values = isShort ? valuesOf(planning, { value: code(effect) }) : undefined;
  const value = values && overlapping(values);
  if (value) return planOf(planning, ["Promise.all"], { kind: "run", value });
  if (stages.some(({ kind }) => kind === "flat-map") || source.kind === "range") return undefined;
  const flow = asArray(planning, orderedFlow(planning, source, source.body));
  const parameters = parametersOf(planning, flow, source.body);
  return planOf(planning, ["Promise.all"], { kind: "each", as: "Promise.all", value: flow, parameters });
}

function isWaiting({ callback }: Operation): boolean {
  return !!callback && codeInLambda(callback).some((node) => awaitsIn(node).length > 0);
}

/** A callback that only waits for its result can give the promise itself. */
function asynchronous(lambda: Lambda): Lambda {
  const { result, stages, returns } = lambda;
  const node = result.kind === "code" ? skipParentheses(result.node) : undefined;
  const promise: Term = node && ts.isAwaitExpression(node) && !returns ? code(node.expression) : result;
  const isAsync = codeInLambda({ stages, result: promise }).some((part) => awaitsIn(part).length > 0);
  return { ...lambda, result: promise, isAsync, returns: returns && ["Promise<", ...returns, ">"] };
}
