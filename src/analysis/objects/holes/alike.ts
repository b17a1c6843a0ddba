import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { constantValueOf, declarationOf, occurrencesOf } from "../../names/scope";
import { contextFor, projectFiles } from "../../project/files";
import { writesNamed } from "../../project/members";
import { isAccess, outermost, unwrap } from "../../syntax";
import { isAssignment, lengthOwner, sameSyntax } from "../../syntax/expressions";
import { isAny, typeOf } from "../../types";
import { absenceTestsIn } from "../../types/guards";
import { typesOverlap } from "../../types/overlap";
import { spellingsOf } from "../aliasing";
import { collectionBehind } from "../elements";
import { isUnshared, makesFreshObject } from "../freshness";
import { copiedBy, originsOf } from "./copies";
import { findHoleMaker, type HoleMaker } from "./makers";

/**
 * Not every way can be followed, so an array from outside may be any that is like it. That is asked of its own
 * file, and of the whole project where the loop is ready for an empty slot.
 */
export function likeMakerOf(
  context: FileContext,
  array: ts.Expression,
  during: ts.Node,
): HoleMaker | undefined {
  const declaration = declarationOf(context, array);
  if (declaration && ts.isParameter(declaration) && declaration.dotDotDotToken) return undefined;
  const origins = originsOf(context, array);
  const isDense = (origin: ts.Expression): boolean =>
    copiedBy(origin).length === 0 && isUnshared(context, origin, during);
  const isMadeHere = (origin: ts.Expression): unknown =>
    constantValueOf(context, origin) ?? makesFreshObject(context, origin);
  if (origins.some(isDense) && origins.every(isMadeHere)) return undefined;
  const expectsGaps = absenceTestsIn(during).some((tested) =>
    spellingsOf(context, tested).some((element) => {
      const collection = !ts.isPropertyAccessExpression(element) && collectionBehind(context, element);
      return collection && sameSyntax(unwrap(collection), unwrap(array));
    }),
  );
  const reaches = (home: FileContext, maker: HoleMaker): boolean => {
    // A write to `length` nearly always shortens.
    if (!expectsGaps && isAssignment(maker.node) && lengthOwner(maker.node.left)) return false;
    return outletsOf(home, maker).some((outlet) => {
      const type = typeOf(home, outlet);
      // A far list of anything would be like every list.
      if (home !== context && holdsAnything(type) && !holdsAnything(typeOf(context, array))) return false;
      return origins.some(
        (origin) =>
          !areOwnLists(context, origin, outlet) && typesOverlap(context, type, typeOf(context, origin)),
      );
    });
  };
  return findHoleMaker(context, expectsGaps ? projectFiles(context) : [context.file], reaches);
}

function holdsAnything(list: ts.Type): boolean {
  const element = list.getNumberIndexType();
  return !element || isAny(element) || element.isTypeParameter();
}

/** The maker's array if other code may get it, and its copies. */
function outletsOf(context: FileContext, { node, array }: HoleMaker): ts.Expression[] {
  const copiesOf = (mention: ts.Node): ts.Expression[] => {
    const { parent } = outermost(mention);
    const call = isAccess(parent) ? parent.parent : parent;
    const isCopy = ts.isCallExpression(call) && copiedBy(call).some((copied) => unwrap(copied) === mention);
    return isCopy ? [call, ...copiesOf(call)] : [];
  };
  const name = unwrap(array);
  const mentions = ts.isIdentifier(name) ? occurrencesOf(context, name) : [];
  const isKept = array !== node && isUnshared(context, array, context.file);
  return [...(isKept ? [] : [array]), ...mentions.flatMap(copiesOf)];
}

/** Two properties that are only ever given new arrays never hold the same one. */
function areOwnLists(context: FileContext, a: ts.Expression, b: ts.Expression): boolean {
  const names = [a, b].flatMap((node) =>
    ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword
      ? node.name.text
      : [],
  );
  const isOwn = (name: string): boolean =>
    writesNamed(context, name).every(({ node, value }) =>
      value
        ? ts.isExpression(value) && makesFreshObject(contextFor(context, value), value)
        : ts.isPropertyDeclaration(node),
    );
  return new Set(names).size === 2 && names.every(isOwn);
}
