import * as vscode from "vscode";
import type { Span } from "../../data/finding";
import { isSameUri, rangeOf } from "../documents";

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

  show(document: vscode.TextDocument, spans: readonly Span[], bringIntoView = false): void {
    const ranges = spans.map((span) => rangeOf(document, span));
    const [first, last] = [ranges[0], ranges.at(-1)];
    for (const editor of vscode.window.visibleTextEditors) {
      const isShowing = isSameUri(editor.document.uri, document.uri);
      this.decorate(editor, isShowing ? ranges : []);
      if (isShowing && bringIntoView && first && last) editor.revealRange(first.union(last));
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
