import path from "node:path";
import { ts } from "ts-morph";
import { cached, isFile, isFolder } from "../files/disk";
import { isDeclarationFile, isWithin, join, ownFoldersAbove } from "../files/paths";
import { isMinified, isUntitled, type Sources } from "../files/sources";
import type { Workspace } from "../settings/workspace";
import { clashesWithAnotherScript, configuredPlan, ifFewEnough, implicitPlan } from "./implicit";
import { Lookups } from "./lookups";
import { Packages } from "./packages";
import type { ParsedFiles } from "./parsed-files";
import { Project, type ProjectPlan, type Services } from "./project";
import { type Tsconfig, Tsconfigs } from "./tsconfig";

const IDLE_MINUTES = { closed: 3, open: 20 };

/** Where a file belongs. */
interface Home {
  readonly id: string;
  readonly implicit: boolean;
  plan(): ProjectPlan;
}

/** The projects of one state of the file tree; a file made or deleted, or a changed config, calls for new ones. */
export class Projects {
  readonly lookups = new Lookups();
  private readonly live = new Map<string, Project>();
  private readonly services: Services;
  private readonly isPackage = cached((folder) => isFile(join(folder, "package.json")));
  private readonly strayFiles = new Map<string, string[] | undefined>();

  constructor(
    private readonly workspace: Workspace,
    private readonly limit: number,
    parts: { sources: Sources; files: ParsedFiles; pulse: () => void },
  ) {
    this.services = { ...parts, configs: new Tsconfigs(), lookups: this.lookups, packages: new Packages() };
  }

  get size(): number {
    return this.live.size;
  }

  /** Equal for the files that share a program. */
  idOf(fileName: string): string {
    return this.homeOf(fileName).id;
  }

  isLoaded(fileName: string): boolean {
    return this.live.has(this.idOf(fileName));
  }

  /** What is wrong with the file's config, without loading its project. */
  problemsOf(fileName: string): readonly string[] {
    return this.services.configs.governing(fileName)?.problems ?? [];
  }

  /** The folder that the nearest config compiles into, if the file is a result of that. */
  outputFolderOf(fileName: string): string | undefined {
    const config = isUntitled(fileName) ? undefined : this.services.configs.governing(fileName);
    const { outDir, noEmit, emitDeclarationOnly } = config?.parsed.options ?? {};
    if (!config || !outDir || noEmit || emitDeclarationOnly || !/\.[cm]?jsx?$/.test(fileName))
      return undefined;
    const isOutput =
      isWithin(outDir, fileName) && !isWithin(outDir, config.path) && !config.includes(fileName);
    return isOutput ? outDir : undefined;
  }

  projectOf(fileName: string): Project {
    const home = this.homeOf(fileName);
    const project = this.open(home, fileName);
    const file = project.program.getSourceFile(fileName);
    if (!home.implicit || !file || ts.isExternalModule(file)) return project;
    project.program.getTypeChecker();
    if (!clashesWithAnotherScript(project.program, file)) return project;
    const rootNames = project.plan.rootNames.filter(isDeclarationFile);
    return this.open(
      { id: fileName, implicit: true, plan: () => ({ ...project.plan, rootNames }) },
      fileName,
      1,
    );
  }

  textChanged(fileName: string): void {
    this.live.forEach((project) => project.textChanged(fileName));
  }

  releaseIdle(now: number): void {
    for (const [id, project] of this.live) {
      const minutes = project.hasOpenDocument() ? IDLE_MINUTES.open : IDLE_MINUTES.closed;
      if (now - project.lastUsed > minutes * 60_000) this.live.delete(id);
    }
  }

  /** The least recently used projects make room, but only after their trees have served the new one. */
  private open(home: Home, fileName: string, extraRoom = 0): Project {
    const project = this.live.get(home.id) ?? new Project(home.plan(), this.services);
    if (home.implicit) project.include(fileName);
    this.live.delete(home.id);
    this.live.set(home.id, project);
    void project.program;
    const surplus = this.live.size - this.limit - extraRoom;
    [...this.live.keys()].slice(0, Math.max(0, surplus)).forEach((id) => this.live.delete(id));
    return project;
  }

  private homeOf(fileName: string): Home {
    const folder = path.dirname(fileName);
    if (isUntitled(fileName)) return { id: fileName, implicit: true, plan: () => implicitPlan(folder, []) };
    const config = this.services.configs.governing(fileName);
    if (config?.includes(fileName))
      return { id: config.path, implicit: false, plan: () => configuredPlan(config) };

    const top = this.topOf(fileName, config);
    const id = `${config?.path} ${top}`;
    if (top === undefined)
      return { id: fileName, implicit: true, plan: () => implicitPlan(folder, [], config) };
    if (!this.strayFiles.has(id)) this.strayFiles.set(id, ifFewEnough(this.straysIn(top, config)));
    const all = this.strayFiles.get(id);
    const neighbours = (): string[] => all ?? ifFewEnough(this.straysIn(folder, config, false)) ?? [];
    const plan = (): ProjectPlan =>
      implicitPlan(all ? top : folder, neighbours().filter(this.isWritten), config);
    return { id: all ? id : `${id} ${folder}`, implicit: true, plan };
  }

  /** The folder whose files go with one that no config includes: its package, or else its root. */
  private topOf(fileName: string, config: Tsconfig | undefined): string | undefined {
    const root = this.workspace.rootOf(fileName);
    const rootFolder = root === undefined || isFolder(root) ? root : path.dirname(root);
    const configFolder = config && path.dirname(config.path);
    const top = ownFoldersAbove(fileName).find((folder) => folder === configFolder || this.isPackage(folder));
    if (top === undefined || rootFolder === undefined) return top ?? rootFolder;
    return isWithin(top, rootFolder) && this.workspace.tree.isIgnored(top, join(rootFolder, ""))
      ? rootFolder
      : top;
  }

  private *straysIn(top: string, config: Tsconfig | undefined, deep = true): Generator<string> {
    for (const file of this.workspace.tree.walk(top, deep)) {
      const isStray = this.services.configs.governing(file) === config && !config?.includes(file);
      if (isStray && this.outputFolderOf(file) === undefined) yield file;
    }
  }

  private readonly isWritten = (fileName: string): boolean => {
    const source = this.services.sources.read(fileName);
    return "text" in source && !isMinified(fileName, source);
  };
}
