import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { LARGE, provide, ROOT } from "../support/packages";
import type { Row } from "./row";

export interface EditorFigures {
  /** Shows that messages to the worker are really being counted. */
  readonly messagesToLoad: number;
  readonly moves: number;
  readonly answered: number;
  readonly messages: number;
}

/** Opens a file of the large project in the real VS Code. */
export function inTheEditor(): Row[] {
  const { messagesToLoad, moves, answered, messages } = measure();
  return [
    {
      what: `code actions on ${moves} cursor moves`,
      measured: `${answered} answered, with ${messages} requests to the worker`,
      reach: "no new analysis",
      holds: messagesToLoad > 0 && answered === moves && messages === 0,
    },
  ];
}

function measure(): EditorFigures {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "bench-"));
  const output = path.join(folder, "figures.json");
  const env = { ...process.env, BENCH_FILE: path.join(provide(LARGE), "src/Array.ts"), BENCH_OUTPUT: output };
  try {
    const args = ["scripts/test-editor.mjs", path.join(__dirname, "in-editor.test.ts")];
    execFileSync(process.execPath, args, { cwd: ROOT, env, encoding: "utf8", stdio: "pipe" });
    return JSON.parse(fs.readFileSync(output, "utf8")) as EditorFigures;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
