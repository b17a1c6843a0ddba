import type { FileContext } from "../../analysis/context";
import type { Chain } from "../../analysis/dispatch/chain";
import { spanOf } from "../../analysis/syntax";
import type { Refusal } from "../../data/finding";
import { judge } from "../judge";
import { chainInquiry, lookupInquiry, tableInquiry } from "../judge/dispatch";
import { judgeNaming } from "../extraction/naming";
import { isChoice, type Label, type Verdict, verdictOf } from "../verdict";
import { dispatchOf, planOf, shapesOf, tablesFor, withTheRest } from "./plan";
import type { Dispatch, Table, TablePlan } from "./plan/table";
import { tableEdits } from "./print";
import { safeFirst } from "./rate";

export interface Tabulation {
  /** The chain, with a `return` behind it counted in. */
  readonly chain: Chain;
  readonly dispatch?: Dispatch;
  readonly table?: Table;
  readonly verdicts: readonly Verdict[];
}

type Concerns = ReturnType<typeof judge>;

interface Judged {
  readonly table: Table;
  readonly concerns: Concerns;
}

const ANY_TABLE: Label = { id: "table", title: "Replace with a table" };

/** Every table that can take a chain's place, best first. */
export function toTable(context: FileContext, found: Chain): Tabulation {
  const dispatch = dispatchOf(context, found);
  if ("reason" in dispatch) {
    const misfit = { ...ANY_TABLE, reason: dispatch.reason, blocker: spanOf(dispatch.node) };
    return { chain: found, verdicts: [refusalFor([...found.flaws]) ?? misfit] };
  }
  const { chain, exhaustionChecks } = dispatch;
  const best = bestTable(dispatch);
  if ("reason" in best) return { chain, verdicts: [best] };
  const plans = shapesOf(dispatch, best.table);
  const [first, ...others] = plans.map((plan) => offer(plan, best));
  // A Map would give up the compiler's check that every member has an entry.
  const isExhaustive =
    !!first &&
    isChoice(first) &&
    first.safety === "safe" &&
    (plans[0]?.isTotal || exhaustionChecks.length > 0);
  const verdicts = [
    ...(first ? [first] : []),
    ...(isExhaustive ? [] : others),
    ...recordWithTheRest(dispatch),
  ];
  return { chain, dispatch, table: best.table, verdicts: safeFirst(verdicts) };
}

/** The first of the tables that leave the least in doubt. */
function bestTable(dispatch: Dispatch): Judged | Refusal {
  const { context } = dispatch;
  const common = judge(context, chainInquiry(dispatch));
  let refusal = refusalFor(common);
  if (refusal) return refusal;
  let best: (Judged & { doubts: number }) | undefined;
  for (const table of tablesFor(dispatch)) {
    if (!table) continue;
    const own = judge(context, tableInquiry(dispatch, table));
    refusal = refusalFor(own);
    const doubts = new Set(own.map(({ text }) => text)).size;
    if (!refusal && doubts < (best?.doubts ?? Infinity))
      best = { table, concerns: [...common, ...own], doubts };
    if (best?.doubts === 0) break;
  }
  return best ?? refusal ?? { ...ANY_TABLE, reason: "no table fits its branches" };
}

function recordWithTheRest(open: Dispatch): Verdict[] {
  const whole = withTheRest(open);
  const best = whole && bestTable(whole.dispatch);
  if (!whole || !best || "reason" in best) return [];
  return [
    offer(
      {
        ...planOf(whole.dispatch, best.table, "record", true),
        isOptional: false,
        dropsPrototype: false,
        restKeys: whole.restKeys,
      },
      best,
    ),
  ];
}

function offer(plan: TablePlan, { concerns }: Judged): Verdict {
  const { context } = plan.dispatch;
  return judgeNaming(context, plan.label, [...concerns, ...judge(context, lookupInquiry(plan))], () =>
    tableEdits(plan),
  );
}

function refusalFor(concerns: Concerns): Refusal | undefined {
  const verdict = verdictOf(ANY_TABLE, concerns, () => []);
  return isChoice(verdict) ? undefined : verdict;
}
