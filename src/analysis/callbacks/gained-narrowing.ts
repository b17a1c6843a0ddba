import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { isAssignment, isNull, isUndefined, rootOf, sameSyntax } from "../syntax/expressions";
import { declaredTypeOf, isNarrowed, isReference, reliesOnNarrowing } from "../inference/narrowing";
import { declarationOf, identifiersNamed, isConst, isVar, isVariableName, writerOf } from "../names/scope";
import { contains, enclosingFunction, findAll, isAccess, type Lambda, outermost, within } from "../syntax";
import { isAlways, isAny, isStrict, mayBe, membersOf, typeOf } from "../types";

const { SyntaxKind, TypeFlags } = ts;
const NULLISH = TypeFlags.Null | TypeFlags.Undefined;
const COMPARES = new Set([
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
  SyntaxKind.InstanceOfKeyword,
  SyntaxKind.InKeyword,
]);

/**
 * The compiler's flow analysis stops at a lambda and runs through a loop. This is the first reference that
 * would no longer compile for that reason.
 */
export function typingChangedInLoop(context: FileContext, lambda: Lambda): ts.Node | undefined {
  const references = findAll(lambda.body, isReference).filter((reference) => {
    if (enclosingFunction(reference) !== lambda) return false;
    const declaration = declarationOf(context, rootOf(reference));
    return !declaration || declaration.getSourceFile() !== context.file || !contains(lambda, declaration);
  });
  return references.find(
    (reference) =>
      isReadTooEarly(context, reference, lambda) ||
      (writerOf(reference)
        ? undoesNarrowing(context, reference, lambda) || feedsItself(context, reference, lambda)
        : gainsNarrowing(context, reference, lambda)),
  );
}

/** The mentions of the same name or path that belong to the function `home` itself. */
function twinsOf(reference: ts.Expression, home: ts.Node): ts.Expression[] {
  const root = rootOf(reference);
  const all = ts.isIdentifier(root)
    ? within(identifiersNamed(home.getSourceFile(), root.text), home).flatMap(pathsFrom)
    : findAll(home, isAccess);
  return all.filter((other) => enclosingFunction(other) === home && sameSyntax(other, reference));
}

function pathsFrom(node: ts.Expression): ts.Expression[] {
  const { parent } = outermost(node);
  return [node, ...(isAccess(parent) && contains(parent.expression, node) ? pathsFrom(parent) : [])];
}

function assignedValue(mention: ts.Node): ts.Expression | undefined {
  const { parent } = mention;
  if (ts.isVariableDeclaration(parent) && parent.name === mention) return parent.initializer;
  return isAssignment(parent) && parent.left === mention ? parent.right : undefined;
}

function isReadTooEarly(context: FileContext, reference: ts.Expression, lambda: Lambda): boolean {
  const declaration = ts.isIdentifier(reference) ? declarationOf(context, reference) : undefined;
  const home = enclosingFunction(lambda);
  if (!declaration || ts.isFunctionDeclaration(declaration) || enclosingFunction(declaration) !== home)
    return false;
  if (declaration.end > lambda.pos) return !isVar(declaration) || isStrict(context, "strictNullChecks");
  if (!ts.isVariableDeclaration(declaration) || declaration.initializer || declaration.exclamationToken)
    return false;
  if (!ts.isVariableStatement(declaration.parent.parent) || !isStrict(context, "strictNullChecks"))
    return false;
  if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient) return false;
  if (mayBe(context, typeOf(context, declaration), TypeFlags.Undefined | TypeFlags.Void)) return false;
  const isSet = (mention: ts.Node): boolean =>
    isAssignment(mention.parent) &&
    mention.parent.left === mention &&
    mention.parent.operatorToken.kind === SyntaxKind.EqualsToken;
  const setsFirst = (mention: ts.Node): boolean =>
    isSet(mention) &&
    mention.parent.end <= reference.pos &&
    contains(mention.parent.parent.parent, reference);
  return !isSet(reference) && ![...twinsOf(reference, home), ...twinsOf(reference, lambda)].some(setsFirst);
}

/** It, its `typeof` or a member of it is compared with something other than null or undefined. */
function isCompared(reference: ts.Node): boolean {
  const { parent } = outermost(reference);
  if (ts.isSwitchStatement(parent)) return true;
  if (ts.isTypeOfExpression(parent) || isAccess(parent)) return isCompared(parent);
  if (!ts.isBinaryExpression(parent) || !COMPARES.has(parent.operatorToken.kind)) return false;
  return ![parent.left, parent.right].some((side) => isNull(side) || isUndefined(side));
}

function isInCondition(mention: ts.Node): boolean {
  return !!ts.findAncestor(mention, (node) => {
    const { parent } = node;
    if (ts.isStatement(node)) return "quit";
    return ts.isIfStatement(parent) || ts.isSwitchStatement(parent) || ts.isWhileStatement(parent);
  });
}

function gainsNarrowing(context: FileContext, reference: ts.Expression, lambda: Lambda): boolean {
  const compared = isCompared(reference);
  const { parent } = outermost(reference);
  const isOpened = isAccess(parent) || ts.isCallExpression(parent) || ts.isVariableDeclaration(parent);
  const declared = compared || isOpened ? declaredTypeOf(context, reference) : undefined;
  if (!declared?.isUnion()) return false;
  const declaration = ts.isIdentifier(reference) ? declarationOf(context, reference) : undefined;
  const earlier = twinsOf(reference, enclosingFunction(lambda)).filter(({ end }) => end <= lambda.pos);
  // These keep their narrowing inside a lambda, so they have none to gain.
  if (declaration && (isConst(declaration) || (ts.isParameter(declaration) && !earlier.some(writerOf))))
    return false;
  const typesOf = (mentions: readonly ts.Node[]): ts.Type[] =>
    mentions.flatMap((mention) => assignedValue(mention) ?? []).map((value) => typeOf(context, value));
  const before = typesOf(earlier).slice(-1);
  const isTested = earlier.some(isInCondition);
  if (before.length === 0 && !isTested) return false;
  const known = [...(isTested ? [] : before), ...typesOf(twinsOf(reference, lambda))].flatMap((type) =>
    membersOf(context, type),
  );
  const isKnown = (member: ts.Type): boolean =>
    known.some((type) => isAny(type) || context.checker.isTypeAssignableTo(type, member));
  const missing = declared.types.filter((member) => !(member.flags & NULLISH) && !isKnown(member));
  if (missing.length === 0) return false;
  if (!compared) return before.length > 0 && [...before, ...known].every((type) => type.flags & NULLISH);
  // Taking away null or undefined leaves every other comparison as it was.
  return before.length > 0 || earlier.some(isCompared);
}

function undoesNarrowing(context: FileContext, reference: ts.Expression, lambda: Lambda): boolean {
  const declared = declaredTypeOf(context, reference);
  if (!declared?.isUnion() || isAlways(context, declared, TypeFlags.BooleanLike)) return false;
  const next = twinsOf(reference, enclosingFunction(lambda)).find(({ pos }) => pos >= lambda.end);
  if (!next || writerOf(next) || !isNarrowed(context, next)) return false;
  const [believed, value] = [typeOf(context, next), assignedValue(reference)];
  if (value && context.checker.isTypeAssignableTo(typeOf(context, value), believed)) return false;
  const wanted = context.checker.getContextualType(next);
  if (wanted) return !context.checker.isTypeAssignableTo(declared, wanted);
  return !isAlways(context, believed, NULLISH) && reliesOnNarrowing(context, next);
}

/** Its next value comes, through locals without annotations, from its last, so their types would be circular. */
function feedsItself(context: FileContext, reference: ts.Expression, lambda: Lambda): boolean {
  const value = assignedValue(reference);
  if (!value || !isStrict(context, "noImplicitAny") || !declaredTypeOf(context, reference)?.isUnion())
    return false;
  const sources = new Set<ts.Node>([value]);
  for (const source of sources) {
    for (const name of findAll(source, isVariableName)) {
      const declared = declarationOf(context, name);
      const local =
        declared &&
        ts.findAncestor(declared, (node) => (ts.isStatement(node) ? "quit" : ts.isVariableDeclaration(node)));
      if (!local || !ts.isVariableDeclaration(local) || local.getSourceFile() !== context.file) continue;
      if (contains(lambda, local) && local.initializer && !local.type) sources.add(local.initializer);
    }
  }
  sources.delete(value);
  return twinsOf(reference, lambda).some((twin) => [...sources].some((source) => contains(source, twin)));
}
