import { ts } from "ts-morph";
import type { FileContext } from "../../../context";
import { isVisibleOutside, occurrencesIn } from "../../../names/scope";
import { type Accumulator, accumulatorOf } from "../../accumulator";
import type { Source } from "../../model";

/** A variable that is made for the loop and that nothing else reads, if the loop has only these mentions of it. */
export function scaffoldingOf(
  context: FileContext,
  source: Source,
  name: ts.Expression,
  mentions: number,
): Accumulator | undefined {
  const accumulator = accumulatorOf(context, source, name);
  if (!accumulator || accumulator.reset || accumulator.laterUses.length > 0) return undefined;
  const isAlone = occurrencesIn(context, accumulator.name, source.loop).length === mentions;
  return isAlone && !isVisibleOutside(context, accumulator.declaration) ? accumulator : undefined;
}

/** The text of an expression with a blank for each of `mentions`: `a.age` and `b.age` have one form. */
export function formOf(expression: ts.Expression, mentions: readonly ts.Node[]): string {
  const form = (node: ts.Node): string => {
    if (mentions.includes(node)) return "#";
    if (ts.isNonNullExpression(node) || ts.isParenthesizedExpression(node)) return form(node.expression);
    const children = node.getChildren();
    return children.length === 0 ? node.getText() : `(${children.map(form).join(" ")})`;
  };
  return form(expression);
}
