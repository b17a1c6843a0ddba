import { ts } from "ts-morph";
import { collectionOf, elementTypeOf, isPlainCollection } from "../../analysis/types/collections";
import { caveat, obstacle } from "../../analysis/concern";
import { effectsOfEvaluating, isPure } from "../../analysis/effects";
import { isNamed, lengthOwner } from "../../analysis/syntax/expressions";
import { holeConcern } from "../../analysis/objects/holes";
import {
  type Accumulator,
  accumulatorOf,
  isEmptyCollection,
  readsResultObstacle,
} from "../../analysis/loops/accumulator";
import { type CollectTerminal, expressionsOf, isBranch, resultsOf } from "../../analysis/loops/model";
import { isCount, isWhole } from "../../analysis/types/numbers";
import { declarationOf, sameExpression } from "../../analysis/names/scope";
import { quoted, unwrap } from "../../analysis/syntax";
import { isTypeChecked, mayBe, typeOf } from "../../analysis/types";
import { copy } from "../print/code";
import { copyExpr, type Expr, expr, operand } from "../print/precedence";
import { arrayAnnotation, writtenType } from "./annotation";
import { labelOf } from "./attempts";
import { asArray, type Flow, layoutOf, needsGlobal, turned } from "./flow";
import { intoExisting } from "./existing-array";
import { checkUnguided, guidingType } from "./guidance";
import { demote, type Job, note, printValue, type Proposal } from "./job";
import { enclosed } from "./layout";
import { intoAccumulator, needsOwnType, propose, type Replacement } from "./result";
import { codeInside, freshArray, type Strategy, valuesOf, type Yield } from "./values";

const LONGEST_CLEAR_LIST = 80;

/** A loop that pushes into an array: map, filter, flatMap or a copy. */
export function collectArray(job: Job, terminal: CollectTerminal, strategy: Strategy): Proposal | undefined {
  const { context } = job;
  const { source, stages } = job.model;
  const { target } = terminal;
  const accumulator = accumulatorOf(context, source, target);
  const given = { ...yieldOf(job, terminal, accumulator), returns: guidingType(job, terminal) };
  const code = [...codeInside(source, stages), ...given.parts];
  note(job, readsResultObstacle(context, target, code));
  const values = valuesOf(job, source, stages, given, strategy);
  if (!values) return undefined;
  const finishing = terminal.distinct ? ["unique"] : terminal.atFront ? ["reverse"] : [];
  const algorithms = [...values.algorithms, ...finishing];
  if (terminal.atFront && source.backward) demote(job, "on-request");
  const flow = terminal.atFront ? turned(job, values.flow) : values.flow;
  const named =
    algorithms.length > 0
      ? algorithms
      : [source.kind === "range" ? "Array.from" : source.backward ? "reverse" : "copy"];
  const replacement =
    accumulator && startsFor(job, terminal, accumulator)
      ? replaceFirstValue(job, terminal, accumulator, flow)
      : intoExisting(job, terminal, flow, code);
  return propose(job, labelOf(named), named, replacement);
}

export function yieldOf(
  job: Job,
  { value, several, byConcat, distinct }: CollectTerminal,
  accumulator?: Accumulator,
): Yield {
  const { context } = job;
  const setsType = !!accumulator && !writtenType(accumulator);
  if (distinct && !isBranch(value)) {
    if (!isPure(effectsOfEvaluating(context, [value])))
      note(job, obstacle(`${quoted(value)} runs twice for each element, and may have an effect`, value));
    if (mayBe(context, typeOf(context, value), ts.TypeFlags.NumberLike))
      note(job, caveat("a Set turns -0 into 0 and keeps one NaN; this assumes that neither occurs", value));
  }
  if (!several)
    return {
      parts: expressionsOf(value),
      plain: isBranch(value) ? undefined : value,
      print: () => printValue(job, value),
      setsType,
    };
  const [only] =
    several.length === 1 ? several.map((part) => (ts.isSpreadElement(part) ? part.expression : part)) : [];
  const collection = only && collectionOf(context, only);
  if (only && (collection?.kind === "array" || collection?.kind === "unknown")) {
    note(
      job,
      collection.kind === "array"
        ? holeConcern(context, only, job.model.source.loop)
        : caveat(`${quoted(only)} has no known type; this assumes an array`, only),
    );
    return { parts: [only], plain: only, print: () => copyExpr(only, job.edits), isSeveral: true };
  }
  if (byConcat) note(job, obstacle("`concat` is given something that is not always an array", several[0]));
  const print = (): Expr => expr(`[${several.map((part) => copy(part, job.edits)).join(", ")}]`);
  const list = print().text;
  if (list.includes("\n") || list.length > LONGEST_CLEAR_LIST) demote(job, "on-request");
  if (only && collection && !isPlainCollection(collection)) demote(job);
  return { parts: several, print, isSeveral: true };
}

/** The array holds nothing before the loop, has exactly its slots, or is a literal that the values can join. */
function startsFor(
  { context, model: { source } }: Job,
  { byIndex, distinct, atFront }: CollectTerminal,
  { initial }: Accumulator,
): boolean {
  if (isEmptyCollection(initial) === "array") return true;
  const value = initial && unwrap(initial);
  if (!value || distinct || atFront) return false;
  if (ts.isArrayLiteralExpression(value)) return !byIndex && !value.elements.some(ts.isOmittedExpression);
  const [size, more] =
    (ts.isNewExpression(value) || ts.isCallExpression(value)) && isNamed(value.expression, "Array")
      ? (value.arguments ?? [])
      : [];
  if (!byIndex || !size || more) return false;
  if (source.kind === "range")
    return !source.bounds?.inclusive && sameExpression(context, size, source.collection);
  const isCached = source.cachedLength !== undefined && declarationOf(context, size) === source.cachedLength;
  const owner = lengthOwner(isCached ? (source.cachedLength.initializer ?? size) : size);
  return !source.bounds && !!owner && sameExpression(context, owner, source.collection);
}

export function replaceFirstValue(
  job: Job,
  terminal: CollectTerminal,
  accumulator: Accumulator,
  flow: Flow,
): Replacement {
  const { context, style } = job;
  const { several, distinct, byIndex } = terminal;
  const initial = accumulator.initial && unwrap(accumulator.initial);
  const size =
    byIndex && initial && !isEmptyCollection(initial) && flow.source.kind === "range"
      ? flow.source.collection
      : undefined;
  if (size && isWhole(context, size) && !isCount(context, size))
    note(job, caveat(`this assumes that ${quoted(size)} is not negative`, size));
  const isSpread = several?.length === 1;
  const results = resultsOf(terminal);
  if (initial && ts.isArrayLiteralExpression(initial) && initial.elements.length > 0) {
    const written = writtenType(accumulator);
    const element = elementTypeOf(context, typeOf(context, accumulator.name));
    const keepsType =
      !isTypeChecked(context) || (!several && results.every((result) => typeOf(context, result) === element));
    if (!written && !keepsType)
      note(job, obstacle(`${quoted(accumulator.name)} takes its type from its first elements`, initial));
    if (!keepsType || initial.getText().includes("\n")) demote(job);
    checkUnguided(job, terminal);
    const opening = `[${initial.elements.map((element) => copy(element)).join(", ")}, ...`;
    return intoAccumulator(
      job,
      accumulator,
      enclosed(opening, layoutOf(job, flow.shape === "range" ? asArray(job, flow) : flow), "]", style),
      written && copy(written),
    );
  }
  const annotation = arrayAnnotation(job, accumulator, results, isSpread);
  const typed =
    annotation && !distinct && needsOwnType(job, accumulator) ? withResultType(flow, annotation) : undefined;
  if (typed) return intoAccumulator(job, accumulator, layoutOf(job, typed));
  if (!distinct) return intoAccumulator(job, accumulator, layoutOf(job, freshArray(job, flow)), annotation);
  needsGlobal(job, "Array", "from");
  const set = enclosed(
    "new Set(",
    layoutOf(job, flow.shape === "range" ? asArray(job, flow) : flow),
    ")",
    style,
  );
  return intoAccumulator(job, accumulator, (room) => expr(`[...${operand(set(room))}]`), annotation);
}

/** `const rows: Row[] = …; return rows;` can fold into the return if the last `map` says that it gives a `Row`. */
function withResultType(flow: Flow, annotation: string): Flow | undefined {
  const [last, returns] = [flow.calls.at(-1), /^([\w$.]+)\[\]$/.exec(annotation)?.[1]];
  if (
    !returns ||
    flow.shape !== "array" ||
    !last ||
    !["map", "from"].includes(last.name) ||
    typeof last.callback !== "object"
  )
    return undefined;
  return { ...flow, calls: flow.calls.with(-1, { ...last, callback: { ...last.callback, returns } }) };
}
