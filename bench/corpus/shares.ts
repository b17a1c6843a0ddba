import fs from "node:fs";
import path from "node:path";
import { ts } from "ts-morph";
import { isAtLeast } from "../../src/data/rules";
import { findingsIn, type Located } from "../support/cli";
import { Compiler } from "../support/compiler";
import { type Pinned, provide } from "../support/packages";
import { table } from "../support/table";

export const LOOP_RULES = ["raw-loop", "indexed-loop", "for-each"];
const GOALS = { anyChoice: 0.55, named: 0.15 };

/** A loop statement, counted by the compiler and not by the product. */
interface Loop {
  readonly place: string;
  readonly finding?: Located;
}

const hasChoice = ({ finding }: Loop): boolean => finding !== undefined && finding.choices.length > 0;
const isNamed = (loop: Loop): boolean => hasChoice(loop) && loop.finding?.rule === "raw-loop";

const SHARES: Record<string, (loop: Loop) => boolean> = {
  "any choice": hasChoice,
  "a safe choice": ({ finding }) => finding?.choices.some(({ safety }) => safety === "safe") ?? false,
  "a named algorithm": isNamed,
  "named and safe": (loop) => isNamed(loop) && loop.finding?.choices[0]?.safety === "safe",
  "information level": ({ finding }) => finding !== undefined && isAtLeast(finding.severity, "information"),
};

/** Prints the shares and the commonest refusals, and tells whether the goals are met. */
export function printShares(packages: readonly Pinned[], reasonCount: number): boolean {
  const groups = packages.map((pinned) => ({
    name: `${pinned.name}@${pinned.version}`,
    loops: loopsOf(pinned),
  }));
  const all = groups.flatMap(({ loops }) => loops);
  const rowOf = ({ name, loops }: { name: string; loops: Loop[] }): (string | number)[] => [
    name,
    loops.length,
    ...Object.values(SHARES).map((test) => shareOf(loops.filter(test).length, loops.length)),
  ];
  const rows = [...groups, { name: "all", loops: all }].map(rowOf);
  console.log(`${table([["package", "loops", ...Object.keys(SHARES)], ...rows])}\n`);
  const reasons = commonestReasons(all.filter((loop) => !hasChoice(loop))).slice(0, reasonCount);
  console.log(`${table([["loops", "why there is no choice", "for example"], ...reasons])}\n`);
  return (
    all.filter(hasChoice).length >= GOALS.anyChoice * all.length &&
    all.filter(isNamed).length >= GOALS.named * all.length
  );
}

function shareOf(part: number, whole: number): string {
  return `${part} (${((100 * part) / whole).toFixed(1)}%)`;
}

function loopsOf(pinned: Pinned): Loop[] {
  const folder = provide(pinned);
  const findings = new Map(
    findingsIn(folder, pinned.source, LOOP_RULES).map((each) => [`${each.file} ${each.start}`, each]),
  );
  return new Compiler(folder).config.fileNames.flatMap((fileName) => {
    const file = ts.createSourceFile(fileName, fs.readFileSync(fileName, "utf8"), ts.ScriptTarget.Latest);
    return loopStartsIn(file).map((start) => ({
      place: `${path.relative(path.dirname(folder), fileName)}:${file.getLineAndCharacterOfPosition(start).line + 1}`,
      finding: findings.get(`${path.normalize(fileName)} ${start}`),
    }));
  });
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
