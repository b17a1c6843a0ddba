import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { type Effects, isPure, knownEffect } from ".";
import { sameExpression } from "../names/scope";
import { type Access, isAccess, quoted } from "../syntax";
import { influence } from "./influence";

export { influence, isAssignedElsewhere } from "./influence";

/** An access that its statement cannot skip, in a statement that its block cannot skip. */
function isAlwaysReached(node: ts.Node): node is Access {
  const maySkip = (inner: ts.Node): boolean | "quit" => {
    const { parent } = inner;
    if (ts.isStatement(inner)) return ts.isBlock(parent) && parent.statements[0] !== inner ? true : "quit";
    if (ts.isConditionalExpression(parent)) return parent.condition !== inner;
    if (ts.isBinaryExpression(parent))
      return parent.right === inner && /^(&&|\|\||\?\?)/.test(parent.operatorToken.getText());
    return ts.isFunctionLike(parent) || (ts.isOptionalChain(parent) && parent.expression !== inner);
  };
  return isAccess(node) && !ts.findAncestor(node, maySkip);
}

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
      `${quoted(ours)} and ${quoted(theirs)} ${because ? `both have an effect, and ${because}` : "take turns, and separate passes would change their order"}`,
      ours,
    );
  }
  const influences = [influence(context, first, second), influence(context, second, first)];
  const opened = first.throws.filter(isAlwaysReached);
  // What the first part has opened without throwing, the second can open too.
  const isCovered = (node: ts.Node): boolean =>
    isAccess(node) &&
    opened.some(
      (other) =>
        ts.isIdentifier(other.expression) &&
        other.pos < node.pos &&
        sameExpression(context, other.expression, node.expression),
    );
  const throws =
    isPure(first) && isPure(second) ? second.throws.filter((node) => !isCovered(node)) : second.throws;
  const [earlier, later] = [firstEvent(first), firstEvent({ ...second, throws })];
  const order =
    earlier &&
    later &&
    caveat(
      because
        ? `${because}; this assumes that the order of ${quoted(earlier)} and ${quoted(later)} does not matter`
        : `${quoted(earlier)} would run for every element before ${quoted(later)} runs for any; this assumes that their order does not matter`,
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
