import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { inferredTypeOf, isAlways } from "./compiler";

export * from "./compiler";

const { TypeFlags } = ts;
export const typeOf = inferredTypeOf;

/** The member that `owner.name` means. Unlike asking at the name, this does not work out the member's own type. */
export function memberOf(context: FileContext, access: ts.PropertyAccessExpression): ts.Symbol | undefined {
  const { checker } = context;
  if (ts.isPrivateIdentifier(access.name)) return checker.getSymbolAtLocation(access.name);
  const owner = checker.getApparentType(checker.getNonNullableType(typeOf(context, access.expression)));
  return checker.getPropertyOfType(owner, access.name.text);
}

export function isString(context: FileContext, node: ts.Node): boolean {
  return isAlways(context, typeOf(context, node), TypeFlags.StringLike);
}
