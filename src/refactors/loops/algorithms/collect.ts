import { ts } from "ts-morph";
import { type Accumulator, accumulatorOf, isEmptyCollection } from "../../../analysis/loops/accumulator";
import { emptyingOf } from "../../../analysis/loops/emptied-property";
import { type CollectTerminal, leavesOf, resultsOf } from "../../../analysis/loops/model";
import { declarationOf, sameExpression } from "../../../analysis/names/scope";
import { quoted, unwrap } from "../../../analysis/syntax";
import { lengthOwner } from "../../../analysis/syntax/expressions";
import { globalNameOf, isTypeChecked, typeOf } from "../../../analysis/types";
import { collectionOf, elementTypeOf } from "../../../analysis/types/collections";
import type { Plan, Statement } from "../plan";
import { arrayAnnotation, writtenType } from "../plan/annotation";
import { asFreshArray, asIterable, copied, type Flow, reversed, withOperation } from "../plan/flow";
import { checkUnguided, guidingType } from "../plan/guidance";
import { misfit, type Planning, planOf } from "../plan/planning";
import { intoAccumulator } from "../plan/result";
import { code, list } from "../plan/terms";
import { valuesOf, yieldOf } from "../plan/values";

/** A loop that pushes into an array: map, filter, flatMap or a copy. */
export function collectArray(planning: Planning, terminal: CollectTerminal): Plan | undefined {
  const { context, model } = planning;
  const { source } = model;
  if (terminal.into !== "array") return undefined;
  const accumulator = accumulatorOf(context, source, terminal.target);
  const setsType = !!accumulator && !writtenType(accumulator) && !terminal.several;
  const values = valuesOf(planning, {
    ...yieldOf(planning, terminal),
    setsType,
    returns: guidingType(planning, terminal),
  });
  if (!values) return undefined;
  const algorithms = [
    ...values.algorithms,
    ...(terminal.distinct ? ["unique"] : terminal.atFront ? ["reverse"] : []),
  ];
  const plain = source.kind === "range" ? "Array.from" : source.backward ? "reverse" : "copy";
  const flow = terminal.atFront ? reversed(planning, values) : values;
  return planOf(
    planning,
    algorithms.length > 0 ? algorithms : [plain],
    accumulator && startsFor(planning, terminal, accumulator)
      ? replaceFirstValue(planning, terminal, accumulator, flow)
      : intoExisting(planning, terminal, flow),
  );
}

/** The array holds nothing before the loop, has exactly its slots, or is a literal that the values can join. */
function startsFor(
  { context, model: { source } }: Planning,
  { byIndex, distinct, atFront }: CollectTerminal,
  { initial }: Accumulator,
): boolean {
  const value = initial && unwrap(initial);
  if (!value || (ts.isCallOrNewExpression(value) && globalNameOf(context, value.expression) !== "Array"))
    return false;
  if (isEmptyCollection(value) === "array") return true;
  if (distinct || atFront) return false;
  if (ts.isArrayLiteralExpression(value)) return !byIndex && !value.elements.some(ts.isOmittedExpression);
  const [size, more] = ts.isCallOrNewExpression(value) ? (value.arguments ?? []) : [];
  if (!byIndex || !size || more) return false;
  if (source.kind === "range")
    return !source.bounds?.inclusive && sameExpression(context, size, source.collection);
  const isCached = source.cachedLength !== undefined && declarationOf(context, size) === source.cachedLength;
  const owner = lengthOwner(isCached ? (source.cachedLength.initializer ?? size) : size);
  return !source.bounds && !!owner && sameExpression(context, owner, source.collection);
}

export function replaceFirstValue(
  planning: Planning,
  terminal: CollectTerminal,
  accumulator: Accumulator,
  flow: Flow,
): Statement {
  const initial = accumulator.initial && unwrap(accumulator.initial);
  if (initial && ts.isArrayLiteralExpression(initial) && initial.elements.length > 0)
    return afterSeeds(planning, terminal, accumulator, initial, flow);
  const annotation = arrayAnnotation(
    planning,
    accumulator,
    resultsOf(terminal),
    terminal.several?.length === 1,
  );
  if (terminal.distinct) {
    const set = withOperation(asIterable(planning, flow), {
      form: "new",
      name: "Set",
      handles: leavesOf(terminal.value),
    });
    return intoAccumulator(
      planning,
      accumulator,
      copied(planning, { ...set, shape: "iterable" }),
      annotation,
    );
  }
  return intoAccumulator(planning, accumulator, asFreshArray(planning, flow), annotation);
}

function afterSeeds(
  planning: Planning,
  terminal: CollectTerminal,
  accumulator: Accumulator,
  seeds: ts.ArrayLiteralExpression,
  flow: Flow,
): Statement {
  const { context } = planning;
  const written = writtenType(accumulator);
  const element = elementTypeOf(context, typeOf(context, accumulator.name));
  const keepsType =
    !isTypeChecked(context) ||
    (!terminal.several && resultsOf(terminal).every((result) => typeOf(context, result) === element));
  if (!written && !keepsType)
    misfit(planning, `${quoted(accumulator.name)} takes its type from its first elements`, seeds);
  checkUnguided(planning, terminal);
  const value = list([...seeds.elements.map(code), { kind: "spread", value: asIterable(planning, flow) }]);
  return intoAccumulator(planning, accumulator, value, written && [written]);
}

/** The array is no variable made for the loop: it was just emptied, or the values are pushed in one call. */
function intoExisting(planning: Planning, terminal: CollectTerminal, flow: Flow): Statement | undefined {
  const { context, model } = planning;
  const { target, byIndex, byCopy, atFront, distinct } = terminal;
  if (byIndex || byCopy || atFront || distinct)
    return misfit(planning, `${quoted(target)} does not start as an empty array made for this loop`, target);
  if (!["array", "unknown"].includes(collectionOf(context, target).kind))
    return misfit(planning, `${quoted(target)} is not an array`, target);
  const replaces = emptyingOf(context, model.source, target);
  if (replaces) return { kind: "update", target, by: "=", value: asFreshArray(planning, flow), replaces };
  checkUnguided(planning, terminal);
  return { kind: "update", target, by: "push", value: asIterable(planning, flow) };
}
