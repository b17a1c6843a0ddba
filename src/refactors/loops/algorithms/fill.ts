import { ts } from "ts-morph";
import { accumulatorOf } from "../../../analysis/loops/accumulator";
import { mentionsOf } from "../../../analysis/loops/element";
import { type CollectTerminal, type FillTerminal, isBranch } from "../../../analysis/loops/model";
import { sameExpression } from "../../../analysis/names/scope";
import { quoted } from "../../../analysis/syntax";
import { isLiteral, isPath } from "../../../analysis/syntax/expressions";
import { globalNameOf } from "../../../analysis/types";
import { collectionOf } from "../../../analysis/types/collections";
import type { Plan } from "../plan";
import { sliceArguments } from "../plan/flow";
import { misfit, type Planning, planOf } from "../plan/planning";
import { intoAccumulator } from "../plan/result";
import { type Chain, code, type Term } from "../plan/terms";

/** A loop that writes one value into every slot. */
export function fill(planning: Planning, { value }: FillTerminal): Plan {
  const { collection, bounds } = planning.model.source;
  if (!["array", "typed-array", "unknown"].includes(collectionOf(planning.context, collection).kind))
    misfit(planning, `${quoted(collection)} has no \`fill\``, collection);
  const before = [code(value), ...(bounds ? sliceArguments(bounds) : [])];
  return planOf(planning, ["fill"], { kind: "run", value: filled(planning, collection, before) });
}

/** `new Array(n)`, and a loop over its indexes that writes one value into each. */
export function fillNew(planning: Planning, { target, value, byIndex }: CollectTerminal): Plan | undefined {
  const { context } = planning;
  const { source, stages } = planning.model;
  const isPlain = byIndex && source.kind === "range" && stages.length === 0 && !source.bounds?.inclusive;
  const accumulator = isPlain ? accumulatorOf(context, source, target) : undefined;
  const made = accumulator?.initial;
  if (
    !made ||
    isBranch(value) ||
    !ts.isNewExpression(made) ||
    globalNameOf(context, made.expression) !== "Array"
  )
    return undefined;
  const [size, more] = made.arguments ?? [];
  const isSame =
    size && !more && (isPath(size) || isLiteral(size)) && sameExpression(context, size, source.collection);
  if (!isSame || mentionsOf(context, source.element, [value]).length > 0) return undefined;
  const { type } = accumulator.declaration;
  return planOf(
    planning,
    ["fill"],
    intoAccumulator(planning, accumulator, filled(planning, made, [code(value)]), type && [type]),
  );
}

function filled({ model: { source } }: Planning, array: ts.Expression, before: readonly Term[]): Chain {
  return {
    kind: "chain",
    source,
    head: code(array),
    operations: [{ form: "method", name: "fill", on: "array", before }],
  };
}
