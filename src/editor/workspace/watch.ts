import path from "node:path";
import * as vscode from "vscode";
import { debounce } from "../debounce";

const BATCH_PAUSE_MS = 200;
/** Sources, and the files that say how they are compiled, resolved or skipped. */
const RELEVANT =
  /\.([cm]?[jt]s|[jt]sx|vue|svelte|jsonc?|gitignore|lock)$|(pnpm-(lock|workspace)\.yaml|browserslist(rc)?|\.git\/info\/exclude)$/i;
const IN_REPOSITORY_DATA = /\/\.(git|hg|svn)(?!\/info\/exclude$)(\/|$)/;

/** Reports, in batches, the changes on disk that findings may rest on. */
export function watchFiles(report: (paths: string[]) => void): vscode.Disposable {
  const pending = new Set<string>();
  const afterPause = debounce(BATCH_PAUSE_MS, () => {
    const paths = [...pending];
    pending.clear();
    report(paths);
  });
  const listener = (mayBeFolder: (uri: vscode.Uri) => boolean) => (uri: vscode.Uri) => {
    if (uri.scheme !== "file" || IN_REPOSITORY_DATA.test(uri.path)) return;
    if (!RELEVANT.test(uri.path) && !mayBeFolder(uri)) return;
    pending.add(uri.fsPath);
    afterPause.schedule();
  };
  const changed = listener(() => false);
  // A folder that is moved or deleted gets one event, and its files none.
  const created = listener((uri) => path.extname(uri.path) === "");
  const deleted = listener(() => true);
  const watcher = vscode.workspace.createFileSystemWatcher("**/*");
  return vscode.Disposable.from(
    watcher,
    afterPause,
    watcher.onDidChange(changed),
    watcher.onDidCreate(created),
    watcher.onDidDelete(deleted),
    // The watcher sees nothing outside the workspace's folders.
    vscode.workspace.onDidSaveTextDocument((document) => changed(document.uri)),
  );
}
