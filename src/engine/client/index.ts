import type { OpenDocument, RemoteEngine, WorkspaceRoot } from "../../data/engine-api";
import type { Settings } from "../../data/settings";
import type { Api, Method, Request } from "./protocol";
import { type ClientOptions, Supervisor } from "./supervisor";

export { type ClientOptions, type EngineStatus, WorkerFailure } from "./supervisor";

type Remote<Name extends Method> = (...args: Parameters<Api[Name]>) => Promise<ReturnType<Api[Name]>>;

/**
 * The engine in a worker thread, which starts with the first question. Changes of state resolve at once;
 * they are remembered, so that a restarted worker knows them too.
 */
export class EngineClient implements RemoteEngine {
  private readonly supervisor: Supervisor;
  private readonly documents = new Map<string, OpenDocument>();
  private configuration: Parameters<Api["configure"]> = [[], {}];

  readonly analyse = this.latestQuestion("analyse");
  readonly analyseWithin = this.latestQuestion("analyseWithin");
  readonly listFiles = this.question("listFiles");
  readonly scan = this.question("scan");
  readonly examine = this.question("examine");
  readonly explain = this.question("explain");
  readonly watchPlan = this.question("watchPlan");
  readonly prepare = this.question("prepare");
  readonly fixAll = this.question("fixAll");
  readonly ignore = this.question("ignore");
  readonly checkEach = this.question("checkEach");
  readonly fix = this.question("fix");
  readonly listProjects = this.question("listProjects");
  readonly startRecording = this.question("startRecording");
  readonly stopRecording = this.question("stopRecording");

  constructor(options: ClientOptions) {
    this.supervisor = new Supervisor(options, () => [
      { method: "configure", args: this.configuration },
      ...[...this.documents.values()].map((document) => ({
        method: "setDocument" as const,
        args: [document],
      })),
    ]);
  }

  async configure(roots: readonly WorkspaceRoot[], looseFileSettings: Settings): Promise<void> {
    this.configuration = [roots, looseFileSettings];
    this.supervisor.tell("configure", this.configuration);
  }

  async setDocument(document: OpenDocument): Promise<void> {
    this.documents.set(document.path, document);
    const isOlderText = ({ method, args }: Request): boolean =>
      method === "setDocument" && (args[0] as OpenDocument).path === document.path;
    this.supervisor.tell("setDocument", [document], isOlderText);
  }

  async closeDocument(path: string): Promise<void> {
    this.documents.delete(path);
    this.supervisor.tell("closeDocument", [path]);
  }

  async filesChanged(paths: readonly string[]): Promise<void> {
    this.supervisor.tell("filesChanged", [paths]);
  }

  restart(): void {
    this.supervisor.restart();
  }

  dispose(): void {
    this.supervisor.dispose();
  }

  /** An earlier request for the same file is dropped, and resolves with this one's report. */
  private latestQuestion<Name extends "analyse" | "analyseWithin">(name: Name): Remote<Name> {
    return (...given) => {
      const isEarlier = ({ method, args }: Request): boolean => method === name && args[0] === given[0];
      return this.supervisor.ask(name, given, isEarlier) as ReturnType<Remote<Name>>;
    };
  }

  private question<Name extends Method>(method: Name): Remote<Name> {
    return (...args) => this.supervisor.ask(method, args) as ReturnType<Remote<Name>>;
  }
}
