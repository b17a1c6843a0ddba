import type { CollectTerminal, PartitionTerminal } from "../../../analysis/loops/model";
import { quoted } from "../../../analysis/syntax";
import type { Plan, Statement } from "../plan";
import { writtenType } from "../plan/annotation";
import { misfit, type Planning, planOf } from "../plan/planning";
import { emptyAccumulator, hasJsDocType } from "../plan/result";
import { valuesOf, yieldOf } from "../plan/values";
import { replaceFirstValue } from "./collect";

/** An if/else that fills two arrays, as one filter for each. */
export function partition(start: Planning, terminal: PartitionTerminal): Plan {
  const planning = { ...start, prefersBare: false };
  const sides = [terminal.passed, terminal.failed].map((side) => sideOf(planning, terminal, side));
  return { ...planOf(planning, ["partition"], ...sides), title: "Rewrite as two filters" };
}

function sideOf(
  planning: Planning,
  { test, failed }: PartitionTerminal,
  side: CollectTerminal,
): Statement | undefined {
  const accumulator = emptyAccumulator(planning, side.target, "array");
  if (!accumulator) return undefined;
  if (accumulator.reset)
    return misfit(planning, `${quoted(side.target)} is declared away from the loop`, side.target);
  if (side === failed && hasJsDocType(accumulator.declaration))
    return misfit(
      planning,
      `the type comment of ${quoted(side.target)} would be left on another variable`,
      side.target,
    );
  const given = { ...yieldOf(planning, side), setsType: !writtenType(accumulator) };
  const flow = valuesOf(planning, given, planning.model.source, [{ ...test, isGuard: side === failed }]);
  if (!flow) return misfit(planning, "a filter cannot hand on what the push needs", side.steps[0]);
  // The comments above the `if` stay with the first filter.
  const operations = flow.operations.map((each) =>
    side === failed && each.name === "filter" ? { ...each, commented: [] } : each,
  );
  return replaceFirstValue(planning, side, { ...accumulator, returned: undefined }, { ...flow, operations });
}
