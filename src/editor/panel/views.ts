import * as vscode from "vscode";
import type { FileReport } from "../../data/engine-api";
import type { Finding } from "../../data/finding";
import type { ListedFinding, View } from "../../data/panel-messages";
import { abridge } from "../../data/prose";
import type { Services } from "../services";
import type { Anchor } from "./anchor";
import { compare, type ShownFile } from "./comparison";
import type { Subject } from "./subject";

/** A view, with the text and the findings that its offsets and indexes refer to. */
export interface Shown {
  readonly view: View;
  readonly source?: {
    readonly document: vscode.TextDocument;
    readonly version: number;
    readonly report: FileReport;
    /** What the view was worked out from, so that a cursor move within a finding costs nothing. */
    readonly asked: string;
    readonly finding?: Anchor;
  };
}

export const emptyView = (text: string): Shown => ({ view: { kind: "empty", text } });

/** Nothing, if the document changed meanwhile: its next analysis asks again. */
export async function viewOf(subject: Subject, services: Services, last: Shown): Promise<Shown | undefined> {
  const { document } = subject;
  const path = document && services.pathOf(document);
  if (!document || path === undefined) {
    return emptyView("Open a JavaScript or TypeScript file to see its loops and the ways to write them.");
  }
  const { version } = document;
  const analysis = await services.currentAnalysis(document);
  if (document.version !== version) return undefined;
  if (!analysis)
    return emptyView("This file could not be analysed. The No Raw Loops output channel says why.");
  const { report } = analysis;
  if (report.skipped) return emptyView(`This file is not analysed. ${report.skipped.reason}`);

  const candidates = subject.candidates(document, report);
  const asked = JSON.stringify(candidates.map(({ rule, start }) => [rule, start]));
  if (last.source?.report === report && last.source.version === version && last.source.asked === asked)
    return last;
  const file = shownFile(document, path);
  const source = { document, version, report, asked };
  for (const candidate of candidates) {
    const explained = await services.engine.explain(path, { rule: candidate.rule, start: candidate.start });
    if (document.version !== version) return undefined;
    if (!explained) continue;
    const { rule, start, end } = explained.finding;
    const comparison = compare(file, explained.finding, explained.explanation);
    return { view: { kind: "comparison", comparison }, source: { ...source, finding: { rule, start, end } } };
  }
  const findings = report.findings.map((finding) => listed(finding, file.text));
  return { view: { kind: "list", file: file.nameOf(path), findings }, source };
}

function shownFile(document: vscode.TextDocument, path: string): ShownFile {
  return {
    path,
    text: document.getText(),
    language: document.languageId.startsWith("javascript") ? "js" : "ts",
    nameOf: (named) => vscode.workspace.asRelativePath(named === path ? document.uri : named),
  };
}

function listed(
  { rule, severity, onRequest, message, line, start, end }: Finding,
  text: string,
): ListedFinding {
  return { rule, severity, onRequest, message, line, header: abridge(text.slice(start, end), 100) };
}
