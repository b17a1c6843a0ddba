import * as vscode from "vscode";
import type { Criterion } from "../../data/explanation";
import type { Notice } from "../../data/panel-messages";
import type { Services } from "../services";
import { decisionRecord } from "./record";
import type { Shown } from "./views";

export interface Outcome {
  readonly notice?: Notice;
  /** Of a choice that was applied. Its finding is gone by then, so the record is written beforehand. */
  readonly record?: string;
}

export const OUT_OF_DATE: Outcome = {
  notice: { tone: "declined", text: "The code has changed since this was shown, so nothing was done." },
};

export const COPIED: Notice = { tone: "done", text: "The decision record is on the clipboard." };

/** Acts on a choice that the page has named. The edit itself is worked out anew from the present text. */
export async function decide(
  action: "preview" | "apply" | "copy",
  choiceId: string,
  { view, source }: Shown,
  marked: readonly Criterion[],
  services: Services,
): Promise<Outcome> {
  if (view.kind !== "comparison" || !source?.finding) return OUT_OF_DATE;
  const { document, version, finding } = source;
  const column = view.comparison.columns.find(({ id }) => id === choiceId);
  if (!column || document.isClosed || document.version !== version) return OUT_OF_DATE;

  const choice = { document, version, key: { rule: finding.rule, start: finding.start }, choiceId };
  if (action === "preview") {
    await services.preview(choice);
    return {};
  }
  const record = decisionRecord(view.comparison, column, marked);
  if (action === "copy") {
    await vscode.env.clipboard.writeText(record);
    return { notice: COPIED };
  }
  const isApplied = await services.apply(choice);
  return isApplied
    ? { notice: { tone: "done", text: `Applied: ${column.title}`, hasRecord: true }, record }
    : {};
}
