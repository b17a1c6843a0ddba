import { spawnSync } from "node:child_process";
import path from "node:path";
import { STRICT_TSCONFIG } from "../../support/write-files";

/** Built by `npm test` before the suites run. */
export const CLI = path.resolve(__dirname, "../../../dist/cli.js");

export const PROJECT = { "tsconfig.json": STRICT_TSCONFIG };

export const LOOP = `export function doubled(numbers: number[]) {
  const result: number[] = [];
  for (const n of numbers) {
    result.push(n * 2);
  }
  return result;
}
`;

export const FIXED = `export function doubled(numbers: number[]) {
  return numbers.map((n) => n * 2);
}
`;

/** Only a hint: nothing but forEach fits. */
export const PLAIN_LOOP = `export function tell(numbers: number[], set: Set<number>) {
  for (const n of numbers) {
    set.delete(n);
  }
}
`;

export function run(cwd: string, ...args: string[]) {
  return spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: "utf8", maxBuffer: 1 << 28 });
}
