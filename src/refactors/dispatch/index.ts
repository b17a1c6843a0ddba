import type { FileContext } from "../../analysis/context";
import { type Chain, chainsIn } from "../../analysis/dispatch/chain";
import { hasConstantLabels } from "../../analysis/dispatch/keys";
import { quoted } from "../../analysis/syntax";
import type { Candidate, Draft, Finder } from "../finder";
import { sortVerdicts } from "../verdict";
import { explainDispatch } from "./explain";
import { isLongEnough, isWorthReporting, readsBetter } from "./rate";
import { toTable } from "./to-table";

const RULE = "dispatch-chain";
const FORMS = { switch: "switch", if: "if chain", conditional: "chain of conditions" } as const;

const findChains: Finder = (context) =>
  chainsIn(context.file).flatMap((chain) => candidateOf(context, chain) ?? []);

export const dispatchFinders: readonly Finder[] = [findChains];

function candidateOf(context: FileContext, chain: Chain): Candidate | undefined {
  if (!isLongEnough(chain)) return undefined;
  const start = (chain.form === "conditional" ? chain.head : chain.first).getStart();
  const isClosed = context.file.text[chain.head.end] === ")" && chain.form !== "conditional";
  const isReported = isWorthReporting(chain);
  return {
    rules: [RULE],
    header: { start, end: chain.head.end + Number(isClosed) },
    extent: { start: chain.first.getStart(), end: chain.last.end },
    ...(!isReported && { offerTitle: "Replace with a table" }),
    examine: () => examine(context, chain, isReported),
  };
}

function examine(context: FileContext, found: Chain, isReported: boolean): Draft | undefined {
  if (!hasConstantLabels(context, found)) return undefined;
  const tabulation = toTable(context, found);
  const { chain, dispatch, table } = tabulation;
  const { choices, refusals } = sortVerdicts(tabulation.verdicts);
  const advice =
    isReported && dispatch && table && choices.length > 0 && readsBetter(dispatch, table)
      ? "advised"
      : "on-request";
  const subject = `This ${FORMS[chain.form]} on ${quoted(chain.key)}`;

  return {
    rule: RULE,
    advice,
    message: table
      ? `${subject} is a table of ${table.holds}${table.mergesSorts ? " and one sort" : ""}`
      : `${subject} picks one of ${chain.branches.length} branches`,
    algorithm: "table",
    choices,
    refusals,
    explain: () => explainDispatch(context, tabulation, choices),
  };
}
