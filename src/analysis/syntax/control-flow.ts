import { ts } from "ts-morph";
import { isVariableName } from "../names/scope";
import { contains, isFunctionBoundary, isLoop, walk } from ".";

/** A way for control to leave a piece of code, or to pause in it. `throw` is none: it crosses functions. */
export type Exit =
  | { readonly kind: "return"; readonly node: ts.ReturnStatement }
  | {
      readonly kind: "break" | "continue";
      readonly node: ts.BreakOrContinueStatement;
      readonly target: ts.Node;
    }
  | { readonly kind: "await" | "yield"; readonly node: ts.Node };

/** The loop, switch or labelled block that a jump leaves or repeats. */
export function jumpTarget(jump: ts.BreakOrContinueStatement): ts.Node {
  const { label } = jump;
  let target = ts.findAncestor(jump.parent, (node) =>
    label
      ? ts.isLabeledStatement(node) && node.label.text === label.text
      : isLoop(node) || (ts.isBreakStatement(jump) && ts.isSwitchStatement(node)),
  );
  while (target && ts.isLabeledStatement(target)) target = target.statement;
  return target ?? jump.getSourceFile();
}

function isAwait(node: ts.Node): boolean {
  if (ts.isForOfStatement(node)) return node.awaitModifier !== undefined;
  if (ts.isVariableDeclarationList(node))
    return (node.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing;
  return ts.isAwaitExpression(node);
}

/** The exits of `root`; jumps that stay inside it, and nested functions, do not count. */
export function exitsOf(root: ts.Node): Exit[] {
  const exits: Exit[] = [];
  walk(root, (node) => {
    if (isFunctionBoundary(node)) {
      const { name } = node as ts.NamedDeclaration;
      if (name && ts.isComputedPropertyName(name)) exits.push(...exitsOf(name));
      return "skip";
    }
    if (ts.isReturnStatement(node)) exits.push({ kind: "return", node });
    else if (ts.isYieldExpression(node)) exits.push({ kind: "yield", node });
    else if (isAwait(node)) exits.push({ kind: "await", node });
    else if (ts.isBreakOrContinueStatement(node)) {
      const target = jumpTarget(node);
      const kind = ts.isBreakStatement(node) ? "break" : "continue";
      // A block's span can equal its label's, so ancestry decides and not position.
      if (!contains(root, target) || ts.findAncestor(root.parent, (above) => above === target)) {
        exits.push({ kind, node, target });
      }
    }
  });
  return exits;
}

export function awaitsIn(root: ts.Node): ts.Node[] {
  return exitsOf(root).flatMap(({ kind, node }) => (kind === "await" ? [node] : []));
}

/** Control certainly does not reach the end of the statement. */
export function alwaysExits(statement: ts.Statement | undefined): boolean {
  if (!statement) return false;
  if (ts.isBlock(statement)) return alwaysExits(statement.statements.at(-1));
  if (ts.isIfStatement(statement))
    return alwaysExits(statement.thenStatement) && alwaysExits(statement.elseStatement);
  return (
    ts.isReturnStatement(statement) ||
    ts.isThrowStatement(statement) ||
    ts.isBreakOrContinueStatement(statement)
  );
}

/** The uses of `this`, `super`, `arguments` and `new.target` that belong to the function around `root`. */
export function functionBoundUses(root: ts.Node): ts.Node[] {
  const uses: ts.Node[] = [];
  walk(root, (node) => {
    if (isFunctionBoundary(node) && !ts.isArrowFunction(node)) return "skip";
    const isBound =
      node.kind === ts.SyntaxKind.ThisKeyword ||
      node.kind === ts.SyntaxKind.SuperKeyword ||
      (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.NewKeyword) ||
      (isVariableName(node) && node.text === "arguments");
    if (isBound) uses.push(node);
  });
  return uses;
}

/** The `try` of the same function whose `catch` or `finally` runs when `node` throws. */
export function guardingTry(node: ts.Node): ts.TryStatement | undefined {
  const guard = ts.findAncestor(node.parent, (above) => {
    if (isFunctionBoundary(above)) return "quit";
    return ts.isTryStatement(above) && !(above.finallyBlock && contains(above.finallyBlock, node));
  });
  return guard as ts.TryStatement | undefined;
}
