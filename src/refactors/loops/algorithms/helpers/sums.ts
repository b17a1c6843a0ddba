import { ts } from "ts-morph";
import { HELPERS } from "../../../../analysis/libraries/catalogue";
import { accumulatorOf } from "../../../../analysis/loops/accumulator";
import { type FoldTerminal, isBranch } from "../../../../analysis/loops/model";
import type { RunningTerminal } from "../../../../analysis/loops/model/helpers";
import { quoted } from "../../../../analysis/syntax";
import { numberOf } from "../../../../analysis/syntax/expressions";
import { isAlways, isAny, isTypeChecked, typeOf } from "../../../../analysis/types";
import type { Plan } from "../../plan";
import { valueAnnotation } from "../../plan/annotation";
import { valueLambda } from "../../plan/lambda";
import { misfit, type Planning, planOf } from "../../plan/planning";
import { provide } from "../../plan/provision";
import { withHelper, withProvision } from "../../plan/provision-calls";
import { emptyAccumulator, intoAccumulator } from "../../plan/result";
import { code } from "../../plan/terms";
import { valuesOf } from "../../plan/values";
import { replaceFirstValue } from "../collect";
import { elementsOf, unchained } from "./elements";

/** A sum of something that is worked out from each element. */
export function sumBy(planning: Planning, { operator, target, value }: FoldTerminal): Plan | undefined {
  const { context, model } = planning;
  const accumulator = operator === "+" ? accumulatorOf(context, model.source, target) : undefined;
  if (!accumulator?.initial || !isZero(accumulator.initial) || isBranch(value) || !isAmount(planning, value))
    return undefined;
  const provision = provide(planning, HELPERS.sumBy);
  const flow = elementsOf(planning, [value]);
  if (!flow || flow.cursor.is(value)) return undefined;
  const callback = valueLambda(planning, flow, value);
  // A short `reduce` needs no helper.
  if (!provision.supply && callback.stages.length === 0) return undefined;
  const sum = withHelper(planning, flow, provision, { callback, handles: [value] });
  const type = valueAnnotation(planning, accumulator, context.checker.getNumberType());
  return withProvision(
    planOf(planning, sum.algorithms, intoAccumulator(planning, accumulator, sum, type)),
    provision,
  );
}

/** The total after, or before, each element. */
export function runningTotals(
  planning: Planning,
  { algorithm, steps, target, total, value }: RunningTerminal,
): Plan {
  const { context } = planning;
  const { initializer: start } = total;
  const accumulator = emptyAccumulator(planning, target, "array");
  if (!accumulator || !start) return planOf(planning, [algorithm]);
  const odd = isAlways(context, typeOf(context, start), ts.TypeFlags.NumberLike)
    ? !isAmount(planning, value) && value
    : start;
  if (odd) misfit(planning, `${quoted(odd)} is not known to be a number`, odd);
  const values = valuesOf(planning, { value: code(value) });
  if (!values) return unchained(planning, algorithm);
  const provision = provide(planning, HELPERS[algorithm]);
  const totals = withHelper(planning, values, provision, { after: isZero(start) ? [] : [code(start)] });
  const collect = {
    kind: "collect",
    into: "array",
    steps,
    target,
    value: total.name as ts.Identifier,
  } as const;
  const plan = planOf(planning, totals.algorithms, replaceFirstValue(planning, collect, accumulator, totals));
  return withProvision({ ...plan, needless: [total] }, provision);
}

function isZero(start: ts.Expression): boolean {
  return Object.is(numberOf(start), 0);
}

function isAmount({ context }: Planning, value: ts.Expression): boolean {
  const type = typeOf(context, value);
  return isAlways(context, type, ts.TypeFlags.NumberLike) || (isAny(type) && !isTypeChecked(context));
}
