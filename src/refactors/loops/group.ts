import { ts } from "ts-morph";
import { caveat, obstacle } from "../../analysis/concern";
import { effectsOfEvaluating, isPure } from "../../analysis/effects";
import { codeOf, type KeyedTerminal } from "../../analysis/loops/model";
import { quoted } from "../../analysis/syntax";
import { isJavaScript, isTypeChecked, typeOf } from "../../analysis/types";
import { copy } from "../print/code";
import { BINDS, expr, operand } from "../print/precedence";
import { isSelfTyped, looseAnnotation, typeArgumentsOf, writtenType } from "./annotation";
import { labelOf } from "./attempts";
import { valueCallback } from "./callback";
import { asArray, flatly, needsGlobal } from "./flow";
import { type Job, note, type Proposal } from "./job";
import { emptyAccumulator } from "./keyed";
import { chain, mapLayout } from "./layout";
import { checkPasses, openPipeline, throughStages, withPass } from "./pipeline";
import { hasJsDocType, intoAccumulator, propose } from "./result";

/** A loop that sorts its elements into buckets by a key. */
export function group(job: Job, { target, key, value, into }: KeyedTerminal): Proposal {
  const { context } = job;
  const { source, stages } = job.model;
  const owner = into === "map" ? "Map" : "Object";
  const name = `${owner}.groupBy`;
  const refused = (): Proposal => propose(job, labelOf([name]), [name], undefined);
  needsGlobal(job, owner, "groupBy");
  const accumulator = emptyAccumulator(job, target, into, [key, value]);
  if (!accumulator) return refused();
  if (!isPure(effectsOfEvaluating(context, [key])))
    note(
      job,
      caveat(`${quoted(key)} would run once for each element; this assumes that it has no effect`, key),
    );
  const start = openPipeline(job, source, [...stages.map(codeOf), key, value], name);
  const ready = stages.some(({ kind }) => kind === "flat-map")
    ? undefined
    : throughStages(job, start, stages, [key, value], value);
  if (!ready?.flow.cursor.is(value)) {
    note(job, obstacle(`${name} keeps whole elements, and the loop keeps ${quoted(value)}`, value));
    return refused();
  }
  const flow = ready.flow.shape === "range" ? asArray(job, ready.flow) : ready.flow;
  const call = {
    name: "groupBy",
    before: [operand(flatly(job, flow))],
    callback: valueCallback(job, flow, ready.locals, key),
    isAttached: true,
  };
  checkPasses(
    job,
    { ...start.flow, isLazy: start.flow.isLazy && ready.passes.length > 0 },
    withPass(ready, flow, [key]),
  );
  const grouped = chain(expr(owner), [call], job.style);
  const written = writtenType(accumulator);
  const algorithms = [...ready.algorithms, name];
  const isChecked = isTypeChecked(context);
  if (into === "object") {
    note(
      job,
      caveat(
        "Object.groupBy gives an object without a prototype; this assumes that nothing calls a method on it",
        target,
      ),
    );
    if (isChecked && (isJavaScript(context.file) || !written))
      note(
        job,
        obstacle("Object.groupBy makes every key optional, and that cannot be cast away here", target),
      );
    const cast =
      isChecked && written
        ? mapLayout(grouped, ({ text }) => expr(`${text} as ${copy(written)}`, BINDS.relation))
        : grouped;
    return propose(job, labelOf(algorithms), algorithms, intoAccumulator(job, accumulator, cast));
  }
  const [keyType, bucketType] = typeArgumentsOf(accumulator);
  const isExact = (node: ts.TypeNode | undefined, type: ts.Type | undefined, isBucket: boolean): boolean => {
    const declared = node && context.checker.getTypeFromTypeNode(node);
    return (isBucket ? declared?.getNumberIndexType() : declared) === type;
  };
  const isNeedless =
    isExact(keyType, typeOf(context, key), false) &&
    isExact(bucketType, typeOf(context, value), true) &&
    isSelfTyped(job, key);
  const fromArguments =
    keyType && bucketType && !isNeedless ? `Map<${copy(keyType)}, ${copy(bucketType)}>` : undefined;
  const isLoose =
    isChecked && !written && !keyType && !accumulator.reset && !hasJsDocType(accumulator.declaration);
  const annotation = isLoose
    ? looseAnnotation(job, accumulator, "Map<any, any>")
    : written
      ? copy(written)
      : fromArguments;
  return propose(
    job,
    labelOf(algorithms),
    algorithms,
    intoAccumulator(job, accumulator, grouped, annotation),
  );
}
