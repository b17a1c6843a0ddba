import * as vscode from "vscode";
import type { FileReport, FindingKey } from "../../data/engine-api";
import type { Span } from "../../data/finding";
import type { Services } from "../services";
import { nearest, targetsOf } from "../targets";
import { anchoredAmong, editsOf, moveAnchor, type Anchor } from "./anchor";

/** What the panel is about: whatever is at the cursor, one finding, or the file as a whole. */
type Aim = "cursor" | "file" | Anchor;

/** Follows the cursor and the edits, and says when the panel may have something else to show. */
export class Subject implements vscode.Disposable {
  document: vscode.TextDocument | undefined;
  pinned = false;
  private aim: Aim = "cursor";
  private cursor = new vscode.Position(0, 0);
  private column: vscode.ViewColumn | undefined;
  private isRevealing = false;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly services: Services,
    private readonly changed: () => void,
  ) {
    this.listeners = vscode.Disposable.from(
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      vscode.workspace.onDidChangeTextDocument((event) => this.edited(event)),
      vscode.workspace.onDidCloseTextDocument((document) => this.closed(document)),
      services.onDidAnalyse((document) => document === this.document && changed()),
    );
  }

  dispose(): void {
    this.listeners.dispose();
  }

  aimAtCursor(editor: vscode.TextEditor): void {
    this.watch(editor);
    this.aim = "cursor";
    this.pinned = false;
  }

  /** Holds until the user moves the cursor. */
  aimAt(document: vscode.TextDocument, aim: FindingKey | "file"): void {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document === document) this.watch(editor);
    this.document = document;
    this.aim = aim === "file" ? aim : { rule: aim.rule, start: aim.start, end: aim.start };
    this.pinned = false;
  }

  /** Tells the subject which of its candidates is on show, so that a pin or an edit can keep hold of it. */
  settleOn({ rule, start, end }: Anchor): void {
    if (this.aim !== "cursor") this.aim = { rule, start, end };
  }

  pin(document: vscode.TextDocument, anchor: Anchor): void {
    this.document = document;
    this.aim = anchor;
    this.pinned = true;
  }

  unpin(): void {
    const editor = vscode.window.visibleTextEditors.find(({ viewColumn }) => viewColumn === this.column);
    if (editor && this.isAnalysed(editor)) this.watch(editor);
    this.aim = "cursor";
    this.pinned = false;
  }

  /** The findings and offers that could be shown, likeliest first. An offer may turn out to be nothing. */
  candidates(document: vscode.TextDocument, report: FileReport): Anchor[] {
    if (this.aim === "file") return [];
    if (this.aim !== "cursor") return anchoredAmong(this.aim, targetsOf(report));
    const cursor = document.validatePosition(this.cursor);
    return nearest(targetsOf(report), document, new vscode.Range(cursor, cursor)).flat();
  }

  /** Moves the cursor without the panel following it, for a step may lie outside its finding or inside another. */
  async reveal(document: vscode.TextDocument, span: Span, keep: Anchor, takeFocus: boolean): Promise<void> {
    const start = document.positionAt(span.start);
    const shown = vscode.window.visibleTextEditors.find(
      (each) => each.document === document && each.viewColumn,
    );
    this.document = document;
    this.aim = keep;
    this.cursor = start;
    this.isRevealing = true;
    try {
      await vscode.window.showTextDocument(document, {
        viewColumn: shown?.viewColumn ?? this.column ?? vscode.ViewColumn.One,
        selection: new vscode.Range(start, start),
        preserveFocus: !takeFocus,
      });
    } finally {
      this.isRevealing = false;
    }
  }

  /** An editor with no column is one side of a diff, such as the panel's own preview. */
  private follow(editor: vscode.TextEditor | undefined): void {
    if (!editor?.viewColumn || editor !== vscode.window.activeTextEditor || !this.isAnalysed(editor)) return;
    this.column = editor.viewColumn;
    const hasMoved = editor.document !== this.document || !editor.selection.active.isEqual(this.cursor);
    if (this.pinned || this.isRevealing || !hasMoved) return;
    this.aimAtCursor(editor);
    this.changed();
  }

  private watch(editor: vscode.TextEditor): void {
    this.document = editor.document;
    this.cursor = editor.selection.active;
    this.column = editor.viewColumn ?? this.column;
  }

  private isAnalysed({ document }: vscode.TextEditor): boolean {
    return this.services.pathOf(document) !== undefined;
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (document !== this.document || typeof this.aim === "string") return;
    this.aim = moveAnchor(this.aim, editsOf(contentChanges));
  }

  private closed(document: vscode.TextDocument): void {
    if (document !== this.document) return;
    this.document = undefined;
    this.pinned = false;
    this.follow(vscode.window.activeTextEditor);
    this.changed();
  }
}
