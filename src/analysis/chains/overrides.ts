import type { ts } from "ts-morph";
import { type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { isSameObject } from "../objects/aliasing";
import { subclassConcern } from "../objects/subclasses";
import { writesNamed } from "../project/members";
import { isAccess, quoted } from "../syntax";
import { type CollectionKind, collectionOf } from "../types/collections";

export const BASES: Partial<Record<CollectionKind, "Array" | "Set" | "Map">> = {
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
  const replaced = methods.find((method) =>
    writesNamed(context, method).some(
      ({ node }) => isAccess(node) && isSameObject(context, node.expression, collection),
    ),
  );
  if (replaced) return obstacle(`${quoted(collection)} is given its own \`${replaced}\``, collection);
  const base = BASES[collectionOf(context, collection).kind];
  return (
    base &&
    subclassConcern(context, collection, base, ...methods, "[Symbol.iterator]", "entries", "keys", "values")
  );
}
