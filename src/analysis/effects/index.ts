import { ts } from "ts-morph";
import { type FileContext, memoizeInContext } from "../context";
import { type Effects, KEYS, noEffects, Reader } from "./reader";
import { declarationOf } from "../names/scope";
import { contains, isFunctionBoundary } from "../syntax";

export type { Effects, Mutation, UnreadCall } from "./reader";

const read = memoizeInContext((context, root: ts.Node) => new Reader(context, root));

/** `roots`, and every function of this file that they may call, directly or not. */
export function codeRunBy(context: FileContext, roots: readonly ts.Node[]): ts.Node[] {
  const reached = new Set(roots);
  for (const root of reached) for (const callee of read(context, root).calls) reached.add(callee);
  return [...reached];
}

/** The effects of running `roots`; for a function, of calling it. */
export function effectsOf(context: FileContext, ...roots: readonly ts.Node[]): Effects {
  const total = noEffects();
  for (const root of codeRunBy(context, roots)) {
    const { effects } = read(context, root);
    for (const key of KEYS) for (const entry of effects[key]) (total[key] as unknown[]).push(entry);
  }
  const isOwn = (name: ts.Identifier): boolean => {
    const declaration = declarationOf(context, name);
    return declaration?.getSourceFile() === context.file && roots.some((root) => contains(root, declaration));
  };
  return { ...total, assigns: total.assigns.filter((name) => !isOwn(name)) };
}

/** The effects of evaluating expressions or statements; a lambda among them is only made, not called. */
export function effectsOfEvaluating(context: FileContext, nodes: readonly ts.Node[]): Effects {
  return effectsOf(context, ...nodes.filter((node) => !isFunctionBoundary(node)));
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
