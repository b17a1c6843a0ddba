import { ts } from "ts-morph";
import type { Span } from "../../data/finding";
import { memoize } from "../context";

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;
export type Lambda = ts.ArrowFunction | ts.FunctionExpression;

export function spanOf(node: ts.Node): Span {
  return { start: node.getStart(), end: node.end };
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}

/** Visits `root` and what is below it in source order; returning `"skip"` leaves a node's children out. */
export function walk(root: ts.Node, visit: (node: ts.Node) => "skip" | void): void {
  const step = (node: ts.Node): void => {
    if (visit(node) !== "skip") ts.forEachChild(node, step);
  };
  step(root);
}

export function findAll<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  walk(root, (node) => {
    if (test(node)) found.push(node);
  });
  return found;
}

const nodesByKind = memoize((file: ts.SourceFile) => {
  const index: (ts.Node[] | undefined)[] = [];
  const visit = (node: ts.Node): void => {
    (index[node.kind] ??= []).push(node);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return index;
});

/** Every node of one kind, in source order. All finders share one walk of the file. */
export function nodesOfKind<T extends ts.Node>(file: ts.SourceFile, kind: T["kind"]): readonly T[] {
  return (nodesByKind(file)[kind] ?? []) as T[];
}

/** The index of the first node that starts at or after `position`, in a list in source order. */
export function firstFrom(nodes: readonly ts.Node[], position: number): number {
  let low = 0;
  let high = nodes.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((nodes[middle]?.pos ?? position) < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function within<T extends ts.Node>(nodes: readonly T[], range: ts.ReadonlyTextRange): T[] {
  return nodes.slice(firstFrom(nodes, range.pos), firstFrom(nodes, range.end));
}

type Wrapper =
  ts.ParenthesizedExpression | ts.NonNullExpression | ts.AssertionExpression | ts.SatisfiesExpression;

function isWrapper(node: ts.Node): node is Wrapper {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node)
  );
}

/** Looks through what has no effect at run time: parentheses, `!`, `as` and `satisfies`. */
export function unwrap(expression: ts.Expression): ts.Expression {
  return isWrapper(expression) ? unwrap(expression.expression) : expression;
}

/** The reverse of `unwrap`: the outermost wrapper around a node, or the node. */
export function outermost(node: ts.Node): ts.Node {
  return isWrapper(node.parent) && node.parent.expression === node ? outermost(node.parent) : node;
}

/** Where the JSDoc cast before a parenthesised expression starts, if there is one. */
export function jsDocCastStart(node: ts.Node): number | undefined {
  const { text } = node.getSourceFile();
  const start = node.getStart();
  if (text[start] !== "(") return undefined;
  const cast = /\/\*\*\s*@(?:type|satisfies)\b(?:(?!\*\/)[^])*\*\/\s*$/.exec(text.slice(node.pos, start));
  return cast ? node.pos + cast.index : undefined;
}

/** Drops plain parentheses and keeps everything that changes a type. */
export function skipParentheses(expression: ts.Expression): ts.Expression {
  const isPlain = ts.isParenthesizedExpression(expression) && jsDocCastStart(expression) === undefined;
  return isPlain ? skipParentheses(expression.expression) : expression;
}

export function isAccess(node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

export function isLambda(node: ts.Node): node is Lambda {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function isLoop(node: ts.Node): node is ts.IterationStatement {
  return ts.isIterationStatement(node, false);
}

/** Code below such a node runs at another time than the code around it. */
export function isFunctionBoundary(node: ts.Node): boolean {
  return ts.isFunctionLike(node) || ts.isClassStaticBlockDeclaration(node) || ts.isPropertyDeclaration(node);
}

/** The function, class member or file whose code `node` is. */
export function enclosingFunction(node: ts.Node): ts.Node {
  return ts.findAncestor(node.parent, isFunctionBoundary) ?? node.getSourceFile();
}

/** The nearest node above `node` and below `limit` that passes the test. */
export function ancestorBelow(
  node: ts.Node,
  limit: ts.Node,
  test: (ancestor: ts.Node) => boolean,
): ts.Node | undefined {
  if (node === limit) return undefined;
  return ts.findAncestor(node.parent, (ancestor) => (ancestor === limit ? "quit" : test(ancestor)));
}

export function statementsOf(statement: ts.Statement): readonly ts.Statement[] {
  return ts.isBlock(statement) ? statement.statements : [statement];
}

/** The list that a statement stands in; none for the bare body of an `if` or a loop. */
export function siblingsOf(statement: ts.Node): readonly ts.Statement[] | undefined {
  const { parent } = statement;
  const hasList =
    ts.isBlock(parent) ||
    ts.isSourceFile(parent) ||
    ts.isModuleBlock(parent) ||
    ts.isCaseOrDefaultClause(parent);
  return hasList ? parent.statements : undefined;
}

export function neighbour(statement: ts.Node, offset: number): ts.Statement | undefined {
  const siblings = siblingsOf(statement);
  return siblings?.[firstFrom(siblings, statement.pos) + offset];
}

export function tokenOf(fn: ts.Node, kind: ts.SyntaxKind): ts.Node | undefined {
  return fn.getChildren().find((child) => child.kind === kind);
}

export function hasModifier(node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return (
    ts.canHaveModifiers(node) && (ts.getModifiers(node) ?? []).some((modifier) => modifier.kind === kind)
  );
}

/** The user's code on one line, cut short, in backticks: for messages. */
export function quoted(node: ts.Node, limit = 40): string {
  const text = node.getText().replace(/\s+/g, " ").replaceAll("`", "'");
  return `\`${text.length > limit ? `${text.slice(0, limit - 1).replace(/[\ud800-\udbff]$/, "")}…` : text}\``;
}

/** It is what a call calls, whatever parentheses and casts stand around it. */
export function isCalled(expression: ts.Node): boolean {
  const node = outermost(expression);
  return ts.isCallExpression(node.parent) && node.parent.expression === node;
}
