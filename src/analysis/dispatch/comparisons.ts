import { ts } from "ts-morph";
import { asBinary, isLiteral, isPath, rootOf, sameSyntax } from "../syntax/expressions";
import { skipParentheses } from "../syntax";

/** A literal, or a name that could be a constant's. */
export function looksConstant(expression: ts.Expression): boolean {
  return isLiteral(expression) || (isPath(expression) && ts.isIdentifier(rootOf(expression)));
}

interface Comparison {
  readonly test: ts.BinaryExpression;
  readonly key: ts.Expression;
  readonly label: ts.Expression;
}

function alternativesOf(condition: ts.Expression): ts.Expression[] {
  const either = asBinary(condition, ts.SyntaxKind.BarBarToken);
  return either ? [...alternativesOf(either.left), ...alternativesOf(either.right)] : [condition];
}

/** `key === a || b === key`; nothing if any part tests something else. */
export function comparisonsOf(condition: ts.Expression, key: ts.Expression): Comparison[] | undefined {
  const comparisons = alternativesOf(condition).map((alternative) => {
    const test = asBinary(
      alternative,
      ts.SyntaxKind.EqualsEqualsEqualsToken,
      ts.SyntaxKind.EqualsEqualsToken,
    );
    if (!test) return undefined;
    const [own, label] = sameSyntax(test.left, key) ? [test.left, test.right] : [test.right, test.left];
    return sameSyntax(own, key) && looksConstant(label) ? { test, key: own, label } : undefined;
  });
  return comparisons.every((comparison) => !!comparison) ? comparisons : undefined;
}

/** The side of the first comparison that is not the constant; where both could be, the one that the next repeats. */
export function keyOf(condition: ts.Expression, next: ts.Expression | undefined): ts.Expression | undefined {
  const [first = condition] = alternativesOf(condition);
  const test = asBinary(first, ts.SyntaxKind.EqualsEqualsEqualsToken, ts.SyntaxKind.EqualsEqualsToken);
  const key = [test?.left, test?.right].find(
    (side) => side && next && !isLiteral(side) && comparisonsOf(condition, side) && comparisonsOf(next, side),
  );
  return key && skipParentheses(key);
}
