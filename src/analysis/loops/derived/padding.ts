import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { occurrencesIn } from "../../names/scope";
import { unwrap } from "../../syntax";
import { asBinary, isNamed, lengthOwner } from "../../syntax/expressions";
import { effectOf } from "../loop-nodes";
import type { Source } from "../model";
import { compoundStore } from "../terminals/fold";
import { derived, type TestedLoop } from "./shared";

/** `while (text.length < width) text = "0" + text;`, or the same at the end. */
export function paddingSource(
  context: FileContext,
  loop: TestedLoop,
  test: ts.Expression,
): Source | undefined {
  const bound = asBinary(test, ts.SyntaxKind.LessThanToken);
  const text = bound && lengthOwner(bound.left);
  const effect = ts.isWhileStatement(loop) ? effectOf(loop.statement) : undefined;
  if (!text || !effect || !ts.isIdentifier(text) || occurrencesIn(context, text, bound.right).length > 0)
    return undefined;
  const appended = compoundStore(effect, "+");
  const write = asBinary(effect, ts.SyntaxKind.EqualsToken);
  const sum = write && asBinary(write.right, ts.SyntaxKind.PlusToken);
  const store =
    appended ?? (sum && isNamed(sum.right, text.text) ? { target: write.left, value: sum.left } : undefined);
  const filler = store && isNamed(store.target, text.text) ? unwrap(store.value) : undefined;
  // A longer filler would overshoot the width, where `padStart` cuts it.
  if (!filler || !ts.isStringLiteralLike(filler) || filler.text.length !== 1) return undefined;
  return derived(loop, { kind: "padding", text, filler, atStart: !appended }, bound.right);
}
