import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { CACHE, ROOT } from "./packages";

/** Version 0.1.0. */
const COMMIT = "7798137";

/** Builds the first release from the repository's history unless that is done, and returns its command line. */
export function provideRelease(): string {
  const folder = path.join(CACHE, "release");
  const cli = path.join(folder, "dist/cli.js");
  if (fs.existsSync(cli)) return cli;
  console.error(`Building commit ${COMMIT}`);
  const input = execFileSync("git", ["archive", COMMIT], { cwd: ROOT, maxBuffer: 1 << 30 });
  fs.mkdirSync(folder, { recursive: true });
  execFileSync("tar", ["-x"], { cwd: folder, input });
  const shell = process.platform === "win32";
  execFileSync("npm", ["ci", "--ignore-scripts", "--no-audit", "--no-fund"], { cwd: folder, shell });
  execFileSync(process.execPath, ["scripts/build.mjs", "--installing"], { cwd: folder });
  return cli;
}
