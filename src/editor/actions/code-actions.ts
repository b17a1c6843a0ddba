import { setTimeout as delay } from "node:timers/promises";
import * as vscode from "vscode";
import type { IgnoreScope, Offer } from "../../data/engine-api";
import type { Choice, Finding, Refusal } from "../../data/finding";
import { abridge } from "../../data/prose";
import type { Analyses } from "../analyses";
import { rangeOf } from "../documents";
import { clauses, plain } from "../messages";
import { COMMANDS, INTERNAL_COMMANDS } from "../names";
import { diagnosticOf } from "../problems";
import type { Analysis } from "../services";
import { isFinding, keyOf, onHeader, targetsOf, type Target } from "../targets";

const { QuickFix, RefactorRewrite, Source, SourceFixAll } = vscode.CodeActionKind;
const FIX_ALL = SourceFixAll.append("noRawLoops");
/** The menu waits for every extension, so a project that is still loading must not hold it for long. */
const MENU_PATIENCE_MS = 3000;
const REMARK_LIMIT = 80;

/**
 * Actions carry a command and never an edit. VS Code applies an action's edit to whatever the text
 * has become, while the command can check the version and have the result type-checked first.
 */
export class CodeActions implements vscode.CodeActionProvider {
  static readonly metadata = { providedCodeActionKinds: [QuickFix, RefactorRewrite, FIX_ALL] };

  constructor(private readonly analyses: Analyses) {}

  async provideCodeActions(
    document: vscode.TextDocument,
    range: vscode.Range,
    { only, triggerKind }: vscode.CodeActionContext,
  ): Promise<vscode.CodeAction[]> {
    if (only?.intersects(FIX_ALL))
      return isFixAllMeant(document, only, triggerKind) ? [fixAllAction(document)] : [];
    if (only && !only.intersects(QuickFix) && !only.intersects(RefactorRewrite)) return [];
    const analysis = this.analyses.fresh(document) ?? (await this.awaitAnalysis(document, triggerKind));
    if (!analysis) return [];
    const menu = new Menu(document, analysis.version, only?.intersects(RefactorRewrite) ?? false);
    return menu.actionsFor(onHeader(targetsOf(analysis.report), document, range));
  }

  /** A cursor move never starts an analysis; new diagnostics make VS Code ask again. */
  private async awaitAnalysis(
    document: vscode.TextDocument,
    trigger: vscode.CodeActionTriggerKind,
  ): Promise<Analysis | undefined> {
    if (trigger !== vscode.CodeActionTriggerKind.Invoke) return undefined;
    return Promise.race([
      this.analyses.current(document),
      delay(MENU_PATIENCE_MS, undefined, { ref: false }),
    ]);
  }
}

class Menu {
  constructor(
    private readonly document: vscode.TextDocument,
    private readonly version: number,
    private readonly refactoringsOnly: boolean,
  ) {}

  actionsFor(targets: readonly Target[]): vscode.CodeAction[] {
    const findings = targets.filter(isFinding);
    const reported = findings.filter((finding) => this.kindFor(finding) === QuickFix);
    const [compared] = [...reported, ...findings];
    return [
      ...targets.flatMap((target) => (isFinding(target) ? this.rewrites(target) : this.offer(target))),
      ...(compared ? [this.compare(compared)] : []),
      ...reported.flatMap((finding) => [this.ignore(finding, "finding"), this.ignore(finding, "file")]),
    ];
  }

  /** A rewrite is a quick fix or a refactoring by what was asked for, so that no menu lists it twice. */
  private kindFor(finding: Finding): vscode.CodeActionKind {
    return finding.onRequest || this.refactoringsOnly ? RefactorRewrite : QuickFix;
  }

  private rewrites(finding: Finding): vscode.CodeAction[] {
    return [
      ...finding.choices.map((choice) => this.choice(finding, choice)),
      ...finding.refusals.map(refused),
    ];
  }

  private choice(finding: Finding, choice: Choice): vscode.CodeAction {
    const caveat = choice.safety === "review" ? ` (review: ${remark(choice.caveats)})` : "";
    const args = [this.version, keyOf(finding), choice.id];
    const action = this.action(finding, choice.title + caveat, INTERNAL_COMMANDS.apply, args);
    action.isPreferred = !finding.onRequest && choice === finding.choices[0] && choice.safety === "safe";
    return action;
  }

  private offer(offer: Offer): vscode.CodeAction {
    const args = [this.document.uri.toString(), this.version, keyOf(offer)];
    return commandAction(`${offer.title}…`, RefactorRewrite, INTERNAL_COMMANDS.examine, args);
  }

  private compare(finding: Finding): vscode.CodeAction {
    const title = finding.choices.length > 0 ? "Compare choices…" : "Show why this is not rewritten…";
    return this.action(finding, title, COMMANDS.compareChoices, [keyOf(finding)]);
  }

  private ignore(finding: Finding, scope: IgnoreScope): vscode.CodeAction {
    const args = [this.version, keyOf(finding), scope];
    const title = `Ignore ${finding.rule} ${scope === "file" ? "in this file" : "here"}`;
    return this.action(finding, title, INTERNAL_COMMANDS.ignore, args);
  }

  private action(finding: Finding, title: string, command: string, args: unknown[]): vscode.CodeAction {
    const kind = this.kindFor(finding);
    const action = commandAction(title, kind, command, [this.document.uri.toString(), ...args]);
    if (kind === QuickFix) action.diagnostics = [diagnosticOf(finding, rangeOf(this.document, finding))];
    return action;
  }
}

/** The reason is in the title too, since the menu shows it only under the mouse. */
function refused({ title, reason }: Refusal): vscode.CodeAction {
  const action = new vscode.CodeAction(plain(`${title} (${remark([reason])})`), RefactorRewrite);
  action.disabled = { reason };
  return action;
}

/**
 * People set the general `source.fixAll` for their linter, so it does not count. But where the settings have
 * both it and ours, VS Code asks only for the general one.
 */
function isFixAllMeant(
  document: vscode.TextDocument,
  only: vscode.CodeActionKind,
  trigger: vscode.CodeActionTriggerKind,
): boolean {
  const isSourceMenu = only.contains(Source) && trigger === vscode.CodeActionTriggerKind.Invoke;
  if (isSourceMenu || FIX_ALL.contains(only)) return true;
  const onSave = vscode.workspace
    .getConfiguration("editor", document)
    .get<object | null>("codeActionsOnSave");
  if (Array.isArray(onSave)) return onSave.includes(FIX_ALL.value);
  return [true, "explicit", "always"].includes(Reflect.get(onSave ?? {}, FIX_ALL.value));
}

function fixAllAction(document: vscode.TextDocument): vscode.CodeAction {
  return commandAction("Fix all raw loops", FIX_ALL, INTERNAL_COMMANDS.fixAllOnSave, [
    document.uri.toString(),
  ]);
}

function commandAction(
  title: string,
  kind: vscode.CodeActionKind,
  command: string,
  args: unknown[],
): vscode.CodeAction {
  const action = new vscode.CodeAction(plain(title), kind);
  action.command = { title, command, arguments: args };
  return action;
}

function remark(texts: readonly string[]): string {
  return abridge(clauses(texts), REMARK_LIMIT);
}
