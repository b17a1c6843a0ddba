import { isInHelper } from "../../../../analysis/libraries/catalogue";
import type { Terminal } from "../../../../analysis/loops/model";
import type { HelperTerminal } from "../../../../analysis/loops/model/helpers";
import type { Planner } from "../../plan/planning";
import { bestBy } from "./best";
import { fromKeys } from "./from-keys";
import { distinctValues, takeOrDrop, uniqBy } from "./gates";
import { byKey } from "./keyed";
import { leaderFold } from "./leader";
import { paired } from "./pairing";
import { partition, partitionAfterStages } from "./partition";
import { runningTotals, sumBy } from "./sums";

/** `builtIns` are the terminal's plain spellings, which can also be given pairs of elements. */
export function helperPlanners(terminal: Terminal, builtIns: readonly Planner[] = []): Planner[] {
  const others = [...secondSpellings(terminal), paired(builtIns)];
  const planners = terminal.kind === "helper" ? ownSpellings(terminal) : others.map(quietly);
  return planners.map(
    (planner): Planner =>
      (planning) =>
        planning.isOnePass || isInHelper(planning.model.source.loop) ? undefined : planner(planning),
  );
}

function ownSpellings(terminal: HelperTerminal): Planner[] {
  switch (terminal.algorithm) {
    case "uniqBy":
      return [(planning) => distinctValues(planning, terminal) ?? uniqBy(planning, terminal)];
    case "takeWhile":
    case "dropWhile":
      return [(planning) => takeOrDrop(planning, terminal)];
    case "minBy":
    case "maxBy":
      return [quietly(bestBy), (planning) => leaderFold(planning, terminal)];
    case "countBy":
      return [(planning) => byKey(planning, terminal)];
    default:
      return [(planning) => runningTotals(planning, terminal)];
  }
}

function secondSpellings(terminal: Terminal): Planner[] {
  switch (terminal.kind) {
    case "group":
      return [(planning) => byKey(planning, terminal)];
    case "keyed":
      return [(planning) => byKey(planning, terminal) ?? fromKeys(planning, terminal)];
    case "partition":
      return [(planning) => partition(planning, terminal)];
    case "for-each":
      return [(planning) => partitionAfterStages(planning, terminal)];
    case "fold":
      return [bestBy, (planning) => sumBy(planning, terminal)];
    default:
      return [];
  }
}

/** Where another spelling speaks for the loop, one that does not fit is not worth a refusal. */
function quietly(planner: Planner): Planner {
  return (planning) => {
    const plan = planner(planning);
    return plan?.misfits.length ? undefined : plan;
  };
}
