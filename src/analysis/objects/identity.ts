import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { accessorsOf } from "../effects/methods";
import { keyOf } from "../project/members";
import { isAccess, unwrap } from "../syntax";
import { isPrimitive, mayBe, memberOf, typeOf } from "../types";

/** The part of an expression that may give another object or symbol each time that it is worked out. */
export function newIdentityIn(context: FileContext, expression: ts.Expression): ts.Expression | undefined {
  const node = unwrap(expression);
  const type = typeOf(context, node);
  if (isPrimitive(context, type) && !mayBe(context, type, ts.TypeFlags.ESSymbolLike)) return undefined;
  if (ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword) return undefined;
  const among = (...parts: ts.Expression[]): ts.Expression | undefined =>
    parts.map((part) => newIdentityIn(context, part)).find(Boolean);
  if (ts.isConditionalExpression(node)) return among(node.whenTrue, node.whenFalse);
  if (ts.isBinaryExpression(node)) return among(node.left, node.right);
  if (!isAccess(node)) return node;
  const owner = typeOf(context, node.expression);
  const name = keyOf(node);
  const names = name === undefined ? owner.getProperties().map((property) => property.name) : [name];
  const isGetter =
    (memberOf(context, node)?.flags ?? 0) & ts.SymbolFlags.GetAccessor ||
    names.some((each) => accessorsOf(context, owner, each).length > 0);
  return isGetter ? node : among(node.expression);
}
