import * as vscode from "vscode";
import { CodeActions } from "./editor/actions/code-actions";
import { Hovers } from "./editor/actions/hover";
import { Refactorer } from "./editor/actions/refactor";
import { Analyses } from "./editor/analyses";
import { registerCommands } from "./editor/commands";
import { Connection } from "./editor/connection";
import { createServices } from "./editor/create-services";
import { SELECTOR } from "./editor/documents";
import { Previews } from "./editor/edits/preview";
import { COMMANDS } from "./editor/names";
import { registerPanel } from "./editor/panel";
import { Problems } from "./editor/problems";
import { Output, StatusItem } from "./editor/status";
import { keepInSync } from "./editor/sync";
import { Scan } from "./editor/workspace/scan";
import { FindingsTree } from "./editor/workspace/tree";
import { EngineClient } from "./engine/client";

export function activate(context: vscode.ExtensionContext): void {
  const output = new Output();
  const status = new StatusItem();
  const client = new EngineClient({
    workerPath: context.asAbsolutePath("dist/worker.js"),
    onStatus: (engineStatus) => status.showEngine(engineStatus),
    onLog: (message) => output.log(message),
  });
  const connection = new Connection(client);
  const analyses = new Analyses(connection.queries);
  const previews = new Previews();
  const problems = new Problems();
  const services = createServices(connection.queries, analyses, previews, output);
  const scan = new Scan(services, problems, output);

  const showActiveFile = (): void => {
    const document = vscode.window.activeTextEditor?.document;
    if (document) status.showFile(analyses.last(document)?.report, analyses.fault(document));
  };
  const publish = (document: vscode.TextDocument): void => {
    const report = analyses.last(document)?.report;
    problems.set(document.uri, report?.findings ?? [], document);
    if (report) output.logTroubles(report);
    showActiveFile();
  };
  const restart = (): void => {
    client.restart();
    analyses.invalidate(vscode.workspace.textDocuments);
  };
  showActiveFile();

  context.subscriptions.push(
    analyses.onDidAnalyse(publish),
    analyses.onDidAnalyseView(({ document, findings }) => problems.set(document.uri, findings, document)),
    vscode.window.onDidChangeActiveTextEditor(showActiveFile),
    keepInSync(connection, analyses, scan),
    vscode.languages.registerCodeActionsProvider(SELECTOR, new CodeActions(analyses), CodeActions.metadata),
    vscode.languages.registerHoverProvider(SELECTOR, new Hovers(analyses)),
    registerCommands(services, new Refactorer(services, previews), scan),
    vscode.commands.registerCommand(COMMANDS.showOutput, () => output.show()),
    vscode.commands.registerCommand(COMMANDS.restart, restart),
    new FindingsTree(problems, scan, context.workspaceState),
    ...[scan, analyses, client, problems, previews, status, output],
  );
  registerPanel(context, services);
}
