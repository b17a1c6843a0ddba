import * as vscode from "vscode";
import type { Criterion } from "../../data/explanation";
import type { Notice } from "../../data/panel-messages";
import type { ChoiceRef, Services } from "../services";
import { keyOf } from "../targets";
import { decisionRecord } from "./record";
import type { Shown } from "./views";

const OUT_OF_DATE: Notice = {
  tone: "declined",
  text: "The code has changed since this was shown, so nothing was done.",
};
const COPIED: Notice = { tone: "done", text: "The decision record is on the clipboard." };

/** Acts on the choices that the page names, and keeps what there is to say of the last one. */
export class Decisions {
  notice: Notice | undefined;
  /** An applied choice's finding is gone, so its record is written beforehand. */
  private appliedRecord: string | undefined;
  private isApplying = false;

  constructor(private readonly services: Services) {}

  /** `shown` is missing where the page shows an older view than the latest. */
  async act(
    action: "preview" | "apply" | "copy",
    choiceId: string,
    shown: Shown | undefined,
    marked: readonly Criterion[],
  ): Promise<void> {
    // The second click of a double click.
    if (action === "apply" && this.isApplying) return;
    const comparison = shown?.view.kind === "comparison" ? shown.view.comparison : undefined;
    const column = comparison?.columns.find(({ id }) => id === choiceId);
    if (!comparison || !column || !shown?.source?.finding) return this.say(OUT_OF_DATE);

    const { document, version, finding } = shown.source;
    const choice = { document, version, key: keyOf(finding), choiceId };
    const record = decisionRecord(comparison, column, marked);
    if (action === "copy") return this.copy(record);
    if (action === "apply") return this.apply(choice, column.title, record);
    this.say(undefined);
    await this.services.preview(choice);
  }

  async copyApplied(): Promise<void> {
    if (this.appliedRecord !== undefined) await this.copy(this.appliedRecord);
  }

  /** Once the user turns to another finding, a notice would seem to be about that one. A record stays on offer. */
  movedOn(): void {
    if (this.appliedRecord === undefined) this.say(undefined);
  }

  say(notice: Notice | undefined): void {
    this.notice = notice;
    this.appliedRecord = undefined;
  }

  private async copy(record: string): Promise<void> {
    await vscode.env.clipboard.writeText(record);
    this.say(COPIED);
  }

  private async apply(choice: ChoiceRef, title: string, record: string): Promise<void> {
    this.say(undefined);
    this.isApplying = true;
    try {
      if (!(await this.services.apply(choice))) return;
      this.notice = { tone: "done", text: `Applied: ${title}`, hasRecord: true };
      this.appliedRecord = record;
    } finally {
      this.isApplying = false;
    }
  }
}
