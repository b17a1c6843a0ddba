import * as vscode from "vscode";
import type { Choice, Finding, Refusal } from "../../data/finding";
import { abridge, counted } from "../../data/prose";
import { rangeOf, reveal } from "../documents";
import type { Previews } from "../edits/preview";
import { clauses, plain } from "../messages";
import { inOwnFile } from "../panel/excerpts";
import { rewrittenCode } from "./rewritten-code";

const DETAIL_LIMIT = 200;

export interface Picked {
  readonly finding: Finding;
  readonly choice: Choice;
}

interface Item extends vscode.QuickPickItem {
  readonly option?: Picked;
}

/** Lists the choices and refusals, with a diff of the highlighted choice in the editor behind the list. */
export async function pickChoice(
  previews: Previews,
  document: vscode.TextDocument,
  findings: readonly Finding[],
): Promise<Picked | undefined> {
  const text = document.getText();
  const diff = new LiveDiff(previews, document, text);
  const picker = vscode.window.createQuickPick<Item>();
  picker.title = findings.length === 1 ? plain(findings[0]?.message ?? "") : undefined;
  picker.placeholder = "Choose a rewrite; the editor shows what it changes";
  picker.items = itemsFor(text, findings);
  picker.matchOnDetail = true;
  const picked = await new Promise<Picked | undefined>((resolve) => {
    picker.onDidChangeActive(([item]) => diff.show(item?.option));
    picker.onDidAccept(() => {
      const option = picker.selectedItems[0]?.option;
      if (option) resolve(option);
    });
    picker.onDidHide(() => resolve(undefined));
    picker.show();
  });
  picker.dispose();
  await diff.close();
  if (picked) await reveal(document);
  return picked;
}

function itemsFor(text: string, findings: readonly Finding[]): Item[] {
  const refusals = findings.flatMap((finding) => finding.refusals);
  return [
    ...findings.flatMap((finding) => finding.choices.map((choice) => choiceItem(text, finding, choice))),
    { label: "not possible here", kind: vscode.QuickPickItemKind.Separator },
    ...refusals.map(refusalItem),
  ];
}

function choiceItem(text: string, finding: Finding, choice: Choice): Item {
  const otherFiles = new Set(choice.edits.flatMap((edit) => edit.path ?? [])).size;
  const safety = choice.safety === "safe" ? "safe" : `review: ${clauses(choice.caveats)}`;
  const reach = otherFiles > 0 ? `also edits ${counted(otherFiles, "other file")} · ` : "";
  const code = rewrittenCode(text, finding, choice).join(" … ");
  return {
    label: `$(${choice.safety === "safe" ? "check" : "warning"}) ${plain(choice.title)}`,
    description: plain(reach + safety),
    detail: plain(abridge(code, DETAIL_LIMIT)),
    option: { finding, choice },
  };
}

function refusalItem({ title, reason }: Refusal): Item {
  return { label: `$(circle-slash) ${plain(title)}`, detail: plain(reason) };
}

/** One diff tab at a time. Steps run in order, since the highlight can move faster than a tab opens. */
class LiveDiff {
  private wanted: Picked | undefined;
  private steps = Promise.resolve();
  private closeShown: (() => Promise<void>) | undefined;

  constructor(
    private readonly previews: Previews,
    private readonly document: vscode.TextDocument,
    private readonly before: string,
  ) {}

  show(option: Picked | undefined): void {
    if (option === this.wanted) return;
    this.wanted = option;
    this.steps = this.steps.then(() => (this.wanted === option ? this.replace(option) : undefined));
  }

  close(): Promise<void> {
    this.show(undefined);
    return this.steps;
  }

  private async replace(option: Picked | undefined): Promise<void> {
    const closePrevious = this.closeShown;
    this.closeShown = option && (await this.open(option));
    await closePrevious?.();
  }

  private open({ finding, choice }: Picked): Promise<() => Promise<void>> {
    const { start } = rangeOf(this.document, finding);
    const change = { before: this.before, edits: choice.edits.filter(inOwnFile) };
    const options = { preserveFocus: true, selection: new vscode.Range(start, start) };
    return this.previews.showDiff(this.document, change, choice.title, options);
  }
}
