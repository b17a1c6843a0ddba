import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import type { Portion } from "../../../analysis/loops/model";
import { unwrap } from "../../../analysis/syntax";
import { isTypeChecked, typeOf } from "../../../analysis/types";
import { elementTypeOf } from "../../../analysis/types/collections";

/** `flatMap` infers its elements from one branch of a lone choice, so that branch's must cover the others'. */
export function areBranchesUnlike(context: FileContext, portions: readonly Portion[]): boolean {
  const { checker } = context;
  if (!isTypeChecked(context)) return false;
  const branchesOf = (list: readonly Portion[]): (readonly Portion[])[] => {
    const [only, more] = list;
    return only && !more && !("kind" in only)
      ? [...branchesOf(only.whenTrue), ...branchesOf(only.whenFalse)]
      : [list];
  };
  const typesOf = (portion: Portion): ts.Type[] => {
    if (!("kind" in portion)) return [...portion.whenTrue, ...portion.whenFalse].flatMap(typesOf);
    // The compiler joins the types of object literals by itself.
    if (ts.isObjectLiteralExpression(unwrap(portion))) return [];
    const type = ts.isSpreadElement(portion)
      ? elementTypeOf(context, typeOf(context, portion.expression))
      : typeOf(context, portion);
    return type ? [checker.getBaseTypeOfLiteralType(type)] : [];
  };
  const branches = branchesOf(portions).map((branch) => branch.flatMap(typesOf));
  return !branches.some((own) =>
    branches.flat().every((type) => own.some((each) => checker.isTypeAssignableTo(type, each))),
  );
}
