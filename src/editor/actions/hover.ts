import * as vscode from "vscode";
import type { Finding } from "../../data/finding";
import { fenceFor } from "../../data/prose";
import type { Analyses } from "../analyses";
import { rangeOf } from "../documents";
import { COMMANDS } from "../names";
import { keyOf } from "../targets";
import { rewrittenCode } from "./rewritten-code";

/** A longer rewrite would push the link out of the hover. */
const LINE_LIMIT = 6;

/** Adds to a diagnostic's hover what the code could be, and a link to the panel. */
export class Hovers implements vscode.HoverProvider {
  constructor(private readonly analyses: Analyses) {}

  provideHover(document: vscode.TextDocument, position: vscode.Position): vscode.Hover | undefined {
    const offset = document.offsetAt(position);
    const finding = this.analyses
      .fresh(document)
      ?.report.findings.find(({ onRequest, start, end }) => !onRequest && start <= offset && offset <= end);
    if (!finding) return undefined;
    const contents = [...suggestion(document, finding), compareLink(document, finding)];
    return new vscode.Hover(contents, rangeOf(document, finding));
  }
}

function suggestion(document: vscode.TextDocument, finding: Finding): vscode.MarkdownString[] {
  const [choice] = finding.choices;
  if (choice?.safety !== "safe") return [];
  const code = rewrittenCode(document.getText(), finding, choice).join("\n");
  if (code.split("\n").length > LINE_LIMIT) return [];
  const fence = fenceFor(code, 3);
  const language = document.languageId.endsWith("react") ? "tsx" : "ts";
  return [new vscode.MarkdownString(`${fence}${language}\n${code}\n${fence}`)];
}

/** The only trusted part of the hover, and none of the user's text is shown in it. */
function compareLink(document: vscode.TextDocument, finding: Finding): vscode.MarkdownString {
  // VS Code decodes a command's arguments twice, and a parenthesis would end the link.
  const json = JSON.stringify([document.uri.toString(), keyOf(finding)]).replace(
    /[%()]/g,
    (character) => `\\u00${character.charCodeAt(0).toString(16)}`,
  );
  const link = new vscode.MarkdownString(
    `[Compare Choices](command:${COMMANDS.compareChoices}?${encodeURIComponent(json)} "Weigh every way to write this")`,
  );
  link.isTrusted = { enabledCommands: [COMMANDS.compareChoices] };
  return link;
}
