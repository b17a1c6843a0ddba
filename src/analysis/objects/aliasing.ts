import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { CHAINING_METHODS } from "../effects/built-ins";
import { constantValueOf, originOf, sameExpression } from "../names/scope";
import { lineageOf } from "../project/classes";
import { isAccess, unwrap } from "../syntax";
import { asMethodCall } from "../syntax/expressions";
import { typeOf } from "../types";
import { typesOverlap } from "../types/overlap";
import { isUnshared } from "./freshness";

const MAX_HOPS = 8;

/** The expression, and what it stands for through constants, `??` and `?:`. */
export function spellingsOf(
  context: FileContext,
  expression: ts.Expression,
  hops = MAX_HOPS,
): ts.Expression[] {
  const node = unwrap(expression);
  const call = asMethodCall(node);
  const inner = ts.isConditionalExpression(node)
    ? [node.whenTrue, node.whenFalse]
    : ts.isBinaryExpression(node)
      ? [node.left, node.right]
      : [call && CHAINING_METHODS.has(call.name) ? call.receiver : constantValueOf(context, node)];
  return [
    node,
    ...inner.flatMap((value) => (value && hops > 0 ? spellingsOf(context, value, hops - 1) : [])),
  ];
}

export function isSameObject(context: FileContext, a: ts.Expression, b: ts.Expression): boolean {
  const theirs = spellingsOf(context, b).filter(isName);
  return spellingsOf(context, a)
    .filter(isName)
    .some((ours) => theirs.some((other) => isSamePath(context, ours, other)));
}

function isSamePath(context: FileContext, a: ts.Expression, b: ts.Expression): boolean {
  if (a.getSourceFile() === b.getSourceFile() && sameExpression(context, a, b)) return true;
  const origin = originOf(context, a);
  if (origin) return origin === originOf(context, b);
  if (ts.isPropertyAccessExpression(a) && ts.isPropertyAccessExpression(b))
    return a.name.text === b.name.text && isSamePath(context, unwrap(a.expression), unwrap(b.expression));
  if (a.kind !== ts.SyntaxKind.ThisKeyword || b.kind !== a.kind) return false;
  const inherits = (heir: ts.Node, base: ts.Node): boolean =>
    lineageOf(context, typeOf(context, heir)).has(ts.findAncestor(base, ts.isClassLike) ?? base);
  return inherits(a, b) || inherits(b, a);
}

function isName(node: ts.Expression): boolean {
  return ts.isIdentifier(node) || isAccess(node) || node.kind === ts.SyntaxKind.ThisKeyword;
}

/** Two different expressions may be one object while `during` runs. */
export function mayAlias(context: FileContext, a: ts.Expression, b: ts.Expression, during: ts.Node): boolean {
  if (isUnshared(context, a, during) || isUnshared(context, b, during)) return false;
  return typesOverlap(context, typeOf(context, a), typeOf(context, b));
}

/** `a.b.c` gives `a.b` and `a`: whoever has one of them can reach it. */
export function ownersOf(expression: ts.Expression): ts.Expression[] {
  const node = unwrap(expression);
  const owner = isAccess(node) ? node.expression : asMethodCall(node)?.receiver;
  return owner ? [unwrap(owner), ...ownersOf(owner)] : [];
}

/** The objects that an argument hands over: itself, or what its literal holds. */
export function contentsOf(expression: ts.Expression): ts.Expression[] {
  const node = unwrap(expression);
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(contentsOf);
  if (!ts.isObjectLiteralExpression(node)) return [node];
  return node.properties.flatMap((property) => {
    if (ts.isShorthandPropertyAssignment(property)) return [property.name];
    if (ts.isSpreadAssignment(property)) return [property.expression];
    return ts.isPropertyAssignment(property) ? contentsOf(property.initializer) : [];
  });
}
