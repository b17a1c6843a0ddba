import fs from "node:fs";
import path from "node:path";
import * as vscode from "vscode";
import { eventually } from "../../support/eventually";
import { STRICT_TSCONFIG, writeFiles, type Files } from "../../support/write-files";

/** A project of one test's own, in one of the workspace's two roots. */
export class Project {
  readonly root: vscode.WorkspaceFolder;
  readonly folder: string;

  constructor(files: Files, rootIndex = 0) {
    this.root = vscode.workspace.workspaceFolders![rootIndex]!;
    this.folder = fs.mkdtempSync(path.join(this.root.uri.fsPath, "project "));
    this.write({ "tsconfig.json": STRICT_TSCONFIG, ...files });
  }

  uri(name: string) {
    return vscode.Uri.file(path.join(this.folder, name));
  }

  read(name: string) {
    return fs.readFileSync(this.uri(name).fsPath, "utf8");
  }

  write(files: Files) {
    writeFiles(this.folder, files);
  }

  /** Changes files behind the editor's back; again if need be, as VS Code is slow to watch a new folder. */
  async writeUntil(files: Files, check: () => unknown) {
    await eventually(() => {
      this.write(files);
      return eventually(check, 15_000);
    });
  }

  async open(name: string) {
    const editor = await vscode.window.showTextDocument(this.uri(name), { preview: false });
    return editor.document;
  }
}

export async function openOnly(name: string, text: string) {
  return new Project({ [name]: text }).open(name);
}

const changedSettings: (() => Thenable<void>)[] = [];

/** Changes a setting until the test ends: for the user, or for one root. */
export async function changeSetting(name: string, value: unknown, root?: vscode.WorkspaceFolder) {
  const target = root ? vscode.ConfigurationTarget.WorkspaceFolder : vscode.ConfigurationTarget.Global;
  const update = (to: unknown) => vscode.workspace.getConfiguration(undefined, root).update(name, to, target);
  changedSettings.push(() => update(undefined));
  await update(value);
}

/** For `afterEach`. */
export async function cleanUp() {
  for (const restore of changedSettings.splice(0)) await restore();
  await vscode.commands.executeCommand("workbench.action.closeQuickOpen");
  while (vscode.window.tabGroups.all.some((group) => group.tabs.length > 0)) {
    await vscode.commands.executeCommand("workbench.action.revertAndCloseActiveEditor");
  }
  for (const { uri } of vscode.workspace.workspaceFolders!) {
    const projects = fs.readdirSync(uri.fsPath).filter((name) => name.startsWith("project "));
    for (const name of projects) fs.rmSync(path.join(uri.fsPath, name), { recursive: true });
  }
}
