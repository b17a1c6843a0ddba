import * as vscode from "vscode";
import type { Span } from "../../data/finding";

/** Marks a step's lines in the editor, and the step's own code within them. */
export class Highlighter implements vscode.Disposable {
  private readonly lines = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("editor.rangeHighlightBackground"),
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.rangeHighlightForeground"),
    overviewRulerLane: vscode.OverviewRulerLane.Full,
  });
  private readonly code = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.wordHighlightStrongBackground"),
    outline: "1px solid",
    outlineColor: new vscode.ThemeColor("focusBorder"),
  });

  show(document: vscode.TextDocument, { start, end }: Span): void {
    const range = new vscode.Range(document.positionAt(start), document.positionAt(end));
    for (const editor of vscode.window.visibleTextEditors) {
      this.decorate(editor, editor.document === document ? [range] : []);
    }
  }

  clear(): void {
    for (const editor of vscode.window.visibleTextEditors) this.decorate(editor, []);
  }

  dispose(): void {
    this.lines.dispose();
    this.code.dispose();
  }

  private decorate(editor: vscode.TextEditor, ranges: readonly vscode.Range[]): void {
    editor.setDecorations(this.lines, ranges);
    editor.setDecorations(this.code, ranges);
  }
}
