import { ts } from "ts-morph";
import { calleeOf } from "../effects/callees";
import type { FileContext } from "../context";
import { isInFile } from "../project/files";
import { asBinary, asMethodCall, negated, numberOf } from "../syntax/expressions";
import { fixedValueOf } from "../names/scope";
import { isLambda, unwrap } from "../syntax";

const { SyntaxKind } = ts;

/** Names under which a generator of fractions, such as a seeded one, is usually passed around. */
const GENERATOR_NAMES = /^_?(random|rand|rnd|rng|prng|(seeded|next|get)Random|(next|random)(Float|Double))$/i;

/** Without one of these words a file has no shuffle. */
export const RANDOM_WORDS = /rand|rnd|rng|next(Float|Double)/i;

/** A call that gives a random fraction, such as `Math.random()`. */
export function isDraw(node: ts.Node): node is ts.CallExpression {
  if (!ts.isCallExpression(node) || node.arguments.length > 0) return false;
  const callee = node.expression;
  return GENERATOR_NAMES.test((ts.isPropertyAccessExpression(callee) ? callee.name : callee).getText());
}

export function isStandardDraw(draw: ts.CallExpression): boolean {
  return draw.expression.getText() === "Math.random";
}

/** The one expression that a function returns. */
export function resultOf(fn: ts.Node): ts.Expression | undefined {
  const { body } = fn as ts.FunctionLikeDeclaration;
  if (!body || !ts.isBlock(body)) return body;
  const [only, second] = body.statements;
  return only && !second && ts.isReturnStatement(only) ? only.expression : undefined;
}

/** The function of this file that an expression is or names. */
export function functionOf(
  context: FileContext,
  expression: ts.Expression,
): ts.SignatureDeclaration | undefined {
  const node = unwrap(expression);
  if (isLambda(node)) return node;
  const { bodies, unread } = calleeOf(context, node);
  const [body, other] = bodies;
  return body && !other && !unread && ts.isFunctionLike(body) && isInFile(context, body) ? body : undefined;
}

const ROUNDINGS: Readonly<Record<string, (value: number) => number>> = {
  floor: Math.floor,
  ceil: Math.ceil,
  round: Math.round,
  trunc: Math.trunc,
  sign: Math.sign,
};

const OPERATIONS = new Map<ts.SyntaxKind, (a: number, b: number) => number>([
  [SyntaxKind.PlusToken, (a, b) => a + b],
  [SyntaxKind.MinusToken, (a, b) => a - b],
  [SyntaxKind.AsteriskToken, (a, b) => a * b],
  [SyntaxKind.SlashToken, (a, b) => a / b],
  [SyntaxKind.PercentToken, (a, b) => a % b],
  [SyntaxKind.BarToken, (a, b) => a | b],
  [SyntaxKind.GreaterThanGreaterThanToken, (a, b) => a >> b],
  [SyntaxKind.GreaterThanGreaterThanGreaterThanToken, (a, b) => a >>> b],
  [SyntaxKind.LessThanToken, (a, b) => Number(a < b)],
  [SyntaxKind.LessThanEqualsToken, (a, b) => Number(a <= b)],
  [SyntaxKind.GreaterThanToken, (a, b) => Number(a > b)],
  [SyntaxKind.GreaterThanEqualsToken, (a, b) => Number(a >= b)],
]);

/** Gives the value of a draw or another leaf; nothing for what it does not know. */
export type Leaves = (node: ts.Expression) => number | undefined;

const MAX_DEPTH = 16;

/**
 * Works out arithmetic over `leaves`, through constants and one-line helpers of this file; NaN for anything else.
 * It reads the syntax tree, and runs none of the user's code.
 */
export function arithmetic(
  context: FileContext,
  expression: ts.Expression,
  leaves: Leaves,
  depth = 0,
): number {
  const node = unwrap(expression);
  const known = numberOf(node) ?? leaves(node);
  if (known !== undefined || depth > MAX_DEPTH) return known ?? NaN;
  const of = (inner: ts.Expression | undefined): number =>
    inner ? arithmetic(context, inner, leaves, depth + 1) : NaN;
  const strictly = (values: readonly number[], result: number): number =>
    values.some(Number.isNaN) ? NaN : result;
  if (ts.isIdentifier(node)) return of(fixedValueOf(context, node));
  if (ts.isConditionalExpression(node)) {
    const [test, yes, no] = [of(node.condition), of(node.whenTrue), of(node.whenFalse)];
    return strictly([test, yes, no], test ? yes : no);
  }
  if (ts.isPrefixUnaryExpression(node)) {
    const value = of(node.operand);
    if (node.operator === SyntaxKind.TildeToken) return strictly([value], ~value);
    if (negated(node)) return strictly([value], Number(!value));
    return node.operator === SyntaxKind.MinusToken
      ? -value
      : node.operator === SyntaxKind.PlusToken
        ? value
        : NaN;
  }
  const binary = asBinary(node, ...OPERATIONS.keys());
  if (binary) {
    const [left, right] = [of(binary.left), of(binary.right)];
    return strictly([left, right], OPERATIONS.get(binary.operatorToken.kind)?.(left, right) ?? NaN);
  }
  if (!ts.isCallExpression(node)) return NaN;
  const method = asMethodCall(node);
  if (method?.receiver.getText() === "Math")
    return Object.hasOwn(ROUNDINGS, method.name)
      ? (ROUNDINGS[method.name]?.(of(node.arguments[0])) ?? NaN)
      : NaN;
  const helper = functionOf(context, node.expression);
  const result = helper && resultOf(helper);
  if (!result) return NaN;
  const values = new Map(
    helper.parameters.map(({ name, initializer }, index) => [
      name.getText(),
      of(node.arguments[index] ?? initializer),
    ]),
  );
  const inner: Leaves = (leaf) =>
    ts.isIdentifier(leaf) ? values.get(leaf.text) : isDraw(leaf) ? leaves(leaf) : undefined;
  return arithmetic(context, result, inner, depth + 1);
}

/** The first draw that an expression's arithmetic reaches, if the whole of it can be worked out. */
export function drawIn(
  context: FileContext,
  expression: ts.Expression,
  leaves: Leaves = () => undefined,
): ts.CallExpression | undefined {
  const draws: ts.CallExpression[] = [];
  const value = arithmetic(context, expression, (node) =>
    isDraw(node) ? draws.push(node) / 7 : leaves(node),
  );
  return Number.isNaN(value) ? undefined : draws[0];
}
