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

it("counts what cursor moves ask of the worker", async () => {
  const { BENCH_FILE = "", BENCH_OUTPUT = "" } = process.env;
  let messages = 0;
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (...args) {
    messages++;
    postMessage.apply(this, args);
  };

  const uri = vscode.Uri.file(BENCH_FILE);
  const findings = (): vscode.Diagnostic[] =>
    vscode.languages.getDiagnostics(uri).filter(({ source }) => source === "no-raw-loops");
  await vscode.window.showTextDocument(uri);
  await eventually(() => findings()[0] ?? Promise.reject(new Error("No finding appeared.")), LOAD_MS);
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
  const figures: EditorFigures = { messagesToLoad, moves: MOVES, answered, messages };
  fs.writeFileSync(BENCH_OUTPUT, JSON.stringify(figures));
});
