import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { algorithmCallOf } from "../lambdas/roles";
import { declarationOf, isVisibleOutside, writerOf } from "../names/scope";
import { enclosingFunction, outermost } from "../syntax";
import type { Chain } from "./chain";
import type { Outcome } from "./outcome";
import { callsOf, usesOf } from "./result-type";

/** Nobody can tell whether the function that the chain picks is a new one. */
export function isIdentityUnseen(context: FileContext, chain: Chain, outcome: Outcome): boolean {
  return holdersOf(context, chain, outcome)?.every((use) => isOnlyCalled(context, use)) ?? false;
}

/** The expressions through which the picked function is seen; nothing if they are not all known. */
function holdersOf(context: FileContext, { first }: Chain, outcome: Outcome): ts.Expression[] | undefined {
  if (outcome.kind === "assign") return readsOf(context, outcome.target);
  if (ts.isVariableStatement(first)) return readsOf(context, first.declarationList.declarations[0]?.name);
  const home = enclosingFunction(first);
  return ts.isFunctionLike(home) && !ts.isExpressionStatement(first) ? callsOf(context, home) : undefined;
}

function readsOf(context: FileContext, name: ts.Node | undefined): ts.Expression[] | undefined {
  if (!name || !ts.isIdentifier(name)) return undefined;
  const declaration = declarationOf(context, name);
  if (!declaration || isVisibleOutside(context, declaration)) return undefined;
  return usesOf(context, name).filter((use) => !writerOf(use));
}

/** It is called, handed to an algorithm, or tested for being there. */
export function isOnlyCalled(context: FileContext, use: ts.Expression): boolean {
  const node = outermost(use);
  const { parent } = node;
  if (ts.isCallExpression(parent)) return parent.expression === node || !!algorithmCallOf(use);
  if (
    ts.isVariableDeclaration(parent) &&
    use !== parent.name &&
    ts.getCombinedNodeFlags(parent) & ts.NodeFlags.Const
  )
    return (
      readsOf(context, parent.name)?.every((read) => read.pos > parent.end && isOnlyCalled(context, read)) ??
      false
    );
  return (
    ts.isIfStatement(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition === node)
  );
}
