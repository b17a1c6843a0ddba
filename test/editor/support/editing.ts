import assert from "node:assert/strict";
import * as vscode from "vscode";
import { eventually } from "../../support/eventually";

type Located = vscode.TextDocument | vscode.Uri;

export const { executeCommand } = vscode.commands;

export function findingsOf(file: Located) {
  const uri = file instanceof vscode.Uri ? file : file.uri;
  return vscode.languages
    .getDiagnostics(uri)
    .filter((diagnostic) => diagnostic.source === "no-raw-loops")
    .sort((a, b) => a.range.start.compareTo(b.range.start));
}

export function assertRules(file: Located, rules: string[]) {
  assert.deepEqual(
    findingsOf(file).map((finding) => finding.code),
    rules,
  );
}

/** Waits until a file's findings are of exactly these rules, and gives them. */
export function expectRules(file: Located, rules: string[]) {
  return eventually(() => {
    assertRules(file, rules);
    return findingsOf(file);
  });
}

export function rangeOf(document: vscode.TextDocument, text: string) {
  const offset = document.getText().indexOf(text);
  assert.notEqual(offset, -1, `${text} is not in:\n${document.getText()}`);
  return new vscode.Range(document.positionAt(offset), document.positionAt(offset + text.length));
}

export async function replace(document: vscode.TextDocument, text: string, replacement: string) {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, rangeOf(document, text), replacement);
  assert.ok(await vscode.workspace.applyEdit(edit));
}

export function putCursor(document: vscode.TextDocument, text: string) {
  const { start } = rangeOf(document, text);
  vscode.window.activeTextEditor!.selection = new vscode.Selection(start, start);
}

/** This extension's actions with the cursor at the start of `text`. */
export async function actionsAt(document: vscode.TextDocument, text: string, kind?: string) {
  const { start } = rangeOf(document, text);
  const range = new vscode.Range(start, start);
  const all = await executeCommand<vscode.CodeAction[]>(
    "vscode.executeCodeActionProvider",
    document.uri,
    range,
    kind,
  );
  return all.filter((action) => action.command?.command?.startsWith("noRawLoops."));
}

export function findAction(document: vscode.TextDocument, text: string, title: RegExp, kind?: string) {
  return eventually(async () => {
    const actions = await actionsAt(document, text, kind);
    const action = actions.find((candidate) => title.test(candidate.title));
    assert.ok(action, `No action matches ${title} among: ${actions.map(({ title }) => title).join("; ")}`);
    return action;
  });
}

export function perform({ command }: vscode.CodeAction) {
  return executeCommand(command!.command, ...(command!.arguments ?? []));
}

/** One undo must bring the text back. */
export async function assertUndoes(document: vscode.TextDocument, original: string) {
  assert.notEqual(document.getText(), original);
  const { version } = document;
  // A rename box that opens late takes the focus, and the undo with it.
  await eventually(async () => {
    if (document.version !== version) return;
    await executeCommand("cancelRenameInput");
    await vscode.window.showTextDocument(document);
    await executeCommand("undo");
    await eventually(() => assert.notEqual(document.version, version), 10_000);
  });
  await eventually(() => assert.equal(document.getText(), original));
}

/** Runs a command that opens the list of choices, and takes the first once its diff is shown. */
export async function takeFirstChoice(command: string) {
  const done = executeCommand(command);
  await eventually(() => assert.ok(isShowingDiff(), "The list shows no diff."));
  await executeCommand("workbench.action.acceptSelectedQuickOpenItem");
  await done;
}

export function isShowingDiff() {
  return vscode.window.tabGroups.activeTabGroup.tabs.some(
    (tab) => tab.input instanceof vscode.TabInputTextDiff,
  );
}

/** The refactor preview's commands do nothing until it is open, so the answer is given until the work has ended. */
export async function answerPreview(work: Thenable<unknown>, answer: "apply" | "discard") {
  let ended = false;
  void work.then(() => (ended = true));
  await eventually(async () => {
    await executeCommand(`refactorPreview.${answer}`);
    assert.ok(ended, "The refactoring has not ended.");
  });
}
