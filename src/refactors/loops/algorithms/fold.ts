import { ts } from "ts-morph";
import { declaredTypeOf } from "../../../analysis/inference/narrowing";
import { accumulatorOf } from "../../../analysis/loops/accumulator";
import { codeOf, type FoldTerminal } from "../../../analysis/loops/model";
import { isBranch } from "../../../analysis/loops/model/stages";
import { occurrencesIn } from "../../../analysis/names/scope";
import { unwrap } from "../../../analysis/syntax";
import { isJavaScript } from "../../../analysis/types/compiler";
import type { Plan } from "../plan";
import { valueAnnotation, writtenType } from "../plan/annotation";
import { named } from "../plan/cursor";
import { asArray, type Flow, flowFrom, parametersOf, withMethod } from "../plan/flow";
import { totalType } from "../plan/fold-type";
import { lambdaOf, withoutLastLocal } from "../plan/lambda";
import { inventName, misfit, type Planning, planOf } from "../plan/planning";
import { intoAccumulator } from "../plan/result";
import { onePass, throughStages } from "../plan/stages";
import {
  binary,
  code,
  codeIn,
  codeInLambda,
  type Lambda,
  pick,
  type Term,
  testOf,
  valueTerm,
  word,
} from "../plan/terms";
import { valuesOf } from "../plan/values";

const NAMES = {
  sum: ["sum", "total", "acc"],
  product: ["product", "acc"],
  min: ["min", "best", "acc"],
  max: ["max", "best", "acc"],
  reduce: ["acc", "result"],
};

/** A loop that works each element into one value: a sum, a product, an extreme, or any other fold. */
export function fold(planning: Planning, terminal: FoldTerminal): Plan | undefined {
  const { context } = planning;
  const { source, stages } = planning.model;
  const { target, flavour, value } = terminal;
  if (source.kind === "range") misfit(planning, "the loop counts through numbers, and walks no collection");
  const name = unwrap(target);
  // A fold with no name of its own is best told by its variable's.
  const total =
    flavour === "reduce" && ts.isIdentifier(name) && name.text !== "result"
      ? name.text
      : inventName(planning, NAMES[flavour]);
  const step = stepOf(terminal, total, valueTerm(value));
  const own = ts.isIdentifier(name) ? codeIn(step).flatMap((part) => occurrencesIn(context, name, part)) : [];
  const isNested = stages.some(({ kind }) => kind === "flat-map");
  const last = !isNested
    ? overOwn(planning, terminal, total)
    : own.length === 0
      ? overNested(planning, terminal, total)
      : undefined;
  if (!last) return undefined;
  const accumulator = accumulatorOf(context, source, target);
  const initial = accumulator ? accumulator.initial : target;
  const type = totalType(planning, terminal, accumulator, last.flow);
  const typeArguments = isJavaScript(context.file) ? undefined : type;
  const first = initial ? code(initial) : word("undefined");
  const after: Term[] = [type && !typeArguments ? { kind: "cast", value: first, type } : first];
  const call = {
    name: source.backward ? "reduceRight" : "reduce",
    typeArguments,
    callback: last.callback,
    after,
  };
  const flow = withMethod(last.flow, call, flavour);
  const declared =
    accumulator && !typeArguments && writtenType(accumulator) && declaredTypeOf(context, accumulator.name);
  const statement = accumulator
    ? intoAccumulator(
        planning,
        accumulator,
        flow,
        declared ? valueAnnotation(planning, accumulator, declared) : undefined,
      )
    : ({ kind: "update", target, by: "=", value: flow } as const);
  const renames = [...planning.renames, ...own.map((node) => ({ node, to: total }))];
  return planOf({ ...planning, renames }, flow.algorithms, statement);
}

/** The next total, given what the element adds. */
function stepOf({ operator, when }: FoldTerminal, name: string, given: Term): Term {
  const total = word(name);
  const next = operator ? binary(total, operator, given) : given;
  if (!when) return next;
  return when.isGuard ? pick(testOf(when, true), total, next) : pick(testOf(when), next, total);
}

interface LastCall {
  readonly flow: Flow;
  readonly callback: Lambda;
}

function overOwn(planning: Planning, terminal: FoldTerminal, total: string): LastCall | undefined {
  const { value, operator } = terminal;
  const step = stepOf(terminal, total, valueTerm(value));
  const { isOnePass } = planning;
  const { source, stages } = planning.model;
  // `reduceRight` walks backward, but a filter before it would not.
  if (source.backward && !isOnePass && stages.some(({ kind }) => kind === "filter")) return undefined;
  const start = flowFrom(planning, source, [...stages.map(codeOf), ...codeIn(step)]);
  const ready = isOnePass ? start : throughStages(planning, start, stages, codeIn(step));
  if (!ready) return undefined;
  const flow = ready.shape === "iterable" ? asArray(planning, ready) : ready;
  const [locals, term] =
    operator && !isBranch(value) ? withoutLastLocal(planning, flow.locals, value) : [flow.locals];
  const lambda = isOnePass
    ? onePass(planning, flow, stages, step, word(total))
    : lambdaOf(planning, flow, locals, term ? stepOf(terminal, total, code(term)) : step);
  const parameters = parametersOf(planning, flow, codeInLambda(lambda), [named(total, "total")]);
  return { flow, callback: { ...lambda, parameters } };
}

/** With an inner loop, the values are flattened first. */
function overNested(planning: Planning, terminal: FoldTerminal, total: string): LastCall | undefined {
  if (!terminal.operator || planning.model.source.backward) return undefined;
  const flow = valuesOf(planning, { value: valueTerm(terminal.value) });
  const element = inventName(planning, ["value", "term"]);
  const parameters = [named(total, "total"), named(element)];
  return (
    flow && { flow, callback: { parameters, stages: [], result: stepOf(terminal, total, word(element)) } }
  );
}
