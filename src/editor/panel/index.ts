import * as vscode from "vscode";
import type { FindingKey } from "../../data/engine-api";
import { findOpenDocument, SELECTOR } from "../documents";
import { inform } from "../messages";
import { COMMANDS } from "../names";
import type { Services } from "../services";
import { WatchAction } from "../watch/action";
import { NOTHING_TO_WATCH, Watcher } from "../watch/watcher";
import { ComparePanel } from "./panel";

const VIEW_TYPE = "noRawLoops.compare";

export function registerPanel(context: vscode.ExtensionContext, services: Services): void {
  const watcher = new Watcher(services, context.asAbsolutePath("dist/recorder.js"));
  let open: ComparePanel | undefined;

  function adopt(host: vscode.WebviewPanel): ComparePanel {
    open?.close();
    const panel = new ComparePanel(host, context, services, watcher);
    host.onDidDispose(() => {
      if (open === panel) open = undefined;
    });
    open = panel;
    return panel;
  }

  function revealed(takeFocus: boolean): ComparePanel {
    open?.reveal(takeFocus);
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    return open ?? adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Compare Choices", beside));
  }

  /** The light bulb passes a string and an offset. */
  async function watchItRun(uri?: unknown, offset?: unknown): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const named = typeof uri === "string" && typeof offset === "number";
    const document = named ? findOpenDocument(vscode.Uri.parse(uri)) : editor?.document;
    if (!document) return inform(NOTHING_TO_WATCH);
    const cursor = editor ? document.offsetAt(editor.selection.active) : 0;
    if (await watcher.arm(document, named ? offset : cursor)) await revealed(false).showWatch();
  }

  /** The editor's context menu passes a Uri and no key; a code action and the hover pass a string and a key. */
  async function compareChoices(uri?: unknown, key?: unknown): Promise<void> {
    const named = typeof uri === "string" && isFindingKey(key);
    const document = named ? await vscode.workspace.openTextDocument(vscode.Uri.parse(uri)) : undefined;
    const editor = vscode.window.activeTextEditor;
    // The first call leaves the user in the editor; a second one takes the keyboard to the panel.
    const panel = revealed(!named);
    if (document && isFindingKey(key)) await panel.showFinding(document, key);
    else await panel.showCursor(editor);
  }

  context.subscriptions.push(
    watcher,
    vscode.commands.registerCommand(COMMANDS.compareChoices, compareChoices),
    vscode.commands.registerCommand(COMMANDS.watchItRun, watchItRun),
    vscode.languages.registerCodeActionsProvider(SELECTOR, new WatchAction(services), WatchAction.metadata),
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      deserializeWebviewPanel: (host) =>
        adopt(host).showCursor(vscode.window.activeTextEditor ?? vscode.window.visibleTextEditors[0]),
    }),
  );
}

function isFindingKey(value: unknown): value is FindingKey {
  const key = value as Partial<FindingKey> | null | undefined;
  return typeof key?.rule === "string" && Number.isSafeInteger(key.start);
}
