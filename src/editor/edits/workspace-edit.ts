import * as vscode from "vscode";
import type { FileEdits } from "../../data/engine-api";
import { findOpenDocument, positionsIn, rangeOf, uriOf } from "../documents";

export type Outcome = { readonly applied: boolean; readonly stale?: FileEdits };

/**
 * Whether the text, as VS Code has or would open it, is not what the edits were computed for.
 * That takes in a file which VS Code would decode otherwise than the engine did, and so damage on saving.
 */
export async function isStale({ path, before }: FileEdits): Promise<boolean> {
  const uri = uriOf(path);
  const document = findOpenDocument(uri);
  if (document) return document.getText() !== before;
  try {
    return (await vscode.workspace.decode(await vscode.workspace.fs.readFile(uri), { uri })) !== before;
  } catch {
    return true;
  }
}

/** Gathers edits into one undo step. */
export class EditBatch {
  private readonly edit = new vscode.WorkspaceEdit();
  private readonly files = new Map<string, FileEdits>();

  add(file: FileEdits): void {
    const uri = uriOf(file.path);
    const positions = positionsIn(file.before);
    const edits = file.edits.map((edit) => vscode.TextEdit.replace(rangeOf(positions, edit), edit.text));
    this.edit.set(uri, edits);
    this.files.set(uri.toString(), file);
  }

  /** Applies all of the edits or none, through the refactor preview if there is a label for it. */
  async apply(previewLabel?: string): Promise<Outcome> {
    for (const file of this.files.values()) {
      if (await isStale(file)) return { applied: false, stale: file };
    }
    // Nothing is awaited between this check and the edit. From then on VS Code itself compares versions.
    const stale = this.findEditedMeanwhile();
    if (stale) return { applied: false, stale };
    if (previewLabel) this.askForPreview(previewLabel);
    return { applied: await vscode.workspace.applyEdit(this.edit, { isRefactoring: true }) };
  }

  private findEditedMeanwhile(): FileEdits | undefined {
    return vscode.workspace.textDocuments
      .map((document) => ({ document, file: this.files.get(document.uri.toString()) }))
      .find(({ document, file }) => file && file.before !== document.getText())?.file;
  }

  /**
   * VS Code previews an edit only if some part needs confirmation, and starts such parts unticked.
   * So that part is one that does nothing and is not listed, and the real ones start ticked.
   */
  private askForPreview(label: string): void {
    const existing = [...this.files.values()]
      .map(({ path }) => uriOf(path))
      .find((uri) => uri.scheme === "file");
    if (existing)
      this.edit.createFile(existing, { ignoreIfExists: true }, { label, needsConfirmation: true });
  }
}
