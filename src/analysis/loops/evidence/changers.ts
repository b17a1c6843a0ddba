import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { mutationByName } from "../../effects/built-ins";
import { calleeOf } from "../../effects/callees";
import { originOf, writerOf } from "../../names/scope";
import { onlyReads } from "../../objects/readers";
import { callersOf, mentionsInProject, positionOf } from "../../project/callers";
import { contextFor, wordsNamed } from "../../project/files";
import { storedBy } from "../../project/members";
import { type Access, contains, enclosingFunction, isAccess, isLoop, outermost, unwrap } from "../../syntax";
import { asMethodCall, isAssignment } from "../../syntax/expressions";
import { algorithmOf } from "../../syntax/idioms";
import { collectionOf } from "../../types/collections";

/** How many variables and properties one collection is followed through. Past that, anything may change it. */
const MAX_HOLDERS = 64;

/** A variable, or every property of one name, that may hold the collection. */
interface Holder {
  readonly name: ts.MemberName;
  readonly origin?: ts.Node;
  /** It gets the collection while another function than the owner runs, so what its own function does counts too. */
  readonly isAway: boolean;
}

/**
 * Some function other than the one that owns a collection changes it, under one of `names` or one that it is given.
 * While the walk `isPaused` the owner runs on too, unless it waits for what it has handed the collection to.
 */
export function isChangedByFunction(
  context: FileContext,
  names: readonly ts.Node[],
  isPaused: boolean,
): boolean {
  const holders: Holder[] = [];
  const add = (node: ts.Node, isAway: boolean): void => {
    // A member's declaration stands for the property; any other node is a variable or an access.
    const name = ts.isIdentifier(node) ? node : (node as ts.NamedDeclaration).name;
    if (!name || !ts.isMemberName(name)) return;
    const origin = ts.isExpression(node) ? originOf(context, node) : undefined;
    const isKnown = (other: Holder): boolean =>
      other.origin === origin && (origin ? other.isAway || !isAway : other.name.text === name.text);
    if (!holders.some(isKnown)) holders.push({ name, origin, isAway });
  };
  for (const name of names) add(name, false);
  for (const holder of holders) {
    if (holders.length > MAX_HOLDERS) return true;
    const isAway = (use: ts.Node): boolean => {
      const home = enclosingFunction(use);
      return (
        !ts.isSourceFile(home) &&
        (holder.isAway || home !== (holder.origin && enclosingFunction(holder.origin)))
      );
    };
    const uses = usesOf(context, holder);
    const handed = isPaused ? uses.filter(mayStartWalk) : [];
    const away = uses.filter((use) => isAway(use) || handed.some((start) => mayFollow(use, start)));
    if (away.some(isChangedInPlace) || away.some((use) => isChangedByStandard(context, use))) return true;
    if (uses.some(isPutInCollection) || away.some(({ parent }) => isChangedResult(context, parent)))
      return true;
    for (const use of uses) for (const taker of takersOf(context, use)) add(taker, isAway(use));
  }
  return false;
}

/** It comes out of another collection or a pattern, so it has a name there that cannot be followed. */
export function isTakenOut(context: FileContext, value: ts.Expression): boolean {
  const origin = originOf(context, value);
  if (origin) {
    const around = origin.parent?.parent;
    const isElement =
      around && (ts.isForOfStatement(around) || (ts.isParameter(origin) && algorithmOf(around)));
    return ts.isBindingElement(origin) || !!isElement;
  }
  if (ts.isPropertyAccessExpression(value)) {
    const owner = unwrap(value.expression);
    const name = ts.isPropertyAccessExpression(owner) ? owner.name : owner;
    const uses = ts.isMemberName(name)
      ? usesOf(context, { name, origin: originOf(context, owner), isAway: true })
      : [];
    return uses.some((use) => ts.isElementAccessExpression(use.parent) && use.parent.expression === use);
  }
  const lookup = asMethodCall(value);
  return lookup
    ? /^(get|at|find(Last)?)$/.test(lookup.name) && collectionOf(context, lookup.receiver).kind !== "other"
    : ts.isElementAccessExpression(value);
}

export function isChange(access: Access): boolean {
  return !!(writerOf(access) ?? (ts.isPropertyAccessExpression(access) && mutationByName(access.name.text)));
}

function usesOf(context: FileContext, { name, origin }: Holder): ts.Node[] {
  const words =
    origin && ts.isIdentifier(name)
      ? mentionsInProject(contextFor(context, name), name)
      : wordsNamed(context, name.text);
  return words.flatMap((word) =>
    carriersOf(ts.isPropertyAccessExpression(word.parent) && word.parent.name === word ? word.parent : word),
  );
}

/** The node, and each expression around it that may have its value. */
function carriersOf(inner: ts.Node): ts.Node[] {
  const node = outermost(inner);
  const { parent } = node;
  const isCarried = ts.isBinaryExpression(parent)
    ? /^((&&|\|\||\?\?)=?|[=,])$/.test(parent.operatorToken.getText())
    : ts.isAwaitExpression(parent) || (ts.isConditionalExpression(parent) && parent.condition !== node);
  return isCarried ? [node, ...carriersOf(parent)] : [node];
}

/** The collection goes somewhere, and the code here does not wait for the result. */
function mayStartWalk(use: ts.Node): boolean {
  const { parent } = use;
  if (ts.isCallExpression(parent)) return !ts.isAwaitExpression(outermost(parent).parent);
  return !isAccess(parent) && !(ts.isIdentifier(use) && onlyReads(use));
}

function mayFollow(later: ts.Node, earlier: ts.Node): boolean {
  const loop = ts.findAncestor(later, (up) => isLoop(up) && contains(up, earlier));
  return later.pos > earlier.pos || later.getSourceFile() !== earlier.getSourceFile() || !!loop;
}

function isChangedInPlace(use: ts.Node): boolean {
  return isAccess(use.parent) && use.parent.expression === use && isChange(use.parent);
}

/** From there on it has no name to follow. */
function isPutInCollection(use: ts.Node): boolean {
  const { parent } = use;
  if (ts.isArrayLiteralExpression(parent)) return true;
  if (isAssignment(parent)) return parent.right === use && ts.isElementAccessExpression(parent.left);
  const call = ts.isCallExpression(parent) ? asMethodCall(parent) : undefined;
  return !!call && /^(set|add|push|unshift)$/.test(call.name) && call.args.at(-1) === use;
}

/** A function gives the collection away, to a caller that changes it, keeps it or is out of sight. */
function isChangedResult(context: FileContext, exit: ts.Node): boolean {
  const fn = ts.isReturnStatement(exit) ? enclosingFunction(exit) : exit;
  if (!ts.isFunctionLike(fn) || (fn === exit && !ts.isArrowFunction(fn))) return false;
  const { calls, escapes } = callersOf(contextFor(context, fn), fn);
  return (
    calls.length === 0 ||
    escapes.length > 0 ||
    calls.flatMap(carriersOf).some((call) => isChangedInPlace(call) || takersOf(context, call).length > 0)
  );
}

/** As by `Object.assign(use, other)`. */
function isChangedByStandard(context: FileContext, use: ts.Node): boolean {
  const { parent } = use;
  if (!ts.isCallExpression(parent) || parent.arguments[0] !== use) return false;
  const { conduct, subject } = calleeOf(context, parent.expression);
  return !subject && (conduct === "resizes" || conduct === "rewrites");
}

/** The variables, properties and parameters that get their value from this mention. */
function takersOf(context: FileContext, use: ts.Node): ts.Node[] {
  const { parent } = use;
  if (ts.isBinaryExpression(parent)) return storedBy(parent.left) === use ? [unwrap(parent.left)] : [];
  if (ts.isVariableDeclaration(parent) || ts.isParameter(parent))
    return parent.initializer === use ? [parent.name] : [];
  if (ts.isBindingElement(parent)) return [parent.name];

  if (ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent))
    return parent.initializer === use ? [parent] : [];
  if (ts.isShorthandPropertyAssignment(parent)) return [parent];
  if (!ts.isCallOrNewExpression(parent)) return [];
  const index = parent.arguments?.findIndex((argument) => argument === use) ?? -1;
  if (index < 0) return [];
  return calleeOf(context, parent.expression, ts.isNewExpression(parent))
    .bodies.filter(ts.isFunctionLike)
    .flatMap(({ parameters }) => parameters.filter((parameter) => positionOf(parameter) === index))
    .flatMap<ts.Node>((parameter) =>
      ts.isParameterPropertyDeclaration(parameter, parameter.parent)
        ? [parameter.name, parameter]
        : parameter.name,
    );
}
