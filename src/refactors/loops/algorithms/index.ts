import type { Terminal } from "../../../analysis/loops/model";
import type { Plan } from "../plan";
import type { Planner, Planning } from "../plan/planning";
import { collectArray } from "./collect";
import { count } from "./count";
import { binarySearch, bisect } from "./derived/binary-search";
import { pad } from "./derived/pad";
import { scanTo } from "./derived/scan-to";
import { skipWhile } from "./derived/skip";
import { fill, fillNew } from "./fill";
import { fold } from "./fold";
import { group } from "./group";
import { helperPlanners } from "./helpers";
import { withConcatMap } from "./helpers/concat-map";
import { firstResult, firstResultAsAnswer } from "./helpers/first-result";
import { lazily } from "./helpers/lazy";
import { removeWhere } from "./helpers/remove";
import { join } from "./join";
import { collectEntries, collectSet } from "./keyed";
import { actOnMatch } from "./match";
import { addAll, assign, deleteAll, ownAddAll, setAll } from "./merge";
import { partition } from "./partition";
import { repeat } from "./repeat";
import { every, find, findIndex, flag, includes, some } from "./search";

type Algorithm<Kind> = (planning: Planning, terminal: Terminal & { kind: Kind }) => Plan | undefined;

/** For each terminal, the algorithms that it may be, best first. A later row counts only if none before is offered. */
const ALGORITHMS: { readonly [Kind in Terminal["kind"]]: readonly (readonly Algorithm<Kind>[])[] } = {
  collect: [
    [fillNew, collectArray, collectSet, withConcatMap(collectArray), withConcatMap(collectSet)],
    [ownAddAll, addAll],
  ],
  partition: [[partition]],
  keyed: [[collectEntries], [setAll, assign]],
  remove: [[removeWhere, deleteAll]],
  group: [[group]],
  count: [[count]],
  join: [[repeat], [join]],
  fold: [[fold]],
  fill: [[fill]],
  search: [
    [includes, some, every, findIndex, find, lazily(some), lazily(every), firstResultAsAnswer],
    [actOnMatch, lazily(actOnMatch), firstResult],
  ],
  flag: [[flag]],
  helper: [],
  derived: [[scanTo, skipWhile, pad, binarySearch, bisect]],
  "for-each": [],
};

export function plannersFor(terminal: Terminal): Planner[][] {
  const rows = ALGORITHMS[terminal.kind] as readonly (readonly Algorithm<Terminal["kind"]>[])[];
  const [first = [], ...rest] = rows.map((row) =>
    row.map(
      (algorithm): Planner =>
        (planning) =>
          algorithm(planning, terminal),
    ),
  );
  return [[...first, ...helperPlanners(terminal, [first, ...rest].flat())], ...rest];
}
