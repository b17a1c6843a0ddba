import fs from "node:fs";
import path from "node:path";
import { CACHE, CORPUS, install, LARGE, type Pinned, provide } from "../support/packages";
import { provideRelease } from "../support/release";
import { inTurn, type Usage, usageOf, usageOfCheck } from "./command";
import { type Options, ratioOf, type Row } from "./row";

const PEERS = path.join(CACHE, "peers");
const VERSIONS = { typescript: "7.1.2", oxlint: "1.98.0", "oxlint-tsgolint": "7.1.2000" };
const OXLINT_RULES = [
  ...["no-for-in-array", "prefer-find", "prefer-for-of", "prefer-includes"].map(
    (rule) => `typescript/${rule}`,
  ),
  "unicorn/no-array-for-each",
];

interface Samples {
  /** Files with no loop in them, as a small commit might touch. */
  readonly commit: readonly string[];
  /** A file with one plain loop. Checking it costs little more than parsing and binding the project. */
  readonly floor: string;
}

const PROJECTS: Readonly<Record<string, Samples>> = {
  effect: {
    commit: ["src/Clock.ts", "src/Deferred.ts", "src/Queue.ts"],
    floor: "src/internal/hashMap/array.ts",
  },
  tldraw: {
    commit: ["src/lib/defaultTools.ts", "src/lib/ui/components/Spinner.tsx", "src/lib/ui/context/events.tsx"],
    floor: "src/lib/overlays/SnapIndicatorOverlayUtil.ts",
  },
};
/** It has the most loops, so the rules weigh most in it. */
const AGAINST_RELEASE_ONLY = "webpack";

/** `check` against TypeScript 7's check and oxlint's typed loop rules, each as a fresh process. */
export function wholeProject({ runs, packages }: Options): Row[] {
  install(PEERS, VERSIONS);
  const chosen = [LARGE, ...CORPUS].filter(({ name }) => packages?.includes(name) ?? true);
  return chosen.flatMap((pinned) => {
    const samples = PROJECTS[pinned.name];
    if (samples) return compare(pinned, samples, runs);
    return pinned.name === AGAINST_RELEASE_ONLY ? releaseRow(pinned, inTurn(runs, bothVersions(pinned))) : [];
  });
}

function bothVersions(pinned: Pinned): Record<"cold" | "release", () => Usage> {
  const [folder, release] = [provide(pinned), provideRelease()];
  return {
    cold: () => usageOfCheck(folder, [pinned.source]),
    release: () => usageOfCheck(folder, [pinned.source], release),
  };
}

function releaseRow({ name }: Pinned, { cold, release }: Record<"cold" | "release", Usage>): Row {
  return {
    what: `cold \`check\` of ${name}, against version 0.1.0`,
    measured: ratioOf(cold, release),
    reach: "at most 1.15",
    holds: cold.ms <= 1.15 * release.ms,
  };
}

function compare(pinned: Pinned, { commit, floor }: Samples, runs: number): Row[] {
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
    ...bothVersions(pinned),
    floor: () => usageOfCheck(folder, [floor]),
    lint: () => usageOf(folder, [...oxlint, ...rules, source], /on [1-9]\d+ files/),
    cached,
    hook: () => usageOfCheck(folder, commit),
  });
  fs.rmSync(path.join(folder, ".no-raw-loops-cache"), { recursive: true });

  const { typeCheck, cold, release, lint } = times;
  const share = ({ ms }: Usage): string => `${(ms / typeCheck.ms).toFixed(2)} (${(ms / 1000).toFixed(2)} s)`;
  const rowOf = (what: string, usage: Usage, most: number, more = ""): Row => ({
    what: `${what}, against TypeScript 7`,
    measured: share(usage) + more,
    reach: `at most ${most}`,
    holds: usage.ms <= most * typeCheck.ms,
  });
  return [
    rowOf(`cold \`check\` of ${name}`, cold, 1.7, `; floor ${share(times.floor)}; oxlint ${share(lint)}`),
    releaseRow(pinned, times),
    {
      what: `peak memory of that \`check\`, against version 0.1.0`,
      measured: `${cold.megabytes.toFixed(0)} against ${release.megabytes.toFixed(0)} MB`,
      reach: "no higher",
      holds: cold.megabytes <= release.megabytes,
    },
    rowOf(`\`check --cache\` of ${name}, unchanged`, times.cached, 0.3),
    rowOf(`\`check\` of ${commit.length} files of ${name} with no loop`, times.hook, 0.3),
  ];
}
