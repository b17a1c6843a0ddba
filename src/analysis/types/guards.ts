import { ts } from "ts-morph";
import { findAll, firstFrom, isAccess, isFunctionBoundary, outermost, siblingsOf, unwrap } from "../syntax";
import { alwaysExits } from "../syntax/control-flow";
import { asBinary, isNull, isUndefined, negated } from "../syntax/expressions";

/** A test whose outcome is known at some place. */
export interface Fact {
  readonly test: ts.Expression;
  readonly holds: boolean;
}

const { AmpersandAmpersandToken, BarBarToken } = ts.SyntaxKind;

/** The tests that control has passed on its way to `node`, within its function and the arrows around it. */
export function factsAt(node: ts.Node): Fact[] {
  const facts: Fact[] = [];
  for (
    let inner = node;
    inner.parent && (!isFunctionBoundary(inner) || ts.isArrowFunction(inner));
    inner = inner.parent
  ) {
    facts.push(...guardsOf(inner).flatMap(partsOf));
  }
  return facts;
}

function guardsOf(node: ts.Node): Fact[] {
  const { parent } = node;
  if (ts.isIfStatement(parent))
    return node === parent.expression
      ? []
      : [{ test: parent.expression, holds: node === parent.thenStatement }];
  if (ts.isConditionalExpression(parent))
    return node === parent.condition ? [] : [{ test: parent.condition, holds: node === parent.whenTrue }];
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    const isGuarded = node === parent.right && (kind === AmpersandAmpersandToken || kind === BarBarToken);
    return isGuarded ? [{ test: parent.left, holds: kind === AmpersandAmpersandToken }] : [];
  }
  if (ts.isForStatement(parent) || ts.isWhileStatement(parent)) {
    const test = ts.isForStatement(parent) ? parent.condition : parent.expression;
    return test && node === parent.statement ? [{ test, holds: true }] : [];
  }
  const siblings = siblingsOf(node) ?? [];
  return siblings
    .slice(0, firstFrom(siblings, node.pos))
    .filter(ts.isIfStatement)
    .filter(({ thenStatement }) => alwaysExits(thenStatement))
    .map(({ expression }) => ({ test: expression, holds: false }));
}

function partsOf({ test, holds }: Fact): Fact[] {
  const operand = negated(test);
  if (operand) return partsOf({ test: operand, holds: !holds });
  const both = asBinary(test, holds ? AmpersandAmpersandToken : BarBarToken);
  return both
    ? [both.left, both.right].flatMap((part) => partsOf({ test: part, holds }))
    : [{ test: unwrap(test), holds }];
}

/** The values that this code is ready to find missing. */
export function absenceTestsIn(code: ts.Node): ts.Expression[] {
  const isValue = (node: ts.Node): node is ts.Expression => ts.isIdentifier(node) || isAccess(node);
  return findAll(code, isValue).filter((value) => {
    const node = outermost(value);
    const { parent } = node;
    if (node === code || ts.isIfStatement(parent) || ts.isTypeOfExpression(parent)) return true;
    if (isAccess(parent)) return parent.expression === node && !!parent.questionDotToken;
    if (ts.isConditionalExpression(parent)) return parent.condition === node;
    if (!ts.isBinaryExpression(parent)) return ts.isExpression(parent) && !!negated(parent);
    const operator = ts.tokenToString(parent.operatorToken.kind) ?? "";
    return /^[=!]==?$/.test(operator)
      ? [parent.left, parent.right].some((side) => isNull(side) || isUndefined(side))
      : /^(&&|\|\||\?\?|instanceof)$/.test(operator) && parent.left === node;
  });
}
