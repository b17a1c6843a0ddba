import { ts } from "ts-morph";
import { caveat, type Concern } from "../concern";
import type { FileContext } from "../context";
import { codeRunBy, effectsOfEvaluating } from "../effects";
import { declarationOf } from "../names/scope";
import { isFreshLocal } from "../objects/freshness";
import { enclosingFunction, isAccess, isLambda, outermost, quoted, unwrap } from "../syntax";
import { hostsOf } from ".";
import { findIn, isDropped, type Rewrite } from "./host";
import { macroBehind } from "./reactive";

/* A `$derived`, a store's value or a Vue `computed` reads like a variable, yet changes with other state. */

/** All of `readers` would run before or after all of `writers`. */
export function computedOrderConcern(
  context: FileContext,
  readers: readonly ts.Node[],
  writers: readonly ts.Node[],
): Concern | undefined {
  const [read] = computedReadsIn(context, readers);
  return read && staleConcern(read, stateChangeIn(context, writers));
}

/** A read that was made in each round would be made once, or state that changed in each round would change once. */
export function computedRewriteConcern(context: FileContext, rewrite: Rewrite): Concern | undefined {
  const reads = computedReadsIn(context, rewrite.removed).filter((read) => !isWalkedOnce(read, rewrite));
  if (reads.length === 0) return undefined;
  const early = reads.find((read) => isDropped(rewrite, read) || isInCondition(read));
  const late = rewrite.assigned?.find((target) => isState(context, target));
  return (
    (early && staleConcern(early, stateChangeIn(context, rewrite.removed))) ??
    (reads[0] && staleConcern(reads[0], late && outermost(late).parent))
  );
}

/** An effect subscribes to what it happens to read, so reading more or less changes when it runs. */
export function trackingConcern(context: FileContext, code: readonly ts.Node[]): Concern | undefined {
  const hosts = hostsOf(context.file).filter((host) => host.tracks);
  const tracks = (node: ts.Node): boolean => {
    const call = isLambda(node) && outermost(node).parent;
    return !!call && ts.isCallExpression(call) && hosts.some((host) => host.tracks?.(context, call));
  };
  if (hosts.length === 0 || !code.some((node) => ts.findAncestor(node, tracks))) return undefined;
  const { readsObjects, readsVariables } = effectsOfEvaluating(context, code);
  const read = readsObjects[0] ?? readsVariables[0];
  return (
    read &&
    caveat(
      `the effect runs again when ${quoted(read)} changes; this assumes that it may do so more or less often`,
      read,
    )
  );
}

function staleConcern(read: ts.Node, change: ts.Node | undefined): Concern | undefined {
  return (
    change &&
    caveat(
      `${quoted(read)} is worked out from other state; this assumes that ${quoted(change)} does not change it`,
      change,
    )
  );
}

function computedReadsIn(context: FileContext, code: readonly ts.Node[]): ts.Node[] {
  const hosts = hostsOf(context.file).filter((host) => host.computes);
  const isComputed = (node: ts.Node): node is ts.Node => hosts.some((host) => host.computes?.(context, node));
  return hosts.length === 0 ? [] : findIn(codeRunBy(context, code), isComputed);
}

function stateChangeIn(context: FileContext, code: readonly ts.Node[]): ts.Node | undefined {
  const { assigns, mutations, unread } = effectsOfEvaluating(context, code);
  return (
    assigns.find((name) => isState(context, name))?.parent ??
    mutations.find(({ subject }) => !isPlainLocal(context, subject))?.node ??
    unread[0]?.node
  );
}

function isState(context: FileContext, target: ts.Expression): boolean {
  const node = unwrap(target);
  if (isAccess(node)) return !isPlainLocal(context, node.expression);
  const declaration = ts.findAncestor(declarationOf(context, node), ts.isVariableDeclaration);
  return node.getText().startsWith("$") || (!!declaration && !!macroBehind(declaration));
}

function isPlainLocal(context: FileContext, object: ts.Expression): boolean {
  return isFreshLocal(context, object, enclosingFunction(object));
}

/** It is the collection of the outermost for-of or `forEach`, or part of that. */
function isWalkedOnce(read: ts.Node, rewrite: Rewrite): boolean {
  const { parent } = outermost(read);
  const isWalk =
    ts.isForOfStatement(parent) || (ts.isPropertyAccessExpression(parent) && parent.name.text === "forEach");
  if (isWalk) return rewrite.removed.some((node) => node.getStart() === parent.getStart());
  return ts.isPropertyAccessExpression(parent) && isWalkedOnce(parent, rewrite);
}

function isInCondition(read: ts.Node): boolean {
  return !!ts.findAncestor(read, (node) => {
    const { parent } = node;
    if (ts.isStatement(node)) return "quit";
    return ts.isForStatement(parent) ? parent.condition === node : ts.isWhileStatement(parent);
  });
}
