import { ts } from "ts-morph";
import { type FileContext, memoizeInContext } from "../context";
import { effectsOfEvaluating } from "../effects";
import { influence } from "../effects/influence";
import type { Effects } from "../effects/record";
import { writerOf } from "../names/scope";
import { contains, enclosingFunction, unwrap } from "../syntax";
import { asMethodCall } from "../syntax/expressions";
import { globalNameOf } from "../types";
import { accumulatorOf } from "./accumulator";
import { elementUseOf, mentionsOf } from "./element";
import type { LoopModel, Terminal } from "./model";
import type { Step } from "./model/source";
import { hasPlainValues } from "./sources";

/** A walk over `Object.keys(owner)` that reads `owner[key]`. */
export interface Lookups {
  readonly owner: ts.Expression;
  readonly key: ts.Identifier;
  readonly reads: readonly ts.Expression[];
  /** Where the key serves anything else. */
  readonly keyUses: readonly ts.Identifier[];
}

/** Set only where the values could as well be read before the first round. */
export const lookupsOf = memoizeInContext((context, { source, terminal }: LoopModel): Lookups | undefined => {
  const { kind, collection, element: key, index, body, bodyNode } = source;
  const call = kind === "for-of" || kind === "for-each" ? asMethodCall(collection) : undefined;
  const owner = call?.name === "keys" ? call.args[0] : undefined;
  if (!call || !owner || index || !key || !ts.isIdentifier(key)) return undefined;
  const { reads: plain, indexUses: keyUses, alias } = elementUseOf(context, owner, key, body);
  const reads = alias?.initializer ? [unwrap(alias.initializer), ...plain] : plain;
  const isSteady =
    reads.length > 0 &&
    (!alias || plain.length === 0) &&
    (!("target" in terminal) || !!accumulatorOf(context, source, terminal.target)) &&
    globalNameOf(context, call.receiver) === "Object" &&
    hasPlainValues(context, owner) &&
    !mentionsOf(context, key, body).some(writerOf) &&
    !reads.some((read) => enclosingFunction(read) !== enclosingFunction(body[0] ?? bodyNode)) &&
    !influence(context, effectsBesideResult(context, body, terminal), effectsOfEvaluating(context, reads));
  return isSteady ? { owner, key, reads, keyUses } : undefined;
});

/** The result is made for the loop, so filling it changes none of the values. */
function effectsBesideResult(context: FileContext, body: readonly Step[], terminal: Terminal): Effects {
  const effects = effectsOfEvaluating(context, body);
  const isResult = (node: ts.Node): boolean => "target" in terminal && contains(node, terminal.target);
  return { ...effects, mutations: effects.mutations.filter(({ node }) => !isResult(node)) };
}
