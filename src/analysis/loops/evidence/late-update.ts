import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../concern";
import type { FileContext } from "../../context";
import { effectsOfEvaluating, isPure } from "../../effects";
import { influence, reorderingConcern } from "../../effects/ordering";
import { cited } from "../../effects/record";
import {
  declarationOf,
  isFixed,
  isSharedGlobal,
  isVisibleOutside,
  occurrencesOf,
  originOf,
} from "../../names/scope";
import { isSameObject } from "../../objects/aliasing";
import { isUnshared } from "../../objects/freshness";
import { everyValue, someValues } from "../../objects/values";
import { contains, enclosingFunction, isAccess, quoted, unwrap } from "../../syntax";
import { exitsOf, guardingTry } from "../../syntax/control-flow";
import { isLiteral } from "../../syntax/expressions";
import { isPrimitive, typeOf } from "../../types";
import { collectionOf, isPlainCollection } from "../../types/collections";
import { typesOverlap } from "../../types/overlap";
import { mayBeAbsent } from "../../types/presence";
import { codeOf, type LoopModel, type Source } from "../model";

/** Walking the source may run the user's code on each step. */
export function isLazySource(context: FileContext, { kind, collection }: Source): boolean {
  const walked = kind === "for-of" ? collectionOf(context, collection) : undefined;
  if (!walked || walked.kind === "unknown" || isPlainCollection(walked)) return false;
  // `Iterable` often hides a Set or an array. A view that is held in a variable can be walked only once.
  const isStored = (value: ts.Expression): boolean => {
    const found = collectionOf(context, value);
    return isPlainCollection(found) && found.kind !== "view";
  };
  return !everyValue(context, collection, (value) => isStored(value) || undefined);
}

/**
 * What may notice if an existing variable or property is updated once at the end, and not on each round.
 * `expected` lists the mentions that become the callback's parameter. A target that `isFilled` keeps its object.
 */
export function lateUpdateConcerns(
  context: FileContext,
  source: Source,
  target: ts.Expression,
  code: readonly ts.Node[],
  expected: readonly ts.Node[],
  isFilled: boolean,
): Concern[] {
  const name = quoted(target);
  const effects = effectsOfEvaluating(
    context,
    isLazySource(context, source) ? [source.collection, ...code] : code,
  );
  const opening = effectsOfEvaluating(context, [source.collection]);
  const declaration = originOf(context, target);
  const isTarget = (use: ts.Identifier): boolean =>
    !expected.includes(use) && originOf(context, use) === declaration;
  const isNamesake = (node: ts.Node | undefined): boolean =>
    !!node &&
    ts.isPropertyAccessExpression(node) &&
    ts.isPropertyAccessExpression(target) &&
    node.name.text === target.name.text;
  // A parameter holds the caller's collection, which the loop may read under the caller's name for it.
  const isCollection = isPlainCollection(collectionOf(context, target));
  const names = isCollection ? someValues(context, target) : [target];
  const looksInside = (read: ts.Node): boolean => {
    const owner = isAccess(read) ? read.expression : read;
    if (!ts.isExpression(owner)) return false;
    const isOurs = isNamesake(read) && isSameObject(context, read as ts.Expression, target);
    return isOurs || (!expected.includes(owner) && names.some((each) => isSameObject(context, owner, each)));
  };
  const seen =
    (declaration && [...effects.readsVariables, ...effects.assigns, ...opening.assigns].find(isTarget)) ??
    effects.readsObjects.find(looksInside) ??
    [...effects.readsWhole, ...effects.readsObjects.filter(ts.isObjectBindingPattern)].find((read) =>
      opensOwner(context, read, target),
    ) ??
    opening.mutations.find(({ member }) => isNamesake(member))?.node;
  if (seen) return [obstacle(`${name} is used while the loop runs`, seen)];
  const risk = effects.unread[0]?.node ?? effects.throws[0];
  if (risk && guardingTry(source.statement)) {
    return [
      obstacle(
        `if ${cited(effects, risk)} throws, the \`try\` around the loop sees what is in ${name} so far`,
        risk,
      ),
    ];
  }
  if (
    isPrivateVariable(context, source, target) &&
    (!isFilled || isUnshared(context, target, source.statement))
  )
    return [];
  const pause = exitsOf(source.collection)[0]?.node;
  if (pause)
    return [
      obstacle(
        `${name} would be read before ${quoted(pause)}, and other code may change it meanwhile`,
        pause,
      ),
    ];
  const early = opening.unread.find(({ isValue }) => isValue)?.node;
  if (early)
    return [
      caveat(
        `${name} is read before ${quoted(early)}; this assumes that ${isAccess(early) ? "no getter there changes" : "this does not change"} ${name}`,
        early,
      ),
    ];
  const wholes = new Set(effects.readsWhole);
  const whole = effects.readsObjects.find(
    (read) => isNamesake(read) || mayReadOwnerWhole(context, read, wholes.has(read), target),
  );
  if (whole)
    return [
      caveat(
        `${name} changes only after the last element; this assumes that ${cited(effects, whole)} does not read it`,
        whole,
      ),
    ];
  if (risk)
    return [
      caveat(
        `${name} changes only after the last element; this assumes that ${cited(effects, risk)} does not read it or throw`,
        risk,
      ),
    ];
  const lookup = effectsOfEvaluating(context, [target]);
  const moved = influence(context, effects, lookup) ?? influence(context, { ...opening, unread: [] }, lookup);
  return moved ? [moved] : [];
}

/** The target's own owner is spread, handed to a standard function, or has the target picked from it. */
function opensOwner(context: FileContext, read: ts.Node, target: ts.Expression): boolean {
  const property = unwrap(target);
  if (!ts.isPropertyAccessExpression(property)) return false;
  const picks = ({ propertyName, name, dotDotDotToken }: ts.BindingElement): boolean =>
    !!dotDotDotToken || (propertyName ?? name).getText() === property.name.text;
  const opened =
    ts.isObjectBindingPattern(read) && read.elements.some(picks) ? read.parent.initializer : read;
  return !!opened && ts.isExpression(opened) && isSameObject(context, opened, property.expression);
}

/** A pattern, a spread, a computed key or `Object.values` reads a property without naming it after a dot. */
function mayReadOwnerWhole(
  context: FileContext,
  read: ts.Node,
  isWhole: boolean,
  target: ts.Expression,
): boolean {
  const property = unwrap(target);
  if (!isAccess(property)) return false;
  const walked = ts.isForInStatement(read) || ts.isElementAccessExpression(read) ? [read.expression] : [];
  const owner = typeOf(context, property.expression);
  return [...walked, ...(isWhole || ts.isObjectBindingPattern(read) ? [read] : [])]
    .map((node) => typeOf(context, node))
    .some((type) => !isPrimitive(context, type) && typesOverlap(context, type, owner));
}

/** Only the loop's own function can see the variable. */
function isPrivateVariable(context: FileContext, { statement }: Source, target: ts.Expression): boolean {
  const [name, declaration] = [unwrap(target), declarationOf(context, target)];
  const home = enclosingFunction(statement);
  if (
    !ts.isIdentifier(name) ||
    !declaration ||
    isVisibleOutside(context, declaration) ||
    isSharedGlobal(context, name) ||
    occurrencesOf(context, name).some(({ parent }) => ts.isExportSpecifier(parent)) ||
    enclosingFunction(declaration) !== home
  )
    return false;
  return occurrencesOf(context, name).every(
    (use) => contains(statement, use) || enclosingFunction(use) === home,
  );
}

/** `reduce` works out its first value after the source, and, if `isCopied`, after the steps before it have run. */
export function lateFirstValueConcern(
  context: FileContext,
  { source, stages }: LoopModel,
  initial: ts.Expression,
  isCopied: boolean,
): Concern | undefined {
  if (isLiteral(initial)) return undefined;
  const collection = unwrap(source.collection);
  const effects = effectsOfEvaluating(context, [initial]);
  if (!isCopied && ts.isIdentifier(collection) && isFixed(context, collection))
    // Asking a missing collection for `reduce` throws before the first value is worked out.
    return !isPure(effects) && mayBeAbsent(context, collection)
      ? caveat(`this assumes that ${quoted(collection)} is never null or undefined`, collection)
      : undefined;
  if (!isPure(effects))
    return obstacle(
      `${quoted(initial)} would run after ${quoted(collection)} is read, and not before`,
      initial,
    );
  return reorderingConcern(
    context,
    effectsOfEvaluating(context, [source.collection, ...(isCopied ? stages.map(codeOf) : [])]),
    effects,
  );
}
