import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { constantValueOf, originOf } from "../names/scope";
import { onlyReads } from "../objects/readers";
import { mentionsInProject } from "../project/callers";
import { unwrap } from "../syntax";
import { asMethodCall, numberOf } from "../syntax/expressions";
import { collectionOf } from "./collections";
import { globalNameOf, membersOf, typeOf } from ".";

/** Far below the number of arguments that any engine takes. */
const SHORT = 1000;

/** The collection certainly has few elements. */
export function isShortList(context: FileContext, collection: ts.Expression): boolean {
  const node = unwrap(collection);
  const isTuple = (type: ts.Type): boolean =>
    context.checker.isTupleType(type) &&
    !((type as ts.TupleTypeReference).target.combinedFlags & ts.ElementFlags.Variable);
  if (membersOf(context, typeOf(context, node)).every(isTuple)) return true;
  const elements = constantListOf(context, node);
  if (elements)
    return (
      elements.length < SHORT &&
      elements.every((each) => !ts.isSpreadElement(each) || isShortList(context, each.expression))
    );
  const call = asMethodCall(node);
  if (!call) return false;
  if (globalNameOf(context, call.receiver) === "Object") {
    const [object] = /^(keys|values|entries)$/.test(call.name) ? call.args : [];
    const literal = object && unchangedValueOf(context, object);
    const origin = object && originOf(context, object);
    return (
      (!!origin && ts.isEnumDeclaration(origin)) ||
      (!!literal && ts.isObjectLiteralExpression(literal) && !literal.properties.some(ts.isSpreadAssignment))
    );
  }
  if (collectionOf(context, call.receiver).kind !== "array") return false;
  const [from = NaN, to = NaN] = call.args.map(numberOf);
  if (call.name === "slice" && from >= 0 && to >= 0 && to - from < SHORT) return true;
  return (
    /^(map|filter|slice|toSorted|toReversed|keys|values|entries)$/.test(call.name) &&
    isShortList(context, call.receiver)
  );
}

/** The elements of an array literal, or of a constant that holds one and that the project only reads. */
export function constantListOf(
  context: FileContext,
  list: ts.Expression,
): readonly ts.Expression[] | undefined {
  const literal = unchangedValueOf(context, list);
  return literal && ts.isArrayLiteralExpression(literal) ? literal.elements : undefined;
}

function unchangedValueOf(context: FileContext, expression: ts.Expression): ts.Expression | undefined {
  const node = unwrap(expression);
  if (!ts.isIdentifier(node)) return node;
  const value = constantValueOf(context, node);
  return value && mentionsInProject(context, node).every(onlyReads) ? unwrap(value) : undefined;
}
