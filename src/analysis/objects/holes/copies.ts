import type { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { asMethodCall } from "../../syntax/expressions";
import { spellingsOf } from "../aliasing";

const KEEPS_HOLES = new Set(["map", "slice", "concat", "reverse", "sort", "splice"]);

/** The arrays whose holes a call passes on to its result. */
export function copiedBy(node: ts.Expression): ts.Expression[] {
  const call = asMethodCall(node);
  return call && KEEPS_HOLES.has(call.name)
    ? [call.receiver, ...(call.name === "concat" ? call.args : [])]
    : [];
}

export function originsOf(context: FileContext, array: ts.Expression, hops = 4): ts.Expression[] {
  return spellingsOf(context, array).flatMap((spelling) => {
    const parts = hops > 0 ? copiedBy(spelling) : [];
    return [spelling, ...parts.flatMap((part) => originsOf(context, part, hops - 1))];
  });
}
