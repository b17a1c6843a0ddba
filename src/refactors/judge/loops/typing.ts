import type { ts } from "ts-morph";
import { type Concern, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { declaredTypeOf, isNarrowed, isReference, pathText } from "../../../analysis/inference/narrowing";
import type { Source } from "../../../analysis/loops/model";
import { contains, findAll, quoted } from "../../../analysis/syntax";
import { isAny, isTypeChecked, typeOf } from "../../../analysis/types";

/* What the compiler knows of code only because of the code that the plan parts it from. */

/** A job leaves the statements before it behind, and with them a `throw` or an assertion. */
export function partedFromBody(
  context: FileContext,
  { bodyNode }: Source,
  code: readonly ts.Node[],
): Concern | undefined {
  const others = findAll(bodyNode, isReference).filter(
    (other) => !code.some((node) => contains(node, other)),
  );
  return forgetting(context, code, (reference) =>
    others.some((other) => other.pos < reference.pos && pathText(other) === pathText(reference)),
  );
}

/** In a generator, a walk's step knows of the node only that it is there. */
export function partedFromVisit(
  context: FileContext,
  code: readonly ts.Node[],
  cursor?: ts.Node,
): Concern | undefined {
  return forgetting(context, code, (reference) => {
    const declared =
      reference.getText() === cursor?.getText() ? declaredTypeOf(context, reference) : undefined;
    return (
      !declared ||
      !context.checker.isTypeAssignableTo(
        context.checker.getNonNullableType(declared),
        typeOf(context, reference),
      )
    );
  });
}

/** `owner?.items.forEach` tells its callback that `owner` is there, and `?? []` does not. */
export function partedFromChain(
  context: FileContext,
  { collection }: Source,
  code: readonly ts.Node[],
): Concern | undefined {
  return forgetting(context, code, (reference) =>
    `${pathText(collection)}.`.startsWith(`${pathText(reference)}.`),
  );
}

function forgetting(
  context: FileContext,
  code: readonly ts.Node[],
  isLost: (reference: ts.Expression) => boolean,
): Concern | undefined {
  const references = isTypeChecked(context) ? code.flatMap((node) => findAll(node, isReference)) : [];
  const paths = references.map(pathText);
  const lost = references.find(
    (reference, index) =>
      paths.indexOf(pathText(reference)) === index &&
      isLost(reference) &&
      isNarrowed(context, reference) &&
      !isAny(typeOf(context, reference)),
  );
  return lost && obstacle(`the compiler would forget what it knows of ${quoted(lost)}`, lost);
}
