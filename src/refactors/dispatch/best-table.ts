import { caveat, type Concern, isObstacle, obstacle } from "../../analysis/concern";
import { labelsOf } from "../../analysis/dispatch/chain";
import { earlyReadCaveats, isReadyAbove } from "../../analysis/dispatch/constants";
import { loadsThisFile, reachOf, topLevelStatementOf } from "../../analysis/extraction/top-level";
import { quoted } from "../../analysis/syntax";
import { functionTable } from "./function-table";
import { lambdaTable } from "./lambda-table";
import { sortTable } from "./sort-table";
import type { Dispatch, Home, Table } from "./table";
import { valueTable } from "./value-table";

/** Data before functions, and a table that is made once before one that is made on each pass. */
export function bestTable(dispatch: Dispatch): Table {
  const { first } = dispatch.chain;
  const host = topLevelStatementOf(first);
  const top: Home = { isLocal: false, anchor: reachOf(host).earliest, host };
  const local: Home = { isLocal: true, anchor: first, host: first };
  const makers = [
    () => valueTable(dispatch, top),
    () => sortTable(dispatch, top),
    () => sortTable(dispatch, local),
    () => lambdaTable(dispatch, top),
    () => (first === host ? undefined : functionTable(dispatch, top)),
    () => valueTable(dispatch, local),
  ];
  for (const make of makers) {
    const table = make();
    if (table && !concernsOf(dispatch, table).some(isObstacle)) return table;
  }
  return functionTable(dispatch, local);
}

export function concernsOf(
  { context, chain }: Dispatch,
  { home, types, evaluated, concerns }: Table,
): Concern[] {
  const labels = labelsOf(chain);
  const own = [
    ...concerns,
    ...types.obstacles,
    ...types.typeParameters.map(({ name }) =>
      obstacle(`the entries would need the type parameter ${quoted(name)}`, name),
    ),
  ];
  if (home.isLocal) return own;
  const early = labels.find((label) => !isReadyAbove(context, label, home.anchor, home.host));
  const isCalledEarly = reachOf(home.host).isHoistedExport && loadsThisFile(context, context.file);
  return [
    ...own,
    ...(early ? [obstacle(`${quoted(early)} has no value yet where the table would be`, early)] : []),
    ...earlyReadCaveats(context, [...labels, ...evaluated]),
    ...(isCalledEarly
      ? [caveat("this file is in a cycle of imports, and nothing may run this code before it has loaded")]
      : []),
  ];
}
