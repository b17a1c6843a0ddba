import { ts } from "ts-morph";
import { declaredTypeOf, hasEvolvingType } from "../../../analysis/inference/narrowing";
import type { Accumulator } from "../../../analysis/loops/accumulator";
import { usesFitElement, usesFitValue } from "../../../analysis/loops/typing/later-uses";
import { holdsLastUse, needsWrittenType } from "../../../analysis/platform/options";
import { quoted, skipParentheses } from "../../../analysis/syntax";
import { isLiteral } from "../../../analysis/syntax/expressions";
import { isAny, isJavaScript, isTypeChecked, typeOf } from "../../../analysis/types";
import { elementTypeOf } from "../../../analysis/types/collections";
import { typeText } from "../../print/type-text";
import { misfit, type Planning } from "./planning";
import { hasJsDocType } from "./result";
import { isSelfTyped } from "./self-typed";
import type { Spelling } from "./terms";

/** The type that the user wrote for the accumulator: an annotation, or a cast on its first value. */
export function writtenType({ declaration, initial }: Accumulator): ts.TypeNode | undefined {
  const value = initial && skipParentheses(initial);
  return (
    declaration.type ??
    (value && ts.isAssertionExpression(value) && !ts.isConstTypeReference(value.type)
      ? value.type
      : undefined)
  );
}

export function typeArgumentsOf({ initial }: Accumulator): readonly ts.TypeNode[] {
  const value = initial && skipParentheses(initial);
  return (value && (ts.isNewExpression(value) || ts.isCallExpression(value)) && value.typeArguments) || [];
}

/** Without the type, an import would be unused, an export would lack its declaration, or the result would be `any`. */
function mustKeep({ context, model }: Planning, { declaration }: Accumulator, type: ts.Node): boolean {
  return (
    holdsLastUse(context, type) ||
    needsWrittenType(context, declaration) ||
    isAny(typeOf(context, model.source.collection))
  );
}

/** The annotation that an array of `values` needs, to be the same to the compiler as the accumulator was. */
export function arrayAnnotation(
  planning: Planning,
  accumulator: Accumulator,
  values: readonly ts.Expression[],
  isSeveral: boolean,
): Spelling | undefined {
  const { context } = planning;
  const { checker } = context;
  if (!isTypeChecked(context) || hasJsDocType(accumulator.declaration)) return undefined;
  const types = values.map((value) =>
    isSeveral ? elementTypeOf(context, typeOf(context, value)) : typeOf(context, value),
  );
  const [written, [argument]] = [writtenType(accumulator), typeArgumentsOf(accumulator)];
  const node = written ?? argument;
  if (node) {
    const isPlainArray = !written || ts.isArrayTypeNode(written) || /^Array</.test(written.getText());
    const wanted = written
      ? checker.getTypeFromTypeNode(written).getNumberIndexType()
      : checker.getTypeFromTypeNode(node);
    const [only, more] = values;
    // A lone literal is widened, while a choice between literals stays a union.
    const isWidened =
      only && !more && isLiteral(only) && checker.getBaseTypeOfLiteralType(typeOf(context, only)) === wanted;
    const isExact =
      types.every((type) => type === wanted) && values.every((value) => isSelfTyped(planning, value));
    const isNeedless = isPlainArray && (isWidened || isExact);
    if (isNeedless && !mustKeep(planning, accumulator, node)) return undefined;
    return written
      ? [written]
      : /^[\w$.]+(\[\])*$/.test(node.getText())
        ? [node, "[]"]
        : ["Array<", node, ">"];
  }
  if (accumulator.reset) return undefined;
  const [type] = types;
  if (!type || isAny(type)) return undefined;
  const widened = checker.getBaseTypeOfLiteralType(type);
  const evolves = hasEvolvingType(context, accumulator.declaration);
  const grows = accumulator.isReassigned || accumulator.laterUses.some(isWrittenInto);
  if (
    (evolves && !grows && (widened === type || ts.isLiteralExpression(values[0] ?? accumulator.name))) ||
    usesFitElement(context, accumulator.laterUses, type)
  )
    return undefined;
  const element =
    evolves && !grows ? typeText(context, widened, accumulator.declaration) : evolves ? undefined : "any";
  return looseAnnotation(
    planning,
    accumulator,
    element && (/^\w+$/.test(element) ? `${element}[]` : `(${element})[]`),
  );
}

function isWrittenInto(use: ts.Identifier): boolean {
  const { parent } = use;
  if (ts.isPropertyAccessExpression(parent)) return ["push", "unshift"].includes(parent.name.text);
  return (
    ts.isElementAccessExpression(parent) &&
    ts.isBinaryExpression(parent.parent) &&
    parent.parent.left === parent
  );
}

/** Keeps a loose type that later code leans on. */
export function looseAnnotation(
  planning: Planning,
  { name }: Accumulator,
  text: string | undefined,
): Spelling | undefined {
  if (text && !isJavaScript(planning.context.file)) return [text];
  return misfit(planning, `${quoted(name)} has no declared type, and later code may lean on that`, name);
}

/** The annotation for a variable that now starts as `type`, or as a stand-in for "not found". */
export function valueAnnotation(
  planning: Planning,
  accumulator: Accumulator,
  type: ts.Type,
): Spelling | undefined {
  const { context } = planning;
  const { checker } = context;
  if (!isTypeChecked(context) || hasJsDocType(accumulator.declaration) || accumulator.reset) return undefined;
  const written = writtenType(accumulator);
  if (written) {
    const declared = checker.getTypeFromTypeNode(written);
    const isNeedless =
      declared === type ||
      (!accumulator.isReassigned &&
        checker.getNonNullableType(declared) === checker.getNonNullableType(type));
    return isNeedless && !mustKeep(planning, accumulator, written) ? undefined : [written];
  }
  const declared = declaredTypeOf(context, accumulator.name);
  if (declared === type || usesFitValue(context, accumulator.laterUses, type)) return undefined;
  return looseAnnotation(
    planning,
    accumulator,
    declared && !hasEvolvingType(context, accumulator.declaration)
      ? typeText(context, declared, accumulator.declaration)
      : undefined,
  );
}
