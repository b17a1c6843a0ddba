import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { isAccess } from "../syntax";
import { type Effects, isPure, knownEffect } from ".";
import { influence } from "./influence";
import { cited } from "./record";

export { influence, isAssignedElsewhere } from "./influence";

function firstEvent(effects: Effects): ts.Node | undefined {
  return knownEffect(effects) ?? effects.unread[0]?.node ?? effects.throws[0];
}

/** What may go wrong when `first` runs for all elements before `second` runs for any. */
export function reorderingConcern(
  context: FileContext,
  first: Effects,
  second: Effects,
  because?: string,
): Concern | undefined {
  const [ours, theirs] = [first, second].map(
    (effects) => knownEffect(effects) ?? effects.throws.find(ts.isThrowStatement),
  );
  if (ours && theirs) {
    return obstacle(
      `${cited(first, ours)} and ${cited(second, theirs)} ${because ? `both have an effect, and ${because}` : "take turns, and separate passes would change their order"}`,
      ours,
    );
  }
  const influences = [influence(context, first, second), influence(context, second, first)];
  // Code that can only fail on a missing object fails with a TypeError, whichever part meets it first.
  const onlyOpens = (effects: Effects): boolean =>
    isPure(effects) && effects.throws.every((node) => isAccess(node) || isPattern(node));
  const throws = second.throws.filter((node) => !(isPattern(node) && first.throws.includes(node)));
  const [earlier, later] =
    onlyOpens(first) && onlyOpens(second) ? [] : [firstEvent(first), firstEvent({ ...second, throws })];
  const absence = absenceIn(first, earlier) ?? absenceIn(second, later);
  const order =
    earlier &&
    later &&
    caveat(
      absence
        ? `this assumes that ${absence}; if it is, the error would come at another point`
        : orderText(earlier, cited(first, earlier), cited(second, later), because),
      earlier,
    );
  return influences.find((concern) => concern?.kind === "obstacle") ?? order ?? influences.find(Boolean);
}

/** Where the code's first event is only a read from what may be missing: what must hold for it not to throw. */
function absenceIn(effects: Effects, event: ts.Node | undefined): string | undefined {
  const isRead =
    event && isAccess(event) && isPure(effects) && ![...(effects.ways?.values() ?? [])].includes(event);
  return isRead && effects.throws.every(isAccess)
    ? `${cited(effects, event.expression)} is never null or undefined`
    : undefined;
}

function isPattern(node: ts.Node): boolean {
  return ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node);
}

function orderText(earlier: ts.Node, ours: string, theirs: string, because?: string): string {
  if (ours === theirs && ts.isArrayBindingPattern(earlier))
    return `each element would be taken apart twice as ${ours}; this assumes that it is an array`;
  if (ours === theirs)
    return `${because ?? `two passes would each run ${ours}`}; this assumes that ${because ? ours : "it"} has no effect and does not throw`;
  return because
    ? `${because}; this assumes that the order of ${ours} and ${theirs} does not matter`
    : `${ours} would run for every element before ${theirs} runs for any; this assumes that their order does not matter`;
}

/** What may go wrong when code runs for other elements than before, or not at all. */
export function skippingConcern(effects: Effects, because: string): Concern | undefined {
  const certain = knownEffect(effects);
  if (certain) return obstacle(`${cited(effects, certain)} has an effect, and ${because}`, certain);
  const possible = firstEvent(effects);
  return (
    possible &&
    caveat(
      `${because}; this assumes that ${absenceIn(effects, possible) ?? `${cited(effects, possible)} has no effect and does not throw`}`,
      possible,
    )
  );
}
