import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import {
  asBinary,
  asMethodCall,
  isNamed,
  lengthOwner,
  negated,
  numberOf,
  sameSyntax,
} from "../../syntax/expressions";
import { sameExpression } from "../../names/scope";
import { statementsOf, unwrap } from "../../syntax";
import { elementMentions, indexMentions } from "../element";
import { isOnlySkip } from "../jumps";
import { effectOf } from "../loop-nodes";
import {
  type CollectTerminal,
  type FillTerminal,
  isBranch,
  type KeyedTerminal,
  type Source,
  type Step,
} from "../model";
import { type Remainder, soleEffect, type Store, storeOf } from "./remainder";

const { SyntaxKind } = ts;

export function collectTerminal(_: FileContext, remainder: Remainder): CollectTerminal | undefined {
  const { steps, inner } = remainder;
  const base = { kind: "collect", steps, into: "array" } as const;
  const pushed = storeOf(inner, steps, pushOf);
  if (pushed) return { ...base, ...pushed };
  const copied = storeOf(inner, steps, copyWithOneMore);
  if (copied) return { ...base, ...copied, byCopy: true };
  const prepended = storeOf(inner, steps, (effect) => singleArgumentCall(effect, "unshift"));
  if (prepended) return { ...base, ...prepended, atFront: true };
  const added = storeOf(inner, steps, (effect) => singleArgumentCall(effect, "add"));
  if (added) return { ...base, ...added, into: "set" };
  const isAligned = remainder.stages.every(({ kind }) => kind === "map" || kind === "action");
  const placed = isAligned ? storeOf(inner, steps, (effect) => storeAtIndex(inner, effect)) : undefined;
  if (placed && !sameSyntax(placed.target, inner.collection)) return { ...base, ...placed, byIndex: true };
  const distinct = distinctPush(remainder);
  if (distinct) return { ...base, ...distinct, distinct: true };
  const effect = soleEffect(remainder);
  const several = effect ? severalOf(effect) : pushesInARow(steps);
  return several && { ...base, ...several };
}

function singleArgumentCall(effect: ts.Expression, name: string): Store | undefined {
  const call = asMethodCall(effect);
  const [value, more] = call?.args ?? [];
  return call?.name === name && value && !more && !ts.isSpreadElement(value)
    ? { target: call.receiver, value }
    : undefined;
}

interface Slot {
  readonly target: ts.Expression;
  readonly key: ts.Expression;
  readonly value: ts.Expression;
}

/** `target[key] = value`. */
function slotWrite(effect: ts.Expression): Slot | undefined {
  const write = asBinary(effect, SyntaxKind.EqualsToken);
  const slot = write && unwrap(write.left);
  if (!write || !slot || !ts.isElementAccessExpression(slot)) return undefined;
  return { target: slot.expression, key: slot.argumentExpression, value: write.right };
}

function pushOf(effect: ts.Expression): Store | undefined {
  const slot = slotWrite(effect);
  const end = slot && lengthOwner(slot.key);
  return end && sameSyntax(end, slot.target)
    ? { target: slot.target, value: slot.value }
    : singleArgumentCall(effect, "push");
}

function storeAtIndex(source: Source, effect: ts.Expression): Store | undefined {
  const slot = slotWrite(effect);
  const index =
    source.kind === "range" ? source.element : source.kind === "for-in" ? undefined : source.index;
  const isAtIndex =
    slot && index && isNamed(slot.key, index.getText()) && !source.bounds?.from && !source.backward;
  return isAtIndex ? { target: slot.target, value: slot.value } : undefined;
}

type Several = Pick<CollectTerminal, "target" | "value" | "several" | "byConcat" | "byCopy">;

/** What `result = [...result, a, b]` or `result = result.concat([a, b])` adds. */
function addedByCopy(effect: ts.Expression): { target: ts.Expression; added: ts.Expression[] } | undefined {
  const write = asBinary(effect, SyntaxKind.EqualsToken);
  if (!write) return undefined;
  const call = asMethodCall(write.right);
  const isConcat = call?.name === "concat" && call.args.length === 1;
  const list = isConcat ? call.args[0] : write.right;
  if (!list || !ts.isArrayLiteralExpression(list) || list.elements.some(ts.isOmittedExpression))
    return undefined;
  const [first, ...rest] = list.elements;
  const old = isConcat ? call.receiver : first && ts.isSpreadElement(first) ? first.expression : undefined;
  return old && sameSyntax(write.left, old)
    ? { target: write.left, added: isConcat ? [...list.elements] : rest }
    : undefined;
}

function copyWithOneMore(effect: ts.Expression): Store | undefined {
  const copy = addedByCopy(effect);
  const [value, more] = copy?.added ?? [];
  return copy && value && !more && !ts.isSpreadElement(value) ? { target: copy.target, value } : undefined;
}

function severalOf(effect: ts.Expression): Several | undefined {
  const copy = addedByCopy(effect);
  if (copy?.added[0]) return { target: copy.target, value: copy.added[0], several: copy.added, byCopy: true };
  const write = asBinary(effect, SyntaxKind.EqualsToken);
  const call = asMethodCall(write?.right ?? effect);
  const [value] = call?.args ?? [];
  if (!call || !value) return undefined;
  if (!write) return call.name === "push" ? { target: call.receiver, value, several: call.args } : undefined;
  const isConcat =
    call.name === "concat" &&
    call.args.length === 1 &&
    !ts.isSpreadElement(value) &&
    sameSyntax(write.left, call.receiver);
  return isConcat ? { target: write.left, value, several: [value], byConcat: true, byCopy: true } : undefined;
}

/** `result.push(a); result.push(b);` is `result.push(a, b)`. */
function pushesInARow(steps: readonly Step[]): Several | undefined {
  const pushes: Several[] = [];
  for (const step of steps) {
    const effect = effectOf(step);
    const push = effect && severalOf(effect);
    if (!push || push.byCopy || !sameSyntax(push.target, (pushes[0] ?? push).target)) return undefined;
    pushes.push(push);
  }
  return pushes[0] && { ...pushes[0], several: pushes.flatMap(({ several = [] }) => several) };
}

/** `if (!result.includes(value)) result.push(value)`, also as a guard or with `indexOf`. */
function distinctPush({ steps, inner }: Remainder): Store | undefined {
  const [test, ...rest] = steps;
  if (!test || !ts.isIfStatement(test) || test.elseStatement) return undefined;
  const isGuard = isOnlySkip(inner, test.thenStatement);
  const [push, more] = isGuard ? rest : [...statementsOf(test.thenStatement), ...rest];
  const effect = more ? undefined : effectOf(push);
  const store = effect && singleArgumentCall(effect, "push");
  const lookup = store && membershipTest(test.expression);
  if (!store || !lookup || isBranch(store.value) || isBranch(lookup.value) || lookup.holds !== isGuard)
    return undefined;
  return sameSyntax(lookup.target, store.target) && sameSyntax(lookup.value, store.value) ? store : undefined;
}

function membershipTest(test: ts.Expression): (Store & { holds: boolean }) | undefined {
  const inverse = negated(test);
  if (inverse) {
    const inner = membershipTest(inverse);
    return inner && { ...inner, holds: !inner.holds };
  }
  const included = singleArgumentCall(test, "includes");
  if (included) return { ...included, holds: true };
  const comparison = unwrap(test);
  if (!ts.isBinaryExpression(comparison)) return undefined;
  const found = singleArgumentCall(comparison.left, "indexOf");
  const form = `${comparison.operatorToken.getText()} ${numberOf(comparison.right)}`;
  if (found && ["=== -1", "== -1", "< 0"].includes(form)) return { ...found, holds: false };
  return found && ["!== -1", "!= -1", ">= 0", "> -1"].includes(form) ? { ...found, holds: true } : undefined;
}

export function keyedTerminal(_: FileContext, remainder: Remainder): KeyedTerminal | undefined {
  const effect = soleEffect(remainder);
  const base = { kind: "keyed", steps: remainder.steps } as const;
  const slot = effect && slotWrite(effect);
  if (slot)
    return sameSyntax(slot.target, remainder.inner.collection)
      ? undefined
      : { ...base, ...slot, into: "object" };
  const call = effect && asMethodCall(effect);
  const [key, value, more] = call?.args ?? [];
  const isSet = call?.name === "set" && key && value && !more && !call.args.some(ts.isSpreadElement);
  return isSet ? { ...base, into: "map", target: call.receiver, key, value } : undefined;
}

export function fillTerminal(context: FileContext, remainder: Remainder): FillTerminal | undefined {
  const { source, stages, steps } = remainder;
  const effect = stages.length === 0 && source.kind === "indexed" ? soleEffect(remainder) : undefined;
  const slot = effect && slotWrite(effect);
  if (
    !slot ||
    !isNamed(slot.key, source.index?.getText() ?? "") ||
    !sameExpression(context, slot.target, source.collection)
  )
    return undefined;
  const varies =
    elementMentions(context, source, [slot.value]).length + indexMentions(source, [slot.value]).length > 0;
  return varies ? undefined : { kind: "fill", steps, value: slot.value };
}
