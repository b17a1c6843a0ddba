import { ts } from "ts-morph";
import { declaredTypeOf } from "../../../analysis/inference/narrowing";
import { accumulatorOf } from "../../../analysis/loops/accumulator";
import type { CountTerminal } from "../../../analysis/loops/model";
import { quoted } from "../../../analysis/syntax";
import { numberOf } from "../../../analysis/syntax/expressions";
import { isAlways, isAny, typeOf } from "../../../analysis/types";
import type { Plan } from "../plan";
import { valueAnnotation } from "../plan/annotation";
import { asArray } from "../plan/flow";
import { misfit, type Planning, planOf } from "../plan/planning";
import { intoAccumulator } from "../plan/result";
import { binary, code, type Term } from "../plan/terms";
import { valuesOf } from "../plan/values";

/** A loop that adds one for each element that gets through. */
export function count(planning: Planning, { target }: CountTerminal): Plan | undefined {
  const { context, model } = planning;
  const type = typeOf(context, target);
  const { checker } = context;
  if (!isAny(type) && !isAlways(context, type, ts.TypeFlags.NumberLike))
    misfit(planning, `${quoted(target)} is not a number`, target);
  else if (!checker.isTypeAssignableTo(checker.getNumberType(), declaredTypeOf(context, target) ?? type))
    misfit(planning, `the type of ${quoted(target)} does not take every number`, target);
  const values = planning.isOnePass ? undefined : valuesOf(planning, {});
  if (!values) return undefined;
  const value: Term = { kind: "member", value: asArray(planning, values), name: "length" };
  const algorithms = [...values.algorithms.filter((name) => name !== "filter"), "count"];
  const accumulator = accumulatorOf(context, model.source, target);
  const initial = accumulator?.initial;
  if (!initial || !Number.isInteger(numberOf(initial)))
    return planOf(planning, algorithms, { kind: "update", target, by: "+=", value });
  const total = numberOf(initial) === 0 ? value : binary(code(initial), "+", value);
  const annotation = valueAnnotation(planning, accumulator, checker.getNumberType());
  return planOf(planning, algorithms, intoAccumulator(planning, accumulator, total, annotation));
}
