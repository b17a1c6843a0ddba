import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { sameExpression } from "../../names/scope";
import { skipParentheses } from "../../syntax";
import { asMethodCall, numberOf } from "../../syntax/expressions";
import { typeOf } from "../../types";
import { collectionOf } from "../../types/collections";
import { isBuiltInSymbol, membersOf } from "../../types/compiler";
import { mentionsOf } from "../element";
import type { RemoveTerminal, Source } from "../model";
import { pairsOf } from "../pairs";
import { type Remainder, soleEffect } from "./remainder";

/** `set.delete(key)`, `delete object[key]`, or `items.splice(i, 1)` in a loop that walks the array from its end. */
export function removeTerminal(context: FileContext, remainder: Remainder): RemoveTerminal | undefined {
  const { source, stages, steps } = remainder;
  const effect = stages.every(({ kind }) => kind === "filter" || kind === "map") && soleEffect(remainder);
  const slot = effect && ts.isDeleteExpression(effect) ? effect.expression : undefined;
  if (slot && ts.isElementAccessExpression(slot) && !ts.isOptionalChain(slot))
    return { kind: "remove", steps, target: slot.expression, key: slot.argumentExpression, isProperty: true };
  const call = effect ? asMethodCall(effect) : undefined;
  const [key, count, more] = call?.args ?? [];
  if (!call || !key || more || !["delete", "splice"].includes(call.name)) return undefined;
  const { receiver: target } = call;
  const { kind } = collectionOf(context, target);
  const isSplice = call.name === "splice";
  const fits = isSplice
    ? (kind === "array" || kind === "unknown") && !!count && numberOf(count) === 1
    : !count && (kind === "set" || kind === "map" || isKeyedBuiltIn(context, target));
  if (!fits || call.args.some(ts.isSpreadElement)) return undefined;
  const base = { kind: "remove", steps, target, key } as const;
  if (!sameExpression(context, target, pairsOf(context, source)?.owner ?? source.collection))
    return isSplice ? undefined : base;
  const from = isSplice ? "array" : kind === "set" || kind === "map" ? kind : undefined;
  const isCurrent = mentionsOf(context, keyOf(context, source, from), [key]).some(
    (use) => use === skipParentheses(key),
  );
  return from && isCurrent && stages.at(-1)?.kind === "filter" ? { ...base, walked: from } : undefined;
}

/** The name under which the collection holds the round's element, if taking it out leaves the walk in order. */
function keyOf(
  context: FileContext,
  source: Source,
  from: RemoveTerminal["walked"],
): ts.Identifier | undefined {
  const { kind, backward, bounds, index, element } = source;
  const name =
    from === "array"
      ? kind === "indexed" && backward && !bounds && index
      : (kind === "for-of" || kind === "for-each") &&
        (from === "map" ? pairsOf(context, source)?.key : element);
  return name && ts.isIdentifier(name) ? name : undefined;
}

/** A WeakMap, `URLSearchParams` or their like. */
function isKeyedBuiltIn(context: FileContext, target: ts.Expression): boolean {
  return membersOf(context, typeOf(context, target)).every((type) =>
    ["has", "delete"].every((name) => isBuiltInSymbol(context, type.getProperty(name))),
  );
}
