import * as vscode from "vscode";
import type { RemoteEngine } from "../data/engine-api";
import { MAX_FILE_CHARACTERS } from "../data/settings";
import { languageOf, pathOf } from "./documents";
import type { EngineQueries } from "./services";
import { readRoots, readSettings } from "./settings";

/** Keeps the engine's picture of the editor true. Text is sent when a query needs it, not on each keystroke. */
export class Connection {
  private readonly sentVersions = new Map<vscode.TextDocument, number>();
  readonly queries: EngineQueries;

  constructor(private readonly engine: RemoteEngine) {
    const afterSync =
      <Args extends unknown[], Result>(query: (...args: Args) => Result) =>
      (...args: Args): Result => {
        this.sendDocuments();
        return query.apply(engine, args);
      };
    this.queries = {
      analyse: afterSync(engine.analyse),
      analyseWithin: afterSync(engine.analyseWithin),
      examine: afterSync(engine.examine),
      explain: afterSync(engine.explain),
      watchPlan: afterSync(engine.watchPlan),
      prepare: afterSync(engine.prepare),
      ignore: afterSync(engine.ignore),
      fixAll: afterSync(engine.fixAll),
      scan: afterSync(engine.scan),
      listFiles: afterSync(engine.listFiles),
    };
    this.sendSettings();
  }

  sendSettings(): void {
    void this.engine.configure(readRoots(), readSettings());
  }

  filesChanged(paths: readonly string[]): void {
    void this.engine.filesChanged(paths);
  }

  close(document: vscode.TextDocument): void {
    if (this.sentVersions.delete(document)) void this.engine.closeDocument(pathOf(document.uri));
  }

  private sendDocuments(): void {
    for (const document of vscode.workspace.textDocuments) {
      const language = languageOf(document);
      if (!language || this.sentVersions.get(document) === document.version) continue;
      this.sentVersions.set(document, document.version);
      const { uri } = document;
      const text = textWithinLimit(document);
      void this.engine.setDocument({ path: pathOf(uri), onDisk: uri.scheme === "file", language, text });
    }
  }
}

/** Copying a huge text would stall the extension host; the engine needs only enough to turn it down. */
function textWithinLimit(document: vscode.TextDocument): string {
  const pastLimit = document.positionAt(MAX_FILE_CHARACTERS + 2);
  return document.getText(new vscode.Range(new vscode.Position(0, 0), pastLimit));
}
