import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { hasTypeScript } from "../platform";
import { findAll, skipParentheses } from "../syntax";
import { isLiteral, isNull, isUndefined, negated } from "../syntax/expressions";
import { isAlwaysObject, isAny, isTypeChecked, membersOf, typeOf } from "../types";
import { declaredTypeOf, isNarrowed, isReference, pathText, reliesOnNarrowing } from "./narrowing";

/** What code behind a test would miss if the test ran in a function of its own. */
export interface NarrowingNeed {
  readonly reference: ts.Expression;
  /** Set where a type predicate on the element is enough. */
  readonly elementType?: ts.Type;
}

export interface Handover {
  /** The code up to and including the test. */
  readonly earlier: readonly ts.Node[];
  readonly later: readonly ts.Node[];
  readonly isElement: (reference: ts.Expression) => boolean;
  /** The reference starts at something that the test's function is given. */
  readonly isPerElement: (reference: ts.Expression) => boolean;
  /** A value whose exact type becomes the result's. */
  readonly kept?: ts.Node;
}

export function narrowingNeed(context: FileContext, handover: Handover): NarrowingNeed | undefined {
  if (!isTypeChecked(context)) return undefined;
  const firstOf = (nodes: readonly ts.Node[]): Map<string, ts.Expression> =>
    new Map(
      nodes
        .flatMap((node) => findAll(node, isReference))
        .reverse()
        .map((reference) => [pathText(reference), reference]),
    );
  const [tested, used] = [firstOf(handover.earlier), firstOf(handover.later)];
  const lost = handover.later
    .flatMap((node) => findAll(node, isReference))
    .filter((reference) => {
      const [before, first] = [tested.get(pathText(reference)), used.get(pathText(reference))];
      if (!first || (!before && !handover.isPerElement(reference)) || !isNarrowed(context, first))
        return false;
      if (
        before &&
        (!handover.isPerElement(reference) || handover.isElement(reference)) &&
        typeOf(context, before) === typeOf(context, first)
      )
        return false;
      const declared = declaredTypeOf(context, reference);
      return (
        !(declared && isAny(declared)) &&
        (reference === handover.kept || reliesOnNarrowing(context, reference))
      );
    });
  const other = lost.find((reference) => !handover.isElement(reference));
  const element = lost[0] && used.get(pathText(lost[0]));
  return other
    ? { reference: other }
    : element && { reference: element, elementType: typeOf(context, element) };
}

/** From 5.5 on, the compiler sees that a function which returns just this test narrows its parameter. */
export function infersPredicate(
  context: FileContext,
  condition: ts.Expression,
  isElement: (expression: ts.Expression) => boolean,
): boolean {
  if (!hasTypeScript(context, 5, 5)) return false;
  const test = skipParentheses(condition);
  const inverse = negated(test);
  if (inverse) return infersPredicate(context, inverse, isElement);
  const membersAt = (element: ts.Expression): readonly ts.Type[] | undefined => {
    const declared = isElement(element) ? declaredTypeOf(context, skipParentheses(element)) : undefined;
    const isGeneric =
      declared &&
      (declared.isUnion() ? declared.types : [declared]).some(
        ({ flags }) => flags & ts.TypeFlags.Instantiable,
      );
    return declared && !isGeneric ? membersOf(context, declared) : undefined;
  };
  const truthy = membersAt(test);
  if (truthy)
    return truthy.every(
      (member) =>
        member.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined) || isAlwaysObject(context, member),
    );
  if (ts.isCallExpression(test)) return test.arguments.length === 1 && test.arguments.every(membersAt);
  if (!ts.isBinaryExpression(test)) return false;
  if (test.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword) return !!membersAt(test.left);
  if (!/^[=!]==?$/.test(test.operatorToken.getText())) return false;
  const left = skipParentheses(test.left);
  if (ts.isTypeOfExpression(left)) return !!membersAt(left.expression) && isLiteral(test.right);
  if (isNull(test.right) || isUndefined(test.right)) return !!membersAt(left);
  if (!ts.isPropertyAccessExpression(left) || ts.isOptionalChain(left)) return false;
  const isUnit = (type: ts.Type | undefined): boolean => !!type && (type.flags & ts.TypeFlags.Unit) !== 0;
  const tagOf = (member: ts.Type): ts.Type | undefined => {
    const tag = member.getProperty(left.name.text);
    return tag && context.checker.getTypeOfSymbol(tag);
  };
  return (
    isUnit(typeOf(context, test.right)) && (membersAt(left.expression)?.map(tagOf).every(isUnit) ?? false)
  );
}
