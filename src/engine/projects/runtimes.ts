import browserslist from "browserslist";
import minVersion from "semver/ranges/min-version";
import validRange from "semver/ranges/valid";
import type { Runtime } from "../../analysis/context";
import { FIRST_RELEASES, RUNTIMES } from "./compatibility";

/** Queries that load code or files, or that ask the running process. */
const NOT_READ = /^(extends|supports|browserslist_config|current_node|cover_|popularity_in_)/;
/** What is taken for granted of browsers that are not known. */
const STAND_IN = "baseline 2020";

/** The oldest release of each runtime in a browserslist, as text or as JSON, and in a range of Node.js versions. */
export function runtimesOf({ browsers, node }: { browsers?: unknown; node?: string }): Runtime[] {
  const oldestNode = node !== undefined && validRange(node) ? minVersion(node)?.version : undefined;
  // `*` states nothing.
  const onNode = oldestNode && oldestNode !== "0.0.0" ? oldestOf([`node ${oldestNode}`]) : [];
  return [
    ...environmentsIn(browsers).flatMap(browsersOf),
    ...onNode.map((runtime) => ({ ...runtime, runsSource: browsers === undefined })),
  ];
}

/** The code has to run in each of them. */
function environmentsIn(config: unknown): string[] {
  if (typeof config === "object" && config !== null)
    return Array.isArray(config) ? [config.join(",")] : Object.values(config).flatMap(environmentsIn);
  if (typeof config !== "string") return [];
  return config
    .replace(/#.*/g, "")
    .split(/^\s*\[.*\]\s*$/m)
    .map((section) =>
      section
        .trim()
        .replace(/\s*[\n,]\s*/g, ",")
        .replace(/^,+|,+$/g, ""),
    )
    .filter(Boolean);
}

function browsersOf(environment: string): Runtime[] {
  const releases = resolve(environment);
  if (releases) return oldestOf(releases);
  const queries = environment.split(",").filter((query) => !/^\s*not /i.test(query));
  const unread = queries.find((query) => !resolve(query)) ?? environment;
  const standIns = oldestOf(resolve(STAND_IN) ?? []);
  return [
    ...oldestOf(queries.flatMap((query) => resolve(query) ?? [])),
    {
      name: `older browsers (\`${unread.trim()}\` is not read)`,
      runsSource: false,
      lacks: (feature) => standIns.some((runtime) => runtime.lacks(feature)),
    },
  ];
}

function resolve(queries: string): string[] | undefined {
  try {
    if (browserslist.parse(queries).some(({ type }) => NOT_READ.test(type))) return undefined;
    return browserslist(queries, { path: false, ignoreUnknownVersions: true });
  } catch {
    return undefined;
  }
}

/** Takes releases as browserslist writes them: `ios_saf 14.0-14.4`. */
function oldestOf(releases: readonly string[]): Runtime[] {
  return RUNTIMES.flatMap(({ id, name }, column) => {
    const [oldest] = releases
      .filter((release) => release.startsWith(`${id} `))
      .flatMap((release) => /[\d.]+/.exec(release)?.[0].replace(/(\.0)+$/, "") ?? [])
      .sort(compareVersions);
    if (oldest === undefined) return [];
    const lacks = (feature: string): boolean => {
      const first = FIRST_RELEASES[feature]?.[column];
      return first !== undefined && (first === "" || compareVersions(oldest, first) < 0);
    };
    return [{ name: `${name} ${oldest}`, runsSource: false, lacks }];
  });
}

function compareVersions(a: string, b: string): number {
  const [left, right] = [a, b].map((version) => version.split(".").map(Number));
  return [0, 1, 2].map((part) => (left?.[part] ?? 0) - (right?.[part] ?? 0)).find(Boolean) ?? 0;
}
