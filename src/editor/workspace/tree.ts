import * as vscode from "vscode";
import { counted } from "../../data/prose";
import { COMMANDS, SECTION } from "../names";
import type { Problem, Problems } from "../problems";
import type { Scan } from "./scan";
import { groupItem, groupProblems, inFileOrder, problemItem, type Group, type Grouping } from "./tree-nodes";

export const VIEW = "noRawLoops.findings";
const REDRAW_MS = 300;
/** Groups start open only while the whole list is short. */
const EXPANDED_LIMIT = 50;

interface Options {
  readonly grouping: Grouping;
  readonly hints: boolean;
}

/** The findings of the open files and of the last scan, by file or by algorithm. */
export class FindingsTree implements vscode.TreeDataProvider<Group | Problem>, vscode.Disposable {
  private readonly emitter = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.emitter.event;
  private readonly view = vscode.window.createTreeView(VIEW, {
    treeDataProvider: this,
    showCollapseAll: true,
  });
  private readonly registrations: vscode.Disposable;
  private options: Options;
  private shown: Problem[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly problems: Problems,
    private readonly scan: Scan,
    private readonly memory: vscode.Memento,
  ) {
    this.options = memory.get<Options>(VIEW, { grouping: "file", hints: false });
    const option = (command: string, change: Partial<Options>): vscode.Disposable =>
      vscode.commands.registerCommand(command, () => this.setOptions(change));
    this.registrations = vscode.Disposable.from(
      this.view,
      this.emitter,
      problems.onDidChange(() => this.redrawSoon()),
      scan.onDidChangeState(() => this.redraw()),
      option(COMMANDS.groupByFile, { grouping: "file" }),
      option(COMMANDS.groupByAlgorithm, { grouping: "algorithm" }),
      option(COMMANDS.showHints, { hints: true }),
      option(COMMANDS.hideHints, { hints: false }),
    );
    this.redraw();
  }

  getChildren(parent?: Group | Problem): (Group | Problem)[] {
    if (!parent) return groupProblems(this.shown, this.options.grouping);
    return "problems" in parent ? inFileOrder(parent.problems) : [];
  }

  getTreeItem(node: Group | Problem): vscode.TreeItem {
    const { grouping } = this.options;
    const isShort = this.shown.length <= EXPANDED_LIMIT;
    return "problems" in node ? groupItem(node, grouping, isShort) : problemItem(node, grouping);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.registrations.dispose();
  }

  private setOptions(change: Partial<Options>): void {
    this.options = { ...this.options, ...change };
    void this.memory.update(VIEW, this.options);
    this.redraw();
  }

  /** At a steady pace rather than after a pause, so that the list grows during a scan. */
  private redrawSoon(): void {
    this.timer ??= setTimeout(() => this.redraw(), REDRAW_MS);
  }

  private redraw(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const all = this.problems.all();
    this.shown = this.options.hints ? all : all.filter((problem) => problem.severity !== "hint");
    this.view.message = this.summarise(all.length - this.shown.length);
    const context = { ...this.options, scanned: this.scan.state !== undefined };
    for (const [name, value] of Object.entries(context)) {
      void vscode.commands.executeCommand("setContext", `${SECTION}.${name}`, value);
    }
    this.emitter.fire();
  }

  /** With no message and no rows, VS Code shows the view's invitation to scan. */
  private summarise(hiddenHints: number): string | undefined {
    const { state } = this.scan;
    if (!state && this.shown.length === 0) return undefined;
    const where = state ? `the ${counted(state.visited, "file")} scanned` : "open files";
    const hidden = hiddenHints > 0 ? `; ${counted(hiddenHints, "hint")} hidden` : "";
    const cancelled = state?.cancelled ? " The scan was cancelled." : "";
    return `${counted(this.shown.length, "finding")} in ${where}${hidden}.${cancelled}`;
  }
}
