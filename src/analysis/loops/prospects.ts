import { ts } from "ts-morph";
import { memoize } from "../context";
import { isFunctionBoundary, neighbour, siblingsOf, walk } from "../syntax";
import {
  asMethodCall,
  isAssignment,
  isIncrementOrDecrement,
  type MethodCall,
  rootOf,
} from "../syntax/expressions";
import { mayBeDerived } from "./derived";
import { effectOf, isForEachCall, statementOf } from "./loop-nodes";
import type { LoopNode } from "./model";

const STORES = new Set(["push", "unshift", "add", "set"]);

const namesDeclaredIn = memoize(
  (statements: readonly ts.Statement[]) =>
    new Set(
      statements
        .filter(ts.isVariableStatement)
        .flatMap(({ declarationList }) => declarationList.declarations.map(({ name }) => name.getText())),
    ),
);

/**
 * From syntax alone: the loop may search, fill, join, append a list, or build a variable that was made for it.
 * Any other loop is at most a hint, so a run that wants no hints need not resolve a name in it.
 */
export function mayStandForAlgorithm(loop: LoopNode): boolean {
  if (mayBeDerived(loop)) return true;
  const statement = statementOf(loop);
  const declared = namesDeclaredIn(siblingsOf(statement) ?? []);
  const reset = effectOf(neighbour(statement, -1));
  const isMadeForLoop = (target: ts.Expression): boolean => {
    const name = rootOf(target).getText();
    const emptied = reset && isAssignment(reset) ? reset.left.getText() : undefined;
    return declared.has(name) || emptied === name || emptied === target.getText();
  };
  const isCounted = ts.isForStatement(loop) || ts.isWhileStatement(loop);
  const isPromising = (node: ts.Node): boolean => {
    if (ts.isReturnStatement(node) || ts.isThrowStatement(node) || ts.isBreakStatement(node)) return true;
    if (ts.isContinueStatement(node)) return node.label !== undefined;
    if (isIncrementOrDecrement(node)) return isMadeForLoop(node.operand);
    if (isAssignment(node)) {
      const joins = node.operatorToken.kind === ts.SyntaxKind.PlusEqualsToken;
      return joins || isMadeForLoop(node.left) || (isCounted && ts.isElementAccessExpression(node.left));
    }
    const call = ts.isCallExpression(node) ? asMethodCall(node) : undefined;
    return !!call && STORES.has(call.name) && (isMadeForLoop(call.receiver) || appendsElement(loop, call));
  };
  let found = false;
  walk(ts.isCallExpression(loop) ? loop : loop.statement, (node) => {
    found ||= isPromising(node);
    return found || (isFunctionBoundary(node) && !isForEachCall(node.parent)) ? "skip" : undefined;
  });
  return found;
}

/** The whole body is one `push` of a name, or of `items[i]`. */
function appendsElement(loop: LoopNode, { call, name, args: [value] }: MethodCall): boolean {
  const statement = ts.isExpressionStatement(call.parent) ? call.parent : call;
  const body =
    ts.isBlock(statement.parent) && statement.parent.statements.length === 1 ? statement.parent : statement;
  const isWholeBody = body.parent === loop || body.parent.parent === loop;
  return (
    name === "push" &&
    isWholeBody &&
    !!value &&
    (ts.isIdentifier(value) || ts.isElementAccessExpression(value))
  );
}

/** The use stores something in the collection that it names. */
export function isFilled({ parent }: ts.Identifier): boolean {
  return ts.isPropertyAccessExpression(parent) && STORES.has(parent.name.text);
}
