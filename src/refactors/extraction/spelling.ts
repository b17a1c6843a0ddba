import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import {
  type Annotation,
  annotationOf,
  elementAnnotationOf,
  keyOf,
  originalOf,
} from "../../analysis/extraction/annotations";
import { declaredTypeOf } from "../../analysis/inference/narrowing";
import { declarationOf, fixedValueOf, isVariableName } from "../../analysis/names/scope";
import { findAll, skipParentheses } from "../../analysis/syntax";
import { isAny, isSameType, typeOf } from "../../analysis/types";
import { copy, stringLiteral } from "../print/code";
import { styleOf } from "../print/style";
import type { TypeWriter } from "./type-writer";

/** Where a value comes from: an expression, or one of the elements of a collection. */
export interface Origin {
  readonly expression: ts.Expression;
  readonly isElement?: boolean;
}

export interface Spelling {
  readonly text: string;
  /** A structure that the user never wrote, laid out in full. */
  readonly isSpelledOut?: boolean;
}

interface Path {
  readonly text: string;
  readonly type: ts.Type;
}

const isStructure = (text: string): boolean => text.includes("{");

/** The type as a person would write it: as it was declared, by its name, or by a path from something that has one. */
export function spellingOf(
  context: FileContext,
  types: TypeWriter,
  type: ts.Type,
  origin: Origin | undefined,
): Spelling | undefined {
  const declared = origin && asDeclared(context, type, origin);
  if (declared && !isStructure(declared) && types.admits(declared)) return { text: declared };
  const own = types.peek(type);
  const path = origin && !isAny(type) && isStructure(own ?? "{") ? pathTo(context, types, origin) : undefined;
  const written = [path && isSameType(context, path.type, type) ? path.text : undefined, declared];
  const text = written.find((each) => each && types.admits(each));
  if (text) return { text };
  return own && types.admits(own) ? { text: own, isSpelledOut: isStructure(own) } : undefined;
}

function asDeclared(
  context: FileContext,
  type: ts.Type,
  { expression, isElement }: Origin,
): string | undefined {
  const whole = annotationOf(context, isElement ? originalOf(expression) : expression);
  const annotation = isElement ? whole && elementAnnotationOf(whole.node) : whole;
  const meansTheSame = ({ text }: ts.Identifier): boolean => {
    const [there, here] = [annotation?.node, expression].map((at) =>
      context.checker.resolveName(text, at, ts.SymbolFlags.All, false),
    );
    return there === here;
  };
  return annotation?.node.getSourceFile() === context.file &&
    findAll(annotation.node, isVariableName).every(meansTheSame)
    ? textOf(context, annotation, type)
    : undefined;
}

function textOf(context: FileContext, { node, isOptional }: Annotation, type: ts.Type): string | undefined {
  const written = context.checker.getTypeFromTypeNode(node);
  // A type that did not resolve hides whether the code has ruled out `undefined` by now.
  if (isAny(written) && (isOptional || ts.isUnionTypeNode(node)) && node.getText() !== "any")
    return undefined;
  if (isSameType(context, written, type)) return copy(node);
  const isWhole =
    isOptional && isSameType(context, written, type.getNonNullableType()) && !type.isIntersection();
  const isPlain =
    ts.isTypeReferenceNode(node) || ts.isArrayTypeNode(node) || ts.isIndexedAccessTypeNode(node);
  return isWhole && isPlain && !context.checker.isTypeAssignableTo(context.checker.getNullType(), type)
    ? `${copy(node)} | undefined`
    : undefined;
}

function pathTo(
  context: FileContext,
  types: TypeWriter,
  { expression, isElement }: Origin,
): Path | undefined {
  const path = pathOf(context, types, isElement ? originalOf(expression) : expression, 0);
  if (!isElement) return path;
  const element = path && context.checker.isArrayLikeType(path.type) && path.type.getNumberIndexType();
  return element ? indexed(path, "number", element) : undefined;
}

function indexed({ text }: Path, key: string, type: ts.Type): Path {
  return { text: `${/^(typeof|readonly) |[|&]/.test(text) ? `(${text})` : text}[${key}]`, type };
}

function pathOf(
  context: FileContext,
  types: TypeWriter,
  expression: ts.Expression,
  depth: number,
): Path | undefined {
  const { checker, file } = context;
  const node = skipParentheses(expression);
  const named = (type: ts.Type): Path | undefined => {
    const text = isAny(type) ? undefined : types.peek(type);
    return text && !isStructure(text) ? { text, type } : undefined;
  };
  const member = (owner: Path | undefined, key: string | undefined): Path | undefined => {
    const property = owner && key ? checker.getPropertyOfType(owner.type, key) : undefined;
    const flags = property?.valueDeclaration ? ts.getCombinedModifierFlags(property.valueDeclaration) : 0;
    return owner && property && !(flags & ts.ModifierFlags.NonPublicAccessibilityModifier)
      ? indexed(owner, stringLiteral(property.name, styleOf(file)), checker.getTypeOfSymbol(property))
      : undefined;
  };
  const own = named(typeOf(context, node));
  if (own || depth > 3) return own;
  if (ts.isPropertyAccessExpression(node))
    return member(pathOf(context, types, node.expression, depth + 1), node.name.text);
  if (ts.isCallExpression(node) && ts.isIdentifier(node.expression) && types.sees(node.expression)) {
    const [signature, overload] = typeOf(context, node.expression).getCallSignatures();
    const text = `ReturnType<typeof ${node.expression.text}>`;
    return signature && !overload && !signature.typeParameters
      ? { text, type: signature.getReturnType() }
      : undefined;
  }
  if (!ts.isIdentifier(node)) return undefined;
  const declared = types.sees(node) && declaredTypeOf(context, node);
  if (declared) return { text: `typeof ${node.text}`, type: declared };
  const declaration = declarationOf(context, node);
  if (declaration && ts.isBindingElement(declaration))
    return member(named(typeOf(context, declaration.parent)), keyOf(declaration));
  const value = fixedValueOf(context, node);
  return value && pathOf(context, types, value, depth + 1);
}
