import * as vscode from "vscode";
import type { Analyses } from "./analyses";
import type { Connection } from "./connection";
import { isAnalysed } from "./documents";
import { SECTION } from "./names";
import type { Scan } from "./workspace/scan";
import { watchFiles } from "./workspace/watch";

/** Turns what happens in the editor and on disk into fresh findings. */
export function keepInSync(connection: Connection, analyses: Analyses, scan: Scan): vscode.Disposable {
  const { workspace, window } = vscode;
  const refreshAll = (paths: readonly string[]): void => {
    analyses.invalidate(workspace.textDocuments);
    scan.invalidate(paths);
  };
  const reconfigure = (): void => {
    connection.sendSettings();
    refreshAll([]);
  };
  const analyseVisible = (): void => {
    for (const editor of window.visibleTextEditors) analyses.ensure(editor.document);
  };
  const close = (document: vscode.TextDocument): void => {
    if (!isAnalysed(document)) return;
    connection.close(document);
    analyses.forget(document);
    scan.documentClosed(document);
    // Other files may have rested on text that was never saved.
    if (document.version > 1) analyses.invalidate([]);
  };

  analyseVisible();
  for (const document of workspace.textDocuments) analyses.ensure(document);
  return vscode.Disposable.from(
    workspace.onDidOpenTextDocument((document) => analyses.ensure(document)),
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && isAnalysed(document)) analyses.edited(document, contentChanges);
    }),
    workspace.onDidCloseTextDocument(close),
    window.onDidChangeVisibleTextEditors(analyseVisible),
    workspace.onDidChangeWorkspaceFolders(reconfigure),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration(SECTION) && reconfigure()),
    watchFiles((paths) => {
      connection.filesChanged(paths);
      refreshAll(paths);
    }),
  );
}
