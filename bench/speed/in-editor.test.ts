// Runs inside VS Code's extension host, beside the extension; editor.ts starts it and reads what it writes.
import fs from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import * as vscode from "vscode";
import { eventually } from "../../test/support/eventually";
import type { EditorFigures } from "./editor";

const SETTLE_MS = 3000;
const LOAD_MS = 180_000;
const MOVES = 100;

/** The longest gap between the ticks of a 1 ms timer. */
async function longestStallDuring(work: () => Promise<unknown>): Promise<number> {
  let last = performance.now();
  let longest = 0;
  const timer = setInterval(() => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  }, 1);
  await work();
  await pause(100);
  clearInterval(timer);
  return longest;
}

it("measures the extension host", async () => {
  const { BENCH_FILE = "", BENCH_OUTPUT = "" } = process.env;
  let messages = 0;
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (...args) {
    messages++;
    postMessage.apply(this, args);
  };

  // Opening any script wakes VS Code's own TypeScript extension, whose start is not what is measured here.
  await vscode.extensions.getExtension("vscode.typescript-language-features")?.activate();
  await pause(SETTLE_MS);
  const idleStallMs = await longestStallDuring(() => pause(SETTLE_MS));

  const uri = vscode.Uri.file(BENCH_FILE);
  const findings = (): vscode.Diagnostic[] =>
    vscode.languages.getDiagnostics(uri).filter(({ source }) => source === "no-raw-loops");
  const stallMs = await longestStallDuring(async () => {
    await vscode.window.showTextDocument(uri);
    await eventually(() => findings()[0] ?? Promise.reject(new Error("No finding appeared.")), LOAD_MS);
  });
  const messagesToLoad = messages;

  await pause(SETTLE_MS);
  messages = 0;
  let answered = 0;
  for (let move = 0; move < MOVES; move++) {
    const { start } = findings()[move % findings().length]?.range ?? new vscode.Range(0, 0, 0, 0);
    const selection = new vscode.Selection(start, start);
    if (vscode.window.activeTextEditor) vscode.window.activeTextEditor.selection = selection;
    const actions = await vscode.commands.executeCommand<vscode.CodeAction[]>(
      "vscode.executeCodeActionProvider",
      uri,
      selection,
      "quickfix",
    );
    if (
      actions.some(
        ({ diagnostics, command }) =>
          diagnostics?.[0]?.source === "no-raw-loops" || command?.command.startsWith("noRawLoops"),
      )
    )
      answered++;
  }
  const figures: EditorFigures = { idleStallMs, stallMs, messagesToLoad, moves: MOVES, answered, messages };
  fs.writeFileSync(BENCH_OUTPUT, JSON.stringify(figures));
});
