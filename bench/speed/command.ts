import { spawnSync } from "node:child_process";
import path from "node:path";
import { CLI } from "../support/cli";
import { median, type Timing } from "./row";

export interface Usage extends Timing {
  readonly megabytes: number;
}

/** A Node script as a fresh process. It must print `proof`, since one that gives up early would look fast. */
export function usageOf(cwd: string, args: readonly string[], proof: RegExp): Usage {
  const start = performance.now();
  const { output } = spawnSync(process.execPath, ["-r", path.join(__dirname, "report-usage.cjs"), ...args], {
    cwd,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  const ms = performance.now() - start;
  const said = `${output[1]}${output[2]}`;
  if (!proof.test(said)) throw new Error(`${args.join(" ")} did not print ${proof}: ${said.slice(-500)}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3] ?? "") as NodeJS.ResourceUsage;
  return { ms, cpuMs: (userCPUTime + systemCPUTime) / 1000, megabytes: maxRSS / 1024 };
}

export function usageOfCheck(cwd: string, args: readonly string[], cli = CLI): Usage {
  return usageOf(cwd, [cli, "check", ...args], /^(No|\d+) findings? in [1-9]\d* files?/m);
}

/** Runs the commands in turn, so that a slow spell of the machine hits them alike, and gives each one's median. */
export function inTurn<Name extends string>(
  runs: number,
  commands: Record<Name, () => Usage>,
): Record<Name, Usage> {
  const entries = Object.entries<() => Usage>(commands);
  const rounds = Array.from({ length: runs }, () => entries.map(([, command]) => command()));
  const typical = (index: number): Usage => {
    const of = (key: keyof Usage): number => median(rounds.map((round) => round[index]?.[key] ?? NaN));
    return { ms: of("ms"), cpuMs: of("cpuMs"), megabytes: of("megabytes") };
  };
  return Object.fromEntries(entries.map(([name], index) => [name, typical(index)])) as Record<Name, Usage>;
}
