import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { argumentsSeenBy, functionsBehind } from "../names/plain-functions";
import { functionBoundUses } from "../syntax/control-flow";
import { typeOf } from "../types";

/** A function with some of its arguments settled, whether by `bind` or by a lambda that only calls it. */
export interface Binding {
  /** The `bind` call, or the lambda. */
  readonly node: ts.Expression;
  readonly target: ts.Expression;
  /** What `this` is in the call; nothing for `null` and `undefined`. */
  readonly receiver?: ts.Expression;
  readonly fixed: readonly ts.Expression[];
}

export function targetSignatures(context: FileContext, { target }: Binding): readonly ts.Signature[] {
  return typeOf(context, target).getCallSignatures();
}

/** What `bind` evaluates once and now, and a lambda on each call. */
export function partsOf({ target, receiver, fixed }: Binding): ts.Expression[] {
  return [target, ...(receiver ? [receiver] : []), ...fixed];
}

/** Whether the target can see more arguments than its type lists. */
export function hiddenArgumentsOf(context: FileContext, binding: Binding): "none" | "possible" | "certain" {
  const functions = functionsBehind(context, binding.target);
  if (functions?.some((fn) => argumentsSeenBy(fn) === Infinity && !ts.hasRestParameter(fn))) return "certain";
  const counts = targetSignatures(context, binding).map((each) =>
    hasRest(each) ? Infinity : each.parameters.length,
  );
  const listed = Math.max(0, ...counts);
  return listed === Infinity || functions?.every((fn) => argumentsSeenBy(fn) <= listed) ? "none" : "possible";
}

export function mayUseThis(context: FileContext, target: ts.Expression): boolean {
  return (functionsBehind(context, target) ?? []).some(
    (fn) => !ts.isArrowFunction(fn) && functionBoundUses(("body" in fn && fn.body) || fn).some(isThis),
  );
}

export function isThis({ kind }: ts.Node): boolean {
  return kind === ts.SyntaxKind.ThisKeyword;
}

/** The signature that the code around a function will call it with. */
export function expectedSignature({ checker }: FileContext, node: ts.Expression): ts.Signature | undefined {
  const signatures = checker.getContextualType(node)?.getNonNullableType().getCallSignatures() ?? [];
  return signatures.length === 1 ? signatures[0] : undefined;
}

export function hasRest({ declaration }: ts.Signature): boolean {
  return !!declaration && !ts.isJSDocSignature(declaration) && ts.hasRestParameter(declaration);
}
