import * as vscode from "vscode";
import { COMMANDS, PRODUCT } from "./names";

const SHOW_OUTPUT = "Show Output";

/** Labels read `$(name)` as an icon and notifications read `[text](target)` as a link; users' code stays text. */
export function plain(text: string): string {
  return text.replace(/[$\]](?=\()/g, "$&\u200b");
}

export function inform(message: string): void {
  void vscode.window.showInformationMessage(plain(message));
}

export function warn(message: string): void {
  void vscode.window.showWarningMessage(plain(message));
}

/** For what the output channel tells in full. */
export function warnWithOutput(message: string): void {
  void vscode.window.showWarningMessage(plain(message), SHOW_OUTPUT).then((answer) => {
    if (answer) void vscode.commands.executeCommand(COMMANDS.showOutput);
  });
}

/** Caveats or reasons as one run of clauses, with no full stop. */
export function clauses(texts: readonly string[]): string {
  return texts.map((text) => text.replace(/\.$/, "")).join("; ");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Shows in the status bar that the engine is at work for the user. */
export function whileBusy<Result>(title: string, work: Promise<Result>): Thenable<Result> {
  const location = vscode.ProgressLocation.Window;
  return vscode.window.withProgress({ location, title: `${PRODUCT}: ${title}` }, () => work);
}
