import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { mutationByName } from "../../effects/built-ins";
import { calleeOf } from "../../effects/callees";
import { originOf, writerOf } from "../../names/scope";
import { onlyReads } from "../../objects/readers";
import { mentionsInProject, positionOf } from "../../project/callers";
import { contextFor, wordsNamed } from "../../project/files";
import { storedBy } from "../../project/members";
import { type Access, contains, enclosingFunction, isAccess, isLoop, outermost, unwrap } from "../../syntax";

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
    for (const use of uses) for (const taker of takersOf(context, use)) add(taker, isAway(use));
  }
  return false;
}

export function isChange(access: Access): boolean {
  return !!(writerOf(access) ?? (ts.isPropertyAccessExpression(access) && mutationByName(access.name.text)));
}

function usesOf(context: FileContext, { name, origin }: Holder): ts.Node[] {
  const words =
    origin && ts.isIdentifier(name)
      ? mentionsInProject(contextFor(context, name), name)
      : wordsNamed(context, name.text);
  return words.map((word) =>
    outermost(ts.isPropertyAccessExpression(word.parent) && word.parent.name === word ? word.parent : word),
  );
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
  if (ts.isVariableDeclaration(parent)) return parent.initializer === use ? [parent.name] : [];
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
