import type { ts } from "ts-morph";
import { caveat, type Concern } from "../concern";
import type { FileContext } from "../context";
import { constantValueOf } from "../names/scope";
import { instanceTypeOf, subclassesOfGlobal } from "../project/classes";
import { keyOf } from "../project/members";
import { quoted } from "../syntax";
import { typeOf } from "../types";
import { typesOverlap } from "../types/overlap";
import { makesFreshObject } from "./freshness";

/**
 * A value that is declared as a standard collection may be of one of the project's subclasses.
 * With `methods`, only a subclass that overrides one of them counts.
 */
export function subclassConcern(
  context: FileContext,
  value: ts.Expression,
  base: "Array" | "Set" | "Map",
  ...methods: string[]
): Concern | undefined {
  const heirs = subclassesOfGlobal(context, base).filter(
    ({ members }) => methods.length === 0 || members.some((member) => methods.includes(keyOf(member) ?? "")),
  );
  if (heirs.length === 0 || makesFreshObject(context, constantValueOf(context, value) ?? value))
    return undefined;
  const heir = heirs.find(
    (each) =>
      each.typeParameters ?? typesOverlap(context, instanceTypeOf(context, each), typeOf(context, value)),
  );
  const name = heir?.name ? `subclass ${quoted(heir.name)}` : "subclass";
  return (
    heir &&
    caveat(`this assumes that ${quoted(value)} is a plain ${base}, and not of the project's ${name}`, value)
  );
}
