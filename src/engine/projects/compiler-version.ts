import { parse } from "jsonc-parser";
import { ts } from "ts-morph";
import { readIfPossible } from "../files/disk";
import { foldersAbove, join, ownFoldersAbove } from "../files/paths";

export interface Version {
  readonly major: number;
  readonly minor: number;
}

interface Manifest {
  readonly version?: unknown;
  readonly dependencies?: Record<string, unknown>;
  readonly devDependencies?: Record<string, unknown>;
}

/** The TypeScript that is installed for a file or, before an install, the lowest that its package asks for. */
export function typeScriptOf(file: string): Version | undefined {
  const installed = (folder: string): Version | undefined =>
    versionIn(manifestIn(join(folder, "node_modules/typescript"))?.version);
  const declared = (folder: string): Version | undefined => {
    const manifest = manifestIn(folder);
    return versionIn(manifest?.devDependencies?.typescript ?? manifest?.dependencies?.typescript);
  };
  const own = ownFoldersAbove(file);
  return (
    own.map(installed).find(Boolean) ??
    own.map(declared).find(Boolean) ??
    foldersAbove(file).map(installed).find(Boolean)
  );
}

function manifestIn(folder: string): Manifest | undefined {
  return parse(readIfPossible(join(folder, "package.json")) ?? "") as Manifest | undefined;
}

function versionIn(range: unknown): Version | undefined {
  const match = typeof range === "string" ? /^[\s^~>=v]*(\d+)(?:\.(\d+))?/.exec(range) : null;
  return match ? { major: Number(match[1]), minor: Number(match[2] ?? 0) } : undefined;
}

export function isBefore(version: Version, major: number, minor: number): boolean {
  return version.major < major || (version.major === major && version.minor < minor);
}

/** Spells out what an older compiler assumes, where the bundled one would assume something else. */
export function withDefaultsOf(
  version: Version | undefined,
  options: ts.CompilerOptions,
): ts.CompilerOptions {
  if (!version || version.major >= 6) return options;
  const { ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;
  const target = options.target || targetFor(options.module);
  const module = options.module ?? (target > ScriptTarget.ES5 ? ModuleKind.ES2015 : ModuleKind.CommonJS);
  const isModern = module >= ModuleKind.Node16;
  const moduleResolution =
    options.moduleResolution ??
    (isModern
      ? undefined
      : module === ModuleKind.CommonJS
        ? ModuleResolutionKind.Node10
        : ModuleResolutionKind.Classic);
  const esModuleInterop = options.esModuleInterop ?? isModern;
  // The parser hides `configFile` from a spread, and project references need it.
  return Object.assign(Object.create(null, Object.getOwnPropertyDescriptors(options)) as ts.CompilerOptions, {
    target,
    module,
    moduleResolution,
    esModuleInterop,
    allowSyntheticDefaultImports:
      options.allowSyntheticDefaultImports ??
      (esModuleInterop || module === ModuleKind.System || moduleResolution === ModuleResolutionKind.Bundler),
    strict: options.strict ?? false,
    alwaysStrict: options.alwaysStrict ?? options.strict ?? false,
    types: options.types ?? ["*"],
    noUncheckedSideEffectImports: options.noUncheckedSideEffectImports ?? false,
  });
}

function targetFor(module: ts.ModuleKind | undefined): ts.ScriptTarget {
  if (module === ts.ModuleKind.NodeNext) return ts.ScriptTarget.ESNext;
  if (module === ts.ModuleKind.Node20) return ts.ScriptTarget.ES2023;
  return module === ts.ModuleKind.Node16 || module === ts.ModuleKind.Node18
    ? ts.ScriptTarget.ES2022
    : ts.ScriptTarget.ES5;
}
