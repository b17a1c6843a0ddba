import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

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
    <link rel="stylesheet" href="${address("media/panel.css")}">
    <link rel="stylesheet" href="${address("media/pictures.css")}">
  </head>
  <body>
    <script nonce="${nonce}" src="${address("dist/webview.js")}"></script>
  </body>
</html>`;
}
