import * as vscode from "vscode";
import type { FileReport } from "../data/engine-api";
import { counted } from "../data/prose";
import type { EngineStatus } from "../engine/client";
import { SELECTOR } from "./documents";
import { plain } from "./messages";
import { COMMANDS, PRODUCT, SOURCE } from "./names";

const { Information, Warning, Error: Failure } = vscode.LanguageStatusSeverity;

/** The output channel. What stands in the way of a file's analysis is written once, not on each keystroke. */
export class Output implements vscode.Disposable {
  private readonly channel = vscode.window.createOutputChannel(PRODUCT, { log: true });
  private readonly written = new Set<string>();

  log(message: string): void {
    this.channel.info(message);
  }

  logTroubles(report: FileReport): void {
    for (const trouble of troublesOf(report).filter((line) => !this.written.has(line))) {
      this.written.add(trouble);
      this.channel.warn(trouble);
    }
  }

  show(): void {
    this.channel.show(true);
  }

  dispose(): void {
    this.channel.dispose();
  }
}

export function troublesOf({ path, skipped, problems }: FileReport): string[] {
  return [...(skipped && !skipped.quiet ? [`Skipped ${path}: ${skipped.reason}`] : []), ...problems];
}

interface Summary {
  readonly severity: vscode.LanguageStatusSeverity;
  readonly detail: string;
}

/** The language status item: how the engine is, and what became of the active file. */
export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.languages.createLanguageStatusItem(SOURCE, SELECTOR);
  private engine: Summary | undefined;
  private file: Summary | undefined;

  constructor() {
    this.item.name = PRODUCT;
    this.item.text = PRODUCT;
    this.item.command = { title: "Show Output", command: COMMANDS.showOutput };
  }

  showEngine({ state, cause = "" }: EngineStatus): void {
    if (state !== "restarting" && !this.engine) return;
    this.engine = state === "restarting" ? { severity: Failure, detail: `Restarting. ${cause}` } : undefined;
    this.update();
  }

  /** With neither a report nor a fault, the file's first analysis is under way. */
  showFile(report: FileReport | undefined, fault: string | undefined): void {
    this.file = fault ? { severity: Failure, detail: fault } : report && summariseReport(report);
    this.update();
  }

  dispose(): void {
    this.item.dispose();
  }

  private update(): void {
    const summary = this.engine ?? this.file;
    this.item.busy = !summary;
    this.item.severity = summary?.severity ?? Information;
    this.item.detail = plain(summary?.detail ?? "Analysing…");
  }
}

function summariseReport({ skipped, problems: [problem], findings }: FileReport): Summary {
  if (skipped)
    return { severity: skipped.quiet ? Information : Warning, detail: `Skipped: ${skipped.reason}` };
  if (problem) return { severity: Warning, detail: problem };
  const reported = findings.filter((finding) => !finding.onRequest);
  return { severity: Information, detail: counted(reported.length, "finding") };
}
