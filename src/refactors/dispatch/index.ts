import type { FileContext } from "../../analysis/context";
import { type Chain, chainsIn, labelsOf } from "../../analysis/dispatch/chain";
import { hasConstantLabels } from "../../analysis/dispatch/keys";
import { quoted } from "../../analysis/syntax";
import type { Advice, Candidate, Draft, Finder, Wants } from "../finder";
import { sortVerdicts } from "../verdict";
import { explainDispatch } from "./explain";
import type { Table } from "./table";
import { toTable } from "./to-table";

const RULE = "dispatch-chain";
const FEWEST_BRANCHES = 4;
const FORMS = { switch: "switch", if: "if chain", conditional: "chain of conditions" } as const;

const findChains: Finder = (context) =>
  chainsIn(context.file).flatMap((chain) => candidateOf(context, chain) ?? []);

export const dispatchFinders: readonly Finder[] = [findChains];

function candidateOf(context: FileContext, chain: Chain): Candidate | undefined {
  const labels = labelsOf(chain).length;
  if (labels + Number(!!chain.fallback) < FEWEST_BRANCHES) return undefined;
  const start = (chain.form === "conditional" ? chain.head : chain.first).getStart();
  const isClosed = context.file.text[chain.head.end] === ")" && chain.form !== "conditional";
  const isReported = labels >= FEWEST_BRANCHES && chain.branches.length > 2;
  return {
    rules: [RULE],
    header: { start, end: chain.head.end + Number(isClosed) },
    extent: { start: chain.first.getStart(), end: chain.last.end },
    ...(!isReported && { offerTitle: "Replace with a table" }),
    examine: (wants) => examine(context, chain, isReported, wants),
  };
}

/** Entries that are whole procedures, or that are written out for many keys, read no better than the branches. */
function readsBetter({ branches }: Chain, { holds, home, entries }: Table): boolean {
  if (holds !== "functions") return true;
  const lines = entries.map((entry) => entry.split("\n").length);
  const repeated = lines.reduce(
    (sum, count, index) => sum + count * ((branches[index]?.labels.length ?? 1) - 1),
    0,
  );
  return !home.isLocal && repeated <= branches.length && lines.every((count) => count <= MOST_LINES);
}

const MOST_LINES = 6;

function examine(context: FileContext, found: Chain, isReported: boolean, wants: Wants): Draft | undefined {
  const advices: Advice[] = ["advised", "possible", "on-request"];
  if (!advices.some((advice) => wants(RULE, advice)) || !hasConstantLabels(context, found)) return undefined;
  const tabulation = toTable(context, found);
  const { chain, table } = tabulation;
  const { choices, refusals } = sortVerdicts(tabulation.verdicts);
  const advice =
    !isReported || !table || choices.length === 0
      ? "on-request"
      : readsBetter(chain, table)
        ? "advised"
        : "possible";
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
