import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { isFunctionBoundary } from "../syntax";
import { calleeOf } from "./callees";
import { type Effects, noEffects } from "./record";
import { Summary } from "./summary";

export { cited } from "./record";
export type { Effects, Mutation, UnreadCall } from "./record";

/** `roots`, and the functions of the project that they may call, directly or not. Some may stand in other files. */
export function codeRunBy(context: FileContext, roots: readonly ts.Node[]): ts.Node[] {
  return [...new Summary(context, roots).reached.keys()];
}

/** The effects of running `roots`; for a function, of calling it. */
export function effectsOf(context: FileContext, ...roots: readonly ts.Node[]): Effects {
  return new Summary(context, roots).effects();
}

/** A call in `roots` that may recurse. */
export function recursionIn(context: FileContext, roots: readonly ts.Node[]): ts.Node | undefined {
  return new Summary(context, roots).recursion();
}

/** The effects of evaluating expressions or statements; a lambda among them is only made, not called. */
export function effectsOfEvaluating(context: FileContext, nodes: readonly ts.Node[]): Effects {
  return effectsOf(context, ...nodes.filter((node) => !isFunctionBoundary(node)));
}

/** The effects of calling each of these: a lambda, or a name for a function. */
export function effectsOfCalling(context: FileContext, callbacks: readonly ts.Node[]): Effects {
  const callees = callbacks.filter(ts.isExpression).map((node) => ({ node, ...calleeOf(context, node) }));
  const effects = effectsOf(context, ...callees.flatMap(({ bodies }) => bodies));
  const unknown = callees.filter(({ unread, conduct }) => unread ?? (conduct && conduct !== "pure"));
  const calls = unknown.map(({ node, unread }) => ({ node, handed: [node], isValue: unread === "value" }));
  return { ...effects, unread: [...effects.unread, ...calls] };
}

/** What a built-in reads when it is given these collections to walk. */
export function effectsOfWalking(collections: readonly ts.Node[]): Effects {
  return { ...noEffects(), readsObjects: [...collections], readsElements: [...collections] };
}

/** The first thing that the code changes or prints for certain. */
export function knownEffect(effects: Effects): ts.Node | undefined {
  return effects.assigns[0]?.parent ?? effects.mutations[0]?.node ?? effects.ordered[0];
}

/** Changes nothing, though it may throw. */
export function isPure(effects: Effects): boolean {
  return !knownEffect(effects) && effects.unread.length === 0;
}

/** Changes nothing and cannot throw: nobody can tell whether, when or how often it ran. */
export function isInert(effects: Effects): boolean {
  return isPure(effects) && effects.throws.length === 0;
}
