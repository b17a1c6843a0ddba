import { ts } from "ts-morph";
import type { Span } from "../../data/finding";
import { isLoop, nodesOfKind, unwrap } from "../syntax";
import type { LoopNode, Step } from "./model";

const { SyntaxKind } = ts;
const LOOP_KINDS = [
  SyntaxKind.ForStatement,
  SyntaxKind.ForOfStatement,
  SyntaxKind.ForInStatement,
  SyntaxKind.WhileStatement,
  SyntaxKind.DoStatement,
];

export type ForEachCall = ts.CallExpression & { readonly expression: ts.PropertyAccessExpression };

export function isForEachCall(node: ts.Node): node is ForEachCall {
  return (
    ts.isCallExpression(node) &&
    ts.isPropertyAccessExpression(node.expression) &&
    node.expression.name.text === "forEach"
  );
}

export function loopsIn(file: ts.SourceFile): LoopNode[] {
  const calls = nodesOfKind(file, SyntaxKind.CallExpression).filter(isForEachCall);
  return [
    ...LOOP_KINDS.flatMap((kind) => nodesOfKind<ts.IterationStatement>(file, kind)),
    ...calls.filter((call) => ts.isExpressionStatement(call.parent)),
  ];
}

/** The loop that a step is, looking through labels. */
export function asLoop(step: Step): LoopNode | undefined {
  if (ts.isLabeledStatement(step)) return asLoop(step.statement);
  if (isLoop(step)) return step;
  return ts.isExpressionStatement(step) && isForEachCall(step.expression) ? step.expression : undefined;
}

export function enclosingLoop(loop: ts.Node): LoopNode | undefined {
  const isOuter = (node: ts.Node): boolean =>
    isLoop(node) || (isForEachCall(node) && ts.isExpressionStatement(node.parent));
  return ts.findAncestor(loop.parent, isOuter) as LoopNode | undefined;
}

/** The loop with its labels, or the statement of a forEach call. */
export function statementOf(loop: LoopNode): ts.Statement {
  let statement = (ts.isCallExpression(loop) ? loop.parent : loop) as ts.Statement;
  while (ts.isLabeledStatement(statement.parent)) statement = statement.parent;
  return statement;
}

/** From the keyword to the closing parenthesis; for a call, up to the word `forEach`. */
export function headerOf(loop: LoopNode): Span {
  const start = loop.getStart();
  if (ts.isDoStatement(loop)) return { start, end: start + "do".length };
  if (!ts.isCallExpression(loop)) return { start, end: loop.statement.pos };
  const callee = loop.expression as ts.PropertyAccessExpression;
  const isOneLine = !loop.getSourceFile().text.slice(start, callee.end).includes("\n");
  return { start: isOneLine ? start : callee.name.getStart(), end: callee.end };
}

/** The expression that a step evaluates for its effect. */
export function effectOf(step: Step | undefined): ts.Expression | undefined {
  if (!step) return undefined;
  if (ts.isBlock(step)) return step.statements.length === 1 ? effectOf(step.statements[0]) : undefined;
  if (ts.isExpressionStatement(step)) return unwrap(step.expression);
  return ts.isExpression(step) ? unwrap(step) : undefined;
}
