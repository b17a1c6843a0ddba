import path from "node:path";
import * as vscode from "vscode";
import type { Severity } from "../../data/rules";
import { nameOf } from "../documents";
import type { Problem } from "../problems";

export type Grouping = "file" | "algorithm";

export interface Group {
  readonly name: string;
  readonly problems: Problem[];
}

const ICONS: Record<Severity, vscode.ThemeIcon> = {
  hint: new vscode.ThemeIcon("lightbulb"),
  information: new vscode.ThemeIcon("info", new vscode.ThemeColor("problemsInfoIcon.foreground")),
  warning: new vscode.ThemeIcon("warning", new vscode.ThemeColor("problemsWarningIcon.foreground")),
  error: new vscode.ThemeIcon("error", new vscode.ThemeColor("problemsErrorIcon.foreground")),
};

const compareNames = new Intl.Collator(undefined, { numeric: true }).compare;

/** Files by name; algorithms with the commonest first. */
export function groupProblems(problems: readonly Problem[], grouping: Grouping): Group[] {
  const groups = new Map<string, Group>();
  for (const problem of problems) {
    const name = grouping === "file" ? problem.uri.toString() : (problem.algorithm ?? problem.rule);
    const group = groups.get(name) ?? { name, problems: [] };
    group.problems.push(problem);
    groups.set(name, group);
  }
  const weight = (group: Group): number => (grouping === "file" ? 0 : group.problems.length);
  return [...groups.values()].sort((a, b) => weight(b) - weight(a) || compareNames(a.name, b.name));
}

export function inFileOrder(problems: readonly Problem[]): Problem[] {
  return problems.toSorted((a, b) => compareNames(a.uri.path, b.uri.path));
}

export function groupItem({ name, problems }: Group, grouping: Grouping, expanded: boolean): vscode.TreeItem {
  const { Expanded, Collapsed } = vscode.TreeItemCollapsibleState;
  const shared = { id: `${grouping} ${name}`, collapsibleState: expanded ? Expanded : Collapsed };
  const count = String(problems.length);
  const uri = problems[0]?.uri;
  if (grouping === "algorithm" || !uri) {
    return { ...shared, label: name, description: count, iconPath: new vscode.ThemeIcon("symbol-method") };
  }
  const folder = path.posix.dirname(vscode.workspace.asRelativePath(uri));
  const description = folder === "." ? count : `${count} · ${folder}`;
  return { ...shared, label: nameOf(uri), description, resourceUri: uri, iconPath: vscode.ThemeIcon.File };
}

export function problemItem(problem: Problem, grouping: Grouping): vscode.TreeItem {
  const { uri, range, rule, message, severity, algorithm } = problem;
  const line = range.start.line + 1;
  const selection = new vscode.Range(range.start, range.start);
  return {
    label: grouping === "file" ? (algorithm ?? message) : `${nameOf(uri)}:${line}`,
    description:
      grouping === "file" ? `line ${line}` : path.posix.dirname(vscode.workspace.asRelativePath(uri)),
    tooltip: `${message} (${rule})`,
    iconPath: ICONS[severity],
    command: { title: "Open", command: "vscode.open", arguments: [uri, { selection }] },
  };
}
