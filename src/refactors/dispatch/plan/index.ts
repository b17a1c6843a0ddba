import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { type Chain, labelsOf } from "../../../analysis/dispatch/chain";
import { domainOf } from "../../../analysis/dispatch/keys";
import { countsOnABranch, hasSpelledKeys, missGivesUndefined } from "../../../analysis/dispatch/misses";
import { narrowingOf } from "../../../analysis/dispatch/narrowing";
import { outcomeOf, withTrailingReturn } from "../../../analysis/dispatch/outcome";
import { reachOf, topLevelStatementOf } from "../../../analysis/extraction/top-level";
import { canUseNullishSyntax, libHasGlobal, runtimeLacking } from "../../../analysis/platform";
import { isSteady } from "../../../analysis/timing/steadiness";
import { mayBe } from "../../../analysis/types";
import { functionTable } from "./function-table";
import { keyTypeText, memberKey } from "./keys";
import { lambdaTable } from "./lambda-table";
import { nameOf } from "./names";
import { sortTable } from "./sort-table";
import {
  type Dispatch,
  type Home,
  isCalled,
  isTheResult,
  type Shape,
  type Table,
  type TablePlan,
} from "./table";
import { valueTable } from "./value-table";

const MOST_FILLED_IN = 3;

export function dispatchOf(context: FileContext, found: Chain): Dispatch | { reason: string; node: ts.Node } {
  const outcome = outcomeOf(found);
  if ("reason" in outcome) return outcome;
  const chain = withTrailingReturn(found, outcome);
  const narrowing = narrowingOf(context, chain, outcome.kind === "assign" ? outcome.target : undefined);
  return { context, chain, outcome, domain: domainOf(context, chain), ...narrowing };
}

/** Data before functions, and a table that is made once before one that is made on each pass. */
export function* tablesFor(dispatch: Dispatch): Iterable<Table | undefined> {
  const { first } = dispatch.chain;
  const host = topLevelStatementOf(first);
  const top: Home = { isLocal: false, anchor: reachOf(host).earliest, host };
  const local: Home = { isLocal: true, anchor: first, host: first };
  yield valueTable(dispatch, top);
  yield sortTable(dispatch, top);
  yield sortTable(dispatch, local);
  yield lambdaTable(dispatch, top);
  yield lambdaTable(dispatch, local);
  if (first !== host) yield functionTable(dispatch, top);
  yield valueTable(dispatch, local);
  yield functionTable(dispatch, local);
}

/** A Record where the labels are the members of the key's type, and a Map. */
export function shapesOf(dispatch: Dispatch, table: Table): TablePlan[] {
  const { context, chain, outcome, domain, exhaustionChecks } = dispatch;
  const isCovered = domain.missing?.length === 0;
  const isTotal =
    isCovered && !chain.fallback && exhaustionChecks.length === 0 && countsOnABranch(context, chain, outcome);
  const shapes: Shape[] = isCovered && fitsRecord(dispatch) ? ["record", "map"] : ["map"];
  return shapes.map((shape) => planOf(dispatch, table, shape, isTotal));
}

/** With the members that the fallback stands for as keys of their own, a Record is exhaustive. */
export function withTheRest(open: Dispatch): { dispatch: Dispatch; restKeys: string[] } | undefined {
  const { chain, outcome, domain, exhaustionChecks } = open;
  const { missing = [] } = domain;
  const restKeys = missing.flatMap((member) => memberKey(open, member) ?? []);
  const isFew = missing.length > 0 && missing.length <= MOST_FILLED_IN && restKeys.length === missing.length;
  if (!chain.fallback || !isFew || !fitsRecord(open)) return undefined;
  // A fallback that throws is there to reject what it gets.
  if (chain.fallback.statements.some(ts.isThrowStatement) || exhaustionChecks.length > 0) return undefined;
  const whole = {
    ...chain,
    branches: [...chain.branches, { ...chain.fallback, labels: [] }],
    fallback: undefined,
  };
  const shared = outcomeOf(whole);
  return "kind" in shared && shared.kind === outcome.kind
    ? { dispatch: { ...open, chain: whole }, restKeys }
    : undefined;
}

export function planOf(dispatch: Dispatch, table: Table, shape: Shape, isTotal: boolean): TablePlan {
  const { context, chain, outcome, domain } = dispatch;
  const isOptional = isTotal && shape === "record" && isCalled(table) && canUseNullishSyntax(context);
  const sort = table.mergesSorts ? " and one sort" : "";
  return {
    label: {
      id: shape,
      title: `Replace with a ${shape === "map" ? "Map" : "Record"} of ${table.holds}${sort}`,
    },
    dispatch,
    table,
    name: nameOf(dispatch, table),
    shape,
    keyType: keyTypeText(dispatch, table.home, shape),
    isTotal,
    isOptional,
    dropsPrototype:
      isTotal &&
      shape === "record" &&
      (isTheResult(table) || isOptional) &&
      !mayBe(context, domain.type, ts.TypeFlags.NumberLike) &&
      missGivesUndefined(context, chain, outcome) &&
      libHasGlobal(context, table.home.anchor, "Object", "setPrototypeOf") &&
      !hasSpelledKeys(context, chain),
    usesHasOwn:
      libHasGlobal(context, chain.first, "Object", "hasOwn") && !runtimeLacking(context, "Object", "hasOwn"),
  };
}

function fitsRecord({ context, chain, domain }: Dispatch): boolean {
  if (!domain.fitsRecord || !labelsOf(chain).every((label) => isSteady(context, label, chain.first)))
    return false;
  const symbol = context.checker.resolveName("Record", chain.first, ts.SymbolFlags.Type, false);
  return !!symbol?.declarations?.every((declaration) => declaration.getSourceFile() !== context.file);
}
