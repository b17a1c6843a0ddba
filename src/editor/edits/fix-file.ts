import type * as vscode from "vscode";
import type { FindingKey } from "../../data/engine-api";
import { counted } from "../../data/prose";
import { pathOf } from "../documents";
import { inform, messageOf, warn, warnWithOutput, whileBusy } from "../messages";
import type { Services } from "../services";
import { applyFiles, TEXT_CHANGED } from "./apply";

export const NOTHING_TO_FIX = "No loop has a safe rewrite at the level of information or above.";

/** Applies every safe loop rewrite. On save, only a rewrite that was dropped is worth a message. */
export async function fixFile(
  services: Services,
  document: vscode.TextDocument,
  onSave: boolean,
): Promise<void> {
  const { version } = document;
  try {
    const fix = await whileBusy("fixing loops", services.engine.fixAll(pathOf(document.uri)));
    if (document.version !== version) return onSave ? undefined : warn(TEXT_CHANGED);
    reportDropped(services, fix.dropped);
    if (fix.edits.length > 0) await applyFiles([fix]);
    else if (!onSave && fix.dropped.length === 0) inform(NOTHING_TO_FIX);
  } catch (error) {
    if (!onSave) warnWithOutput(`Nothing was rewritten. ${messageOf(error)}`);
  }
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
): Promise<void> {
  const comment = await services.engine.ignore(pathOf(document.uri), key);
  if (document.version !== version) warn(TEXT_CHANGED);
  else if (comment) await applyFiles([comment]);
  else warn("No comment can stand on the line above this one.");
}
