import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../concern";
import type { FileContext } from "../../context";
import { type Effects, effectsOf, effectsOfEvaluating, type Mutation } from "../../effects";
import { calleeOf } from "../../effects/callees";
import { cited } from "../../effects/record";
import { declarationOf, occurrencesOf } from "../../names/scope";
import { isSameObject, mayAlias } from "../../objects/aliasing";
import { isUnshared, makesFreshObject } from "../../objects/freshness";
import { everyValue } from "../../objects/values";
import {
  ancestorBelow,
  contains,
  enclosingFunction,
  isFunctionBoundary,
  isLoop,
  quoted,
  unwrap,
  walk,
} from "../../syntax";
import { isAssignment, isIncrementOrDecrement, isNamed, rootOf } from "../../syntax/expressions";
import { isAny, isPrimitive, typeOf } from "../../types";
import { collectionOf } from "../../types/collections";
import type { Source } from "../model";
import { mayReach, mayRunChanger } from "./reach";
import { boundConcerns, rebindings } from "./rereading";

/**
 * Whether the collection stays as it is while `code` runs for each element.
 * `followsChanges` says that the rewrite sees additions and removals just as the loop does.
 */
export function stabilityConcerns(
  context: FileContext,
  source: Source,
  code: readonly ts.Node[],
  followsChanges = false,
): Concern[] {
  const rereads =
    source.kind === "indexed" ||
    source.kind === "range" ||
    (source.kind === "for-in" && source.reads.length > 0) ||
    source.alias !== undefined;
  if (!rereads && (followsChanges || isUntouchable(context, source))) return [];
  const effects = effectsOfEvaluating(context, code);
  return [
    ...(followsChanges || source.kind === "range" ? [] : changesTo(context, source, effects)),
    ...(source.kind === "range" || !rereads ? [] : rebindings(context, source, effects)),
    ...boundConcerns(context, source, effects),
    ...staleReads(context, source, code),
  ];
}

/** Nothing can change the collection during the loop, whatever the body does, so the body need not be read. */
function isUntouchable(context: FileContext, { kind, collection, loop }: Source): boolean {
  if (kind === "for-in" || !isUnshared(context, collection, loop)) return false;
  const name = unwrap(collection);
  if (!ts.isIdentifier(name)) return true;
  const home = enclosingFunction(loop);
  return occurrencesOf(context, name).every(
    (use) => use === name || (!contains(loop, use) && enclosingFunction(use) === home),
  );
}

function changesTo(
  context: FileContext,
  source: Source,
  effects: Effects,
  watch: "walk" | "element" = "walk",
): Concern[] {
  const collection = collectionOf(context, source.collection).owner ?? source.collection;
  if (isPrimitive(context, typeOf(context, collection))) return [];
  // Object.keys, copying methods and the functions that return their results give an array that nothing else holds.
  const isNew = (value: ts.Expression): boolean | undefined =>
    makesFreshObject(context, value) || (ts.isCallExpression(value) && undefined);
  if (source.kind !== "for-in" && everyValue(context, collection, isNew)) return [];
  const name = quoted(collection);
  const matters = ({ member }: Mutation): boolean => {
    if (!member) return true;
    if (ts.isPropertyAccessExpression(member))
      return source.kind === "for-in" || member.name.text === "length";
    return watch === "element" || !writesOwnSlot(context, source, member);
  };
  const mutations = effects.mutations.filter(matters).flatMap(({ node, subject }) => {
    if (isSameObject(context, subject, collection))
      return [obstacle(`${cited(effects, node)} changes ${name} while the loop walks it`, node)];
    const isOther =
      !mayAlias(context, subject, collection, source.loop) || isPartOfElement(context, source, subject);
    return isOther
      ? []
      : [caveat(`this assumes that ${cited(effects, subject)} is not the same object as ${name}`, node)];
  });
  const isPrivate = effects.unread.length === 0 || isUnshared(context, collection, source.loop);
  const reaching = isPrivate
    ? undefined
    : effects.unread.find((call) => watch === "element" || mayReach(context, call, collection, source.loop));
  const risky =
    reaching ?? effects.unread.find((call) => mayRunChanger(context, call, collection, source.loop));
  return [
    ...mutations,
    ...(risky
      ? [caveat(`this assumes that ${cited(effects, risky.node)} does not change ${name}`, risky.node)]
      : []),
  ];
}

/** An untyped element, or a property of one, is not taken for the collection that holds it. */
function isPartOfElement(context: FileContext, source: Source, subject: ts.Expression): boolean {
  const isElement = source.element !== undefined && isNamed(rootOf(subject), source.element.getText());
  return isElement && isAny(typeOf(context, source.collection));
}

function writesOwnSlot(context: FileContext, source: Source, member: ts.ElementAccessExpression): boolean {
  const { index, loop, collection } = source;
  const isAtIndex =
    !!index &&
    ts.isIdentifier(index) &&
    declarationOf(context, member.argumentExpression) === declarationOf(context, index);
  return (
    isAtIndex &&
    contains(loop, member) &&
    !ts.isDeleteExpression(member.parent) &&
    !source.bounds &&
    !source.backward &&
    (isSameObject(context, member.expression, collection) || source.kind === "indexed")
  );
}

/** `items[i]` is read where it stands; an element is read before the round starts. */
export function staleReads(context: FileContext, source: Source, code: readonly ts.Node[]): Concern[] {
  const all = [...source.reads, ...(source.alias ? [source.alias] : [])];
  const reads = all.filter((read) => read === source.alias || code.some((node) => contains(node, read)));
  const late = reads.find((read) => isReadLater(context, read, source.loop));
  const repeated = (read: ts.Node): ts.Node => {
    const around = ancestorBelow(read, source.loop, (node) => isLoop(node) || isFunctionBoundary(node));
    return around ? repeated(around) : read;
  };
  const until = Math.max(
    -1,
    ...reads.map((read) => (repeated(read) === read ? read.pos : repeated(read).end)),
  );
  const earlier: ts.Node[] = [];
  for (const root of code) {
    walk(root, (node) => {
      const acts =
        ts.isCallLikeExpression(node) ||
        isAssignment(node) ||
        isIncrementOrDecrement(node) ||
        ts.isDeleteExpression(node) ||
        ts.isAwaitExpression(node) ||
        ts.isYieldExpression(node);
      if (acts && node.end <= until) earlier.push(node);
      return node.pos >= until || earlier.at(-1) === node ? "skip" : undefined;
    });
  }
  return [
    ...(late
      ? [
          caveat(
            `a function reads ${quoted(late)} later; this assumes that it is still the same element then`,
            late,
          ),
        ]
      : []),
    ...(earlier.length > 0 ? changesTo(context, source, effectsOf(context, ...earlier), "element") : []),
  ];
}

/** It stands in a function that may run after its round of the loop. */
export function isReadLater(context: FileContext, read: ts.Node, loop: ts.Node): boolean {
  const isDeferred = (node: ts.Node): boolean =>
    isFunctionBoundary(node) &&
    !(ts.isCallExpression(node.parent) && calleeOf(context, node.parent.expression).conduct === "pure");
  return !!ancestorBelow(read, loop, isDeferred);
}
