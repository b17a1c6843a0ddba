import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../concern";
import type { FileContext } from "../../context";
import { effectsOfEvaluating } from "../../effects";
import { accessorsRunBy } from "../../effects/implicit";
import { isLive } from "../../effects/influence";
import { isProxy } from "../../effects/methods";
import { binderOf } from "../../extraction/ties";
import { keyOf } from "../../project/members";
import { hasModifier, isAccess, quoted, unwrap } from "../../syntax";
import { lengthOwner } from "../../syntax/expressions";
import { isAny, typeOf } from "../../types";
import { collectionOf } from "../../types/collections";
import { mayBeAbsent, mayBeMissing } from "../../types/presence";

/**
 * What tells one store after the loop from one in each round. It is made even where no element gets that far, and
 * an assignment passes over the values in between, which a setter or a typed array would have seen.
 */
export function storeConcern(
  context: FileContext,
  target: ts.Expression,
  isAssigned: boolean,
): Concern | undefined {
  const place = unwrap(target);
  const assuming = (what: string): Concern =>
    caveat(`${quoted(target)} is now written once, even with no element; this assumes that ${what}`, target);
  if (!isAssigned)
    return mayBeAbsent(context, target, "near") && !isAny(typeOf(context, target))
      ? assuming("it is there")
      : undefined;
  if (!isAccess(place)) return undefined;
  const { expression: owner } = place;
  const { bodies, unread } = accessorsRunBy(context, typeOf(context, owner), keyOf(place) ?? "", true);
  if (bodies.length > 0)
    return obstacle(`${quoted(target)} has a setter, which would no longer run for each element`, target);
  if (collectionOf(context, owner).kind === "typed-array")
    return obstacle(`${quoted(owner)} rounds or wraps each value that is stored in it`, owner);
  const isUntyped =
    isAny(typeOf(context, owner)) ||
    (owner.kind !== ts.SyntaxKind.ThisKeyword && isAny(typeOf(context, place)));
  // A static field that is stored through `this` becomes a subclass's own.
  const isOdd =
    !!lengthOwner(place) ||
    (owner.kind === ts.SyntaxKind.ThisKeyword && hasModifier(binderOf(owner), ts.SyntaxKind.StaticKeyword));
  if (isUntyped || isOdd || unread || isLive(context, place) || isProxy(context, owner))
    return assuming("it is a plain property that has a value");
  const mayFail = effectsOfEvaluating(context, [owner]).throws.length > 0 || mayBeAbsent(context, owner);
  return mayFail
    ? assuming(`${quoted(owner)} is there`)
    : mayBeMissing(context, place)
      ? assuming("it has a value")
      : undefined;
}
