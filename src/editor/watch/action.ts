import * as vscode from "vscode";
import { isWatchable } from "../../data/watch";
import { COMMANDS } from "../names";
import type { Services } from "../services";
import { isFinding, onHeader, targetsOf } from "../targets";

const { QuickFix, RefactorRewrite } = vscode.CodeActionKind;

/** Puts Watch It Run in the light bulb of any loop's header, and of a chain. */
export class WatchAction implements vscode.CodeActionProvider {
  static readonly metadata = { providedCodeActionKinds: [QuickFix, RefactorRewrite] };

  constructor(private readonly services: Services) {}

  provideCodeActions(
    document: vscode.TextDocument,
    range: vscode.Range,
    { only }: vscode.CodeActionContext,
  ): vscode.CodeAction[] {
    const analysis = this.services.lastAnalysis(document);
    if (analysis?.version !== document.version) return [];
    const [target] = onHeader(targetsOf(analysis.report).filter(isWatchable), document, range);
    if (!target) return [];
    // It stands beside the finding's other actions, and a sound loop has nothing to fix.
    const isReported = isFinding(target) && !target.onRequest && !only?.intersects(RefactorRewrite);
    const action = new vscode.CodeAction("Watch it run", isReported ? QuickFix : RefactorRewrite);
    const place = [document.uri.toString(), target.start];
    action.command = { title: action.title, command: COMMANDS.watchItRun, arguments: place };
    return [action];
  }
}
