import * as vscode from "vscode";
import type { Finding } from "../data/finding";
import type { Severity } from "../data/rules";
import { rangeOf, type Positions } from "./documents";
import { SOURCE } from "./names";

const SEVERITIES: Record<Severity, vscode.DiagnosticSeverity> = {
  hint: vscode.DiagnosticSeverity.Hint,
  information: vscode.DiagnosticSeverity.Information,
  warning: vscode.DiagnosticSeverity.Warning,
  error: vscode.DiagnosticSeverity.Error,
};

/** A reported finding without its edits, so that a whole workspace's worth stays small. */
export interface Problem extends Pick<Finding, "rule" | "severity" | "message" | "algorithm"> {
  readonly uri: vscode.Uri;
  readonly range: vscode.Range;
}

export function diagnosticOf(
  finding: Pick<Problem, "rule" | "severity" | "message">,
  range: vscode.Range,
): vscode.Diagnostic {
  const diagnostic = new vscode.Diagnostic(range, finding.message, SEVERITIES[finding.severity]);
  return Object.assign(diagnostic, { source: SOURCE, code: finding.rule });
}

/** What is reported for each file, open or scanned: the one source of the Problems panel and the tree. */
export class Problems implements vscode.Disposable {
  private readonly byFile = new Map<string, readonly Problem[]>();
  private readonly diagnostics = vscode.languages.createDiagnosticCollection(SOURCE);
  private readonly emitter = new vscode.EventEmitter<void>();
  readonly onDidChange = this.emitter.event;

  all(): Problem[] {
    return [...this.byFile.values()].flat();
  }

  set(uri: vscode.Uri, findings: readonly Finding[], positions: Positions): void {
    const problems = problemsOf(uri, findings, positions);
    if (problems.length === 0) return this.delete(uri);
    this.byFile.set(uri.toString(), problems);
    this.diagnostics.set(
      uri,
      problems.map((problem) => diagnosticOf(problem, problem.range)),
    );
    this.emitter.fire();
  }

  delete(uri: vscode.Uri): void {
    if (!this.byFile.delete(uri.toString())) return;
    this.diagnostics.delete(uri);
    this.emitter.fire();
  }

  dispose(): void {
    this.diagnostics.dispose();
    this.emitter.dispose();
  }
}

function problemsOf(uri: vscode.Uri, findings: readonly Finding[], positions: Positions): Problem[] {
  return findings
    .filter((finding) => !finding.onRequest)
    .toSorted((a, b) => a.start - b.start)
    .map((finding) => problemOf(uri, finding, positions));
}

function problemOf(uri: vscode.Uri, finding: Finding, positions: Positions): Problem {
  const { rule, severity, message, algorithm } = finding;
  return { uri, range: rangeOf(positions, finding), rule, severity, message, algorithm };
}
