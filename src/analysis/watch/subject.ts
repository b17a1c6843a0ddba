import { ts } from "ts-morph";
import { isForEachCall } from "../loops/loop-nodes";
import { findAll, isFunctionBoundary, isLambda, isLoop, outermost, unwrap } from "../syntax";
import { algorithmOf, takesCallback } from "../syntax/idioms";

/** A loop, or the last call of a chain. */
export type Watchable = ts.IterationStatement | ts.CallExpression;

/** A loop that starts on the offset's line, or else the innermost loop or chain around it, or one in its statement. */
export function watchableAt(file: ts.SourceFile, offset: number): Watchable | undefined {
  const lineOf = (position: number) => file.getLineAndCharacterOfPosition(position).line;
  const line = lineOf(Math.min(offset, file.text.length));
  const all = findAll(file, (node): node is Watchable => isLoop(node) || isLastLink(node));
  const holds = (node: ts.Node) => node.getStart() <= offset && offset <= node.end;
  const startsHere = (node: ts.Node) => lineOf(node.getStart()) === line;
  const loops = all.filter((node) => isLoop(node) && startsHere(node));
  const isInStatement = (node: Watchable) => {
    const host = hostOf(node);
    return !isLoop(node) && !ts.isIfStatement(host) && !isLoop(host) && (holds(host) || startsHere(host));
  };
  const innermost = all.findLast(holds);
  const beside = all.find((node) => isInStatement(node) && (!innermost || node.pos > innermost.pos));
  const isOnCall = innermost && !isLoop(innermost) && startsHere(innermost);
  return loops.findLast(holds) ?? loops[0] ?? (isOnCall ? innermost : (beside ?? innermost));
}

/** The calls of a chain, in the order in which they run. */
export function linksOf(last: ts.CallExpression): ts.CallExpression[] {
  const receiver = receiverOf(last);
  return isLink(receiver) ? [...linksOf(receiver), last] : [last];
}

export function receiverOf({ expression }: ts.CallExpression): ts.Expression {
  return ts.isPropertyAccessExpression(expression) ? unwrap(expression.expression) : expression;
}

/** A lone `forEach` with a lambda has rounds like any loop. */
export function isLoopLike(node: Watchable): boolean {
  if (isLoop(node)) return true;
  return isForEachCall(node) && linksOf(node).length === 1 && isLambda(unwrap(node.arguments[0] ?? node));
}

/** The statement that evaluates an expression, or the expression that is a function's whole body. */
export function hostOf(node: ts.Node): ts.Node {
  return ts.findAncestor(node, (above) => ts.isStatement(above) || isFunctionBoundary(above.parent)) ?? node;
}

export function isLink(node: ts.Node): node is ts.CallExpression {
  const algorithm = algorithmOf(node);
  return algorithm !== undefined && takesCallback(algorithm);
}

function isLastLink(node: ts.Node): boolean {
  const { parent } = isLink(node) ? outermost(node) : { parent: undefined };
  return parent !== undefined && !(ts.isPropertyAccessExpression(parent) && isLink(parent.parent));
}
