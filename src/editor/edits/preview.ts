import * as vscode from "vscode";
import { applyEdits } from "../../data/edits";
import type { FileEdits } from "../../data/engine-api";
import { isSameUri, languageOf, nameOf, pathOf, reveal, uriOf } from "../documents";
import type { ChoiceRef, EngineQueries } from "../services";
import { prepare } from "./apply";

const SCHEME = "no-raw-loops-preview";

/** Read-only copies of files before and after a rewrite, for the diff editor. */
export class Previews implements vscode.Disposable {
  private readonly texts = new Map<string, string>();
  private nextId = 0;
  private readonly registrations = vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: (uri) => this.texts.get(uri.toString()),
    }),
    vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
      for (const uri of closed.flatMap(copiesIn)) this.texts.delete(uri.toString());
    }),
  );

  async showChoice(engine: EngineQueries, ref: ChoiceRef): Promise<boolean> {
    const ready = await prepare(engine, ref);
    if (!ready) return false;
    const { viewColumn } = await reveal(ref.document);
    const { choice, files } = ready;
    const [only, ...others] = files;
    if (only && others.length === 0) await this.showDiff(ref.document, only, choice.title, { viewColumn });
    else {
      const changes = files.map((file) => [uriOf(file.path), ...this.copy(file, nameOf(uriOf(file.path)))]);
      await vscode.commands.executeCommand("vscode.changes", choice.title, changes);
    }
    return true;
  }

  /** Opens a diff of one document, and gives the means to close it. */
  async showDiff(
    document: vscode.TextDocument,
    { before, edits }: Omit<FileEdits, "path">,
    title: string,
    options: vscode.TextDocumentShowOptions,
  ): Promise<() => Promise<void>> {
    const { uri, isUntitled } = document;
    const name = isUntitled ? `${nameOf(uri)}.${languageOf(document)}` : nameOf(uri);
    const [original, modified] = this.copy({ path: pathOf(uri), before, edits }, name);
    // Not as a preview tab, which would take the place of the document's own.
    await vscode.commands.executeCommand("vscode.diff", original, modified, `${nameOf(uri)}: ${title}`, {
      ...options,
      preview: false,
    });
    return async () => {
      const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
      const own = tabs.filter((tab) => copiesIn(tab).some((copy) => isSameUri(copy, modified)));
      await vscode.window.tabGroups.close(own, true);
    };
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private copy({ before, edits }: FileEdits, name: string): [vscode.Uri, vscode.Uri] {
    const store = (text: string): vscode.Uri => {
      const uri = vscode.Uri.from({ scheme: SCHEME, path: `/${name}`, query: String(this.nextId++) });
      this.texts.set(uri.toString(), text);
      return uri;
    };
    return [store(before), store(applyEdits(before, edits))];
  }
}

function copiesIn({ input }: vscode.Tab): vscode.Uri[] {
  return input instanceof vscode.TabInputTextDiff ? [input.original, input.modified] : [];
}
