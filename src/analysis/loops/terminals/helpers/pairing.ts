import { ts } from "ts-morph";
import type { FileContext } from "../../../context";
import { isNarrowed } from "../../../inference/narrowing";
import { declarationOf, isVariableName, occurrencesOf, sameExpression, writerOf } from "../../../names/scope";
import { contains, findAll, neighbour, outermost, statementsOf, unwrap } from "../../../syntax";
import { asBinary, isPath, lengthOwner, numberOf } from "../../../syntax/expressions";
import { collectionOf } from "../../../types/collections";
import { mathCall } from "../../../types/numbers";
import { holdsUntil } from "../../adjacency";
import { mentionsOf } from "../../element";
import type { Source } from "../../model";

const { BarBarToken, ExclamationEqualsEqualsToken, ExclamationEqualsToken, MinusToken, PlusToken } =
  ts.SyntaxKind;

/** A loop whose index serves only to read a second element: the one before or after, or that of another array. */
export interface Pairing {
  readonly partner: "previous" | "next" | "other";
  /** The loop as a walk over the whole of its array. */
  readonly source: Source;
  readonly reads: readonly [ts.ElementAccessExpression, ...ts.ElementAccessExpression[]];
  /** The variable that holds the shorter of two lengths. */
  readonly limit?: ts.VariableDeclaration;
}

export function pairingOf(context: FileContext, given: Source): Pairing | undefined {
  if (given.backward || given.until || given.derivation || given.kind === "for-in") return undefined;
  const source = given.kind === "range" ? shorterWalk(context, given) : given;
  if (!source || source.indexUses.length === 0 || (!source.element && source.reads.length === 0))
    return undefined;
  const { bounds, collection, indexUses, loop } = source;
  const from = bounds?.from ? numberOf(bounds.from) : 0;
  const partner = !bounds
    ? "other"
    : from === 1 && bounds.dropLast === 0
      ? "previous"
      : from === 0 && bounds.dropLast === 1
        ? "next"
        : undefined;
  const found = indexUses.map((use) =>
    readAt(partner === "other" ? use : stepFrom(use, partner === "next" ? PlusToken : MinusToken)),
  );
  const [first, ...rest] = found.filter((read) => read !== undefined);
  if (!partner || bounds?.to || !first || found.includes(undefined)) return undefined;
  const array = partner === "other" ? first.expression : collection;
  const isOutside = findAll(array, isVariableName).every(
    (name) => !contains(loop, declarationOf(context, name) ?? context.file),
  );
  const isArray = (node: ts.Expression): boolean =>
    ["array", "unknown"].includes(collectionOf(context, node).kind);
  const isFit =
    isPath(array) &&
    isOutside &&
    isArray(array) &&
    isArray(collection) &&
    (partner !== "other" || !isNarrowed(context, array));
  if (!isFit || !found.every((read) => read && sameExpression(context, read.expression, array)))
    return undefined;
  const limit = given.kind === "range" ? limitOf(context, given, given.collection) : undefined;
  return { partner, source: { ...source, bounds: undefined }, reads: [first, ...rest], limit };
}

/** The `i - 1` or `i + 1` around `i`. */
function stepFrom({ parent }: ts.Identifier, operator: ts.SyntaxKind): ts.Node | undefined {
  const isStep =
    ts.isBinaryExpression(parent) && parent.operatorToken.kind === operator && numberOf(parent.right) === 1;
  return isStep ? parent : undefined;
}

function readAt(key: ts.Node | undefined): ts.ElementAccessExpression | undefined {
  const access = key?.parent;
  if (!access || !ts.isElementAccessExpression(access) || access.argumentExpression !== key) return undefined;
  const { parent } = outermost(access);
  const isCalled = ts.isCallExpression(parent) && parent.expression === outermost(access);
  return isCalled || writerOf(access) || ts.isOptionalChain(access) ? undefined : access;
}

/** A count up to the shorter of two lengths, as a walk over the first array. */
function shorterWalk(context: FileContext, range: Source): Source | undefined {
  const { bounds, element: index, body } = range;
  const [collection, second] = shorterOf(context, range, range.collection) ?? [];
  if (!collection || !second || bounds?.from || bounds?.inclusive) return undefined;
  const uses = mentionsOf(context, index, body);
  const isOf = (array: ts.Expression) => (use: ts.Identifier) => {
    const read = readAt(use);
    return !!read && sameExpression(context, read.expression, array);
  };
  const [own, indexUses] = [uses.filter(isOf(collection)), uses.filter(isOf(second))];
  if (own.length + indexUses.length !== uses.length) return undefined;
  const reads = own.flatMap((use) => readAt(use) ?? []);
  return {
    ...range,
    kind: "indexed",
    collection,
    element: undefined,
    index,
    reads,
    indexUses,
    bounds: undefined,
  };
}

function limitOf(
  context: FileContext,
  { statement }: Source,
  bound: ts.Expression,
): ts.VariableDeclaration | undefined {
  const name = unwrap(bound);
  const variable = declarationOf(context, name);
  const isOwn =
    variable &&
    ts.isVariableDeclaration(variable) &&
    ts.isIdentifier(name) &&
    occurrencesOf(context, name).length === 2;
  return isOwn && holdsUntil(variable, statement) ? variable : undefined;
}

/** The two arrays in `Math.min(a.length, b.length)`. */
function shorterOf(context: FileContext, source: Source, bound: ts.Expression): ts.Expression[] | undefined {
  const lengths = mathCall(context, limitOf(context, source, bound)?.initializer ?? bound, "min") ?? [];
  const arrays = lengths.flatMap((length) => lengthOwner(length) ?? []).filter(isPath);
  return lengths.length === 2 && arrays.length === 2 ? arrays : undefined;
}

/** What the code shows of the two arrays' lengths: the loop ends with the shorter, or a guard before it found them the same. */
export function lengthsOf(
  context: FileContext,
  source: Source,
  other: ts.Expression,
): "shorter" | "same" | undefined {
  const { loop, statement, collection } = source;
  const test = ts.isForStatement(loop)
    ? loop.condition
    : ts.isWhileStatement(loop)
      ? loop.expression
      : undefined;
  const below = test && asBinary(test, ts.SyntaxKind.LessThanToken);
  const isBoth = (arrays: readonly (ts.Expression | undefined)[] = []): boolean =>
    [collection, other].every((array) => arrays.some((each) => each && sameExpression(context, each, array)));
  if (below && isBoth(shorterOf(context, source, below.right))) return "shorter";
  const differ = (condition: ts.Expression): boolean => {
    const either = asBinary(condition, BarBarToken);
    const unequal = asBinary(condition, ExclamationEqualsEqualsToken, ExclamationEqualsToken);
    return either
      ? differ(either.right)
      : !!unequal && isBoth([unequal.left, unequal.right].map(lengthOwner));
  };
  let guard = neighbour(statement, -1);
  while (guard && ts.isVariableStatement(guard) && guard.declarationList.declarations.every(runsNothing))
    guard = neighbour(guard, -1);
  const last =
    guard &&
    ts.isIfStatement(guard) &&
    !guard.elseStatement &&
    differ(guard.expression) &&
    statementsOf(guard.thenStatement).at(-1);
  return last && (ts.isReturnStatement(last) || ts.isThrowStatement(last)) ? "same" : undefined;
}

function runsNothing({ initializer }: ts.VariableDeclaration): boolean {
  return (
    !initializer ||
    findAll(
      initializer,
      (node) =>
        ts.isCallOrNewExpression(node) ||
        ts.isBinaryExpression(node) ||
        ts.isAwaitExpression(node) ||
        ts.isYieldExpression(node),
    ).length === 0
  );
}
