import * as vscode from "vscode";
import { applyEdits } from "../../data/edits";
import type { FileEdits, Prepared } from "../../data/engine-api";
import { nameOf, pathOf, positionsIn, reveal, uriOf, isSameUri } from "../documents";
import { clauses, inform, messageOf, warn, warnWithOutput, whileBusy } from "../messages";
import type { ChoiceRef, EngineQueries } from "../services";
import { EditBatch } from "./workspace-edit";

export const TEXT_CHANGED = "The code has changed since this was offered, so nothing was rewritten.";

export type Ready = Extract<Prepared, { ok: true }>;

/** Has the engine work out and type-check a choice, or tells the user why it cannot be had. */
export async function prepare(engine: EngineQueries, ref: ChoiceRef): Promise<Ready | undefined> {
  const { document, version, key, choiceId } = ref;
  const isStale = (): boolean => document.isClosed || document.version !== version;
  if (isStale()) return void warn(TEXT_CHANGED);
  try {
    const prepared = await whileBusy("checking types", engine.prepare(pathOf(document.uri), key, choiceId));
    if (isStale()) return void warn(TEXT_CHANGED);
    return prepared.ok ? prepared : void warn(prepared.reason);
  } catch (error) {
    return void warnWithOutput(`Nothing was rewritten. ${messageOf(error)}`);
  }
}

export async function applyChoice(engine: EngineQueries, ref: ChoiceRef): Promise<boolean> {
  const ready = await prepare(engine, ref);
  if (!ready) return false;
  const { choice, files } = ready;
  const own = files.find((file) => isSameUri(uriOf(file.path), ref.document.uri));
  const reachesOtherFiles = files.some((file) => file !== own);
  if (!(await applyFiles(files, reachesOtherFiles ? choice.title : undefined))) return false;
  if (choice.safety === "review") inform(`Please review this rewrite: ${clauses(choice.caveats)}.`);
  if (own && choice.renameAt !== undefined) await startRename(ref.document, own, choice.renameAt);
  return true;
}

export function applyFiles(files: readonly FileEdits[], previewLabel?: string): Promise<boolean> {
  const batch = new EditBatch();
  for (const file of files) batch.add(file);
  return applyBatch(batch, previewLabel);
}

/** Says why an edit was not made, unless the user discarded it in the preview. */
export async function applyBatch(batch: EditBatch, previewLabel?: string): Promise<boolean> {
  const { applied, stale } = await batch.apply(previewLabel);
  if (stale) warn(`Nothing was rewritten: ${staleReason(stale)}`);
  else if (!applied && !previewLabel)
    warn("Nothing was rewritten: the file is read-only, or has just changed.");
  return applied;
}

export function staleReason({ path }: FileEdits): string {
  return `${nameOf(uriOf(path))} has changed meanwhile, or VS Code opens it in another encoding than it has.`;
}

async function startRename(document: vscode.TextDocument, file: FileEdits, offset: number): Promise<void> {
  const expected = applyEdits(file.before, file.edits);
  const lines = (text: string): string => text.replace(/\r\n?/g, "\n");
  // In the refactor preview the user may have left some of the edits out.
  if (lines(document.getText()) !== lines(expected)) return;
  const position = positionsIn(expected).positionAt(offset);
  const editor = await reveal(document);
  editor.selection = new vscode.Selection(position, position);
  editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  // Not awaited: the command ends only when the user has typed a name.
  void vscode.commands.executeCommand("editor.action.rename");
}
