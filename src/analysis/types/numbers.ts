import { ts } from "ts-morph";
import { collectionOf } from "./collections";
import type { FileContext } from "../context";
import { asBinary, asMethodCall, numberOf } from "../syntax/expressions";
import { fixedValueOf } from "../names/scope";
import { unwrap } from "../syntax";
import { globalNameOf } from ".";

const { SyntaxKind } = ts;
const MAX_HOPS = 8;

/** Certainly a whole number that is not negative. */
export function isCount(context: FileContext, expression: ts.Expression, hops = MAX_HOPS): boolean {
  const node = unwrap(expression);
  const literal = numberOf(node);
  if (literal !== undefined) return Number.isInteger(literal) && literal >= 0;
  if (ts.isPropertyAccessExpression(node) && ["length", "size"].includes(node.name.text)) {
    return ["array", "typed-array", "string", "set", "map"].includes(
      collectionOf(context, node.expression).kind,
    );
  }
  const extreme = mathCall(context, node, "min", "max");
  const sum = asBinary(node, SyntaxKind.PlusToken, SyntaxKind.AsteriskToken);
  const parts = extreme ?? (sum ? [sum.left, sum.right] : [fixedValueOf(context, node)]);
  return hops > 0 && parts.length > 0 && parts.every((part) => part && isCount(context, part, hops - 1));
}

/** Certainly has no fraction. */
export function isWhole(context: FileContext, expression: ts.Expression, hops = MAX_HOPS): boolean {
  const node = unwrap(expression);
  if (isCount(context, node) || Number.isInteger(numberOf(node))) return true;
  if (mathCall(context, node, "floor", "ceil", "round", "trunc")) return true;
  const sum = asBinary(node, SyntaxKind.PlusToken, SyntaxKind.MinusToken, SyntaxKind.AsteriskToken);
  const parts =
    mathCall(context, node, "min", "max") ?? (sum ? [sum.left, sum.right] : [fixedValueOf(context, node)]);
  return hops > 0 && parts.length > 0 && parts.every((part) => part && isWhole(context, part, hops - 1));
}

/** The arguments of a call to one of the named `Math` functions. */
export function mathCall(
  context: FileContext,
  node: ts.Expression,
  ...names: string[]
): readonly ts.Expression[] | undefined {
  const call = asMethodCall(node);
  return call && names.includes(call.name) && globalNameOf(context, call.receiver) === "Math"
    ? call.args
    : undefined;
}
