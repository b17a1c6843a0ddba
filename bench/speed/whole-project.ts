import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { CLI } from "../support/cli";
import { CACHE, CORPUS, install, LARGE, type Pinned, provide } from "../support/packages";
import { table } from "../support/table";
import { median, type Options, type Row } from "./row";

interface Usage {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly megabytes: number;
}

const TOOLS = path.join(CACHE, "eslint");
const ESLINT = {
  eslint: "9.39.5",
  "typescript-eslint": "8.76.0",
  typescript: "6.0.2",
  "eslint-plugin-unicorn": "62.0.0",
};
const ESLINT_CONFIG = `import unicorn from "eslint-plugin-unicorn";
import tseslint from "typescript-eslint";
export default [{
  files: ["**/*.{js,ts}"],
  linterOptions: { noInlineConfig: true },
  languageOptions: { parser: tseslint.parser, parserOptions: { project: "./tsconfig.json", tsconfigRootDir: process.cwd() } },
  plugins: { unicorn },
  rules: { "unicorn/no-for-loop": "warn", "unicorn/no-array-for-each": "warn" },
}];`;

/** `check` against a full type check and typed ESLint, each as a fresh process. */
export function wholeProject({ runs, packages }: Options): Row[] {
  install(TOOLS, ESLINT);
  fs.writeFileSync(path.join(TOOLS, "eslint.config.mjs"), ESLINT_CONFIG);
  const outfile = path.join(TOOLS, "type-check.js");
  buildSync({
    entryPoints: [path.join(__dirname, "type-check.ts")],
    outfile,
    bundle: true,
    minify: true,
    platform: "node",
  });

  const chosen = [...CORPUS, LARGE].filter(({ name }) => packages?.includes(name) ?? true);
  const results = chosen.map((pinned) => compare(pinned, outfile, runs));
  const cell = ({ seconds, cpuSeconds, megabytes }: Usage): string =>
    `${seconds.toFixed(1)} s, ${cpuSeconds.toFixed(1)} s CPU, ${megabytes.toFixed(0)} MB`;
  const details = results.map(({ name, check, typeCheck, eslint }) => [
    name,
    ...[check, typeCheck, eslint].map(cell),
  ]);
  console.log(`${table([["project", "`check`", "full type check", "typed ESLint"], ...details])}\n`);

  return results.map(({ name, check, typeCheck, eslint }) => {
    const ratio = (usage: Usage, key: keyof Usage): string => (usage[key] / typeCheck[key]).toFixed(2);
    return {
      what: `\`check\` of ${name}, against a full type check`,
      measured: `time ${ratio(check, "seconds")} (ESLint ${ratio(eslint, "seconds")}), CPU ${ratio(check, "cpuSeconds")}, memory ${ratio(check, "megabytes")}`,
      reach: "time at most 0.4, memory under 1",
      holds: check.seconds <= 0.4 * typeCheck.seconds && check.megabytes < typeCheck.megabytes,
    };
  });
}

function compare(pinned: Pinned, typeChecker: string, runs: number) {
  const folder = provide(pinned);
  const check = (): Usage => usageOf(folder, [CLI, "check", pinned.source]);
  // Unmeasured: it brings the files into the system's cache, and leaves the bytecode that later runs start from.
  check();
  const pairs = Array.from({ length: runs }, () => ({
    check: check(),
    typeCheck: usageOf(folder, [typeChecker]),
  }));
  const eslint = [
    path.join(TOOLS, "node_modules/eslint/bin/eslint.js"),
    "-c",
    path.join(TOOLS, "eslint.config.mjs"),
  ];
  return {
    name: pinned.name,
    check: typical(pairs.map((pair) => pair.check)),
    typeCheck: typical(pairs.map((pair) => pair.typeCheck)),
    eslint: usageOf(folder, [...eslint, pinned.source]),
  };
}

function typical(usages: readonly Usage[]): Usage {
  const of = (key: keyof Usage): number => median(usages.map((usage) => usage[key]));
  return { seconds: of("seconds"), cpuSeconds: of("cpuSeconds"), megabytes: of("megabytes") };
}

function usageOf(cwd: string, args: readonly string[]): Usage {
  const start = performance.now();
  const { status, output } = spawnSync(
    process.execPath,
    ["-r", path.join(__dirname, "report-usage.cjs"), ...args],
    {
      cwd,
      stdio: ["ignore", "ignore", "pipe", "pipe"],
      encoding: "utf8",
    },
  );
  const seconds = (performance.now() - start) / 1000;
  // A process that gives up early would look fast.
  if ((status !== 0 && status !== 1) || output[2]) throw new Error(`${args.join(" ")} failed: ${output[2]}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3] ?? "") as NodeJS.ResourceUsage;
  return { seconds, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}
