import type { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { firstOverloadOf, topLevelStatementOf } from "../../../analysis/extraction/top-level";
import { declaredTypeOf } from "../../../analysis/inference/narrowing";
import type { Source } from "../../../analysis/loops/model";
import { isAny, isTypeChecked, typeOf } from "../../../analysis/types";
import { elementTypeOf } from "../../../analysis/types/collections";
import { unusedName } from "../../extraction/placing";
import { typeText } from "../../print/type-text";

/** A generator that a plan writes for the loop's walk. */
export interface NewGenerator {
  readonly name: string;
  /** The top-level statement that holds the loop. */
  readonly host: ts.Node;
  /** The type of the first node; none in unchecked code, or where it has no name at the top of the file. */
  readonly type?: string;
}

export function generatorFor(
  context: FileContext,
  { derivation, statement, element }: Source,
): NewGenerator | undefined {
  if (derivation?.kind !== "links" && derivation?.kind !== "frontier") return undefined;
  const host = firstOverloadOf(topLevelStatementOf(statement));
  const wishes =
    derivation.kind === "links"
      ? namesOfChain(derivation.next)
      : [derivation.order === "depth-first" ? "depthFirst" : "breadthFirst", "walk"];
  const first = (): ts.Type | undefined =>
    derivation.kind === "links"
      ? declaredTypeOf(context, element as ts.Identifier)
      : elementTypeOf(context, typeOf(context, derivation.list.name));
  const type = isTypeChecked(context) ? first() : undefined;
  const text = type && !isAny(type) ? typeText(context, type, context.file) : undefined;
  return { name: unusedName(context, wishes), host, type: text && !/\bthis\b/.test(text) ? text : undefined };
}

function namesOfChain(next: ts.Expression): string[] {
  const link = next.getText();
  if (/parent|owner/i.test(link)) return ["selfAndAncestors", "ancestry"];
  if (/sibling/i.test(link)) return ["selfAndSiblings", "siblingsFrom"];
  return /proto/i.test(link) ? ["prototypeChain"] : ["chainFrom", "linksFrom"];
}
