import type { ts } from "ts-morph";
import type { FileContext } from "../context";
import { isSteady } from "../timing/steadiness";

export function isConstant(context: FileContext, expression: ts.Expression): boolean {
  return isSteady(context, expression, expression);
}
