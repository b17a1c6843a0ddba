import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { effectsOfCalling } from "../effects";
import type { Mutation } from "../effects/record";
import { mayGetHolesFromMarkup } from "../hosts/markup";
import { constantValueOf, declarationOf, occurrencesOf, originOf, writerOf } from "../names/scope";
import { mentionsInProject } from "../project/callers";
import { contextFor, isInFile, isInProject, projectFiles, wordsNamed } from "../project/files";
import { writesNamed } from "../project/members";
import { enclosingFunction, isAccess, outermost, quoted, unwrap } from "../syntax";
import {
  asMethodCall,
  isAssignment,
  isIncrementOrDecrement,
  lengthOwner,
  sameSyntax,
} from "../syntax/expressions";
import { isAny, typeOf } from "../types";
import { absenceTestsIn } from "../types/guards";
import { isSameObject, mayAlias, spellingsOf, typesOverlap } from "./aliasing";
import { collectionBehind } from "./elements";
import { at, type Feeder, feedersOf, ITEM } from "./feeders";
import { isUnshared, makesFreshObject } from "./freshness";
import { type HoleMaker, holeMakersIn, namesOf } from "./hole-makers";
import { onlyReads } from "./readers";

/** Says that an array may have holes, which its methods skip and a loop visits. */
export function holeConcern(
  context: FileContext,
  array: ts.Expression,
  during: ts.Node,
): Concern | undefined {
  const name = unwrap(array);
  if (ts.isIdentifier(name) && mayGetHolesFromMarkup(context.file, name.text))
    return caveat(
      `the markup writes to slots of ${quoted(name)}; this assumes that it leaves no holes`,
      name,
    );
  return (
    ownHoleConcern(context, array, during) ??
    shrinkingConcern(context, array) ??
    fedHoleConcern(context, array) ??
    likeHoleConcern(context, array, during)
  );
}

const KEEPS_HOLES = new Set(["map", "slice", "concat", "reverse", "sort", "splice"]);

/** The arrays whose holes a call passes on to its result. */
function copiedBy(node: ts.Expression): ts.Expression[] {
  const call = asMethodCall(node);
  return call && KEEPS_HOLES.has(call.name)
    ? [call.receiver, ...(call.name === "concat" ? call.args : [])]
    : [];
}

function assumption(context: FileContext, { node }: HoleMaker, array: ts.Expression, how = ""): Concern {
  const isNear = isInFile(context, node);
  return caveat(
    `${quoted(node)}${isNear ? "" : ", in another file,"} may leave holes${how}; this assumes that ${quoted(array)} has none`,
    isNear ? node : array,
  );
}

function ownHoleConcern(context: FileContext, array: ts.Expression, during: ts.Node): Concern | undefined {
  const own = holeMakersIn(context, during).find((maker) =>
    originsOf(context, array).some(
      (origin) =>
        origin === maker.node ||
        namesOf(context, maker.array).some((name) => isSameObject(context, origin, name)),
    ),
  );
  if (!own || isAssignment(own.node) || isIncrementOrDecrement(own.node))
    return own && assumption(context, own, array);
  return obstacle(
    `${quoted(own.node)} leaves holes in ${quoted(array)}, which a loop visits and array methods skip`,
    own.node,
  );
}

/** The array can be followed back to one with holes. */
function fedHoleConcern(context: FileContext, array: ts.Expression): Concern | undefined {
  const steer = (_: FileContext, { node, path }: Feeder): Feeder[] | undefined => {
    const copied = path.length === 0 ? copiedBy(node) : [];
    return copied.length > 0 ? at(path, ...copied) : undefined;
  };
  const feeders = [...feedersOf(context, array, { isWide: true, steer })].filter(({ path }) =>
    path.every((key, depth) => key === ITEM && depth === 0),
  );
  const files = [
    ...feeders.flatMap(({ node }) => filesHolding(context, node)),
    ...filesHanded(context, unwrap(array)),
  ];
  const maker = [...new Set(files)]
    .flatMap((file) => holeMakersIn(contextFor(context, file)))
    .find((each) => makesHolesIn(contextFor(context, each.node), each, feeders));
  return maker && assumption(context, maker, array);
}

/** The maker's array is one of the feeders, a property of its name, or a row of one. */
function makesHolesIn(context: FileContext, { node, array }: HoleMaker, feeders: readonly Feeder[]): boolean {
  const names = namesOf(context, array).flatMap((name) => spellingsOf(context, name));
  const holders = names.filter(ts.isElementAccessExpression).map(({ expression }) => expression);
  return feeders.some(({ node: value, path }) => {
    const isNamesake = (name: ts.Expression): boolean =>
      ts.isPropertyAccessExpression(name) &&
      ts.isPropertyAccessExpression(value) &&
      name.name.text === value.name.text &&
      typesOverlap(context, typeOf(context, name.expression), typeOf(context, value.expression));
    return (
      (node === value && path.length === 0) ||
      (path.length === 0 ? names : holders).some(
        (name) => isSameObject(context, value, name) || isNamesake(name),
      )
    );
  });
}

/**
 * Not every way can be followed, so an array from outside may be any that is like it. That is asked of its own
 * file, and of the whole project where the loop is ready for an empty slot.
 */
function likeHoleConcern(context: FileContext, array: ts.Expression, during: ts.Node): Concern | undefined {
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
  const reaches = (maker: HoleMaker): boolean => {
    const home = contextFor(context, maker.node);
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
  const maker = (expectsGaps ? projectFiles(context) : [context.file])
    .flatMap((file) => holeMakersIn(contextFor(context, file)))
    .find(reaches);
  return maker && assumption(context, maker, array, " in an array of a like type");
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

/** Where the value stands, where its field is written into, and each user of its exported variable. */
function filesHolding(context: FileContext, value: ts.Expression): ts.SourceFile[] {
  const origin = originOf(context, value);
  const name =
    origin && ts.isVariableDeclaration(origin) && ts.isIdentifier(origin.name) ? origin.name : undefined;
  const isShared = name && ts.isSourceFile(enclosingFunction(name)) && isInProject(context, name);
  const others = isShared
    ? mentionsInProject(contextFor(context, name), name).filter((use) => !onlyReads(use))
    : [];
  const stretchers = ts.isPropertyAccessExpression(value)
    ? wordsNamed(context, value.name.text).filter(
        ({ parent: { parent } }) => isAccess(parent) && writerOf(parent),
      )
    : [];
  return [value, ...others, ...stretchers].map((node) => node.getSourceFile());
}

/** Where the functions stand that the variable is passed to. */
function filesHanded(context: FileContext, name: ts.Expression): ts.SourceFile[] {
  return (ts.isIdentifier(name) ? occurrencesOf(context, name) : []).flatMap(({ parent }) => {
    const callee = ts.isCallExpression(parent) ? originOf(context, parent.expression) : undefined;
    return callee && isInProject(context, callee) ? callee.getSourceFile() : [];
  });
}

/** `map` leaves a hole for each element that its callback takes off the array. */
function shrinkingConcern(context: FileContext, array: ts.Expression): Concern | undefined {
  for (const origin of originsOf(context, array)) {
    const call = asMethodCall(origin);
    if (call?.name !== "map" || !isInFile(context, origin)) continue;
    const shrinks = ({ resizes, subject, member, node }: Mutation): boolean =>
      resizes &&
      !(member && ts.isElementAccessExpression(member)) &&
      !/\.(push|unshift|add|set)\(/.test(node.getText()) &&
      (isSameObject(context, subject, call.receiver) || mayAlias(context, subject, call.receiver, origin));
    const change = effectsOfCalling(context, call.args.slice(0, 1)).mutations.find(shrinks);
    if (change)
      return caveat(
        `this assumes that ${quoted(change.node)} does not shorten ${quoted(call.receiver)}, which would leave holes`,
        change.node,
      );
  }
  return undefined;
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

function originsOf(context: FileContext, array: ts.Expression, hops = 4): ts.Expression[] {
  return spellingsOf(context, array).flatMap((spelling) => {
    const parts = hops > 0 ? copiedBy(spelling) : [];
    return [spelling, ...parts.flatMap((part) => originsOf(context, part, hops - 1))];
  });
}
