import path from "node:path";
import * as vscode from "vscode";
import type { Language } from "../data/engine-api";
import type { Span } from "../data/finding";

const LANGUAGES = new Map<string, Language>([
  ["typescript", "ts"],
  ["typescriptreact", "tsx"],
  ["javascript", "js"],
  ["javascriptreact", "jsx"],
  ["vue", "vue"],
  ["svelte", "svelte"],
]);
const SCHEMES = ["file", "untitled"];
/** Known by name too, since users without Vue or Svelte support often map these files to HTML. */
const COMPONENTS: readonly Language[] = ["vue", "svelte"];

export const SELECTOR: vscode.DocumentSelector = [
  ...[...LANGUAGES.keys()].flatMap((language) => SCHEMES.map((scheme) => ({ language, scheme }))),
  ...COMPONENTS.map((extension) => ({ scheme: "file", pattern: `**/*.${extension}` })),
];

export function languageOf({ uri, languageId }: vscode.TextDocument): Language | undefined {
  if (!SCHEMES.includes(uri.scheme)) return undefined;
  const extension = path.extname(uri.path);
  return COMPONENTS.find((language) => extension === `.${language}`) ?? LANGUAGES.get(languageId);
}

export function isAnalysed(document: vscode.TextDocument): boolean {
  return languageOf(document) !== undefined;
}

/** The engine's name for a document. */
export function pathOf(uri: vscode.Uri): string {
  return uri.scheme === "file" ? uri.fsPath : uri.toString();
}

export function uriOf(enginePath: string): vscode.Uri {
  return enginePath.startsWith("untitled:") ? vscode.Uri.parse(enginePath) : vscode.Uri.file(enginePath);
}

export function nameOf(uri: vscode.Uri): string {
  return path.posix.basename(uri.path);
}

export function isSameUri(a: vscode.Uri, b: vscode.Uri): boolean {
  return a.toString() === b.toString();
}

export function findOpenDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => isSameUri(document.uri, uri));
}

/** The editor that the user sees the document in, opened if there is none. */
export function reveal(document: vscode.TextDocument): Thenable<vscode.TextEditor> {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const viewColumn = editors.find((editor) => editor?.document === document)?.viewColumn;
  return vscode.window.showTextDocument(document, { viewColumn });
}

export type Positions = Pick<vscode.TextDocument, "positionAt">;

export function rangeOf(positions: Positions, { start, end }: Span): vscode.Range {
  return new vscode.Range(positions.positionAt(start), positions.positionAt(end));
}

/** Positions in a text that is not open, with lines counted as VS Code counts them. */
export function positionsIn(text: string): Positions {
  const lineStarts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  return {
    positionAt(offset) {
      let [low, high] = [0, lineStarts.length - 1];
      while (low < high) {
        const middle = Math.ceil((low + high) / 2);
        if ((lineStarts[middle] ?? 0) <= offset) low = middle;
        else high = middle - 1;
      }
      return new vscode.Position(low, offset - (lineStarts[low] ?? 0));
    },
  };
}
