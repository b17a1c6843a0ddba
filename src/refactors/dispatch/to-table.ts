import { ts } from "ts-morph";
import { caveat, type Concern, isObstacle, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { type Chain, labelsOf } from "../../analysis/dispatch/chain";
import { earlyReadCaveats, isConstant, isReadyAbove } from "../../analysis/dispatch/constants";
import { domainOf, keyConcerns, labelConcerns } from "../../analysis/dispatch/keys";
import { narrowingOf } from "../../analysis/dispatch/narrowing";
import { flowObstacles, outcomeOf, withTrailingReturn } from "../../analysis/dispatch/outcome";
import { loadsThisFile, reachOf, topLevelStatementOf } from "../../analysis/extraction/top-level";
import { isAccess, quoted } from "../../analysis/syntax";
import { isJavaScript, libHasGlobal } from "../../analysis/types";
import type { Edit } from "../../data/finding";
import { judgeNaming } from "../extraction/placing";
import { replacing } from "../print/code";
import { isChoice, refuse, type Label, type Verdict } from "../verdict";
import { keyTypeText, memberKey, type Shape } from "./declaration";
import { type Plan, tableEdits } from "./edits";
import { functionTable } from "./function-table";
import { lambdaTable } from "./lambda-table";
import { missesQuietly } from "./lookup";
import { sortTable } from "./sort-table";
import type { Dispatch, Home, Table } from "./table";
import { valueTable } from "./value-table";

export interface Tabulation {
  /** The chain, with a `return` behind it counted in. */
  readonly chain: Chain;
  readonly dispatch?: Dispatch;
  readonly table?: Table;
  readonly verdicts: readonly Verdict[];
}

const MOST_FILLED_IN = 3;
const ANY_TABLE: Label = { id: "table", title: "Replace with a table" };

/** Every table that can take a chain's place, best first. */
export function toTable(context: FileContext, found: Chain): Tabulation {
  const refused = (concern: Concern, chain = found): Tabulation => ({
    chain,
    verdicts: [refuse(ANY_TABLE, concern)],
  });
  const outcome = outcomeOf(found);
  if ("text" in outcome) return refused(found.flaws[0] ?? outcome);
  const chain = withTrailingReturn(found, outcome);
  const concerns = [
    ...flowObstacles(context, chain, outcome),
    ...labelConcerns(context, chain),
    ...keyConcerns(context, chain),
  ];
  const blocker = concerns.find(isObstacle);
  if (blocker) return refused(blocker, chain);
  const {
    obstacles: [lost],
    exhaustionChecks,
  } = narrowingOf(context, chain, outcome.kind === "assign" ? outcome.target : undefined);
  if (lost) return refused(lost, chain);
  const casts = exhaustionChecks.map((reference) => castToNever(context, reference));
  const dispatch = { context, chain, outcome, domain: domainOf(context, chain), casts };
  const table = bestTable(dispatch);
  const unmovable = concernsOf(dispatch, table).find(isObstacle);
  return unmovable
    ? refused(unmovable, chain)
    : { chain, dispatch, table, verdicts: shapesOf(dispatch, table, concerns) };
}

function castToNever({ file }: FileContext, reference: ts.Expression): Edit {
  const { parent } = reference;
  const text = reference.getText();
  if (isJavaScript(file)) return replacing(reference, `/** @type {never} */ (${text})`);
  const standsAlone =
    !isAccess(parent) &&
    !ts.isSatisfiesExpression(parent) &&
    !ts.isAssertionExpression(parent) &&
    !ts.isBinaryExpression(parent) &&
    !ts.isPrefixUnaryExpression(parent);
  return replacing(reference, standsAlone ? `${text} as never` : `(${text} as never)`);
}

/** Data before functions, and a table that is made once before one that is made on each pass. */
function bestTable(dispatch: Dispatch): Table {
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

function concernsOf({ context, chain }: Dispatch, { home, types, evaluated, concerns }: Table): Concern[] {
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

function shapesOf(dispatch: Dispatch, table: Table, concerns: readonly Concern[]): Verdict[] {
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
