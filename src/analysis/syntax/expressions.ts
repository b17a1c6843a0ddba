import { ts } from "ts-morph";
import { isAccess, unwrap } from ".";

export interface MethodCall {
  readonly call: ts.CallExpression;
  readonly receiver: ts.Expression;
  readonly name: string;
  readonly args: readonly ts.Expression[];
}

/** `receiver.name(args)`, with no optional chaining. */
export function asMethodCall(expression: ts.Expression): MethodCall | undefined {
  const call = unwrap(expression);
  if (!ts.isCallExpression(call) || ts.isOptionalChain(call)) return undefined;
  const callee = call.expression;
  if (!ts.isPropertyAccessExpression(callee)) return undefined;
  return { call, receiver: callee.expression, name: callee.name.text, args: call.arguments };
}

export function asBinary(
  expression: ts.Expression,
  ...operators: ts.SyntaxKind[]
): ts.BinaryExpression | undefined {
  const node = unwrap(expression);
  return ts.isBinaryExpression(node) && operators.includes(node.operatorToken.kind) ? node : undefined;
}

export function isAssignment(node: ts.Node): node is ts.AssignmentExpression<ts.AssignmentOperatorToken> {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function isIncrementOrDecrement(
  node: ts.Node,
): node is ts.PrefixUnaryExpression | ts.PostfixUnaryExpression {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return false;
  return node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
}

/** The operand of `!operand`. */
export function negated(expression: ts.Expression): ts.Expression | undefined {
  const node = unwrap(expression);
  return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken
    ? node.operand
    : undefined;
}

export function numberOf(expression: ts.Expression): number | undefined {
  const node = unwrap(expression);
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (!ts.isPrefixUnaryExpression(node) || node.operator !== ts.SyntaxKind.MinusToken) return undefined;
  return ts.isNumericLiteral(node.operand) ? -Number(node.operand.text) : undefined;
}

export function booleanOf(expression: ts.Expression): boolean | undefined {
  const { kind } = unwrap(expression);
  if (kind === ts.SyntaxKind.TrueKeyword) return true;
  return kind === ts.SyntaxKind.FalseKeyword ? false : undefined;
}

export function isNamed(expression: ts.Expression, name: string): boolean {
  const node = unwrap(expression);
  return ts.isIdentifier(node) && node.text === name;
}

export function isUndefined(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  return isNamed(node, "undefined") || (ts.isVoidExpression(node) && ts.isNumericLiteral(node.expression));
}

export function isNull(expression: ts.Expression): boolean {
  return unwrap(expression).kind === ts.SyntaxKind.NullKeyword;
}

/** A primitive that is the same wherever and whenever it is evaluated. */
export function isLiteral(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken)
    return isLiteral(node.operand);
  return (
    ts.isStringLiteralLike(node) ||
    ts.isNumericLiteral(node) ||
    ts.isBigIntLiteral(node) ||
    booleanOf(node) !== undefined ||
    isNull(node) ||
    isUndefined(node) ||
    isNamed(node, "Infinity")
  );
}

/** The collection in `collection.length`. */
export function lengthOwner(expression: ts.Expression): ts.Expression | undefined {
  const node = unwrap(expression);
  const isLength =
    ts.isPropertyAccessExpression(node) && node.name.text === "length" && !ts.isOptionalChain(node);
  return isLength ? node.expression : undefined;
}

/** The `a` of `a.b[c].d`. */
export function rootOf(expression: ts.Expression): ts.Expression {
  const node = unwrap(expression);
  return isAccess(node) ? rootOf(node.expression) : node;
}

/** A name, `this`, or members of one picked by names and literals: it calls nothing. */
export function isPath(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isPropertyAccessExpression(node)) return isPath(node.expression);
  if (ts.isElementAccessExpression(node)) {
    return isPath(node.expression) && (isLiteral(node.argumentExpression) || isPath(node.argumentExpression));
  }
  return ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword;
}

export function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  ts.forEachChild(node, (child) => void children.push(child));
  return children;
}

/** Spelled alike, apart from layout and wrappers. Names are not resolved. */
export function sameSyntax(left: ts.Node, right: ts.Node): boolean {
  const a = ts.isExpression(left) ? unwrap(left) : left;
  const b = ts.isExpression(right) ? unwrap(right) : right;
  if (a.kind !== b.kind) return false;
  if (ts.isPrefixUnaryExpression(a) || ts.isPostfixUnaryExpression(a)) {
    if (a.operator !== (b as typeof a).operator) return false;
  }
  const [ours, theirs] = [childrenOf(a), childrenOf(b)];
  if (ours.length !== theirs.length) return false;
  if (ours.length === 0) return a.getText() === b.getText();
  return ours.every((child, index) => sameSyntax(child, theirs[index] ?? child));
}
