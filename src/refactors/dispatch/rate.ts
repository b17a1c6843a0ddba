import type { ts } from "ts-morph";
import { type Branch, type Chain, labelsOf, nodesOf } from "../../analysis/dispatch/chain";
import { resultOf } from "../../analysis/dispatch/outcome";
import type { Choice, Refusal } from "../../data/finding";
import { linesOf } from "../extraction/remarks";
import type { Dispatch, Table } from "./plan/table";

const FEWEST_BRANCHES = 4;
const MOST_LINES = 5;
const LONGEST_TYPE = 90;

export function isLongEnough(chain: Chain): boolean {
  return labelsOf(chain).length + Number(!!chain.fallback) >= FEWEST_BRANCHES;
}

/** By syntax alone. */
export function isWorthReporting(chain: Chain): boolean {
  const { branches, flaws } = chain;
  const isBrief = (branch: Branch): boolean => linesIn(nodesOf(branch)) <= MOST_LINES;
  return (
    labelsOf(chain).length >= FEWEST_BRANCHES &&
    branches.length > 2 &&
    branches.every(isBrief) &&
    flaws.length === 0
  );
}

/** Entries that are whole procedures, or that are written out for many keys, read no better than the branches. */
export function readsBetter(
  { chain: { branches }, outcome }: Dispatch,
  { holds, home, entryType = "" }: Table,
): boolean {
  if (holds !== "functions") return true;
  const entries = branches.map((branch) => {
    const result = resultOf(outcome, branch);
    const braces = branch.statements.length > 0 ? 2 : 1;
    return {
      lines: result ? linesOf(result) : linesIn(branch.statements) + braces,
      copies: branch.labels.length - 1,
    };
  });
  const repeated = entries.reduce((sum, { lines, copies }) => sum + lines * copies, 0);
  const longOnes = entries.filter(({ lines }) => lines > 1).length;
  return (
    repeated <= branches.length / 2 &&
    longOnes <= (home.isLocal ? 0 : branches.length / 2) &&
    entries.every(({ lines }) => lines <= MOST_LINES) &&
    entryType.length <= LONGEST_TYPE
  );
}

export function safeFirst<Verdict extends Choice | Refusal>(verdicts: readonly Verdict[]): Verdict[] {
  const rank = (verdict: Verdict): number => Number("safety" in verdict && verdict.safety === "safe");
  return verdicts.toSorted((a, b) => rank(b) - rank(a));
}

function linesIn(nodes: readonly ts.Node[]): number {
  return nodes.reduce((lines, node) => lines + linesOf(node), 0);
}
