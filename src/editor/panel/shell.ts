import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

/** In the order of the cascade. */
const STYLE_SHEETS = ["controls", "panel", "choices", "table", "pictures", "watch"];

/** Gives the webview its page. It holds nothing of the user's: all that arrives as data, by message. */
export function loadPage(webview: vscode.Webview, extension: vscode.Uri): void {
  const inExtension = (path: string) => vscode.Uri.joinPath(extension, path);
  const address = (path: string) => webview.asWebviewUri(inExtension(path)).toString();
  const nonce = randomUUID();
  const policy = [
    "default-src 'none'",
    `style-src ${webview.cspSource}`,
    `script-src 'nonce-${nonce}'`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const links = STYLE_SHEETS.map((name) => `<link rel="stylesheet" href="${address(`media/${name}.css`)}">`);
  webview.options = {
    enableScripts: true,
    enableForms: false,
    localResourceRoots: ["dist", "media"].map(inExtension),
  };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Compare Choices</title>
    ${links.join("\n    ")}
  </head>
  <body>
    <script nonce="${nonce}" src="${address("dist/webview.js")}"></script>
  </body>
</html>`;
}
