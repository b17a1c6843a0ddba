import fs from "node:fs";
import path from "node:path";
import { CACHE, CORPUS, install, LARGE, type Pinned, provide } from "../support/packages";
import { inTurn, type Usage, usageOf, usageOfCheck } from "./command";
import type { Options, Row } from "./row";

const PEERS = path.join(CACHE, "peers");
const VERSIONS = { typescript: "7.1.2", oxlint: "1.98.0", "oxlint-tsgolint": "7.1.2000" };
const OXLINT_RULES = [
  ...["no-for-in-array", "prefer-find", "prefer-for-of", "prefer-includes"].map(
    (rule) => `typescript/${rule}`,
  ),
  "unicorn/no-array-for-each",
];

interface Yardstick {
  /** The peak of version 0.1.0, measured in the same way. */
  readonly megabytes: number;
  /** Files with no loop in them, as a small commit might touch. */
  readonly commit: readonly string[];
}

const PROJECTS: Readonly<Record<string, Yardstick>> = {
  effect: { megabytes: 488, commit: ["src/Clock.ts", "src/Deferred.ts", "src/Queue.ts"] },
  tldraw: {
    megabytes: 330,
    commit: ["src/lib/defaultTools.ts", "src/lib/ui/components/Spinner.tsx", "src/lib/ui/context/events.tsx"],
  },
};

/** `check` against TypeScript 7's check and oxlint's typed loop rules, each as a fresh process. */
export function wholeProject({ runs, packages }: Options): Row[] {
  install(PEERS, VERSIONS);
  const chosen = [LARGE, ...CORPUS].filter(({ name }) => packages?.includes(name) ?? true);
  return chosen.flatMap((pinned) => {
    const yardstick = PROJECTS[pinned.name];
    return yardstick ? compare(pinned, yardstick, runs) : [];
  });
}

function compare(pinned: Pinned, { megabytes, commit }: Yardstick, runs: number): Row[] {
  const { name, source } = pinned;
  const folder = provide(pinned);
  const tsc = [path.join(PEERS, "node_modules/typescript/bin/tsc"), "--project", ".", "--listFiles"];
  const oxlint = [
    path.join(PEERS, "node_modules/oxlint/bin/oxlint"),
    "--type-aware",
    "--no-ignore",
    "--format=default",
  ];
  const rules = ["--allow=all", ...OXLINT_RULES.map((rule) => `--warn=${rule}`)];
  process.env.OXLINT_TSGOLINT_PATH = path.join(PEERS, "node_modules/.bin/tsgolint");
  const cached = (): Usage => usageOfCheck(folder, [source, "--cache"]);
  // Unmeasured: it fills the cache, brings the files into the system's, and leaves the bytecode that runs start from.
  cached();
  const times = inTurn(runs, {
    typeCheck: () => usageOf(folder, tsc, /lib\.es5\.d\.ts/),
    cold: () => usageOfCheck(folder, [source]),
    lint: () => usageOf(folder, [...oxlint, ...rules, source], /on [1-9]\d+ files/),
    cached,
    hook: () => usageOfCheck(folder, commit),
  });
  fs.rmSync(path.join(folder, ".no-raw-loops-cache"), { recursive: true });

  const { typeCheck, cold, lint } = times;
  const share = ({ ms }: Usage): string => `${(ms / typeCheck.ms).toFixed(2)} (${(ms / 1000).toFixed(2)} s)`;
  const rowOf = (what: string, usage: Usage, most: number, more = ""): Row => ({
    what: `${what}, against TypeScript 7`,
    measured: share(usage) + more,
    reach: `at most ${most}`,
    holds: usage.ms <= most * typeCheck.ms,
  });
  return [
    rowOf(`cold \`check\` of ${name}`, cold, 1.7, `; oxlint ${share(lint)}`),
    {
      what: `peak memory of that \`check\``,
      measured: `${cold.megabytes.toFixed(0)} MB`,
      reach: `at most ${megabytes} MB`,
      holds: cold.megabytes <= megabytes,
    },
    rowOf(`\`check --cache\` of ${name}, unchanged`, times.cached, 0.3),
    rowOf(`\`check\` of ${commit.length} files of ${name} with no loop`, times.hook, 0.3),
  ];
}
