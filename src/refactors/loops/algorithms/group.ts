import type { ts } from "ts-morph";
import type { Accumulator } from "../../../analysis/loops/accumulator";
import { codeOf, type KeyedTerminal } from "../../../analysis/loops/model";
import { quoted } from "../../../analysis/syntax";
import { isJavaScript, isTypeChecked, typeOf } from "../../../analysis/types";
import type { Plan } from "../plan";
import { looseAnnotation, typeArgumentsOf, writtenType } from "../plan/annotation";
import { asIterable, orderedFlow, withOperation } from "../plan/flow";
import { valueLambda } from "../plan/lambda";
import { misfit, type Planning, planOf } from "../plan/planning";
import { emptyAccumulator, hasJsDocType, intoAccumulator } from "../plan/result";
import { isSelfTyped } from "../plan/self-typed";
import { throughStages } from "../plan/stages";
import type { Spelling, Term } from "../plan/terms";

/** A loop that sorts its elements into buckets by a key. */
export function group(planning: Planning, terminal: KeyedTerminal): Plan {
  const { context } = planning;
  const { source, stages } = planning.model;
  const { target, key, value, into } = terminal;
  const owner = into === "map" ? "Map" : "Object";
  const name = `${owner}.groupBy`;
  const accumulator = emptyAccumulator(planning, target, into);
  if (!accumulator) return planOf(planning, [name]);
  const start = orderedFlow(planning, source, [...stages.map(codeOf), key, value]);
  const isNested = stages.some(({ kind }) => kind === "flat-map");
  const ready = isNested ? undefined : throughStages(planning, start, stages, [key, value], value);
  if (!ready?.cursor.is(value))
    return planOf(
      planning,
      [name],
      misfit(planning, `${name} keeps whole elements, and the loop keeps ${quoted(value)}`, value),
    );
  const flow = asIterable(planning, ready);
  const callback = valueLambda(planning, flow, key);
  const grouped = withOperation(
    flow,
    { form: "static", owner, name: "groupBy", callback, handles: [key] },
    name,
  );
  if (into === "map")
    return planOf(
      planning,
      grouped.algorithms,
      intoAccumulator(planning, accumulator, grouped, mapType(planning, terminal, accumulator)),
    );
  const written = isTypeChecked(context) ? writtenType(accumulator) : undefined;
  if (isTypeChecked(context) && (isJavaScript(context.file) || !written))
    misfit(planning, "Object.groupBy makes every key optional, and that cannot be cast away here", target);
  const cast: Term = written ? { kind: "cast", value: grouped, type: [written] } : grouped;
  return planOf(planning, grouped.algorithms, intoAccumulator(planning, accumulator, cast));
}

export function mapType(
  planning: Planning,
  { key, value }: KeyedTerminal,
  accumulator: Accumulator,
): Spelling | undefined {
  const { context } = planning;
  const written = writtenType(accumulator);
  if (written) return [written];
  const [keyType, bucketType] = typeArgumentsOf(accumulator);
  if (!keyType || !bucketType) {
    const isLoose = isTypeChecked(context) && !accumulator.reset && !hasJsDocType(accumulator.declaration);
    return isLoose ? looseAnnotation(planning, accumulator, "Map<any, any>") : undefined;
  }
  const declared = (node: ts.TypeNode): ts.Type => context.checker.getTypeFromTypeNode(node);
  const isNeedless =
    declared(keyType) === typeOf(context, key) &&
    declared(bucketType).getNumberIndexType() === typeOf(context, value) &&
    isSelfTyped(planning, key);
  return isNeedless ? undefined : ["Map<", keyType, ", ", bucketType, ">"];
}
