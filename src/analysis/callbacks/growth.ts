import { ts } from "ts-morph";
import { caveat, type Concern } from "../concern";
import type { FileContext } from "../context";
import { type Effects, effectsOf } from "../effects";
import { calleeOf } from "../effects/callees";
import { declarationOf, identifiersNamed } from "../names/scope";
import { isSameObject, mayAlias, spellingsOf } from "../objects/aliasing";
import { isUnshared, makesFreshObject } from "../objects/freshness";
import { contextFor } from "../project/files";
import { contains, isLambda, quoted, within } from "../syntax";
import { rootOf } from "../syntax/expressions";
import { typeOf } from "../types";
import { collectionOf } from "../types/collections";
import { typesOverlap } from "../types/overlap";
import type { Api } from "./api";
import type { Caller } from "./callers";
import type { Step, WalkStep } from "./steps";

/** The effects of the callback that a caller hands over; nothing where its code cannot be read. */
export function consumerEffects(home: FileContext, { call, use }: Caller): Effects | undefined {
  const context = contextFor(home, call);
  if (use?.kind === "lambda") return effectsOf(context, use.lambda);
  if (use?.kind !== "named") return undefined;
  const { bodies, unread, conduct } = calleeOf(context, use.target);
  return unread || conduct === "resizes" ? undefined : effectsOf(context, ...bodies);
}

function mayBeArray(context: FileContext, expression: ts.Expression): boolean {
  return ["array", "unknown"].includes(collectionOf(context, expression).kind);
}

/** The array may get longer during the walk: `forEach` would stop at its old length, and for-of would not. */
export function mayGrow(context: FileContext, api: Api, step: WalkStep): boolean {
  const { receiver, producer, call } = step;
  if (makesFreshObject(context, receiver)) return false;
  const own = effectsOf(context, ...call.arguments.filter(isLambda), ...api.routines.map(({ fn }) => fn));
  const growsItself = own.mutations.some(({ subject, resizes }) => {
    const isSink = api.group.some(({ sink }) => sink === declarationOf(context, subject));
    if (!resizes || isSink || !mayBeArray(context, subject)) return false;
    return isSameObject(context, subject, receiver) || mayAlias(context, subject, receiver, call);
  });
  if (growsItself) return true;
  if (isUnshared(context, receiver, call)) return false;
  const isHandedOn = [...api.references.values()].some(
    ({ values, doubtful }) => values.length + doubtful.length > 0,
  );
  const isShared = isSharedState(context, receiver, producer.fn);
  if (api.kind === "callback" && (isHandedOn || (isShared && api.isOpen))) return true;
  return api.callers.some((caller) => mayResize(context, api, caller, typeOf(context, receiver), isShared));
}

function mayResize(home: FileContext, api: Api, caller: Caller, walked: ts.Type, isShared: boolean): boolean {
  const { call, use } = caller;
  const context = contextFor(home, call);
  const mayBeWalked = (array: ts.Expression): boolean =>
    mayBeArray(context, array) &&
    !isUnshared(context, array, call) &&
    typesOverlap(context, typeOf(context, array), walked);
  if (api.kind === "array")
    return (
      !use || (use.kind === "named" && mayBeWalked(use.target) && !isOnlySink(context, call, use.target))
    );
  const effects = consumerEffects(home, caller);
  if (!effects) return true;
  const unread = effects.unread.filter(({ node }) => !api.steps.some((step) => step.call === node));
  return (
    effects.mutations.some(({ subject, resizes }) => resizes && mayBeWalked(subject)) ||
    unread.some(({ isValue, handed }) => isValue || isShared || handed.some(mayBeWalked))
  );
}

/** A new array that nothing has got hold of before it is handed over as the sink. */
function isOnlySink(context: FileContext, call: ts.CallExpression, array: ts.Expression): boolean {
  const isPassedTwice = call.arguments.some(
    (other) => !contains(other, array) && mentionsOf(other, array.getText()),
  );
  return !isPassedTwice && isUnshared(context, array, call.expression);
}

function mentionsOf(node: ts.Node, name: string): boolean {
  return within(identifiersNamed(node.getSourceFile(), name), node).length > 0;
}

/** It is reached from `this` or an outer variable, and not from the function's own parameters. */
function isSharedState(context: FileContext, expression: ts.Expression, fn: ts.Node): boolean {
  return spellingsOf(context, expression)
    .map(rootOf)
    .some((root) => {
      if (!ts.isIdentifier(root))
        return (
          root.kind === ts.SyntaxKind.ThisKeyword ||
          (ts.isCallExpression(root) && !makesFreshObject(context, root))
        );
      const declaration = declarationOf(context, root);
      return declaration?.getSourceFile() !== context.file || !contains(fn, declaration);
    });
}

/** `out.push(...values)` copies first, while `yield* values` would chase its own tail if they were one array. */
export function spreadConcerns(context: FileContext, api: Api): Concern[] {
  const spreads = api.steps.flatMap((step) => {
    const [only, second] = step.call.arguments;
    return step.role === "emit" && only && !second && ts.isSpreadElement(only)
      ? [{ step, values: only.expression }]
      : [];
  });
  return spreads
    .filter(({ step, values }) => mayBeSink(context, api, step, values))
    .map(({ values }) =>
      caveat(`this assumes that ${quoted(values)} is not the array that is being filled`, values),
    );
}

function mayBeSink(context: FileContext, api: Api, { call, producer }: Step, values: ts.Expression): boolean {
  if (!mayBeArray(context, values) || isUnshared(context, values, call.expression)) return false;
  const isShared = isSharedState(context, values, producer.fn);
  return api.callers.some((caller) => mayResize(context, api, caller, typeOf(context, values), isShared));
}
