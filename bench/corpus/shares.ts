import path from "node:path";
import { ts } from "ts-morph";
import { isAtLeast } from "../../src/data/rules";
import { findingsIn, type Located } from "../support/cli";
import type { Sample } from "./samples";
import { table } from "../support/table";

export const LOOP_RULES = ["raw-loop", "indexed-loop", "for-each"];
const GOALS: Record<string, number> = {
  "any choice": 0.55,
  "a named algorithm": 0.25,
  "named and safe": 0.13,
};

/** A loop statement, counted by the compiler and not by the product. */
interface Loop {
  readonly place: string;
  readonly finding?: Located;
}

const hasChoice = ({ finding }: Loop): boolean => finding !== undefined && finding.choices.length > 0;
const isNamed = (loop: Loop): boolean =>
  hasChoice(loop) && loop.finding?.rule === "raw-loop" && !loop.finding.onRequest;
const isReported = ({ severity }: Located): boolean => isAtLeast(severity, "information");

const SHARES: Record<string, (loop: Loop) => boolean> = {
  "any choice": hasChoice,
  "a safe choice": ({ finding }) => finding?.choices.some(({ safety }) => safety === "safe") ?? false,
  "a named algorithm": isNamed,
  "named and safe": (loop) => isNamed(loop) && loop.finding?.choices[0]?.safety === "safe",
};

interface Group {
  readonly name: string;
  readonly loops: readonly Loop[];
  /** What a plain `check` reports under the loop rules, `forEach` calls included. */
  readonly reported: number;
}

/** Prints the shares and the commonest refusals, and tells whether the goals are met. */
export function printShares(samples: readonly Sample[], reasonCount: number): boolean {
  const groups = samples.map(groupOf);
  const all = groups.flatMap(({ loops }) => loops);
  const total = { name: "all", loops: all, reported: groups.reduce((sum, group) => sum + group.reported, 0) };
  const rowOf = ({ name, loops, reported }: Group): (string | number)[] => [
    name,
    loops.length,
    ...Object.values(SHARES).map((test) => shareOf(loops.filter(test).length, loops.length)),
    reported,
  ];
  const names = Object.keys(SHARES);
  const goals = [
    "goal",
    "",
    ...names.map((name) => (GOALS[name] ? `${Math.round(100 * GOALS[name])}%` : "")),
  ];
  const head = ["package", "loops", ...names, "default findings"];
  console.log(`${table([head, ...[...groups, total].map(rowOf), goals])}\n`);
  const reasons = commonestReasons(all.filter((loop) => !hasChoice(loop))).slice(0, reasonCount);
  console.log(`${table([["loops", "why there is no choice", "for example"], ...reasons])}\n`);
  return Object.entries(SHARES).every(
    ([name, test]) => all.filter(test).length >= (GOALS[name] ?? 0) * all.length,
  );
}

function shareOf(part: number, whole: number): string {
  return `${part} (${((100 * part) / (whole || 1)).toFixed(1)}%)`;
}

function groupOf({ name, folder, source }: Sample): Group {
  const found = findingsIn(folder, source, LOOP_RULES);
  const findings = new Map(found.map((each) => [`${each.file} ${each.start}`, each]));
  const loops = scriptsIn(path.join(folder, source)).flatMap((fileName) => {
    const text = ts.sys.readFile(fileName) ?? "";
    const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest);
    return loopStartsIn(file).map((start) => ({
      place: `${path.relative(path.dirname(folder), fileName)}:${file.getLineAndCharacterOfPosition(start).line + 1}`,
      finding: findings.get(`${path.normalize(fileName)} ${start}`),
    }));
  });
  return { name, loops, reported: found.filter(isReported).length };
}

function scriptsIn(folder: string): string[] {
  const extensions = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];
  return ts.sys.readDirectory(folder, extensions, ["**/node_modules"], ["**/*"]);
}

function loopStartsIn(file: ts.SourceFile): number[] {
  const starts: number[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isIterationStatement(node, false)) starts.push(node.getStart(file));
    ts.forEachChild(node, visit);
  };
  visit(file);
  return starts;
}

/** A loop counts once for each different reason that it has. */
function commonestReasons(refused: readonly Loop[]): [number, string, string][] {
  const places = new Map<string, string[]>();
  for (const { place, finding } of refused) {
    const reasons = finding?.refusals.map(({ reason }) => reason.replace(/`[^`]*`/g, "`…`")) ?? [
      "(not listed)",
    ];
    for (const reason of new Set(reasons)) places.set(reason, [...(places.get(reason) ?? []), place]);
  }
  return [...places]
    .map(([reason, where]): [number, string, string] => [
      where.length,
      reason,
      where[where.length >> 1] ?? "",
    ])
    .sort((a, b) => b[0] - a[0]);
}
