// Runs inside VS Code's extension host, beside the extension; editor.ts starts it and reads what it writes.
import fs from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import * as vscode from "vscode";
import { eventually } from "../../test/support/eventually";
import type { EditorFigures, Stall } from "./editor";

const SETTLE_MS = 3000;
const LOAD_MS = 180_000;
const MOVES = 100;

const SCHEDULER = "/proc/thread-self/schedstat";

/** How long this thread has run, where Linux tells. Unlike the clock, it leaves out the wait for a busy core. */
const cpuMs = fs.existsSync(SCHEDULER) ? () => parseInt(fs.readFileSync(SCHEDULER, "utf8")) / 1e6 : () => NaN;

/** The longest gap between the ticks of a 1 ms timer. */
async function longestStallDuring(work: () => Promise<unknown>): Promise<Stall> {
  let last = { ms: performance.now(), cpuMs: cpuMs() };
  let longest = { ms: 0, cpuMs: 0 };
  const timer = setInterval(() => {
    const now = { ms: performance.now(), cpuMs: cpuMs() };
    longest = {
      ms: Math.max(longest.ms, now.ms - last.ms),
      cpuMs: Math.max(longest.cpuMs, now.cpuMs - last.cpuMs),
    };
    last = now;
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

  // The first script starts this extension and VS Code's own for TypeScript, whatever the project's size.
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: "typescript" }));
  await vscode.extensions.getExtension("vscode.typescript-language-features")?.activate();
  await eventually(() => messages > 0 || Promise.reject(new Error("The extension did not start.")));
  messages = 0;
  await pause(SETTLE_MS);
  const idle = await longestStallDuring(() => pause(SETTLE_MS));

  const uri = vscode.Uri.file(BENCH_FILE);
  const findings = (): vscode.Diagnostic[] =>
    vscode.languages.getDiagnostics(uri).filter(({ source }) => source === "no-raw-loops");
  const loading = await longestStallDuring(async () => {
    await vscode.window.showTextDocument(uri);
    await eventually(() => findings()[0] ?? Promise.reject(new Error("No finding appeared.")), LOAD_MS);
  });
  const messagesToLoad = messages;

  // Opening a file is followed by a debounced analysis, which must be over first.
  do {
    messages = 0;
    await pause(SETTLE_MS);
  } while (messages > 0);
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
  const figures: EditorFigures = { idle, loading, messagesToLoad, moves: MOVES, answered, messages };
  fs.writeFileSync(BENCH_OUTPUT, JSON.stringify(figures));
});
