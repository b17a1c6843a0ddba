import { ts } from "ts-morph";
import type { Version } from "../../analysis/context";
import { foldersAbove, ownFoldersAbove } from "../files/paths";
import { declaredVersion, fieldsOf, installedVersion, manifestIn } from "./manifest";

/** The TypeScript that is installed for a file or, before an install, the lowest that its package asks for. */
export function typeScriptOf(file: string): Version | undefined {
  const own = ownFoldersAbove(file);
  const declared = (folder: string): Version | undefined => {
    const { devDependencies, dependencies } = manifestIn(folder) ?? {};
    const range = fieldsOf(devDependencies).typescript ?? fieldsOf(dependencies).typescript;
    return declaredVersion(own, "typescript", range);
  };
  return (
    installedVersion(own, "typescript") ??
    own.map(declared).find(Boolean) ??
    installedVersion(foldersAbove(file), "typescript")
  );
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
