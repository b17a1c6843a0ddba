import fs from "node:fs";
import path from "node:path";
import { format, type Options } from "prettier";
import { ruleFlags, runCli } from "../support/cli";
import { Compiler } from "../support/compiler";
import { CORPUS, type Pinned } from "../support/packages";
import { table } from "../support/table";
import { inCopyOf } from "./bulk-fix";
import { LOOP_RULES } from "./shares";

const MOST_FAILURES = 1 / 50;

/** One for each package of the corpus, in its order. */
const STYLES: readonly Options[] = [
  { useTabs: true, trailingComma: "none", arrowParens: "avoid" },
  { singleQuote: true, printWidth: 100, trailingComma: "es5" },
  { tabWidth: 4, printWidth: 120, bracketSpacing: false },
  {},
  { semi: false, singleQuote: true, useTabs: true, printWidth: 100 },
  { semi: false, tabWidth: 4, quoteProps: "consistent" },
];

/** Formats a copy of each package with Prettier, fixes it, and tells whether the changed files still pass. */
export async function printFormatting(packages: readonly Pinned[], keepCopies: boolean): Promise<boolean> {
  const rows: [name: string, style: string, changed: number, failing: number][] = [];
  for (const pinned of packages) {
    const style = STYLES[CORPUS.indexOf(pinned) % STYLES.length] ?? {};
    const counts = await inCopyOf(pinned, keepCopies, (copy) => fixFormatted(pinned, copy, style));
    rows.push([pinned.name, JSON.stringify(style), ...counts]);
  }
  const total = (column: 2 | 3): number => rows.reduce((sum, row) => sum + row[column], 0);
  const head = ["package", "Prettier's options", "files changed", "then fail Prettier"];
  console.log(`${table([head, ...rows, ["all", "", total(2), total(3)]])}\n`);
  return total(3) <= MOST_FAILURES * total(2);
}

async function fixFormatted(pinned: Pinned, copy: string, style: Options): Promise<[number, number]> {
  fs.writeFileSync(path.join(copy, ".prettierrc.json"), JSON.stringify(style));
  const read = (file: string): string => fs.readFileSync(file, "utf8");
  const formatted = (filepath: string): Promise<string> => format(read(filepath), { ...style, filepath });
  const before = new Map<string, string>();
  for (const file of new Compiler(copy).config.fileNames) {
    // Prettier does not always settle in one run.
    for (let run = 0; run < 3 && before.get(file) !== read(file); run++) {
      before.set(file, read(file));
      fs.writeFileSync(file, await formatted(file));
    }
    before.set(file, read(file));
  }
  process.stderr.write(runCli(copy, ["fix", pinned.source, ...ruleFlags(LOOP_RULES)]).stderr);
  const changed = [...before.keys()].filter((file) => read(file) !== before.get(file));
  let failing = 0;
  for (const file of changed) {
    if ((await formatted(file)) === read(file)) continue;
    console.log(`fails Prettier: ${path.join(pinned.name, path.relative(copy, file))}`);
    failing++;
  }
  return [changed.length, failing];
}
