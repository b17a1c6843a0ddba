import * as vscode from "vscode";
import type { FindingKey } from "../../data/engine-api";
import type { Finding } from "../../data/finding";
import { abridge } from "../../data/prose";
import { nameOf, pathOf, rangeOf } from "../documents";
import { TEXT_CHANGED } from "../edits/apply";
import type { Previews } from "../edits/preview";
import { clauses, inform, plain, warn, warnWithOutput, whileBusy } from "../messages";
import type { Analysis, Services } from "../services";
import { isFinding, keyOf, nearest, targetsOf, type Target } from "../targets";
import type { Family } from "./families";
import { pickChoice } from "./pick-choice";

/** Leads from a cursor or an offer, through the list of choices, to an edit. */
export class Refactorer {
  constructor(
    private readonly services: Services,
    private readonly previews: Previews,
  ) {}

  async atCursor(editor: vscode.TextEditor, family?: Family): Promise<void> {
    const { document } = editor;
    const analysis = await analyseForUser(this.services, document);
    if (!analysis) return;
    const targets = targetsOf(analysis.report).filter(({ rule }) => family?.kinds.includes(rule) ?? true);
    for (const group of nearest(targets, document, editor.selection)) {
      const findings = await this.examine(document, group);
      if (findings.length > 0) return this.choose(document, analysis.version, findings);
    }
    const elsewhere = targets.filter(isFinding).filter((finding) => finding.choices.length > 0);
    if (elsewhere.length === 0)
      return inform(`There is no ${family?.subject ?? "code to rewrite"} at the cursor.`);
    const finding = await pickFinding(editor, elsewhere);
    if (finding) await this.choose(document, analysis.version, [finding]);
  }

  /** The user has named the rewrite already, so a single safe choice needs no second question. */
  async takeOffer(document: vscode.TextDocument, version: number, key: FindingKey): Promise<void> {
    const finding = await whileBusy("examining", this.services.engine.examine(pathOf(document.uri), key));
    if (document.version !== version) return warn(TEXT_CHANGED);
    if (!finding) return inform("This rewrite does not fit the code here.");
    const [choice, ...others] = finding.choices;
    if (choice?.safety !== "safe" || others.length > 0) return this.choose(document, version, [finding]);
    await this.services.apply({ document, version, key: keyOf(finding), choiceId: choice.id });
  }

  private async examine(document: vscode.TextDocument, targets: readonly Target[]): Promise<Finding[]> {
    const examined = targets.map((target) =>
      isFinding(target) ? target : this.services.engine.examine(pathOf(document.uri), keyOf(target)),
    );
    const findings = await whileBusy("examining", Promise.all(examined));
    return findings.filter((finding) => finding !== undefined);
  }

  private async choose(
    document: vscode.TextDocument,
    version: number,
    findings: readonly Finding[],
  ): Promise<void> {
    if (document.version !== version) return warn(TEXT_CHANGED);
    if (findings.every((finding) => finding.choices.length === 0)) return inform(whyNot(findings));
    const picked = await pickChoice(this.previews, document, findings);
    if (!picked) return;
    await this.services.apply({ document, version, key: keyOf(picked.finding), choiceId: picked.choice.id });
  }
}

/** The document's analysis; where there is none, the user is told why. */
export async function analyseForUser(
  services: Services,
  document: vscode.TextDocument,
): Promise<Analysis | undefined> {
  const name = nameOf(document.uri);
  const analysis = await whileBusy("analysing", services.currentAnalysis(document));
  if (!analysis) return void warnWithOutput(`${name} could not be analysed.`);
  const { skipped } = analysis.report;
  return skipped ? void warn(`Skipped ${name}: ${skipped.reason}`) : analysis;
}

function whyNot(findings: readonly Finding[]): string {
  const reasons = new Set(findings.flatMap((finding) => finding.refusals.map(({ reason }) => reason)));
  return reasons.size > 0
    ? `This cannot be rewritten: ${clauses([...reasons])}.`
    : "No rewrite fits this code.";
}

async function pickFinding(
  editor: vscode.TextEditor,
  findings: readonly Finding[],
): Promise<Finding | undefined> {
  const items = findings.map((finding) => {
    const range = rangeOf(editor.document, finding);
    const detail = plain(abridge(editor.document.getText(range)));
    return {
      label: plain(finding.message),
      description: `line ${range.start.line + 1}`,
      detail,
      finding,
      range,
    };
  });
  const item = await vscode.window.showQuickPick(items, {
    placeHolder: "Nothing to rewrite at the cursor; elsewhere in this file:",
    matchOnDetail: true,
  });
  if (item) editor.selection = new vscode.Selection(item.range.start, item.range.start);
  return item?.finding;
}
