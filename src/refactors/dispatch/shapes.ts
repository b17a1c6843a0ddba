import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { labelsOf } from "../../analysis/dispatch/chain";
import { isConstant } from "../../analysis/dispatch/constants";
import { flowObstacles, outcomeOf } from "../../analysis/dispatch/outcome";
import { quoted } from "../../analysis/syntax";
import { libHasGlobal } from "../../analysis/platform";
import { judgeNaming } from "../extraction/placing";
import { isChoice, type Verdict } from "../verdict";
import { bestTable, concernsOf } from "./best-table";
import { keyTypeText, memberKey, type Shape } from "./declaration";
import { type Plan, tableEdits } from "./edits";
import { missesQuietly } from "./lookup";
import type { Dispatch, Table } from "./table";

const MOST_FILLED_IN = 3;

export function shapesOf(dispatch: Dispatch, table: Table, concerns: readonly Concern[]): Verdict[] {
  const { context, chain, domain, casts } = dispatch;
  const isCovered = domain.missing?.length === 0;
  const isTotal = isCovered && !chain.fallback && casts.length === 0 && !isFollowed(dispatch);
  const all = [...concerns, ...concernsOf(dispatch, table)];
  const fitsRecord =
    domain.fitsRecord &&
    labelsOf(chain).every((label) => isConstant(context, label)) &&
    isRecordStandard(context, chain.first);
  const record =
    fitsRecord && isCovered ? offer(dispatch, table, { shape: "record", isTotal }, all) : undefined;
  if (record && isChoice(record) && (isTotal || casts.length > 0)) return [record];
  const mapObstacles = [
    ...(libHasGlobal(context, chain.first, "Map") ? [] : [obstacle("the project's `lib` has no `Map`")]),
    ...(isTotal && table.types.notation === "jsdoc"
      ? [obstacle("the compiler could not see that every key has an entry")]
      : []),
  ];
  const map = offer(dispatch, table, { shape: "map", isTotal }, [...all, ...mapObstacles]);
  const filled = record ?? (fitsRecord ? recordWithTheRest(dispatch, concerns) : undefined);
  if (!filled) return [map];
  return filled === record || (isChoice(filled) && filled.safety === "safe") ? [filled, map] : [map, filled];
}

/** With the members that the fallback stands for as keys of their own, the table is exhaustive. */
function recordWithTheRest(open: Dispatch, concerns: readonly Concern[]): Verdict | undefined {
  const {
    context,
    chain,
    domain: { missing = [] },
  } = open;
  const restKeys = missing.flatMap((member) => memberKey(open, member) ?? []);
  if (!chain.fallback || restKeys.length !== missing.length || missing.length > MOST_FILLED_IN)
    return undefined;
  // A fallback that throws is there to reject what it gets.
  if (chain.fallback.statements.some(ts.isThrowStatement) || open.casts.length > 0) return undefined;
  const whole = {
    ...chain,
    branches: [...chain.branches, { ...chain.fallback, labels: [] }],
    fallback: undefined,
  };
  const outcome = outcomeOf(whole);
  if (outcome.kind !== open.outcome.kind || flowObstacles(context, whole, open.outcome).length > 0)
    return undefined;
  const dispatch = { ...open, chain: whole };
  const table = bestTable(dispatch);
  const others = caveat(`a value outside the type of ${quoted(chain.key)} would no longer get the default`);
  const isLastCase = missing.length === 1 && chain.form !== "switch";
  const all = [...concerns, ...concernsOf(dispatch, table), ...(isLastCase ? [] : [others])];
  return offer(dispatch, table, { shape: "record", isTotal: true, restKeys }, all);
}

function offer(dispatch: Dispatch, table: Table, plan: Plan, concerns: readonly Concern[]): Verdict {
  const { context, chain } = dispatch;
  const { shape, isTotal } = plan;
  const keyType = keyTypeText(dispatch, table.home, shape);
  const all = [
    ...concerns,
    ...(keyType
      ? []
      : [obstacle(`the type of ${quoted(chain.key)} has no name where the table would be`, chain.key)]),
    ...(isTotal && dispatch.domain.isLeaky && !missesQuietly(dispatch, table)
      ? [caveat(`${quoted(chain.key)} must be one of the labels, which its type alone does not ensure`)]
      : []),
  ];
  const label = { id: shape, title: titleOf(table, shape) };
  return judgeNaming(context, label, all, () => tableEdits(dispatch, table, { ...plan, keyType }));
}

/** Code behind a chain whose branches all return is there for a key outside its type, and stays reachable. */
function isFollowed({ chain: { last }, outcome }: Dispatch): boolean {
  const siblings = (last.parent as Partial<ts.Block>).statements;
  return (
    outcome.kind === "return" &&
    !!siblings &&
    siblings.at(-1) !== last &&
    !siblings.slice(siblings.indexOf(last) + 1).every(ts.isFunctionDeclaration)
  );
}

function isRecordStandard({ checker, file }: FileContext, location: ts.Node): boolean {
  const symbol = checker.resolveName("Record", location, ts.SymbolFlags.Type, false);
  return !!symbol?.declarations?.every((declaration) => declaration.getSourceFile() !== file);
}

function titleOf({ holds, mergesSorts }: Table, shape: Shape): string {
  const sort = mergesSorts ? " and one sort" : "";
  return `Replace with a ${shape === "map" ? "Map" : "Record"} of ${holds}${sort}`;
}
