import { ts } from "ts-morph";
import { collectionOf } from "../types/collections";
import type { FileContext } from "../context";
import { asMethodCall } from "../syntax/expressions";
import type { Source } from "./model";

/** A loop over the keys and values of a Map or an object. */
export interface Pairs {
  readonly of: "map" | "object";
  readonly owner: ts.Expression;
  readonly key?: ts.BindingName;
  readonly value?: ts.BindingName;
}

export function pairsOf(context: FileContext, source: Source): Pairs | undefined {
  const { collection, index, element } = source;
  if (source.kind === "for-in") return { of: "object", owner: collection, key: index, value: element };
  if (source.kind !== "for-each" && source.kind !== "for-of") return undefined;
  const owner = collectionOf(context, collection).owner ?? collection;
  if (collectionOf(context, owner).kind !== "map") return undefined;
  if (source.kind === "for-each")
    return owner === collection ? { of: "map", owner, key: index, value: element } : undefined;
  const view = owner === collection ? "entries" : asMethodCall(collection)?.name;
  if (view !== "entries")
    return { of: "map", owner, ...(view === "keys" ? { key: element } : { value: element }) };
  if (!element || !ts.isArrayBindingPattern(element) || element.elements.length > 2) return undefined;
  const parts = element.elements.map((part) => (ts.isBindingElement(part) ? part : undefined));
  if (parts.some((part) => part?.initializer ?? part?.dotDotDotToken)) return undefined;
  return { of: "map", owner, key: parts[0]?.name, value: parts[1]?.name };
}
