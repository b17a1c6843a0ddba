import fs from "node:fs";
import path from "node:path";
import { ts } from "ts-morph";
import type { FileReport, OpenDocument, WorkspaceRoot } from "../data/engine-api";
import type { Settings } from "../data/settings";
import { statOf } from "./files/disk";
import { isDeclarationFile, isWithin, keyOf, languageOf } from "./files/paths";
import { recorder } from "./files/reads";
import { isMinified, isUntitled, Sources } from "./files/sources";
import { LIB_FOLDER } from "./projects/libs";
import { ParsedFiles } from "./projects/parsed-files";
import type { Project } from "./projects/project";
import { Projects } from "./projects/projects";
import { Workspace } from "./settings/workspace";

export type Skip = NonNullable<FileReport["skipped"]>;

/** Files that decide what a project holds or how its imports resolve, even where git ignores them. */
const SHAPES_PROJECTS =
  /\/([^/]*(config|package|lock|no-raw-loops)[^/]*\.jsonc?|\.gitignore|info\/exclude|(yarn|bun)\.lockb?|pnpm-(lock|workspace)\.yaml|\.browserslistrc|browserslist|\.pnp\.cjs|deno\.jsonc?)$/;

/** A program rests on each of its files, though the tree may be one that an earlier program has read. */
class RecordedFiles extends ParsedFiles {
  override get(...args: Parameters<ParsedFiles["get"]>): ts.SourceFile | undefined {
    const file = super.get(...args);
    recorder.reuse(args[0].fileName);
    return file;
  }
}

/** What the engine knows of the user's files, and how that follows changes. */
export class Session {
  readonly sources = new Sources();
  private readonly files = new RecordedFiles(this.sources);
  private configuration: ConstructorParameters<typeof Workspace> = [[], {}];
  private state?: { readonly workspace: Workspace; readonly projects: Projects };
  /** The projects before the last reset, whose trees the next program reuses. */
  private retired?: Projects;

  constructor(
    private readonly maxProjects: number,
    private readonly pulse: () => void,
  ) {}

  get workspace(): Workspace {
    return this.present.workspace;
  }

  get loadedProjects(): number {
    return this.state?.projects.size ?? 0;
  }

  configure(roots: readonly WorkspaceRoot[], looseFileSettings: Settings): void {
    this.configuration = [roots, looseFileSettings];
    this.reset();
  }

  open(document: OpenDocument): void {
    this.sources.open(document);
    this.refresh(this.sources.fileNameOf(document.path));
  }

  close(file: string): void {
    const fileName = this.sources.fileNameOf(file);
    this.sources.close(file);
    this.refresh(fileName);
  }

  filesChanged(paths: readonly string[]): void {
    const fileNames = paths.map((file) => this.sources.fileNameOf(file));
    if (fileNames.some((fileName) => this.reshapesProjects(fileName))) this.reset();
    else fileNames.forEach((fileName) => this.refresh(fileName));
  }

  /** Follows a change of one file's text, whether or not anyone reported it. */
  refresh(fileName: string): boolean {
    const changed = this.files.refresh(fileName);
    if (changed) this.state?.projects.textChanged(fileName);
    return changed;
  }

  releaseIdle(now: number): void {
    this.retired = undefined;
    this.state?.projects.releaseIdle(now);
  }

  /** From here on, whatever is needed from the disk is asked of it anew. */
  forgetDisk(): void {
    this.reset();
    void this.present;
  }

  listProjects(): string[][] {
    const { workspace, projects } = this.present;
    const named = new Set(workspace.rootPaths);
    const isWanted = (file: string): boolean =>
      named.has(file) || (!isDeclarationFile(file) && this.exclusionOf(file) === undefined);
    const found = [...named].flatMap((root) => [...workspace.tree.walk(root)]).filter(isWanted);
    const byProject = new Map<string, string[]>();
    for (const file of withoutAliases(found)) {
      const id = languageOf(file) ? projects.idOf(file) : "";
      if (!byProject.get(id)?.push(file)) byProject.set(id, [file]);
    }
    return [...byProject.values()].map((files) => files.map((file) => path.normalize(file)));
  }

  /** The project that holds a file, or why there is none. Cheap reasons are found before a project loads. */
  locate(fileName: string): { project: Project; file: ts.SourceFile } | Skip {
    const skip = this.skipOf(fileName);
    if (skip) return skip;
    this.refresh(fileName);
    const project = this.present.projects.projectOf(fileName);
    this.retired = undefined;
    const file = project.program.getSourceFile(fileName);
    if (file) return { project, file };
    return { reason: this.files.faultOf(fileName) ?? "the compiler could not load it", quiet: false };
  }

  /** A file's tree apart from its project, unless that is loaded already or the file is skipped. */
  locateAlone(fileName: string): { file: ts.SourceFile; problems: readonly string[] } | undefined {
    const { projects } = this.present;
    if (!languageOf(fileName) || projects.isLoaded(fileName) || this.skipOf(fileName)) return undefined;
    const file = this.loneTreeOf(fileName);
    return file && { file, problems: projects.problemsOf(fileName) };
  }

  loneTreeOf(fileName: string): ts.SourceFile | undefined {
    const request = { fileName, variant: "", options: { languageVersion: ts.ScriptTarget.Latest } };
    const source = this.sources.read(fileName);
    return "fault" in source ? undefined : this.files.parseText(request, source.text);
  }

  private skipOf(fileName: string): Skip | undefined {
    const expected = (reason: string): Skip => ({ reason, quiet: true });
    if (!this.sources.languageOf(fileName)) {
      if (statOf(fileName)?.isFile())
        return expected("it is not a TypeScript, JavaScript, Vue or Svelte file");
      return { reason: "it cannot be read", quiet: false };
    }
    if (isDeclarationFile(fileName)) return expected("it is a declaration file");
    const exclusion = this.exclusionOf(fileName);
    if (exclusion !== undefined) return expected(exclusion);
    const source = this.sources.read(fileName);
    if ("fault" in source) return { reason: source.fault, quiet: false };
    return !isUntitled(fileName) && isMinified(fileName, source) ? expected("it is minified") : undefined;
  }

  private exclusionOf(fileName: string): string | undefined {
    const { workspace, projects } = this.present;
    const exclusion = workspace.exclusionOf(fileName);
    const output = exclusion === undefined ? projects.outputFolderOf(fileName) : undefined;
    const isNamed = output !== undefined && isWithin(output, workspace.rootOf(fileName) ?? "");
    return output === undefined || isNamed ? exclusion : "it is the compiler's output";
  }

  /** Anything but new text in a known file, or a file that concerns no project, such as a build's output. */
  private reshapesProjects(fileName: string): boolean {
    if (!this.state || SHAPES_PROJECTS.test(fileName) || this.state.workspace.restsOn(fileName)) return true;
    const stat = statOf(fileName);
    if (!stat) return this.files.hasAnyWithin(fileName);
    if (this.files.has(fileName)) return false;
    const { workspace, projects } = this.state;
    if (projects.lookups.awaits(fileName)) return true;
    if (stat.isDirectory()) return workspace.exclusionOf(`${fileName}/`) === undefined;
    const matters = languageOf(fileName) !== undefined || fileName.endsWith(".json");
    return matters && (isDeclarationFile(fileName) || workspace.exclusionOf(fileName) === undefined);
  }

  private reset(): void {
    if (this.loadedProjects > 0) this.retired = this.state?.projects;
    this.state = undefined;
  }

  private get present(): { readonly workspace: Workspace; readonly projects: Projects } {
    if (!this.state) {
      const { sources, files, pulse } = this;
      files.refreshAll((key) => key.startsWith(keyOf(LIB_FOLDER)));
      const workspace = new Workspace(...this.configuration);
      this.state = {
        workspace,
        projects: new Projects(workspace, this.maxProjects, { sources, files, pulse }),
      };
    }
    return this.state;
  }
}

/** One path for each file: its own rather than that of a link to it. */
function withoutAliases(files: readonly string[]): string[] {
  const byTarget = new Map<string, string>();
  for (const file of files) {
    const target = realPathOf(file);
    if (!byTarget.has(target) || !fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink())
      byTarget.set(target, file);
  }
  return [...byTarget.values()];
}

function realPathOf(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return file;
  }
}
