import type { ts } from "ts-morph";
import type { Concern } from "../concern";
import type { FileContext } from "../context";
import { subclassConcern } from "../objects/subclasses";
import { type CollectionKind, collectionOf } from "../types/collections";

const BASES: Partial<Record<CollectionKind, "Array" | "Set" | "Map">> = {
  array: "Array",
  set: "Set",
  map: "Map",
};

/** In a subclass, for-of and the methods that it replaces need not visit the same elements. */
export function overriddenWalkConcern(
  context: FileContext,
  collection: ts.Expression,
  ...methods: string[]
): Concern | undefined {
  const base = BASES[collectionOf(context, collection).kind];
  return (
    base &&
    subclassConcern(context, collection, base, ...methods, "[Symbol.iterator]", "entries", "keys", "values")
  );
}
