import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { isAssignment } from "../syntax/expressions";
import { declarationOf, isConst, writerOf } from "../names/scope";
import { contains, findAll, isFunctionBoundary, unwrap } from "../syntax";
import { genericCalleeOf, isAlways, isAny, mayBeNullish, membersOf, typeOf } from "../types";

const { SyntaxKind, TypeFlags } = ts;
const EQUALITIES = new Set([
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
]);
const PASSES_ON = new Set([
  SyntaxKind.AmpersandAmpersandToken,
  SyntaxKind.BarBarToken,
  SyntaxKind.QuestionQuestionToken,
  SyntaxKind.CommaToken,
]);

/** The code around `reference` would still compile, for certain, if its type were `wide`. */
export function worksWithType(context: FileContext, reference: ts.Expression, wide: ts.Type): boolean {
  const { checker } = context;
  const actual = typeOf(context, reference);
  if (wide === actual || (!isAny(wide) && checker.isTypeAssignableTo(wide, actual))) return true;
  const { parent } = reference;
  if (ts.isParenthesizedExpression(parent)) return worksWithType(context, parent, wide);
  if (ts.isTypeOfExpression(parent) || ts.isIfStatement(parent)) return true;
  // Without a default, the code after a switch may count on its cases being complete.
  if (ts.isSwitchStatement(parent))
    return !wide.isUnion() || parent.caseBlock.clauses.some(ts.isDefaultClause);
  if (ts.isTemplateSpan(parent)) return !ts.isTaggedTemplateExpression(parent.parent.parent);
  if (ts.isPropertyAccessExpression(parent)) return memberWorks(context, parent, wide);
  if (ts.isBinaryExpression(parent) && EQUALITIES.has(parent.operatorToken.kind)) return true;
  if (isOperand(reference)) {
    return [TypeFlags.StringLike, TypeFlags.NumberLike].some((flags) => isAlways(context, wide, flags));
  }
  if (ts.isVariableDeclaration(parent) && !parent.type && !isConst(parent))
    return checker.isTypeAssignableTo(wide, checker.getBaseTypeOfLiteralType(actual));
  const wanted = declaredContextOf(context, reference);
  return !!wanted && checker.isTypeAssignableTo(wide, wanted);
}

function isOperand({ parent }: ts.Expression): boolean {
  if (!ts.isBinaryExpression(parent)) return ts.isPrefixUnaryExpression(parent);
  const { kind } = parent.operatorToken;
  return !PASSES_ON.has(kind) && kind !== SyntaxKind.EqualsToken && kind !== SyntaxKind.InKeyword;
}

function memberWorks(context: FileContext, access: ts.PropertyAccessExpression, wide: ts.Type): boolean {
  const { checker } = context;
  if (isAny(wide))
    return !ts.isCallExpression(access.parent) || !findAll(access.parent, ts.isFunctionLike)[0];
  if (writerOf(access) || (mayBeNullish(context, wide) && !access.questionDotToken)) return false;
  const owner = checker.getApparentType(checker.getNonNullableType(wide));
  const property = checker.getPropertyOfType(owner, access.name.text);
  return !!property && worksWithType(context, access, checker.getTypeOfSymbol(property));
}

/** The type that a declaration asks of an expression; one that is inferred from the expression does not count. */
export function declaredContextOf(context: FileContext, expression: ts.Expression): ts.Type | undefined {
  const { checker } = context;
  const { parent } = expression;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    const isGeneric = genericCalleeOf(context, parent) !== undefined;
    return parent.expression === expression || isGeneric ? undefined : checker.getContextualType(expression);
  }
  const holder = ts.isReturnStatement(parent) ? ts.findAncestor(parent, isFunctionBoundary) : parent;
  const isDeclared =
    !!holder &&
    (isAssignment(holder) || !!(holder as ts.VariableDeclaration).type || !!ts.getJSDocReturnType(holder));
  return isDeclared ? checker.getContextualType(expression) : undefined;
}

/** Testing the variable `tested` narrows `other` too: it holds a test of it, or both were destructured together. */
export function narrowsAlong(context: FileContext, tested: ts.Expression, other: ts.Identifier): boolean {
  const [ours, theirs] = [declarationOf(context, tested), declarationOf(context, other)];
  if (!ours || !theirs || ours === theirs) return false;
  if (ours.getSourceFile() !== context.file || theirs.getSourceFile() !== context.file) return false;
  const declared = typeOf(context, ours);
  const units = TypeFlags.Literal | TypeFlags.Null | TypeFlags.Undefined;
  if (!membersOf(context, declared).some((member) => member.flags & units)) return false;
  const isPart = ts.isBindingElement(ours) || ts.isParameter(ours);
  if (isPart && contains(ours.parent, theirs)) return ts.isBindingElement(ours) || !ours.type;
  const root = ts.isBindingElement(ours) ? ts.walkUpBindingElementsAndPatterns(ours) : ours;
  const value = ts.isVariableDeclaration(root) ? root.initializer : undefined;
  return !!value && findAll(unwrap(value), ts.isIdentifier).some(({ text }) => text === other.text);
}
