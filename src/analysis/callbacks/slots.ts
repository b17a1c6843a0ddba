import { ts } from "ts-morph";
import { jumpTarget } from "../syntax/control-flow";
import { booleanOf, isUndefined } from "../syntax/expressions";
import { identifiersNamed, isVar } from "../names/scope";
import { contains, isFunctionBoundary, isLoop, neighbour, siblingsOf, statementsOf, within } from "../syntax";

/** The answer that ends a stream: any falsy or truthy value, or exactly `false` or `true`. */
export type Signal = "falsy" | "truthy" | "false" | "true";

export interface Test {
  readonly signal: Signal;
  /** The `guard` of `if (guard && !visit(x))`. */
  readonly guard?: ts.Expression;
  readonly exit: ts.ReturnStatement | ts.BreakStatement;
  /** The statement before the test, which keeps the answer in a constant. */
  readonly kept?: ts.VariableStatement;
}

export type SlotRoot = ts.ExpressionStatement | ts.ReturnStatement | ts.ArrowFunction | ts.IfStatement;

/** The place of a call that statements could fill instead. */
export interface Slot {
  readonly root: SlotRoot;
  readonly awaited: boolean;
  /** It stands behind `&&`, `||` or `?`. */
  readonly branches: boolean;
  readonly test?: Test;
}

const { SyntaxKind } = ts;

export function withParentheses(node: ts.Node): ts.Node {
  return ts.isParenthesizedExpression(node.parent) ? withParentheses(node.parent) : node;
}

export function slotOf(call: ts.CallExpression): Slot | undefined {
  const bare = withParentheses(call);
  const awaited = ts.isAwaitExpression(bare.parent);
  const value = awaited ? withParentheses(bare.parent) : bare;
  const tested = testOf(value) ?? laterTestOf(value);
  if (tested) return { ...tested, awaited, branches: false };
  let node = value;
  while (passesOn(node)) node = withParentheses(node.parent);
  const root = node.parent;
  const isRoot =
    ts.isExpressionStatement(root) ||
    ts.isReturnStatement(root) ||
    (ts.isArrowFunction(root) && root.body === node);
  return isRoot ? { root, awaited, branches: node !== value } : undefined;
}

function passesOn(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  return isRightOf(node, SyntaxKind.AmpersandAmpersandToken) || isRightOf(node, SyntaxKind.BarBarToken);
}

function isRightOf(node: ts.Node, operator: ts.SyntaxKind): boolean {
  const { parent } = node;
  return ts.isBinaryExpression(parent) && parent.right === node && parent.operatorToken.kind === operator;
}

function signalOf(value: ts.Node): Signal {
  const { parent } = value;
  if (ts.isPrefixUnaryExpression(parent) && parent.operator === SyntaxKind.ExclamationToken) return "falsy";
  if (!ts.isBinaryExpression(parent) || parent.operatorToken.kind !== SyntaxKind.EqualsEqualsEqualsToken)
    return "truthy";
  const other = booleanOf(parent.left === value ? parent.right : parent.left);
  return other === undefined ? "truthy" : `${other}`;
}

function testOf(value: ts.Node): { root: ts.IfStatement; test: Test } | undefined {
  const signal = signalOf(value);
  const comparison = signal === "truthy" ? value : withParentheses(value.parent);
  const isGuarded = isRightOf(comparison, SyntaxKind.AmpersandAmpersandToken);
  const guard = isGuarded ? (comparison.parent as ts.BinaryExpression).left : undefined;
  const root = (isGuarded ? withParentheses(comparison.parent) : comparison).parent;
  if (!ts.isIfStatement(root) || root.elseStatement) return undefined;
  const [exit, more] = statementsOf(root.thenStatement);
  if (!exit || more || !(ts.isReturnStatement(exit) || ts.isBreakStatement(exit))) return undefined;
  return { root, test: { signal, guard, exit } };
}

/** `const goOn = visit(x); if (!goOn) return;` */
function laterTestOf({ parent }: ts.Node): ReturnType<typeof testOf> {
  const kept = ts.isVariableDeclaration(parent) && !isVar(parent) ? parent.parent.parent : undefined;
  if (!kept || !ts.isVariableStatement(kept) || kept.declarationList.declarations.length > 1)
    return undefined;
  const name = (parent as ts.VariableDeclaration).name.getText();
  const [, use, more] = within(identifiersNamed(kept.getSourceFile(), name), kept.parent);
  const tested = use && !more ? testOf(withParentheses(use)) : undefined;
  const isNext = tested && !tested.test.guard && tested.root === neighbour(kept, 1);
  return isNext ? { ...tested, test: { ...tested.test, kept } } : undefined;
}

export function stopsOn(signal: Signal, answer: unknown): boolean {
  if (signal === "falsy") return !answer;
  return signal === "truthy" ? Boolean(answer) : answer === (signal === "true");
}

/** What a function gives back when it returns only to say whether it was stopped. */
export interface Result {
  readonly value: boolean | undefined;
}

export function resultOf({ expression }: ts.ReturnStatement): Result | undefined {
  if (!expression || isUndefined(expression)) return { value: undefined };
  const value = booleanOf(expression);
  return value === undefined ? undefined : { value };
}

/** The function's result, if returning it is all that is left to do after `statement`. */
export function resultAfter(statement: ts.Node): Result | undefined {
  const next = neighbour(statement, 1);
  if (next && ts.isReturnStatement(next)) return resultOf(next);
  if (next) return ts.isBreakStatement(next) ? resultAfter(jumpTarget(next)) : undefined;
  const { parent } = statement;
  if (isFunctionBoundary(parent)) return { value: undefined };
  return isLoop(parent) || ts.isCaseOrDefaultClause(parent) ? undefined : resultAfter(parent);
}

/** A jump to the end of the function would change nothing here. */
export function isLast(statement: ts.Node): boolean {
  const { parent } = statement;
  if (isFunctionBoundary(parent)) return true;
  const isPassed = ts.isIfStatement(parent) || (ts.isBlock(parent) && parent.statements.at(-1) === statement);
  return isPassed && isLast(parent);
}

/** After `node`, the same call of its function may reach one of `others`, or `node` again. */
export function leadsTo(node: ts.Node, others: readonly ts.Node[]): boolean {
  if (isFunctionBoundary(node) || ts.isReturnStatement(node)) return false;
  const later = siblingsOf(node)?.filter(({ pos }) => pos > node.pos) ?? [];
  for (const next of later) {
    if (others.some((other) => contains(next, other))) return true;
    if (ts.isBreakStatement(next)) return leadsTo(jumpTarget(next), others);
    if (ts.isReturnStatement(next) || ts.isThrowStatement(next)) return false;
  }
  return isLoop(node.parent) || leadsTo(node.parent, others);
}
