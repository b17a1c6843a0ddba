import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { isAssignment } from "../syntax/expressions";
import { worksWithType } from "../extraction/widening";
import { declaredTypeOf } from "../inference/narrowing";
import { isDeclarationName, isVariableName, occurrencesOf } from "../names/scope";
import { enclosingFunction, hasModifier } from "../syntax";
import { isAny, membersOf, typeOf } from "../types";
import type { Chain } from "./chain";
import { typeWithoutChain } from "./narrowing";
import type { Outcome } from "./outcome";

const { TypeFlags } = ts;

/** The members of the union that the values of a table have. */
export function resultTypesOf(
  context: FileContext,
  chain: Chain,
  outcome: Outcome,
  results: readonly ts.Expression[],
): readonly ts.Type[] {
  const { checker } = context;
  const types = results.map((result) => typeWithoutChain(context, chain, result));
  const wanted = wantedTypeOf(context, chain, outcome);
  const fits = (type: ts.Type): boolean => types.every((own) => checker.isTypeAssignableTo(own, type));
  if (!wanted || isAny(wanted) || wanted.flags & TypeFlags.Unknown || !fits(wanted)) {
    const keepsLiterals = !!wanted && !isAny(wanted) && !(wanted.flags & TypeFlags.Unknown);
    const widened = types.map((type) =>
      checker.getWidenedType(keepsLiterals ? type : checker.getBaseTypeOfLiteralType(type)),
    );
    return wanted && !keepsLiterals && new Set(widened).size > 2 ? [wanted] : [...new Set(widened)];
  }
  const present = checker.getNonNullableType(wanted);
  const declared = wanted.isUnion() && fits(present) ? present : wanted;
  if (outcome.kind === "return" || ts.isReturnStatement(chain.first)) return [declared];
  return narrowedByAssigning(context, declared, types);
}

/** After an assignment, the compiler keeps only those members of a union that the value could be. */
function narrowedByAssigning(
  context: FileContext,
  declared: ts.Type,
  types: readonly ts.Type[],
): readonly ts.Type[] {
  if (!declared.isUnion() || declared.flags & TypeFlags.Boolean) return [declared];
  const given = types.flatMap((type) => membersOf(context, type));
  const kept = declared.types.filter((member) =>
    given.some((type) => context.checker.isTypeAssignableTo(type, member)),
  );
  return kept.length === declared.types.length || kept.length === 0 ? [declared] : kept;
}

function wantedTypeOf(context: FileContext, { first }: Chain, outcome: Outcome): ts.Type | undefined {
  if (outcome.kind === "assign") return declaredTypeOf(context, outcome.target);
  if (ts.isExpressionStatement(first))
    return isAssignment(first.expression) ? declaredTypeOf(context, first.expression.left) : undefined;
  if (ts.isVariableStatement(first)) {
    const [declaration] = first.declarationList.declarations;
    if (!declaration) return undefined;
    const uses = isVariableName(declaration.name) ? usesOf(context, declaration.name) : undefined;
    return declaration.type
      ? typeOf(context, declaration)
      : widenedFor(context, typeOf(context, declaration), uses);
  }
  const home = enclosingFunction(first);
  if (!ts.isFunctionLike(home) || ("asteriskToken" in home && home.asteriskToken)) return undefined;
  const returned = context.checker.getSignatureFromDeclaration(home)?.getReturnType();
  const type =
    returned && hasModifier(home, ts.SyntaxKind.AsyncKeyword)
      ? context.checker.getAwaitedType(returned)
      : returned;
  return !type || home.type || ts.getJSDocReturnType(home)
    ? type
    : widenedFor(context, type, callsOf(context, home));
}

export function usesOf(context: FileContext, name: ts.Identifier): ts.Expression[] {
  return occurrencesOf(context, name).filter((mention) => !isDeclarationName(mention));
}

/** Every call of a function that only this file can call. */
export function callsOf(context: FileContext, home: ts.SignatureDeclaration): ts.Expression[] | undefined {
  const declaration = ts.isVariableDeclaration(home.parent) ? home.parent : home;
  const isExported = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export;
  if (isExported || !declaration.name || !isVariableName(declaration.name)) return undefined;
  const calls = usesOf(context, declaration.name).map((use) =>
    ts.isCallExpression(use.parent) && use.parent.expression === use ? use.parent : undefined,
  );
  return calls.every((call) => !!call) ? calls : undefined;
}

/**
 * An inferred `1 | 5 | 9` widens wherever it is stored, and a written one does not. So it is written as `number`,
 * unless a use needs the literals, or they are names that an unseen use may need.
 */
function widenedFor(
  context: FileContext,
  type: ts.Type,
  uses: readonly ts.Expression[] | undefined,
): ts.Type {
  const { checker } = context;
  const wide = checker.getBaseTypeOfLiteralType(type);
  if (wide === type || uses?.every((use) => worksWithType(context, use, wide))) return wide;
  const isNeeded = uses?.some((use) => {
    const wanted = checker.getContextualType(use);
    return wanted && !checker.isTypeAssignableTo(wide, wanted);
  });
  const areNames =
    membersOf(context, type).some((member) => member.isStringLiteral()) &&
    membersOf(context, type).every((member) => !member.isStringLiteral() || /^[\w-]*$/.test(member.value));
  return isNeeded || areNames ? type : wide;
}
