import { ts } from "ts-morph";
import { obstacle } from "../../analysis/concern";
import { accumulatorOf, readsResultObstacle } from "../../analysis/loops/accumulator";
import { lateFirstValueConcern, lateUpdateConcerns } from "../../analysis/loops/evidence/late-update";
import { codeOf, expressionsOf, type FoldTerminal, isBranch } from "../../analysis/loops/model";
import { declaredTypeOf } from "../../analysis/inference/narrowing";
import { occurrencesIn, writerOf } from "../../analysis/names/scope";
import { ancestorBelow, isFunctionBoundary, quoted, unwrap } from "../../analysis/syntax";
import { replacing } from "../print/code";
import { binary, copyExpr, type Expr, expr, operand } from "../print/precedence";
import { valueAnnotation, writtenType } from "./annotation";
import { labelOf } from "./attempts";
import { callbackOf, testOf } from "./callback";
import { asArray, type Flow, layoutOf, parametersOf, withCall } from "./flow";
import { totalType } from "./fold-type";
import { demote, inventName, type Job, note, pick, printValue, type Proposal } from "./job";
import { type Callback, fixed } from "./layout";
import { checkPasses, openFlow, type Pipeline, throughStages, withPass } from "./pipeline";
import { intoAccumulator, propose, statementWith, targetText } from "./result";
import { codeInside, onePass, type Strategy, valuesOf } from "./values";

const NAMES = {
  sum: ["sum", "total", "acc"],
  product: ["product", "acc"],
  min: ["min", "best", "acc"],
  max: ["max", "best", "acc"],
  reduce: ["acc", "result"],
};
const LONGEST_CLEAR_STEP = 70;

/** A loop that works each element into one value: a sum, a product, an extreme, or any other fold. */
export function fold(job: Job, terminal: FoldTerminal, strategy: Strategy): Proposal | undefined {
  const { context } = job;
  const { source, stages } = job.model;
  const { target, flavour, operator, value, when } = terminal;
  const parts = [...(when ? [when.condition] : []), ...expressionsOf(value)];
  const name = unwrap(target);
  const own = ts.isIdentifier(name) ? parts.flatMap((part) => occurrencesIn(context, name, part)) : [];
  note(
    job,
    readsResultObstacle(
      context,
      target,
      ts.isIdentifier(name) ? codeInside(source, stages) : [...codeInside(source, stages), ...parts],
    ),
  );
  const misuse = own.find((use) => writerOf(use) ?? ancestorBelow(use, source.bodyNode, isFunctionBoundary));
  if (misuse) note(job, obstacle(`the body uses ${quoted(target)} while it is being built`, misuse));
  if (source.kind === "range")
    note(job, obstacle("the loop counts through numbers, and walks no collection"));
  const total = expr(inventName(job, NAMES[flavour]));
  job.edits.push(...own.map((use) => replacing(use, total.text)));
  const step = (given: Expr): Expr => {
    const next = operator ? binary(total, operator, given) : given;
    return !when
      ? next
      : when.isGuard
        ? pick(job, testOf(job, when, true), total, next)
        : pick(job, testOf(job, when), next, total);
  };
  const last = stages.some(({ kind }) => kind === "flat-map")
    ? overNested(job, terminal, own, total, step, strategy)
    : overOwn(job, terminal, parts, total, step, strategy);
  if (!last) return undefined;
  if (
    flavour === "reduce" ||
    isBranch(value) ||
    last.callback.statements.length > 0 ||
    step(printValue(job, value)).text.length > LONGEST_CLEAR_STEP
  )
    demote(job);
  // A reduce that also does something else is a loop in disguise.
  if (stages.some(({ kind }) => kind === "action")) demote(job, "on-request");
  const accumulator = accumulatorOf(context, source, target);
  const initial = !accumulator
    ? targetText(job, target)
    : accumulator.initial
      ? operand(copyExpr(accumulator.initial))
      : "undefined";
  if (accumulator?.initial)
    note(
      job,
      lateFirstValueConcern(
        context,
        job.model,
        accumulator.initial,
        last.flow.calls.length > 0 || !last.flow.head.text.startsWith(source.collection.getText()),
      ),
    );
  const typeArgument = totalType(job, terminal, accumulator, last.flow);
  const call = {
    name: source.backward ? "reduceRight" : "reduce",
    typeArgument,
    callback: last.callback,
    after: [initial],
  };
  const result = layoutOf(job, withCall(job, last.flow, call));
  const algorithms = [...last.algorithms, flavour];
  if (accumulator) {
    const declared = declaredTypeOf(context, accumulator.name);
    const annotation =
      typeArgument || !declared || !writtenType(accumulator)
        ? undefined
        : valueAnnotation(job, accumulator, declared);
    return propose(
      job,
      labelOf(algorithms),
      algorithms,
      intoAccumulator(job, accumulator, result, annotation),
    );
  }
  demote(job);
  note(
    job,
    ...lateUpdateConcerns(context, source, target, [...codeInside(source, stages).slice(1), ...parts], own),
  );
  return propose(
    job,
    labelOf(algorithms),
    algorithms,
    statementWith(`${targetText(job, target)} = `, result),
  );
}

interface LastCall {
  readonly flow: Flow;
  readonly callback: Callback;
  readonly algorithms: readonly string[];
}

function overOwn(
  job: Job,
  { value, target }: FoldTerminal,
  parts: readonly ts.Node[],
  total: Expr,
  step: (given: Expr) => Expr,
  strategy: Strategy,
): LastCall | undefined {
  const { source, stages } = job.model;
  const code = [...stages.map(codeOf), ...parts];
  const opened = openFlow(
    job,
    source,
    code,
    "reduce",
    (reference) => reference.getText() === target.getText(),
  );
  const start: Pipeline = { flow: opened, locals: [], passes: [], algorithms: [] };
  // `reduceRight` walks backward, but a filter before it would not.
  if (source.backward && strategy === "chain" && stages.some(({ kind }) => kind === "filter"))
    return undefined;
  const ready = strategy === "chain" ? throughStages(job, start, stages, parts) : start;
  if (!ready) return undefined;
  const flow = ready.flow.shape === "iterable" ? asArray(job, ready.flow) : ready.flow;
  const result = fixed(step(printValue(job, value)));
  const inside = strategy === "chain" ? [...ready.locals.map(codeOf), ...parts] : code;
  const callback =
    strategy === "chain"
      ? callbackOf(job, flow, ready.locals, parts, result)
      : onePass(job, flow, stages, parts, result, total);
  checkPasses(job, opened, withPass(ready, flow, inside));
  return {
    flow,
    callback: { ...callback, parameters: parametersOf(job, flow, inside, [total.text]) },
    algorithms: ready.algorithms,
  };
}

/** With an inner loop, the values are flattened first. */
function overNested(
  job: Job,
  { value, operator }: FoldTerminal,
  own: readonly ts.Node[],
  total: Expr,
  step: (given: Expr) => Expr,
  strategy: Strategy,
): LastCall | undefined {
  const { source, stages } = job.model;
  if (!operator || own.length > 0 || source.backward) return undefined;
  const given = {
    parts: expressionsOf(value),
    plain: isBranch(value) ? undefined : value,
    print: () => printValue(job, value),
  };
  const values = valuesOf(job, source, stages, given, strategy);
  const element = inventName(job, ["value", "term"]);
  if (stages.length > 1 || values?.flow.head.text.startsWith("[...")) demote(job);
  return (
    values && {
      ...values,
      callback: { parameters: [total.text, element], statements: [], result: fixed(step(expr(element))) },
    }
  );
}
