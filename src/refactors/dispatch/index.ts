import type { FileContext } from "../../analysis/context";
import { type Branch, type Chain, chainsIn, labelsOf, nodesOf } from "../../analysis/dispatch/chain";
import { hasConstantLabels } from "../../analysis/dispatch/keys";
import { quoted } from "../../analysis/syntax";
import { linesOf } from "../extraction/remarks";
import type { Candidate, Draft, Finder } from "../finder";
import { sortVerdicts } from "../verdict";
import { explainDispatch } from "./explain";
import type { Table } from "./table";
import { toTable } from "./to-table";

const RULE = "dispatch-chain";
const FEWEST_BRANCHES = 4;
const MOST_LINES = 5;
const LONGEST_TYPE = 90;
const FORMS = { switch: "switch", if: "if chain", conditional: "chain of conditions" } as const;

const findChains: Finder = (context) =>
  chainsIn(context.file).flatMap((chain) => candidateOf(context, chain) ?? []);

export const dispatchFinders: readonly Finder[] = [findChains];

function candidateOf(context: FileContext, chain: Chain): Candidate | undefined {
  const labels = labelsOf(chain).length;
  if (labels + Number(!!chain.fallback) < FEWEST_BRANCHES) return undefined;
  const start = (chain.form === "conditional" ? chain.head : chain.first).getStart();
  const isClosed = context.file.text[chain.head.end] === ")" && chain.form !== "conditional";
  const isReported =
    labels >= FEWEST_BRANCHES &&
    chain.branches.length > 2 &&
    chain.branches.every(isBrief) &&
    chain.flaws.length === 0;
  return {
    rules: [RULE],
    header: { start, end: chain.head.end + Number(isClosed) },
    extent: { start: chain.first.getStart(), end: chain.last.end },
    ...(!isReported && { offerTitle: "Replace with a table" }),
    examine: () => examine(context, chain, isReported),
  };
}

function isBrief(branch: Branch): boolean {
  return nodesOf(branch).reduce((lines, node) => lines + linesOf(node), 0) <= MOST_LINES;
}

/** Entries that are whole procedures, or that are written out for many keys, read no better than the branches. */
function readsBetter({ branches }: Chain, { holds, home, entries, entryType = "" }: Table): boolean {
  if (holds !== "functions") return true;
  const lines = entries.map((entry) => entry.split("\n").length);
  const repeated = lines.reduce(
    (sum, count, index) => sum + count * ((branches[index]?.labels.length ?? 1) - 1),
    0,
  );
  const longOnes = lines.filter((count) => count > 1).length;
  return (
    repeated <= branches.length / 2 &&
    longOnes <= (home.isLocal ? 0 : branches.length / 2) &&
    lines.every((count) => count <= MOST_LINES) &&
    entryType.length <= LONGEST_TYPE
  );
}

function examine(context: FileContext, found: Chain, isReported: boolean): Draft | undefined {
  if (!hasConstantLabels(context, found)) return undefined;
  const tabulation = toTable(context, found);
  const { chain, table } = tabulation;
  const { choices, refusals } = sortVerdicts(tabulation.verdicts);
  const advice =
    isReported && table && choices.length > 0 && readsBetter(chain, table) ? "advised" : "on-request";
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
