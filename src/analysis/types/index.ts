import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { keyOf } from "../project/members";
import type { Access } from "../syntax";
import { isAlways, isAny } from "./compiler";
import { provenTypeOf } from "./proof";
import { usedAs } from "./uses";

export * from "./compiler";

const { TypeFlags } = ts;
export { provenTypeOf as typeOf };

/** The member that `owner.name` means. Unlike asking at the name, this does not work out the member's own type. */
export function memberOf(context: FileContext, access: Access): ts.Symbol | undefined {
  const { checker } = context;
  const key = ts.isPropertyAccessExpression(access) ? access.name : access.argumentExpression;
  if (ts.isPrivateIdentifier(key)) return checker.getSymbolAtLocation(key);
  const name = keyOf(access);
  const owner = checker.getApparentType(checker.getNonNullableType(provenTypeOf(context, access.expression)));
  return name === undefined ? undefined : checker.getPropertyOfType(owner, name);
}

/** By its type or, where it has none, by the methods that are called on it. */
export function isString(context: FileContext, node: ts.Node): boolean {
  const type = provenTypeOf(context, node);
  if (isAny(type)) return ts.isExpression(node) && usedAs(context, node) === "string";
  return isAlways(context, type, TypeFlags.StringLike);
}
