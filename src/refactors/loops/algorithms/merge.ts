import { ts } from "ts-morph";
import { HELPERS, isInHelper } from "../../../analysis/libraries/catalogue";
import type { Helper } from "../../../analysis/libraries/helper";
import { accumulatorOf, isEmptyCollection } from "../../../analysis/loops/accumulator";
import type { CollectTerminal, KeyedTerminal } from "../../../analysis/loops/model";
import { isBranch } from "../../../analysis/loops/model/stages";
import type { RemoveTerminal } from "../../../analysis/loops/model/terminals";
import { sameExpression } from "../../../analysis/names/scope";
import { canIterateAnything } from "../../../analysis/platform/syntax";
import { contains, skipParentheses } from "../../../analysis/syntax";
import { asMethodCall } from "../../../analysis/syntax/expressions";
import { globalNameOf, typeOf } from "../../../analysis/types";
import { collectionOf } from "../../../analysis/types/collections";
import { isAny, isTypeChecked, membersOf } from "../../../analysis/types/compiler";
import type { Plan } from "../plan";
import { asArray, asIterable, type Flow, flowFrom } from "../plan/flow";
import { checkUnguided } from "../plan/guidance";
import { type Planning, planOf } from "../plan/planning";
import { provide } from "../plan/provision";
import { withProvision } from "../plan/provision-calls";
import { callbacksOf, code, termsIn } from "../plan/terms";
import { valuesOf, type Yield, yieldOf } from "../plan/values";

/* Loops that pour values into a Set, a Map or an object that holds something already, or out of one. */

const MOST_STEPS = 2;

export function addAll(planning: Planning, terminal: CollectTerminal): Plan | undefined {
  if (terminal.into !== "set" || !isExisting(planning, terminal.target, "set")) return undefined;
  const values = shortValuesOf(planning, yieldOf(planning, terminal));
  // An untyped `add` that is handed something worked out is as likely a writer's or a builder's.
  if (!values || (values.algorithms.includes("map") && isAny(typeOf(planning.context, terminal.target))))
    return undefined;
  checkUnguided(planning, terminal);
  return pouredWith(planning, HELPERS.addAll, terminal.target, values);
}

/** A collection that is no Set, and takes many values in one call of its own. */
export function ownAddAll(planning: Planning, { into, target, value }: CollectTerminal): Plan | undefined {
  const { context, model } = planning;
  const { checker } = context;
  const { source, stages } = model;
  const method = into === "set" && stages.length === 0 && typeOf(context, target).getProperty("addAll");
  const [signature, other] = method ? checker.getTypeOfSymbol(method).getCallSignatures() : [];
  const [parameter, more] = signature?.getParameters() ?? [];
  const declaration = signature?.declaration;
  const isPublic =
    declaration &&
    !(
      ts.getCombinedModifierFlags(declaration as ts.Declaration) &
      ts.ModifierFlags.NonPublicAccessibilityModifier
    );
  const owner = isPublic && declaration.parent;
  if (!parameter || !owner || more || other || source.kind !== "for-of" || contains(owner, source.loop))
    return undefined;
  const flow = isBranch(value) ? undefined : flowFrom(planning, source, [value]);
  const fits = checker.isTypeAssignableTo(
    typeOf(context, source.collection),
    checker.getTypeOfSymbol(parameter),
  );
  if (!fits || planning.lookups || isBranch(value) || !flow?.cursor.is(value)) return undefined;
  const call = { kind: "call", on: code(target), name: "addAll", items: [flow] } as const;
  return planOf(planning, ["addAll"], { kind: "run", value: call });
}

export function deleteAll(planning: Planning, terminal: RemoveTerminal): Plan | undefined {
  const { target, key, walked, isProperty } = terminal;
  if (walked || !canPour(planning) || (isProperty && !hasKeys(planning, terminal))) return undefined;
  const keys = shortValuesOf(planning, { value: code(key) });
  return keys && pouredWith(planning, isProperty ? HELPERS.deleteKeys : HELPERS.deleteAll, target, keys);
}

/** The compiler takes the keys for the object's, and `delete` is as strict in a helper as it is in the loop. */
function hasKeys({ context, model: { source } }: Planning, { target, key }: RemoveTerminal): boolean {
  if (!ts.isExternalModule(context.file) || source.kind === "for-in") return false;
  const object = typeOf(context, target);
  const isKey = (type: ts.Type): boolean =>
    (type.isStringLiteral() && !!object.getProperty(type.value)) ||
    (!!(type.flags & ts.TypeFlags.StringLike) && !!object.getStringIndexType());
  const isPlain =
    !!(object.flags & ts.TypeFlags.Object) && membersOf(context, typeOf(context, key)).every(isKey);
  return !isTypeChecked(context) || isPlain;
}

export function setAll(planning: Planning, { into, target, key, value }: KeyedTerminal): Plan | undefined {
  const { source, stages } = planning.model;
  if (into !== "map" || stages.length > 0 || source.backward || !isExisting(planning, target, "map"))
    return undefined;
  const flow = flowFrom(planning, source, [key, value]);
  return flow.cursor.isPair?.(key, value) ? pouredWith(planning, HELPERS.setAll, target, flow) : undefined;
}

/** `for (const key of Object.keys(from)) target[key] = from[key]`, also over its entries or with for-in. */
export function assign(planning: Planning, { into, target, key, value }: KeyedTerminal): Plan | undefined {
  const { context } = planning;
  const { source, stages } = planning.model;
  if (into !== "object" || stages.length > 0 || source.bounds || source.backward || source.isOptional)
    return undefined;
  const call = asMethodCall(source.collection);
  const view = call && globalNameOf(context, call.receiver) === "Object" ? call.name : undefined;
  const from = source.kind === "for-in" ? source.collection : view && call?.args[0];
  if (!from) return undefined;
  const { cursor } = flowFrom(planning, source, [key, value]);
  const read = skipParentheses(value);
  const isReadByKey =
    ts.isElementAccessExpression(read) &&
    sameExpression(context, read.expression, from) &&
    sameExpression(context, read.argumentExpression, key);
  const isCopy =
    view === "keys"
      ? isReadByKey && cursor.is(key)
      : view === "entries"
        ? cursor.isPair?.(key, value)
        : !view && isReadByKey && key.getText() === source.index?.getText();
  if (!isCopy) return undefined;
  const chain = { kind: "chain", source, head: code(from), operations: [] } as const;
  return planOf(planning, ["Object.assign"], {
    kind: "update",
    target,
    by: "call",
    callee: "Object.assign",
    value: chain,
  });
}

/** A call's argument reads well only as a plain source, or a few steps that are one expression each. */
function shortValuesOf(planning: Planning, given: Yield): Flow | undefined {
  const { source, stages } = planning.model;
  const values = source.backward || source.kind === "range" ? undefined : valuesOf(planning, given);
  const callbacks = values ? termsIn(values).flatMap(callbacksOf) : [];
  const isShort =
    callbacks.length <= MOST_STEPS &&
    callbacks.every((callback) => callback.stages.length === 0 && callback.parameters.length > 0) &&
    !stages.some(({ kind }) => kind === "action");
  return isShort ? values : undefined;
}

function canPour({ context, model, isOnePass }: Planning): boolean {
  return !isOnePass && canIterateAnything(context) && !isInHelper(model.source.loop);
}

function isExisting(planning: Planning, target: ts.Expression, kind: "set" | "map"): boolean {
  const { context, model } = planning;
  const isKind =
    collectionOf(context, target).kind === kind || (kind === "set" && isAny(typeOf(context, target)));
  return (
    canPour(planning) &&
    isKind &&
    isEmptyCollection(accumulatorOf(context, model.source, target)?.initial) !== kind
  );
}

function pouredWith(planning: Planning, helper: Helper, target: ts.Expression, flow: Flow): Plan {
  const provision = provide(planning, helper);
  const value = provision.takesIterable ? asIterable(planning, flow) : asArray(planning, flow);
  const algorithms = [...flow.algorithms, helper.names[0]];
  return withProvision(
    planOf(planning, algorithms, { kind: "update", target, by: "call", callee: provision.name, value }),
    provision,
  );
}
