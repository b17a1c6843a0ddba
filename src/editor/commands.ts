import * as vscode from "vscode";
import type { FindingKey } from "../data/engine-api";
import { FAMILIES } from "./actions/families";
import { analyseForUser, type Refactorer } from "./actions/refactor";
import { findOpenDocument, isAnalysed } from "./documents";
import { TEXT_CHANGED } from "./edits/apply";
import { fixFile, writeIgnoreComment } from "./edits/fix-file";
import { inform, messageOf, warn, warnWithOutput } from "./messages";
import { COMMANDS, INTERNAL_COMMANDS } from "./names";
import { openSample } from "./sample";
import type { Services } from "./services";
import { fixWorkspace } from "./workspace/fix-all";
import type { Scan } from "./workspace/scan";
import { VIEW } from "./workspace/tree";

export function registerCommands(services: Services, refactorer: Refactorer, scan: Scan): vscode.Disposable {
  const register = <Args extends unknown[]>(id: string, run: (...args: Args) => unknown): vscode.Disposable =>
    vscode.commands.registerCommand(id, async (...args: Args) => {
      try {
        return await run(...args);
      } catch (error) {
        services.log(`${id} failed: ${messageOf(error)}`);
        warnWithOutput(messageOf(error));
      }
    });

  const fixActiveFile = async ({ document }: vscode.TextEditor): Promise<void> => {
    if (await analyseForUser(services, document)) await fixFile(services, document, false);
  };
  const scanAndShow = async (): Promise<void> => {
    await Promise.all([vscode.commands.executeCommand(`${VIEW}.focus`), scan.run()]);
  };
  const apply = (
    document: vscode.TextDocument,
    version: number,
    key: FindingKey,
    choiceId: string,
  ): unknown => services.apply({ document, version, key, choiceId });

  return vscode.Disposable.from(
    register(
      COMMANDS.refactorAtCursor,
      inEditor((editor) => refactorer.atCursor(editor)),
    ),
    ...Object.entries(FAMILIES).map(([id, family]) =>
      register(
        id,
        inEditor((editor) => refactorer.atCursor(editor, family)),
      ),
    ),
    register(COMMANDS.fixAllInFile, inEditor(fixActiveFile)),
    register(COMMANDS.scanWorkspace, inWorkspace(scanAndShow)),
    register(
      COMMANDS.fixAllInWorkspace,
      inWorkspace(() => fixWorkspace(services)),
    ),
    register(COMMANDS.clearScan, () => scan.clear()),
    register(COMMANDS.openSample, openSample),
    register(INTERNAL_COMMANDS.apply, inDocument(apply)),
    register(INTERNAL_COMMANDS.examine, inDocument(refactorer.takeOffer.bind(refactorer))),
    register(INTERNAL_COMMANDS.ignore, inDocument(writeIgnoreComment.bind(undefined, services))),
    register(
      INTERNAL_COMMANDS.fixAllOnSave,
      inDocument((document) => fixFile(services, document, true)),
    ),
  );
}

function inEditor(run: (editor: vscode.TextEditor) => unknown): () => unknown {
  return () => {
    const editor = vscode.window.activeTextEditor;
    if (editor && isAnalysed(editor.document)) return run(editor);
    return inform("Open a TypeScript, JavaScript, Vue or Svelte file first.");
  };
}

function inWorkspace(run: () => unknown): () => unknown {
  return () => (vscode.workspace.workspaceFolders?.length ? run() : inform("Open a folder first."));
}

function inDocument<Args extends unknown[]>(
  run: (document: vscode.TextDocument, ...args: Args) => unknown,
): (uri: string, ...args: Args) => unknown {
  return (uri, ...args) => {
    const document = findOpenDocument(vscode.Uri.parse(uri));
    return document ? run(document, ...args) : warn(TEXT_CHANGED);
  };
}
