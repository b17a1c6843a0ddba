import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { asBinary, isNamed, isPath, lengthOwner } from "../../syntax/expressions";
import { elementUseOf } from "../element";
import type { Source } from "../model";
import { moveOf } from "../sources/counter-syntax";
import { derived, startsOnlyWith, stepOf, type TestedLoop } from "./shared";

/** `while (at < items.length && items[at] !== wanted) at++;`. */
export function cursorSource(
  context: FileContext,
  loop: TestedLoop,
  condition: ts.Expression,
): Source | undefined {
  const both = asBinary(condition, ts.SyntaxKind.AmpersandAmpersandToken);
  const bound = both && asBinary(both.left, ts.SyntaxKind.LessThanToken);
  const items = bound && lengthOwner(bound.right);
  if (!items || !isPath(items) || !startsOnlyWith(loop)) return undefined;
  const { step, body } = stepOf(loop);
  const move = step && body.every(ts.isEmptyStatement) ? moveOf(step) : undefined;
  if (move?.step !== 1 || !isNamed(bound.left, move.name.text)) return undefined;
  const test = both.right;
  const { reads, indexUses } = elementUseOf(context, items, move.name, [test]);
  const isPlain = reads.length > 0 && indexUses.length === 0;
  return isPlain
    ? derived(loop, { kind: "cursor", name: move.name, test }, items, { reads, bodyNode: test })
    : undefined;
}
