import { ts } from "ts-morph";
import { isSameObject } from "../objects/aliasing";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { type Effects, knownEffect, type Mutation } from ".";
import { rootOf } from "../syntax/expressions";
import { isUnshared } from "../objects/freshness";
import { declarationOf, isVisibleOutside, occurrencesIn, writesOf } from "../names/scope";
import { enclosingFunction, isAccess, quoted } from "../syntax";

/** Another function can assign the variable, so a call that cannot be read may change it. */
export function isAssignedElsewhere(context: FileContext, name: ts.Identifier): boolean {
  const declaration = declarationOf(context, name);
  if (!declaration || isVisibleOutside(context, declaration)) return true;
  const home = enclosingFunction(declaration);
  const homes = writesOf(context, name).map(enclosingFunction);
  return homes.some((other) => other !== home) || (homes.length > 0 && enclosingFunction(name) !== home);
}

function mayBeSeenBy(context: FileContext, { subject, member, node }: Mutation, read: ts.Node): boolean {
  if (
    member &&
    ts.isPropertyAccessExpression(member) &&
    member.name.text !== "length" &&
    ts.isPropertyAccessExpression(read)
  ) {
    return member.name.text === read.name.text;
  }
  const root = rootOf(subject);
  if (!ts.isIdentifier(root) || !isUnshared(context, subject, node)) return true;
  return !ts.isExpression(read) || occurrencesIn(context, root, read).length > 0;
}

/** The read is of the very object that changes, or of a property of that name. */
function isSeenBy(context: FileContext, { subject, member }: Mutation, read: ts.Node): boolean {
  if (member && ts.isPropertyAccessExpression(member) && ts.isPropertyAccessExpression(read))
    return member.name.text === read.name.text;
  const owner = isAccess(read) ? read.expression : read;
  return ts.isExpression(owner) && isSameObject(context, owner, subject);
}

/** How running `writer` may change what `reader` finds. */
export function influence(context: FileContext, writer: Effects, reader: Effects): Concern | undefined {
  const read = new Set(reader.readsVariables.map((name) => declarationOf(context, name)));
  const assigned = writer.assigns.find((name) => read.has(declarationOf(context, name)));
  if (assigned) return obstacle(`${quoted(assigned)} changes from one element to the next`, assigned.parent);
  for (const mutation of writer.mutations) {
    const visible = reader.readsObjects.filter((node) => mayBeSeenBy(context, mutation, node));
    const certain = visible.find((node) => isSeenBy(context, mutation, node));
    if (certain)
      return obstacle(
        `${quoted(mutation.node)} changes what ${quoted(certain)} gives for later elements`,
        mutation.node,
      );
    const [seen] = visible;
    if (seen)
      return caveat(
        `this assumes that ${quoted(mutation.node)} does not change ${quoted(seen)}`,
        mutation.node,
      );
  }
  const [call] = writer.unread;
  const exposed =
    call &&
    (reader.readsObjects[0] ?? reader.readsVariables.find((name) => isAssignedElsewhere(context, name)));
  return (
    call &&
    exposed &&
    caveat(`this assumes that ${quoted(call.node)} does not change ${quoted(exposed)}`, call.node)
  );
}

function firstEvent(effects: Effects): ts.Node | undefined {
  return knownEffect(effects) ?? effects.unread[0]?.node ?? effects.throws[0];
}

/** What may go wrong when `first` runs for all elements before `second` runs for any. */
export function reorderingConcern(
  context: FileContext,
  first: Effects,
  second: Effects,
): Concern | undefined {
  const [ours, theirs] = [first, second].map(
    (effects) => knownEffect(effects) ?? effects.throws.find(ts.isThrowStatement),
  );
  if (ours && theirs) {
    return obstacle(
      `${quoted(ours)} and ${quoted(theirs)} take turns, and separate passes would change their order`,
      ours,
    );
  }
  const influences = [influence(context, first, second), influence(context, second, first)];
  const [earlier, later] = [firstEvent(first), firstEvent(second)];
  const order =
    earlier &&
    later &&
    caveat(
      `${quoted(earlier)} would run for every element before ${quoted(later)} runs for any; this assumes that their order does not matter`,
      earlier,
    );
  return influences.find((concern) => concern?.kind === "obstacle") ?? order ?? influences.find(Boolean);
}

/** What may go wrong when code runs for other elements than before, or not at all. */
export function skippingConcern(effects: Effects, because: string): Concern | undefined {
  const certain = knownEffect(effects);
  if (certain) return obstacle(`${quoted(certain)} has an effect, and ${because}`, certain);
  const possible = firstEvent(effects);
  return (
    possible &&
    caveat(`${because}; this assumes that ${quoted(possible)} has no effect and does not throw`, possible)
  );
}
