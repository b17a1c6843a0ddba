import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { isPrimitive } from "./compiler";

const MAX_DEPTH = 3;

/** One object could have both types, for some choice of their type parameters. */
export function typesOverlap(context: FileContext, a: ts.Type, b: ts.Type, depth = MAX_DEPTH): boolean {
  const { checker } = context;
  const bound = (type: ts.Type): readonly ts.Type[] => {
    const resolved = checker.getNonNullableType(checker.getBaseConstraintOfType(type) ?? type);
    return resolved.isUnion() ? resolved.types : [resolved];
  };
  const hasMembersOf = (x: ts.Type, y: ts.Type): boolean =>
    y
      .getProperties()
      .every(
        ({ flags, escapedName }) =>
          flags & ts.SymbolFlags.Optional || x.getProperties().some((own) => own.escapedName === escapedName),
      );
  const overlap = (x: ts.Type, y: ts.Type): boolean => {
    if ([x, y].some(isVariable)) return true;
    const [ours, theirs] = [x.getNumberIndexType(), y.getNumberIndexType()];
    if (depth > 0 && ours && theirs && checker.isArrayLikeType(x) && checker.isArrayLikeType(y))
      return typesOverlap(context, ours, theirs, depth - 1);
    if (checker.isTypeAssignableTo(x, y) || checker.isTypeAssignableTo(y, x)) return true;
    return (
      !isPrimitive(context, x) &&
      !isPrimitive(context, y) &&
      [x, y].some((type) => holdsVariable(context, type, MAX_DEPTH)) &&
      (hasMembersOf(x, y) || hasMembersOf(y, x))
    );
  };
  return bound(a).some((x) => bound(b).some((y) => overlap(x, y)));
}

/** A type parameter, or what is worked out from one; `T & {}` is one that is known not to be null. */
function isVariable(type: ts.Type): boolean {
  return (
    !!(type.flags & ts.TypeFlags.InstantiableNonPrimitive) ||
    (type.isIntersection() && type.types.some(isVariable))
  );
}

function holdsVariable(context: FileContext, type: ts.Type, depth: number): boolean {
  if (isVariable(type) || depth === 0) return isVariable(type);
  const { checker } = context;
  const { objectFlags = 0 } = type as Partial<ts.ObjectType>;
  const parts = type.isUnionOrIntersection()
    ? type.types
    : type.flags & ts.TypeFlags.Object && objectFlags & ts.ObjectFlags.Reference
      ? checker.getTypeArguments(type as ts.TypeReference)
      : (type.aliasTypeArguments ??
        (type.flags & ts.TypeFlags.Object && objectFlags & ts.ObjectFlags.Anonymous
          ? [
              ...type.getProperties().map((member) => checker.getTypeOfSymbol(member)),
              ...checker.getIndexInfosOfType(type).map((index) => index.type),
              ...type
                .getCallSignatures()
                .flatMap((call) => [
                  call.getReturnType(),
                  ...call.parameters.map((each) => checker.getTypeOfSymbol(each)),
                ]),
            ]
          : []));
  return parts.some((part) => holdsVariable(context, part, depth - 1));
}
