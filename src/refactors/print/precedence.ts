import { ts } from "ts-morph";
import { skipParentheses } from "../../analysis/syntax";
import type { Edit } from "../../data/finding";
import { copy } from "./code";

/** How tightly an expression binds. `??` may not mix with `||` or `&&`, so it sits below both. */
export const BINDS = {
  comma: 0,
  assignment: 1,
  conditional: 2,
  coalesce: 3,
  or: 4,
  and: 5,
  bitwise: 6,
  equality: 7,
  relation: 8,
  shift: 9,
  sum: 10,
  product: 11,
  power: 12,
  unary: 13,
  member: 14,
} as const;

/** Printed code that knows when it needs parentheses. */
export interface Expr {
  readonly text: string;
  readonly binds: number;
  /** The same with a line for each operand, for where `text` is too long. */
  readonly broken?: string;
}

const OPERATORS: readonly (readonly [number, string])[] = [
  [BINDS.comma, ","],
  [BINDS.coalesce, "??"],
  [BINDS.or, "||"],
  [BINDS.and, "&&"],
  [BINDS.bitwise, "| ^ &"],
  [BINDS.equality, "== != === !=="],
  [BINDS.relation, "< > <= >= in instanceof"],
  [BINDS.shift, "<< >> >>>"],
  [BINDS.sum, "+ -"],
  [BINDS.product, "* / %"],
  [BINDS.power, "**"],
];

export function bindingOfOperator(operator: string): number {
  return OPERATORS.find(([, names]) => names.split(" ").includes(operator))?.[0] ?? BINDS.assignment;
}

export function bindingOf(node: ts.Expression): number {
  if (ts.isBinaryExpression(node)) return bindingOfOperator(node.operatorToken.getText());
  if (ts.isConditionalExpression(node)) return BINDS.conditional;
  if (ts.isArrowFunction(node) || ts.isYieldExpression(node) || ts.isSpreadElement(node))
    return BINDS.assignment;
  if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node)) return BINDS.relation;
  const isLoose =
    ts.isOptionalChain(node) || ts.isNumericLiteral(node) || (ts.isNewExpression(node) && !node.arguments);
  return ts.isLeftHandSideExpression(node) && !isLoose ? BINDS.member : BINDS.unary;
}

export function expr(text: string, binds: number = BINDS.member): Expr {
  return { text, binds };
}

/** The user's expression without its outer parentheses. */
export function copyExpr(node: ts.Expression, edits: readonly Edit[] = []): Expr {
  const inner = skipParentheses(node);
  const text = copy(inner, edits).replace(/^(\/\*\*.*?\*\/)\s*\n\s*/, "$1 ");
  // A line break inside a leading JSDoc cast would end a `return`, so such code always gets parentheses.
  return { text, binds: /^\/\*(?:(?!\*\/).)*\n/.test(text) ? BINDS.comma : bindingOf(inner) };
}

/** The text for a place that needs at least `binds`. */
export function operand({ text, binds }: Expr, needs: number = BINDS.assignment): string {
  return binds >= needs ? text : `(${text})`;
}

/** The text for the body of an arrow function, where `{` would open a block. */
export function arrowBody(body: Expr): string {
  return body.text.startsWith("{") ? `(${body.text})` : operand(body);
}

export function binary(left: Expr, operator: string, right: Expr): Expr {
  const binds = bindingOfOperator(operator);
  const isAssociative = operator === "&&" || operator === "||";
  const [leftNeeds, rightNeeds] =
    operator === "??" || binds === BINDS.bitwise
      ? [BINDS.equality, BINDS.equality]
      : operator === "**"
        ? [BINDS.member, binds]
        : [binds, isAssociative ? binds : binds + 1];
  return expr(`${operand(left, leftNeeds)} ${operator} ${operand(right, rightNeeds)}`, binds);
}

export function not(value: Expr): Expr {
  return expr(`!${operand(value, BINDS.unary)}`, BINDS.unary);
}

export function conditional(test: Expr, whenTrue: Expr, whenFalse: Expr): Expr {
  const text = `${operand(test, BINDS.coalesce)} ? ${operand(whenTrue, BINDS.coalesce)} : ${operand(whenFalse)}`;
  return expr(text, BINDS.conditional);
}

const OPPOSITES: Readonly<Record<string, string>> = { "===": "!==", "!==": "===", "==": "!=", "!=": "==" };

/** True exactly when `condition` is falsy. `<` is not turned into `>=`, because NaN fails both. */
export function negate(condition: ts.Expression, edits: readonly Edit[] = []): Expr {
  const node = skipParentheses(condition);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken) {
    return copyExpr(node.operand, edits);
  }
  if (!ts.isBinaryExpression(node)) return not(copyExpr(node, edits));
  const token = node.operatorToken;
  const operator = token.getText();
  const opposite = OPPOSITES[operator];
  if (opposite)
    return copyExpr(node, [...edits, { start: token.getStart(), end: token.end, text: opposite }]);
  if (operator === "||" || operator === "&&") {
    const [left, right] = [negate(node.left, edits), negate(node.right, edits)];
    const isSimpler = operator === "||" || ![left, right].some(({ text }) => text.startsWith("!"));
    if (isSimpler) return binary(left, operator === "||" ? "&&" : "||", right);
  }
  return not(copyExpr(node, edits));
}

/** The condition, or its opposite if `isNegated`, is written with no `!` in front. */
export function negatesPlainly(condition: ts.Expression, isNegated: boolean): boolean {
  return !(isNegated ? negate(condition) : copyExpr(condition)).text.startsWith("!");
}

/** How tightly an expression must bind to stand where `node` does. */
export function bindingAt(node: ts.Node): number {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    const binds = bindingOf(parent);
    return binds === BINDS.power ? BINDS.member : parent.left === node ? binds : binds + 1;
  }
  const isOperand =
    ts.isExpression(parent) &&
    "expression" in parent &&
    parent.expression === node &&
    !ts.isParenthesizedExpression(parent);
  return isOperand || ts.isPrefixUnaryExpression(parent) ? BINDS.member : BINDS.coalesce;
}
