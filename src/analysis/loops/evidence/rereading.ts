import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../concern";
import type { FileContext } from "../../context";
import { type Effects, effectsOf, isInert, type UnreadCall } from "../../effects";
import { influence, isAssignedElsewhere } from "../../effects/ordering";
import { cited } from "../../effects/record";
import { isFixed, isModule, isVariableName, originOf } from "../../names/scope";
import { contentsOf, isSameObject, mayAlias, ownersOf } from "../../objects/aliasing";
import { findAll, isAccess, quoted, unwrap } from "../../syntax";
import { sameSyntax } from "../../syntax/expressions";
import { collectionOf, isPlainCollection } from "../../types/collections";
import type { Source } from "../model";

const MERGES = /\b(assign\w*|merge\w*|extend|defaults\w*|set)$/;

/** A counted loop looks its collection up on every round, and a rewrite only once. */
export function rebindings(context: FileContext, { collection }: Source, effects: Effects): Concern[] {
  const name = quoted(collection);
  const names = findAll(collection, ts.isIdentifier).filter(
    (part) =>
      (ts.isPropertyAccessExpression(part.parent) && isModule(context, part.parent.expression)) ||
      isVariableName(part),
  );
  const assigned = effects.assigns.find((write) =>
    names.some((part) => originOf(context, part) === originOf(context, write)),
  );
  if (assigned)
    return [
      obstacle(
        `the body assigns ${quoted(assigned)}, so ${name} may be another collection on the next round`,
        assigned.parent,
      ),
    ];
  const links = [unwrap(collection), ...ownersOf(collection)].filter(isAccess);
  const replaced = effects.mutations.find(({ member, subject, node }) =>
    links.some((link) => {
      const isNamed = ts.isPropertyAccessExpression(link);
      if (isNamed && member && ts.isPropertyAccessExpression(member))
        return member.name.text === link.name.text;
      // A collection's own methods give it no named property.
      const isMerge = !(isNamed && !member && isPlainCollection(collectionOf(context, subject)));
      return (
        isSameObject(context, subject, link.expression) ||
        (isMerge && mayAlias(context, subject, link.expression, node))
      );
    }),
  );
  if (replaced?.member && links.some((link) => sameSyntax(link, replaced.member ?? link))) {
    return [obstacle(`${quoted(replaced.node)} replaces ${name} while the loop walks it`, replaced.node)];
  }
  const lookup = effectsOf(context, collection);
  const isComputed =
    lookup.unread.length > 0 ||
    !isInert({ ...lookup, throws: [] }) ||
    links.some((link) => isGetter(context, link));
  if (isComputed)
    return [
      caveat(`${name} is a getter; this assumes that it gives the same collection each time`, collection),
    ];
  const isExposed =
    links.length > 0 || names.some((part) => !isFixed(context, part) && isAssignedElsewhere(context, part));
  const owners = ownersOf(collection);
  const holdsOwner = (call: UnreadCall): boolean =>
    call.handed
      .flatMap(contentsOf)
      .some((object) =>
        owners.some(
          (owner) =>
            isSameObject(context, object, owner) ||
            (MERGES.test(call.target?.getText() ?? "") && mayAlias(context, object, owner, call.node)),
        ),
      );
  const culprit =
    replaced ?? (isExposed ? effects.unread.find((call) => call.isValue || holdsOwner(call)) : undefined);
  return culprit
    ? [caveat(`this assumes that ${cited(effects, culprit.node)} does not replace ${name}`, culprit.node)]
    : [];
}

function isGetter({ checker }: FileContext, access: ts.Node): boolean {
  return ((checker.getSymbolAtLocation(access)?.flags ?? 0) & ts.SymbolFlags.GetAccessor) !== 0;
}

/** The loop works out its upper bound on every round, and a rewrite only once. */
export function boundConcerns(
  context: FileContext,
  { bounds, backward }: Source,
  effects: Effects,
): Concern[] {
  const bound = backward ? bounds?.from : bounds?.to;
  if (!bound) return [];
  const own = effectsOf(context, bound);
  const concern = isInert({ ...own, throws: [] })
    ? influence(context, effects, own)
    : obstacle(`${quoted(bound)} runs again on every round`, bound);
  return concern ? [concern] : [];
}
