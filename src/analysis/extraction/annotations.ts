import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { declarationOf, fixedValueOf } from "../names/scope";
import { isAccess, skipParentheses } from "../syntax";
import { asMethodCall } from "../syntax/expressions";
import { genericCalleeOf, memberOf, typeOf } from "../types";

const KEEPS_ELEMENTS = /^(filter|slice|sort|toSorted|reverse|toReversed)$/;
const LISTS = /^(Readonly)?(Array|Set)$|^Iterable$/;

/** What the user wrote for the type of something. */
export interface Annotation {
  readonly node: ts.TypeNode;
  readonly isOptional: boolean;
}

/** The annotation from which an expression has its type, through constants, properties and calls. */
export function annotationOf(
  context: FileContext,
  expression: ts.Expression,
  depth = 0,
): Annotation | undefined {
  const node = skipParentheses(expression);
  if (depth > 6) return undefined;
  if (ts.isAssertionExpression(node))
    return ts.isConstTypeReference(node.type) ? undefined : { node: node.type, isOptional: false };
  if (ts.isPropertyAccessExpression(node)) return writtenOn(memberOf(context, node)?.valueDeclaration);
  if (ts.isCallExpression(node) && !genericCalleeOf(context, node))
    return writtenOn(context.checker.getResolvedSignature(node)?.declaration);
  const declaration = ts.isIdentifier(node) ? declarationOf(context, node) : undefined;
  if (!declaration || ts.isFunctionLike(declaration)) return undefined;
  if (ts.isBindingElement(declaration))
    return writtenOn(
      typeOf(context, declaration.parent).getProperty(keyOf(declaration) ?? "")?.valueDeclaration,
    );
  const value = fixedValueOf(context, node);
  return writtenOn(declaration) ?? (value && annotationOf(context, value, depth + 1));
}

/** The property that a part of an object pattern takes. */
export function keyOf({ parent, propertyName, name, dotDotDotToken }: ts.BindingElement): string | undefined {
  const key = propertyName ?? name;
  return ts.isObjectBindingPattern(parent) && !dotDotDotToken && ts.isIdentifier(key) ? key.text : undefined;
}

function writtenOn(declaration: ts.Node | undefined): Annotation | undefined {
  const { type, questionToken } = (declaration ?? {}) as Partial<ts.ParameterDeclaration>;
  return type && !ts.isTypePredicateNode(type) ? { node: type, isOptional: !!questionToken } : undefined;
}

/** The collection whose elements a sorted, filtered or spread copy has. */
export function originalOf(collection: ts.Expression): ts.Expression {
  const node = skipParentheses(collection);
  const call = asMethodCall(node);
  if (call && KEEPS_ELEMENTS.test(call.name)) return originalOf(call.receiver);
  const [only, second] = ts.isArrayLiteralExpression(node) ? node.elements : [];
  return only && !second && ts.isSpreadElement(only) ? originalOf(only.expression) : node;
}

/** The `Row` of `Row[]`, `readonly Row[] | undefined` or `Set<Row>`. */
export function elementAnnotationOf(node: ts.TypeNode): Annotation | undefined {
  if (ts.isParenthesizedTypeNode(node) || ts.isTypeOperatorNode(node)) return elementAnnotationOf(node.type);
  if (ts.isUnionTypeNode(node)) {
    const [only, second] = node.types.filter((member) => !/^(null|undefined)$/.test(member.getText()));
    return only && !second ? elementAnnotationOf(only) : undefined;
  }
  const isList = ts.isTypeReferenceNode(node) && LISTS.test(node.typeName.getText());
  const element = ts.isArrayTypeNode(node) ? node.elementType : isList ? node.typeArguments?.[0] : undefined;
  return element && { node: ts.isParenthesizedTypeNode(element) ? element.type : element, isOptional: false };
}

/** The value comes from something that the project itself declares with `any`. */
export function stemsFromWrittenAny(context: FileContext, expression: ts.Expression, depth = 0): boolean {
  const node = skipParentheses(expression);
  const written = annotationOf(context, node)?.node;
  if (written) return !written.getSourceFile().isDeclarationFile && /\bany\b/.test(written.getText());
  const inner =
    isAccess(node) || ts.isCallExpression(node) || ts.isAwaitExpression(node) ? node.expression : undefined;
  const next = inner ?? (ts.isBinaryExpression(node) ? node.left : fixedValueOf(context, node));
  return !!next && depth < 8 && stemsFromWrittenAny(context, next, depth + 1);
}
