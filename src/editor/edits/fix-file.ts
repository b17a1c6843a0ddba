import * as vscode from "vscode";
import type { BulkFix, FindingKey, IgnoreScope } from "../../data/engine-api";
import { counted } from "../../data/prose";
import { nameOf, pathOf } from "../documents";
import { inform, messageOf, warn, warnWithOutput, whileBusy } from "../messages";
import type { Services } from "../services";
import { applyFiles, TEXT_CHANGED } from "./apply";

export const NOTHING_TO_FIX = "No loop has a safe rewrite at the level of information or above.";
/** VS Code holds a save for as long as a code action takes, and a large project takes a while to load. */
const SAVE_PATIENCE_MS = 3000;

/** Applies every safe loop rewrite. On save, only a rewrite that was dropped is worth a message. */
export async function fixFile(
  services: Services,
  document: vscode.TextDocument,
  onSave: boolean,
): Promise<void> {
  const { version } = document;
  try {
    const work = services.engine.fixAll(pathOf(document.uri));
    const fix = await whileBusy("fixing loops", onSave ? beforeSave(document, work) : work);
    if (!fix)
      return services.log(
        `${nameOf(document.uri)} was saved as it is, since its fixes were not ready in time.`,
      );
    if (document.version !== version) return onSave ? undefined : warn(TEXT_CHANGED);
    reportDropped(services, fix.dropped);
    if (fix.edits.length > 0) await applyFiles([fix]);
    else if (!onSave && fix.dropped.length === 0) inform(NOTHING_TO_FIX);
  } catch (error) {
    if (!onSave) warnWithOutput(`Nothing was rewritten. ${messageOf(error)}`);
  }
}

/** The fix, unless patience runs out or the save goes on without it, as it does when the user skips the wait. */
function beforeSave(document: vscode.TextDocument, work: Promise<BulkFix>): Promise<BulkFix | undefined> {
  const { workspace, Disposable } = vscode;
  let waiting: vscode.Disposable;
  return new Promise<BulkFix | undefined>((resolve, reject) => {
    const timer = setTimeout(resolve, SAVE_PATIENCE_MS);
    waiting = Disposable.from(
      workspace.onDidSaveTextDocument((saved) => saved === document && resolve(undefined)),
      new Disposable(() => clearTimeout(timer)),
    );
    work.then(resolve, reject);
  }).finally(() => waiting.dispose());
}

export function reportDropped(services: Services, dropped: readonly string[]): void {
  for (const message of dropped) services.log(message);
  if (dropped.length === 0) return;
  warnWithOutput(`The type check dropped ${counted(dropped.length, "rewrite")}. ${dropped[0]}`);
}

export async function writeIgnoreComment(
  services: Services,
  document: vscode.TextDocument,
  version: number,
  key: FindingKey,
  scope?: IgnoreScope,
): Promise<void> {
  const comment = await services.engine.ignore(pathOf(document.uri), key, scope);
  if (document.version !== version) warn(TEXT_CHANGED);
  else if (comment) await applyFiles([comment]);
  else warn("No comment can stand on the line above this one.");
}
