import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { effectsOfCalling } from "../effects";
import type { Mutation } from "../effects/record";
import { mayGetHolesFromMarkup } from "../hosts/markup";
import { constantValueOf, declarationOf, occurrencesOf, originOf, writerOf } from "../names/scope";
import { mentionsInProject } from "../project/callers";
import { contextFor, isInFile, isInProject, wordsNamed } from "../project/files";
import { writesNamed } from "../project/members";
import { contains, enclosingFunction, isAccess, quoted, unwrap } from "../syntax";
import { asMethodCall, isAssignment, isIncrementOrDecrement, lengthOwner } from "../syntax/expressions";
import { memberOf, typeOf } from "../types";
import { isSameObject, mayAlias, spellingsOf, typesOverlap } from "./aliasing";
import { copiedBy, feedersOf } from "./feeders";
import { isUnshared, makesFreshObject } from "./freshness";
import { type HoleMaker, holeMakersIn, namesOf } from "./hole-makers";
import { onlyReads } from "./readers";
import { someValues } from "./values";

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
  const concern = nearHoleConcern(context, array, during) ?? shrinkingConcern(context, array);
  if (concern) return concern;
  const [own, feeders] = [someValues(context, array), feedersOf(context, array)];
  const files = [...feeders.flatMap((value) => filesHolding(context, value)), ...filesHanded(context, name)];
  const far = [...new Set(files)]
    .flatMap((file) => holeMakersIn(contextFor(context, file)))
    .find((maker) =>
      feeders.some((value) =>
        makesHolesIn(contextFor(context, maker.node), maker, value, !own.includes(value)),
      ),
    );
  const where = far && isInFile(context, far.node) ? "" : ", in another file,";
  return (
    far &&
    caveat(`${quoted(far.node)}${where} may leave holes; this assumes that ${quoted(array)} has none`, array)
  );
}

/** The maker's array is the value, a property of its name, or a row of a value that `mayHoldRows`. */
function makesHolesIn(
  context: FileContext,
  { node, array }: HoleMaker,
  value: ts.Expression,
  mayHoldRows: boolean,
): boolean {
  if (mayHoldRows && node === array && contains(value, node)) return true;
  const isNamesake = (name: ts.Expression): boolean =>
    ts.isPropertyAccessExpression(name) &&
    ts.isPropertyAccessExpression(value) &&
    name.name.text === value.name.text &&
    typesOverlap(context, typeOf(context, name.expression), typeOf(context, value.expression));
  const names = namesOf(context, array).flatMap((name) => spellingsOf(context, name));
  const holders = names.flatMap((name) =>
    mayHoldRows && ts.isElementAccessExpression(name) ? name.expression : [],
  );
  return (
    node === value ||
    [...names, ...holders].some((name) => isSameObject(context, value, name) || isNamesake(name))
  );
}

/** Where the value stands, where its field is declared or written into, and each user of its exported variable. */
function filesHolding(context: FileContext, value: ts.Expression): ts.SourceFile[] {
  const origin = originOf(context, value);
  const name =
    origin && ts.isVariableDeclaration(origin) && ts.isIdentifier(origin.name) ? origin.name : undefined;
  const isShared = name && ts.isSourceFile(enclosingFunction(name)) && isInProject(context, name);
  const field = fieldOf(context, value);
  const others = isShared
    ? mentionsInProject(contextFor(context, name), name).filter((use) => !onlyReads(use))
    : field && isInProject(context, field)
      ? [field]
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

function fieldOf(context: FileContext, value: ts.Expression): ts.Declaration | undefined {
  return ts.isPropertyAccessExpression(value) ? memberOf(context, value)?.valueDeclaration : undefined;
}

function nearHoleConcern(context: FileContext, array: ts.Expression, during: ts.Node): Concern | undefined {
  const makers = holeMakersIn(context);
  if (makers.length === 0) return undefined;
  const origins = originsOf(context, array);
  const own = makers.find((maker) =>
    origins.some(
      (origin) =>
        origin === maker.node ||
        namesOf(context, maker.array).some((name) => isSameObject(context, origin, name)),
    ),
  );
  if (own && !isAssignment(own.node) && !isIncrementOrDecrement(own.node)) {
    return obstacle(
      `${quoted(own.node)} leaves holes in ${quoted(array)}, which a loop visits and array methods skip`,
      own.node,
    );
  }
  const declaration = declarationOf(context, array);
  if (!own && declaration && ts.isParameter(declaration) && declaration.dotDotDotToken) return undefined;
  const isDense = (origin: ts.Expression): boolean =>
    copiedBy(origin).length === 0 && isUnshared(context, origin, during);
  const outside =
    origins.some(isDense) &&
    origins.every((origin) => constantValueOf(context, origin) ?? makesFreshObject(context, origin))
      ? []
      : origins;
  // A write to `length` nearly always shortens, so it counts only against the very array.
  const reaches = (maker: HoleMaker): boolean =>
    !(isAssignment(maker.node) && lengthOwner(maker.node.left)) &&
    (maker.array === maker.node || !isUnshared(context, maker.array, maker.node.getSourceFile())) &&
    outside.some(
      (origin) =>
        !areOwnLists(context, origin, maker.array) &&
        typesOverlap(context, typeOf(context, maker.array), typeOf(context, origin)),
    );
  const maker = own ?? makers.find(reaches);
  const where = own ? "" : " in an array of a like type";
  return (
    maker &&
    caveat(
      `${quoted(maker.node)} may leave holes${where}; this assumes that ${quoted(array)} has none`,
      maker.node,
    )
  );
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
