import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { isConst, isDeclarationName, isVariableName, symbolOf } from "../names/scope";
import { enclosingFunction, isAccess, unwrap } from "../syntax";
import { isNull, isPath, isUndefined } from "../syntax/expressions";
import { isAny, isStrict, typeOf } from "../types";
import { isPrimitive, mayBeNullish } from "../types/compiler";

const { Accessor, Alias, Optional, Property, Variable } = ts.SymbolFlags;

/** A name or a path, which is what the compiler narrows. */
export function isReference(node: ts.Node): node is ts.Expression {
  if (isVariableName(node)) return !isDeclarationName(node) && !ts.isTypeReferenceNode(node.parent);
  return node.kind === ts.SyntaxKind.ThisKeyword || (isAccess(node) && isPath(node));
}

/** The type of a reference where nothing narrows it. */
export function declaredTypeOf(context: FileContext, reference: ts.Expression): ts.Type | undefined {
  const { checker } = context;
  if (ts.isElementAccessExpression(reference)) {
    const owner = checker.getApparentType(checker.getNonNullableType(typeOf(context, reference.expression)));
    const key = typeOf(context, reference.argumentExpression);
    const property = key.isLiteral() ? owner.getProperty(String(key.value)) : undefined;
    if (property) return checker.getTypeOfSymbol(property);
    return (key.flags & ts.TypeFlags.NumberLike && owner.getNumberIndexType()) || owner.getStringIndexType();
  }
  const symbol = ts.isIdentifier(reference)
    ? symbolOf(context, reference)
    : checker.getSymbolAtLocation(reference);
  const target = symbol && symbol.flags & Alias ? checker.getAliasedSymbol(symbol) : symbol;
  // A method can be narrowed only if it is optional.
  return target && target.flags & (Variable | Property | Accessor | Optional)
    ? checker.getTypeOfSymbol(target)
    : undefined;
}

/** The compiler knows more of the reference here than its declaration says. */
export function isNarrowed(context: FileContext, reference: ts.Expression): boolean {
  const declared = declaredTypeOf(context, reference);
  if (!declared) return false;
  const actual = typeOf(context, reference);
  if (declared === actual || isAny(actual)) return false;
  return isAny(declared) || !context.checker.isTypeAssignableTo(declared, actual);
}

/** The narrower type matters here; it does not for a value that is only printed, compared or tested. */
export function reliesOnNarrowing(context: FileContext, reference: ts.Expression): boolean {
  if (!isNarrowed(context, reference)) return false;
  const { checker } = context;
  const { parent } = reference;
  const declared = declaredTypeOf(context, reference);
  if (!declared || ts.isTypeOfExpression(parent) || ts.isIfStatement(parent) || ts.isTemplateSpan(parent))
    return false;
  if (
    ts.isPropertyAccessExpression(parent) &&
    hasSameMember(context, declared, typeOf(context, reference), parent.name.text)
  )
    return false;
  if (ts.isCallExpression(parent) && parent.expression !== reference) {
    const signatures = typeOf(context, parent.expression).getCallSignatures();
    const wanted =
      signatures.length === 1 && !signatures[0]?.typeParameters && checker.getContextualType(reference);
    return !wanted || !checker.isTypeAssignableTo(declared, wanted);
  }
  const owner = enclosingFunction(reference);
  const isTypedReturn =
    ts.isReturnStatement(parent) && ts.isFunctionLike(owner) && (owner.type ?? ts.getJSDocReturnType(owner));
  const wanted = isTypedReturn && checker.getContextualType(reference);
  return !wanted || !checker.isTypeAssignableTo(declared, wanted);
}

/** The member is there, and of the same plain type, with or without the narrowing. */
function hasSameMember(context: FileContext, declared: ts.Type, narrowed: ts.Type, name: string): boolean {
  const { checker } = context;
  const [wide, narrow] = [declared, narrowed].map((type) => {
    const member = checker.getPropertyOfType(checker.getApparentType(type), name);
    return member && checker.getTypeOfSymbol(member);
  });
  return !!wide && wide === narrow && isPrimitive(context, wide) && !mayBeNullish(context, declared);
}

/** `let x;` and `const xs = [];` take their type from later assignments, which a function cannot see. */
export function hasEvolvingType(context: FileContext, declaration: ts.Node | undefined): boolean {
  if (!declaration || !ts.isVariableDeclaration(declaration) || !isStrict(context, "noImplicitAny"))
    return false;
  if (declaration.type ?? ts.getJSDocType(declaration)) return false;
  if (!ts.isVariableStatement(declaration.parent.parent) && !ts.isForStatement(declaration.parent.parent))
    return false;
  const value = declaration.initializer;
  if (value && ts.isArrayLiteralExpression(value)) return value.elements.length === 0;
  return (
    !isConst(declaration) && (!value || (value === unwrap(value) && (isNull(value) || isUndefined(value))))
  );
}

export const pathText = (reference: ts.Node): string => reference.getText().replace(/[\s!?]/g, "");
