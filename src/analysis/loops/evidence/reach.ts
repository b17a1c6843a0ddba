import { ts } from "ts-morph";
import { type FileContext, memoize, memoizeInContext } from "../../context";
import type { UnreadCall } from "../../effects";
import { mutationByName } from "../../effects/built-ins";
import { declarationOf, isDeclarationName, isFixed, originOf } from "../../names/scope";
import { contentsOf, isSameObject, mayAlias, ownersOf, spellingsOf } from "../../objects/aliasing";
import { isUnshared, makesFreshObject } from "../../objects/freshness";
import { someValues } from "../../objects/values";
import { argumentsFor, mentionsInProject } from "../../project/callers";
import {
  contains,
  enclosingFunction,
  isAccess,
  isFunctionBoundary,
  isLambda,
  nodesOfKind,
  outermost,
} from "../../syntax";
import { asMethodCall, isAssignment, lengthOwner, rootOf } from "../../syntax/expressions";
import { isAny, typeOf } from "../../types";
import { collectionOf } from "../../types/collections";
import { typesOverlap } from "../../types/overlap";
import { isChange, isChangedByFunction, isTakenOut } from "./changers";

/** Another function changes the collection by name, and may have been handed to the code that is called. */
export function mayRunChanger(
  context: FileContext,
  call: UnreadCall,
  collection: ts.Expression,
  loop: ts.Node,
): boolean {
  const names = spellingsOf(context, collection)
    .filter(ts.isIdentifier)
    .filter((name) => originOf(context, name));
  return names
    .flatMap((name) => changersAmong(mentionsInProject(context, name)))
    .some((changer) => {
      if (contains(changer, loop)) return isPause(call) && changer !== enclosingFunction(loop);
      const name = ts.isFunctionDeclaration(changer) ? changer.name : undefined;
      const isPassed = (use: ts.Identifier): boolean =>
        !isDeclarationName(use) &&
        !(
          ts.isCallExpression(use.parent) &&
          use.parent.expression === use &&
          !isLambda(enclosingFunction(use))
        );
      return call.isValue || isLambda(changer) || (!!name && mentionsInProject(context, name).some(isPassed));
    });
}

const changersAmong = memoize((occurrences: readonly ts.Identifier[]) => {
  const changes = occurrences
    .map((use) => outermost(use).parent)
    .filter(isAccess)
    .filter(isChange);
  return [...new Set(changes.map(enclosingFunction))];
});

/** The call is handed the collection or its owner, or runs a function value while the collection is shared. */
export function mayReach(
  context: FileContext,
  call: UnreadCall,
  collection: ts.Expression,
  loop: ts.Node,
): boolean {
  if (call.isBeyond) return true;
  const spellings = spellingsOf(context, collection);
  const holders = [collection, ...spellings.flatMap(ownersOf)];
  const isHanded = call.handed.flatMap(contentsOf).some((object) => {
    if (ts.isLiteralExpression(object) || isFunctionBoundary(object)) return false;
    if (holders.some((holder) => isSameObject(context, object, holder))) return true;
    const isAlike = collectionOf(context, object).kind === collectionOf(context, collection).kind;
    return isAlike && !isAny(typeOf(context, object)) && mayAlias(context, object, collection, loop);
  });
  if (isHanded || !call.isValue) return isHanded;
  const isPassedIn = spellings.every((spelling) => {
    const declaration = declarationOf(context, spelling);
    if (!declaration)
      return (
        !isAccess(spelling) &&
        !ts.isAwaitExpression(spelling) &&
        (!ts.isCallExpression(spelling) || makesFreshObject(context, spelling))
      );
    const isKnown =
      ts.isParameter(declaration) ||
      (ts.isVariableDeclaration(declaration) && declaration.initializer !== undefined);
    return (
      isKnown &&
      isFixed(context, spelling as ts.Identifier) &&
      !ts.isSourceFile(enclosingFunction(declaration))
    );
  });
  const type = typeOf(context, collection);
  return (
    !isPassedIn ||
    resizedByClosures(context).some((other) => typesOverlap(context, other, type)) ||
    (isPause(call) ? isChangedInPause : isChangedInCall)(context, collection)
  );
}

const isChangedWhile = (isPaused: boolean): ((context: FileContext, collection: ts.Expression) => boolean) =>
  memoizeInContext((context, collection: ts.Expression) => {
    const spellings = spellingsOf(context, collection);
    const passed = passedAs(context, spellings);
    return (
      passed.some((value) => isTakenOut(context, value)) ||
      isChangedByFunction(context, [...spellings, ...passed], isPaused)
    );
  });
const isChangedInCall = isChangedWhile(false);
const isChangedInPause = isChangedWhile(true);

/** Whoever started the walk goes on meanwhile. */
function isPause({ node }: UnreadCall): boolean {
  return ts.isAwaitExpression(node) || ts.isYieldExpression(node);
}

/** What the project's callers pass, directly or not, for the parameters among `names`. */
function passedAs(context: FileContext, names: readonly ts.Expression[]): ts.Expression[] {
  const found = new Set(names);
  for (const name of found) {
    const parameter = declarationOf(context, name);
    if (!parameter || !ts.isParameter(parameter) || found.size > 50) continue;
    for (const value of argumentsFor(context, parameter).values.flatMap((each) => someValues(context, each)))
      for (const each of spellingsOf(context, value)) found.add(each);
  }
  return [...found].slice(names.length);
}

/** The types of the collections that a function of this file resizes without owning them: any could be the callback. */
const resizedByClosures = memoize((context: FileContext): ts.Type[] => {
  const calls = nodesOfKind<ts.CallExpression>(context.file, ts.SyntaxKind.CallExpression).flatMap((node) => {
    const call = asMethodCall(node);
    return call && mutationByName(call.name) ? [call.receiver] : [];
  });
  const writes = nodesOfKind<ts.BinaryExpression>(context.file, ts.SyntaxKind.BinaryExpression).flatMap(
    (node) => (isAssignment(node) ? (lengthOwner(node.left) ?? []) : []),
  );
  const captured = [...calls, ...writes].filter((subject) => {
    const home = enclosingFunction(subject);
    const declaration = declarationOf(context, rootOf(subject));
    return (
      !ts.isSourceFile(home) &&
      (!declaration || enclosingFunction(declaration) !== home) &&
      !isUnshared(context, subject, subject)
    );
  });
  return [...new Set(captured.map((subject) => typeOf(context, subject)))];
});
