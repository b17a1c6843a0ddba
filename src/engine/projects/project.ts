import path from "node:path";
import { ts } from "ts-morph";
import type { OwnPackage, Version } from "../../analysis/context";
import { cached, readIfPossible } from "../files/disk";
import { CASE_SENSITIVE, keyOf } from "../files/paths";
import { isUntitled, type Sources } from "../files/sources";
import { LIB_FOLDER, libText } from "./libs";
import type { Lookups } from "./lookups";
import type { Packages } from "./packages";
import { type ParsedFiles, sourceOf } from "./parsed-files";
import type { Tsconfigs } from "./tsconfig";
import { isAmbient, unresolvedImports } from "./unresolved";

export interface ProjectPlan {
  readonly folder: string;
  readonly rootNames: readonly string[];
  readonly options: ts.CompilerOptions;
  readonly references?: readonly ts.ProjectReference[];
  readonly version?: Version;
  readonly problems: readonly string[];
}

export interface Services {
  readonly sources: Sources;
  readonly files: ParsedFiles;
  readonly configs: Tsconfigs;
  readonly lookups: Lookups;
  readonly packages: Packages;
  /** A sign of life during long work. */
  readonly pulse: () => void;
}

/** Texts that stand in for those of some files, by file name. */
export type Overrides = ReadonlyMap<string, string>;

const REGISTRY = ts.createDocumentRegistry();

/**
 * One set of files under one set of options. It drives the compiler directly: ts-morph's own
 * `Project` would wrap every file and build each program twice.
 */
export class Project {
  lastUsed = Date.now();
  /** By the file system's key. */
  private readonly rootNames: Map<string, string>;
  private readonly options: ts.CompilerOptions;
  private readonly host: ts.CompilerHost;
  private readonly variant: string;
  private current?: ts.Program;
  private stale = false;
  private trial?: { readonly program: ts.Program; readonly overrides: Overrides };

  constructor(
    readonly plan: ProjectPlan,
    private readonly services: Services,
  ) {
    this.rootNames = new Map(plan.rootNames.map((fileName) => [keyOf(fileName), fileName]));
    this.options = {
      ...plan.options,
      allowNonTsExtensions: true,
      noEmit: true,
      noCheck: false,
      // An explicit `false` would also hide the errors that plain JavaScript can have.
      checkJs: plan.options.checkJs || undefined,
    };
    this.host = createHost(plan, services);
    this.variant = REGISTRY.getKeyForCompilationSettings({ ...this.options, pathsBasePath: undefined });
  }

  get program(): ts.Program {
    this.lastUsed = Date.now();
    if (!this.current || this.stale) this.current = this.build(new Map());
    this.stale = false;
    return this.current;
  }

  /** The program as it would be with other texts. */
  programWith(texts: Overrides): ts.Program {
    const overrides = new Map([...texts].map(([fileName, text]) => [keyOf(fileName), text]));
    if (!this.trial || !sameOverrides(this.trial.overrides, overrides)) {
      this.current = this.program;
      this.trial = { program: this.build(overrides), overrides };
    }
    return this.trial.program;
  }

  packageOf({ fileName, impliedNodeFormat }: ts.SourceFile): OwnPackage {
    const { packages } = this.services;
    const hasTypes = (name: string): boolean => {
      const { options, host } = this;
      const found = ts.resolveModuleName(
        name,
        fileName,
        options,
        host,
        undefined,
        undefined,
        impliedNodeFormat,
      );
      return (
        /ts$/.test(found.resolvedModule?.extension ?? "") || (!!this.current && isAmbient(this.current, name))
      );
    };
    return {
      runtimes: () => packages.runtimesIn(path.dirname(fileName)),
      dependency: cached((name) => {
        const dependency = packages.dependency(fileName, name);
        return dependency && { ...dependency, hasTypes: hasTypes(name) };
      }),
    };
  }

  problemsOf(file: ts.SourceFile): string[] {
    const unresolved = isUntitled(file.fileName)
      ? undefined
      : unresolvedImports(this.program, file, this.services.lookups);
    return [...this.plan.problems, ...(unresolved ? [unresolved] : [])];
  }

  include(fileName: string): void {
    if (this.rootNames.has(keyOf(fileName)) || this.current?.getSourceFile(fileName)) return;
    this.rootNames.set(keyOf(fileName), fileName);
    this.invalidate();
  }

  /** A rewrite that was tried and then applied leaves a program that is already built and checked. */
  textChanged(fileName: string): void {
    const { trial } = this;
    const file =
      trial?.overrides.size === 1 &&
      trial.overrides.has(keyOf(fileName)) &&
      trial.program.getSourceFile(fileName);
    if (file && this.services.sources.isCurrent(fileName, sourceOf(file))) {
      this.services.files.keep(file, this.variantOf(file.impliedNodeFormat));
      this.current = trial.program;
      this.trial = undefined;
    } else if (this.current?.getSourceFile(fileName) || this.rootNames.has(keyOf(fileName)))
      this.invalidate();
  }

  hasOpenDocument(): boolean {
    return [...this.rootNames.values()].some((fileName) => this.services.sources.documentOf(fileName));
  }

  private invalidate(): void {
    this.stale = true;
    this.trial = undefined;
  }

  private variantOf(format: ts.ResolutionMode): string {
    return `${this.variant} ${format}`;
  }

  private build(overrides: Overrides): ts.Program {
    const getSourceFile: ts.CompilerHost["getSourceFile"] = (fileName, wanted) => {
      this.services.pulse();
      const options = typeof wanted === "object" ? wanted : { languageVersion: wanted };
      const lib = libText(fileName, this.plan.version);
      const variant = lib === undefined ? this.variantOf(options.impliedNodeFormat) : `lib ${lib.length}`;
      const text = overrides.get(keyOf(fileName));
      if (text !== undefined) return this.services.files.parseText({ fileName, variant, options }, text);
      return this.services.files.get({ fileName, variant, options }, lib);
    };
    return ts.createProgram({
      rootNames: [...this.rootNames.values()],
      options: this.options,
      projectReferences: this.plan.references,
      host: { ...this.host, getSourceFile },
      oldProgram: this.current,
    });
  }
}

function sameOverrides(a: Overrides, b: Overrides): boolean {
  return a.size === b.size && [...a].every(([fileName, text]) => b.get(fileName) === text);
}

function createHost(plan: ProjectPlan, { sources, configs, lookups }: Services): ts.CompilerHost {
  const host: ts.CompilerHost & { useSourceOfProjectReferenceRedirect(): boolean } = {
    getSourceFile: () => undefined,
    getDefaultLibLocation: () => LIB_FOLDER,
    getDefaultLibFileName: (options) => `${LIB_FOLDER}/${ts.getDefaultLibFileName(options)}`,
    getCurrentDirectory: () => plan.folder,
    getCanonicalFileName: keyOf,
    useCaseSensitiveFileNames: () => CASE_SENSITIVE,
    getNewLine: () => "\n",
    writeFile: () => undefined,
    fileExists: (fileName) => sources.documentOf(fileName) !== undefined || lookups.fileExists(fileName),
    directoryExists: lookups.folderExists,
    readFile: readIfPossible,
    getDirectories: ts.sys.getDirectories,
    realpath: lookups.realPath,
    getParsedCommandLine: (fileName) =>
      lookups.fileExists(fileName) ? configs.at(fileName).parsed : undefined,
    // As in the editor, a referenced project need not be built first.
    useSourceOfProjectReferenceRedirect: () => true,
  };
  return host;
}
