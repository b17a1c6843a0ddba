import type * as vscode from "vscode";
import type { FileReport, FindingKey, RemoteEngine } from "../data/engine-api";

/** What the engine found in one version of a document. */
export interface Analysis {
  readonly version: number;
  readonly report: FileReport;
}

/** Names a choice as the user saw it. It never carries an edit: that is worked out anew. */
export interface ChoiceRef {
  readonly document: vscode.TextDocument;
  readonly version: number;
  readonly key: FindingKey;
  readonly choiceId: string;
}

export type EngineQueries = Pick<
  RemoteEngine,
  | "analyse"
  | "analyseWithin"
  | "examine"
  | "explain"
  | "watchPlan"
  | "prepare"
  | "ignore"
  | "fixAll"
  | "scan"
  | "listFiles"
>;

/** What the rest of the extension lends to the panel. */
export interface Services {
  /** Each query sees the documents as they are at the call. It rejects if the worker dies meanwhile. */
  readonly engine: EngineQueries;
  /** The engine's name for a document, or nothing if it is not one that is analysed. */
  pathOf(document: vscode.TextDocument): string | undefined;
  /** May be of an older version than the document. Starts no work. */
  lastAnalysis(document: vscode.TextDocument): Analysis | undefined;
  /** Of the document's present version, waiting for it if need be. Nothing if the analysis failed. */
  currentAnalysis(document: vscode.TextDocument): Promise<Analysis | undefined>;
  readonly onDidAnalyse: vscode.Event<vscode.TextDocument>;
  /** Whether the edit was made. Where it was declined, the user has been told why. */
  apply(choice: ChoiceRef): Promise<boolean>;
  /** Opens a diff in the document's own column. Where that was declined, the user has been told why. */
  preview(choice: ChoiceRef): Promise<boolean>;
  /** Writes a line to the output channel. */
  log(message: string): void;
}
