import { accumulatorOf } from "../../../../analysis/loops/accumulator";
import { quoted } from "../../../../analysis/syntax";
import { isString } from "../../../../analysis/types";
import type { Plan } from "../../plan";
import { valueAnnotation } from "../../plan/annotation";
import { misfit, type Planning, planOf } from "../../plan/planning";
import { intoAccumulator } from "../../plan/result";
import { code, type Term, word } from "../../plan/terms";

/** A loop that grows a text to a width. */
export function pad(planning: Planning): Plan | undefined {
  const { context, model } = planning;
  const { derivation, collection: width } = model.source;
  if (derivation?.kind !== "padding") return undefined;
  const { text, filler, atStart } = derivation;
  const name = atStart ? "padStart" : "padEnd";
  if (!isString(context, text)) misfit(planning, `${quoted(text)} is not known to be a string`, text);
  const accumulator = accumulatorOf(context, model.source, text);
  const items = [code(width), ...(filler.getText().slice(1, -1) === " " ? [] : [code(filler)])];
  const padded = (on: Term): Term => ({ kind: "call", on, owner: "String", name, items });
  if (!accumulator?.initial)
    return planOf(planning, [name], {
      kind: "update",
      target: text,
      by: "=",
      value: padded(word(text.text)),
    });
  const type = valueAnnotation(planning, accumulator, context.checker.getStringType());
  return planOf(
    planning,
    [name],
    intoAccumulator(planning, accumulator, padded(code(accumulator.initial)), type),
  );
}
