import * as vscode from "vscode";
import type { FindingKey } from "../../data/engine-api";
import type { Services } from "../services";
import { ComparePanel } from "./panel";

const VIEW_TYPE = "noRawLoops.compare";

export function registerPanel(context: vscode.ExtensionContext, services: Services): void {
  let open: ComparePanel | undefined;

  function adopt(host: vscode.WebviewPanel): ComparePanel {
    open?.close();
    const panel = new ComparePanel(host, context, services);
    host.onDidDispose(() => {
      if (open === panel) open = undefined;
    });
    open = panel;
    return panel;
  }

  /** The editor's context menu passes a Uri and no key; a code action and the hover pass a string and a key. */
  async function compareChoices(uri?: unknown, key?: unknown): Promise<void> {
    const named = typeof uri === "string" && isFindingKey(key);
    const document = named ? await vscode.workspace.openTextDocument(vscode.Uri.parse(uri)) : undefined;
    const editor = vscode.window.activeTextEditor;
    // The first call leaves the user in the editor; a second one takes the keyboard to the panel.
    open?.reveal(!named);
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const panel = open ?? adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Compare Choices", beside));
    if (document && isFindingKey(key)) await panel.showFinding(document, key);
    else await panel.showCursor(editor);
  }

  context.subscriptions.push(
    vscode.commands.registerCommand("noRawLoops.compareChoices", compareChoices),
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
