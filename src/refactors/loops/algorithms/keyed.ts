import { ts } from "ts-morph";
import { isNarrowed, isReference } from "../../../analysis/inference/narrowing";
import type { Accumulator } from "../../../analysis/loops/accumulator";
import { type CollectTerminal, type KeyedTerminal, leavesOf } from "../../../analysis/loops/model";
import { usesFitElement, usesFitEntry } from "../../../analysis/loops/typing/later-uses";
import { findAll, quoted } from "../../../analysis/syntax";
import { isAny, isJavaScript, isTypeChecked, typeOf } from "../../../analysis/types";
import type { Plan } from "../plan";
import { looseAnnotation, typeArgumentsOf, writtenType } from "../plan/annotation";
import { commaSeparated } from "../plan/cursor";
import { asIterable, type Flow, withOperation } from "../plan/flow";
import { guidingType } from "../plan/guidance";
import { misfit, type Planning, planOf } from "../plan/planning";
import { emptyAccumulator, hasJsDocType, intoAccumulator } from "../plan/result";
import { isSelfTyped } from "../plan/self-typed";
import { code, list, type Operation, type Spelling, type Term } from "../plan/terms";
import { valuesOf, yieldOf } from "../plan/values";

/** A loop that adds to a new Set. */
export function collectSet(planning: Planning, terminal: CollectTerminal): Plan | undefined {
  const { context } = planning;
  if (terminal.into !== "set") return undefined;
  const accumulator = emptyAccumulator(planning, terminal.target, "set");
  if (!accumulator) return planOf(planning, ["Set"]);
  const values = valuesOf(planning, {
    ...yieldOf(planning, terminal),
    returns: guidingType(planning, terminal),
  });
  if (!values) return undefined;
  const leaves = leavesOf(terminal.value);
  const types = leaves.map((leaf) => typeOf(context, leaf));
  const [argument] = typeArgumentsOf(accumulator);
  const isNeedless =
    !argument ||
    (types.every((type) => type === context.checker.getTypeFromTypeNode(argument)) &&
      ts.isToken(argument) &&
      leaves.every((leaf) => isSelfTyped(planning, leaf)));
  const fits = (): boolean => types.every((type) => usesFitElement(context, accumulator.laterUses, type));
  const typeArguments = keptAny(planning, accumulator, fits, "any") ?? (isNeedless ? undefined : [argument]);
  return contained(planning, accumulator, values, { form: "new", name: "Set", typeArguments }, "Set");
}

/** A loop that fills a new Map or object, one entry for each element. */
export function collectEntries(planning: Planning, terminal: KeyedTerminal): Plan | undefined {
  const { context } = planning;
  const { target, key, value, into } = terminal;
  const name = into === "map" ? "Map" : "Object.fromEntries";
  const accumulator = emptyAccumulator(planning, target, into);
  if (!accumulator) return planOf(planning, [name]);
  const values = valuesOf(planning, { value: pairOf(planning, terminal), pair: [key, value] });
  if (!values) return undefined;
  if (into === "map") {
    const written = commaSeparated(typeArgumentsOf(accumulator).map((node) => [node]));
    const widened = (part: ts.Expression): ts.Type =>
      context.checker.getBaseTypeOfLiteralType(typeOf(context, part));
    // Behind a filter, the types would be the declared ones again.
    const isTested = (part: ts.Node): boolean =>
      findAll(part, isReference).some((each) => isNarrowed(context, each));
    const fits = (): boolean =>
      ![key, value].some(isTested) &&
      usesFitEntry(context, accumulator.laterUses, widened(key), widened(value));
    const typeArguments = keptAny(planning, accumulator, fits, "any, any") ?? written;
    return contained(planning, accumulator, values, { form: "new", name, typeArguments }, name);
  }
  const type = typeOf(context, target);
  const isOpen =
    (type.getStringIndexType() ?? type.getNumberIndexType()) &&
    type.getProperties().length === 0 &&
    !type.isTypeParameter();
  if (isTypeChecked(context) && !isOpen && !(isAny(type) && writtenType(accumulator)))
    misfit(
      planning,
      `${name} gives an object with any string as key, which is not the type of ${quoted(target)}`,
      target,
    );
  return contained(
    planning,
    accumulator,
    values,
    { form: "static", owner: "Object", name: "fromEntries", handles: [key] },
    name,
  );
}

/** Only the last call of a chain is told that a pair is wanted, and not an array. */
function pairOf(planning: Planning, { key, value, steps }: KeyedTerminal): Term {
  const { context, model, isOnePass, isAwaited } = planning;
  const pair = list([code(key), code(value)]);
  if (
    !isTypeChecked(context) ||
    !(isOnePass || isAwaited || model.stages.some(({ kind }) => kind === "flat-map"))
  )
    return pair;
  if (isJavaScript(context.file) || ![key, value].every((part) => isSelfTyped(planning, part)))
    misfit(planning, "the compiler would take the nested pairs for plain arrays", steps[0]);
  return { kind: "cast", value: pair, type: ["const"] };
}

/** The type arguments that keep an untyped collection loose, where later code leans on that. */
function keptAny(
  planning: Planning,
  accumulator: Accumulator,
  usesFit: () => boolean,
  text: string,
): Spelling | undefined {
  const { context } = planning;
  const isTyped = writtenType(accumulator) ?? typeArgumentsOf(accumulator)[0] ?? accumulator.reset;
  if (!isTypeChecked(context) || isTyped || hasJsDocType(accumulator.declaration)) return undefined;
  return usesFit() ? undefined : looseAnnotation(planning, accumulator, text);
}

function contained(
  planning: Planning,
  accumulator: Accumulator,
  values: Flow,
  container: Omit<Operation, "on">,
  algorithm: string,
): Plan {
  const flow = withOperation(asIterable(planning, values), container, algorithm);
  const written = writtenType(accumulator);
  return planOf(
    planning,
    flow.algorithms,
    intoAccumulator(planning, accumulator, flow, written && [written]),
  );
}
