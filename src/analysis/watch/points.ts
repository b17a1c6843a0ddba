import { ts } from "ts-morph";
import { contains, firstFrom, isFunctionBoundary, isLoop, siblingsOf, walk } from "../syntax";
import { exitsOf, guardingTry } from "../syntax/control-flow";
import { booleanOf } from "../syntax/expressions";

/** Where a debugger can look. V8 moves it on to the first place in the order of execution that is not before it. */
export interface Point {
  readonly at: number;
  /** Names mean there what they mean at this node. */
  readonly node: ts.Node;
}

export const pointAt = (node: ts.Node): Point => ({ at: node.getStart(), node });

/** What a loop's header evaluates once, before all rounds. */
export function startOf(loop: ts.IterationStatement): ts.Node | undefined {
  if (ts.isForOfStatement(loop) || ts.isForInStatement(loop)) return loop.expression;
  const start = ts.isForStatement(loop) ? loop.initializer : undefined;
  return start && (!ts.isVariableDeclarationList(start) || hasValue(start)) ? start : undefined;
}

/** What a loop's header evaluates between two rounds. */
export function tickOf(loop: ts.IterationStatement): ts.Node | undefined {
  if (ts.isForOfStatement(loop) || ts.isForInStatement(loop)) {
    const { initializer } = loop;
    const name = ts.isVariableDeclarationList(initializer) ? initializer.declarations[0]?.name : initializer;
    // The runtime has no one place in a pattern that it passes in each round.
    return name && ts.isIdentifier(name) ? name : undefined;
  }
  const test = ts.isForStatement(loop) ? loop.condition : (loop as ts.WhileStatement).expression;
  return test && booleanOf(test) === undefined ? test : undefined;
}

/**
 * The statements of a body that run at most once in a round, in source order. An inner loop counts as one,
 * apart from the jumps that leave it for good.
 */
export function statementsIn(body: ts.Node): ts.Node[] {
  if (ts.isExpression(body)) return [body];
  const found: ts.Node[] = [];
  walk(body, (node) => {
    if (isFunctionBoundary(node) || ts.isExpression(node) || ts.isDeclarationStatement(node)) return "skip";
    // It runs after a jump that has already ended the round.
    if (ts.isTryStatement(node.parent) && node.parent.finallyBlock === node) return "skip";
    if (isLoop(node)) {
      const jumps = exitsOf(node).flatMap(({ kind, node: jump }) => (/await|yield/.test(kind) ? [] : [jump]));
      found.push(...(startOf(node) ? [node] : []), ...jumps);
      return "skip";
    }
    if (hasOwnCode(node)) found.push(node);
  });
  return found;
}

/** The first thing that a statement evaluates. */
export function entryOf(statement: ts.Node): Point | undefined {
  if (isLoop(statement)) {
    const first = ts.isDoStatement(statement) ? undefined : (startOf(statement) ?? tickOf(statement));
    return first ? pointAt(first) : entryOf(statement.statement);
  }
  if (ts.isLabeledStatement(statement)) return entryOf(statement.statement);
  if (ts.isTryStatement(statement)) return entryOf(statement.tryBlock);
  if (ts.isBlock(statement)) return firstEntry(statement.statements);
  return ts.isExpression(statement) || hasOwnCode(statement) ? pointAt(statement) : undefined;
}

/** Where control may go when a statement, or a function's expression body, has run to its end. */
export function pointsAfter(node: ts.Node): Point[] {
  const { parent } = node;
  if (ts.isSourceFile(node)) return [{ at: node.end, node }];
  if (ts.isReturnStatement(node)) return [{ at: node.expression?.end ?? node.end, node }];
  if (isFunctionBoundary(parent)) return [{ at: ts.isBlock(node) ? node.end - 1 : node.end, node }];
  const siblings = siblingsOf(node) ?? [];
  const next = firstEntry(siblings.slice(firstFrom(siblings, node.end)));
  if (next) return [next];
  if (ts.isCaseOrDefaultClause(node)) {
    const below = node.parent.clauses.filter(({ pos }) => pos > node.pos);
    const fallen = firstEntry(below.flatMap(({ statements }) => [...statements]));
    if (fallen) return [fallen];
  }
  if (!isLoop(parent)) return pointsAfter(parent);
  const tick = tickOf(parent);
  const again = tick ? pointAt(tick) : entryOf(parent.statement);
  // Only a test is certain to be passed after the last round too.
  const mayBeSkipped = !tick || ts.isForOfStatement(parent) || ts.isForInStatement(parent);
  return [...(again ? [again] : []), ...(mayBeSkipped ? pointsAfter(parent) : [])];
}

/** Where control goes within the same function when a statement throws. */
export function handlerOf(statement: ts.Node): Point | undefined {
  const guard = guardingTry(statement);
  const handler = guard && contains(guard.tryBlock, statement) ? guard.catchClause : undefined;
  return handler && entryOf(handler.block);
}

/** The debugger stops at the first thing that a compiled file does, and stays there if it finds any breakpoint. */
export function opensFile(statement: ts.Node): boolean {
  const first = firstEntry(statement.getSourceFile().statements);
  return first !== undefined && first.at === entryOf(statement)?.at;
}

function firstEntry(statements: readonly ts.Node[]): Point | undefined {
  return statements.map(entryOf).find((entry) => entry !== undefined);
}

function hasOwnCode(node: ts.Node): boolean {
  if (ts.isVariableStatement(node)) return hasValue(node.declarationList);
  return (
    ts.isExpressionStatement(node) ||
    ts.isIfStatement(node) ||
    ts.isSwitchStatement(node) ||
    ts.isReturnStatement(node) ||
    ts.isThrowStatement(node) ||
    ts.isBreakOrContinueStatement(node)
  );
}

function hasValue({ declarations }: ts.VariableDeclarationList): boolean {
  return declarations.some(({ initializer }) => initializer !== undefined);
}
