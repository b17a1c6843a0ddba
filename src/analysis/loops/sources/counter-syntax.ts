import { ts } from "ts-morph";
import { asBinary, isIncrementOrDecrement, isNamed, numberOf } from "../../syntax/expressions";
import { statementsOf, unwrap } from "../../syntax";

const { SyntaxKind } = ts;

export interface Move {
  readonly name: ts.Identifier;
  readonly step: 1 | -1;
}

export interface Comparison {
  /** What the index is compared with, the index standing on the left; none for `while (i--)`. */
  readonly limit?: ts.Expression;
  readonly comparison: string;
}

const MIRRORED: Readonly<Record<string, string>> = {
  "<": ">",
  ">": "<",
  "<=": ">=",
  ">=": "<=",
  "!==": "!==",
  "!=": "!=",
};

export function moveOf(expression: ts.Expression): Move | undefined {
  const node = unwrap(expression);
  if (isIncrementOrDecrement(node)) {
    return ts.isIdentifier(node.operand)
      ? { name: node.operand, step: node.operator === SyntaxKind.PlusPlusToken ? 1 : -1 }
      : undefined;
  }
  if (!ts.isBinaryExpression(node) || !ts.isIdentifier(node.left)) return undefined;
  const long =
    node.operatorToken.kind === SyntaxKind.EqualsToken
      ? asBinary(node.right, SyntaxKind.PlusToken, SyntaxKind.MinusToken)
      : undefined;
  const sum =
    long && isNamed(long.left, node.left.text)
      ? long
      : asBinary(node, SyntaxKind.PlusEqualsToken, SyntaxKind.MinusEqualsToken);
  if (!sum || numberOf(sum.right) !== 1) return undefined;
  return { name: node.left, step: sum.operatorToken.getText().startsWith("+") ? 1 : -1 };
}

export function comparisonOf(test: ts.Expression, name: string): Comparison | undefined {
  if (!ts.isBinaryExpression(test)) return undefined;
  const operator = test.operatorToken.getText();
  const mirrored = MIRRORED[operator];
  if (!mirrored) return undefined;
  if (isNamed(test.left, name)) return { limit: test.right, comparison: operator };
  return isNamed(test.right, name) ? { limit: test.left, comparison: mirrored } : undefined;
}

/** `++i < n`, `i--`, `i-- > 0` or `--i >= 0`. */
export function stepInTest(test: ts.Expression): (Comparison & { stepper: ts.Expression }) | undefined {
  const upward = asBinary(test, SyntaxKind.LessThanToken);
  const left = upward && unwrap(upward.left);
  if (upward && left && ts.isPrefixUnaryExpression(left) && left.operator === SyntaxKind.PlusPlusToken)
    return { stepper: left, limit: upward.right, comparison: "<" };
  const downward = asBinary(test, SyntaxKind.GreaterThanToken, SyntaxKind.GreaterThanEqualsToken);
  const stepper = downward && numberOf(downward.right) === 0 ? unwrap(downward.left) : test;
  if (!isIncrementOrDecrement(stepper) || stepper.operator !== SyntaxKind.MinusMinusToken) return undefined;
  const isInclusive = downward?.operatorToken.kind === SyntaxKind.GreaterThanEqualsToken;
  return ts.isPrefixUnaryExpression(stepper) === isInclusive ? { stepper, comparison: ">=" } : undefined;
}

/** The `i++` of a body that starts with `const item = items[i++];`, where `test` bounds `i`. */
export function stepInRead(
  { statement }: ts.IterationStatement,
  test: ts.Expression,
): ts.Expression | undefined {
  const [first] = statementsOf(statement);
  const [only, more] = first && ts.isVariableStatement(first) ? first.declarationList.declarations : [];
  const read = only?.initializer && !more ? unwrap(only.initializer) : undefined;
  const key = read && ts.isElementAccessExpression(read) ? read.argumentExpression : undefined;
  return key && ts.isPostfixUnaryExpression(key) && comparisonOf(test, key.operand.getText())
    ? key
    : undefined;
}
