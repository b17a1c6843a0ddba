import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { dependencyOf, isBefore } from "../platform";
import { filesMentioning } from "../project/files";
import { hasModifier } from "../syntax";
import { isLiteral } from "../syntax/expressions";
import { isJavaScript, isTypeChecked } from "../types";
import { isInHelper } from "./catalogue";
import { declarationOfHelper, type Family, type Helper, isHelper } from "./helper";
import {
  type Import,
  importsOf,
  isLoadedFor,
  loadingOf,
  localNameIn,
  meansThere,
  runsAsCommonJs,
} from "./imports";

/** Where a function can be had without writing it. */
export interface Supply {
  readonly library?: Library;
  /** The project's own copy of the helper. */
  readonly copy?: ts.FunctionDeclaration;
  /** The name under which its module has it. */
  readonly exported: string;
  /** What the file can call it already, such as `_.uniqBy`; else it has to be imported. */
  readonly callee?: string;
  readonly from?: string;
  /** An import of that module, which the name can join. */
  readonly list?: Import["list"];
  readonly isDefault?: boolean;
}

export interface Library {
  readonly name: string;
  readonly family: Family;
  /** The oldest release whose functions were tried. A later major version may behave otherwise. */
  readonly since: readonly [major: number, minor: number];
}

const LIBRARIES: readonly Library[] = [
  { name: "es-toolkit", family: "es-toolkit", since: [1, 33] },
  { name: "remeda", family: "remeda", since: [2, 19] },
  { name: "lodash-es", family: "lodash", since: [4, 17] },
  { name: "lodash", family: "lodash", since: [4, 17] },
];

const TEST_FILE = /[./](test|spec|stories)\.\w+$|\/(__tests__|tests?|e2e)\/(?!.*\/src\/)/;

/** The functions of the package's dependencies that do the helper's job; those that the file uses come first. */
export function librarySupplies(context: FileContext, { offers }: Helper, at: ts.Node): Supply[] {
  const isImported = ({ name }: Library): boolean =>
    importsOf(context.file).some(({ from }) => from.split("/")[0] === name);
  return LIBRARIES.toSorted((a, b) => Number(isImported(b)) - Number(isImported(a))).flatMap((library) => {
    const exported = offers?.[library.family];
    const dependency = exported ? dependencyOf(context, library.name) : undefined;
    if (!exported || !dependency) return [];
    const { version, isDevOnly, hasTypes } = dependency;
    const isKnown = version?.major === library.since[0] && !isBefore(version, ...library.since);
    const isThere = !isDevOnly || isImported(library) || TEST_FILE.test(context.file.fileName);
    if (!isKnown || !isThere || (isTypeChecked(context) && !hasTypes)) return [];
    return fromLibrary(context, library, exported, at) ?? [];
  });
}

function fromLibrary(
  context: FileContext,
  library: Library,
  exported: string,
  at: ts.Node,
): Supply | undefined {
  const { name, family } = library;
  const supply = { library, exported };
  const imports = importsOf(context.file).filter(({ statement }) => isLoadedFor(statement, at));
  const own = imports.filter(({ from }) => from === name);
  const isSingle = ({ from, isNamespace }: Import): boolean =>
    family === "lodash" && !isNamespace && from.replace(/\.js$/, "") === `${name}/${exported}`;
  const isFit = (local: ts.Identifier | undefined): boolean => !!local && meansThere(context, local, at);
  const parts = imports.filter(
    ({ from }) => family === "es-toolkit" && /^es-toolkit\/(array|math)$/.test(from),
  );
  const local = [
    ...[...own, ...parts].map((each) => localNameIn(each, exported)),
    ...imports.filter(isSingle).map(({ whole }) => whole),
  ].find(isFit);
  if (local) return { ...supply, callee: local.text };
  const whole = own.map((each) => each.whole).find(isFit);
  if (whole) return { ...supply, callee: `${whole.text}.${exported}` };
  const list = own.find((each) => each.list?.elements.length)?.list;
  if (list) return { ...supply, from: name, list };
  const isCommonJs = runsAsCommonJs(context);
  if (!loadingOf(context) || (name === "lodash-es" && isCommonJs)) return undefined;
  const single = imports.find(
    ({ from, whole }) => whole && new RegExp(`^${name}/(?!fp\\b)\\w+(\\.js)?$`).test(from),
  );
  if (single && family === "lodash" && !single.isNamespace && !ts.isImportEqualsDeclaration(single.statement))
    return { ...supply, from: single.from.replace(/(?<=\/)\w+/, exported), isDefault: true };
  if (name !== "lodash" || isCommonJs || hasNamedImports(context)) return { ...supply, from: name };
  // Node.js finds no named export in plain lodash.
  const { allowSyntheticDefaultImports, esModuleInterop } = context.program.getCompilerOptions();
  const lacksDefault = isTypeChecked(context) && (allowSyntheticDefaultImports ?? esModuleInterop) === false;
  const isBare =
    context.file.impliedNodeFormat !== ts.ModuleKind.ESNext &&
    filesMentioning(context, "lodash/").some((file) =>
      importsOf(file).some(
        ({ from, statement }) => /^lodash\/(?!fp$)\w+$/.test(from) && ts.isImportDeclaration(statement),
      ),
    );
  const from = `lodash/${exported}${isBare ? "" : ".js"}`;
  return lacksDefault ? undefined : { ...supply, from, isDefault: true };
}

/** Other files import names from plain lodash, so a bundler stands between them and Node.js. */
function hasNamedImports(context: FileContext): boolean {
  const isNamed = ({ from, list }: Import): boolean => from === "lodash" && !!list && ts.isNamedImports(list);
  return (
    context.file.impliedNodeFormat !== ts.ModuleKind.ESNext &&
    filesMentioning(context, "lodash").some(
      (file) => !TEST_FILE.test(file.fileName) && importsOf(file).some(isNamed),
    )
  );
}

/** It imports one function's own module, in a project whose files take lodash whole. */
export function breaksHabit(context: FileContext, { library, isDefault }: Supply): boolean {
  const isWhole = ({ from, whole }: Import): boolean => from === library?.name && !!whole;
  return !!isDefault && filesMentioning(context, "lodash").some((file) => importsOf(file).some(isWhole));
}

/** A copy of the helper that this file has, imports, or can import from another of the project. */
export function projectSupply(context: FileContext, helper: Helper, at: ts.Node): Supply | undefined {
  const keyword = declarationOfHelper(helper).asteriskToken ? "function*" : "function";
  const files = new Set([
    context.file,
    ...helper.names.flatMap((name) => filesMentioning(context, `${keyword} ${name}`)),
  ]);
  return [...files]
    .flatMap((file) => file.statements.filter(ts.isFunctionDeclaration))
    .filter((copy) => isHelper(context, copy, helper))
    .map((copy) => fromProject(context, copy, at))
    .find(Boolean);
}

function fromProject(context: FileContext, copy: ts.FunctionDeclaration, at: ts.Node): Supply | undefined {
  const { file, checker, program } = context;
  const { name } = copy;
  const home = copy.getSourceFile();
  if (!name) return undefined;
  const supply = { copy, exported: name.text };
  if (home === file) return meansThere(context, name, at) ? { ...supply, callee: name.text } : undefined;
  if (!hasModifier(copy, ts.SyntaxKind.ExportKeyword) || !meansThere(context, name, copy)) return undefined;
  const exportsIt = ({ statement }: Import): boolean => {
    const module =
      ts.isImportDeclaration(statement) && checker.getSymbolAtLocation(statement.moduleSpecifier);
    const found = module ? checker.tryGetMemberInModuleExports(name.text, module) : undefined;
    const symbol = found && found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
    return symbol?.valueDeclaration === copy;
  };
  const imports = importsOf(file).filter(exportsIt);
  const local = imports
    .map((each) => localNameIn(each, name.text))
    .find((each) => each && meansThere(context, each, at));
  if (local) return { ...supply, callee: local.text };
  const known = imports.find(({ list }) => list?.elements.length);
  if (known) return { ...supply, from: known.from, list: known.list };
  const isOffLimits =
    program.isSourceFileFromExternalLibrary(home) ||
    TEST_FILE.test(home.fileName) ||
    !/\.[jt]s$/.test(home.fileName) ||
    /\.(vue|svelte)\b/.test(home.fileName) ||
    isJavaScript(home) !== isJavaScript(file);
  return loadingOf(context) === "import" && !isOffLimits && home.statements.every(runsNothing)
    ? { ...supply, from: specifierOf(context, home) }
    : undefined;
}

/** Loading a module of such statements has no effect, so one more import of it changes no order. */
function runsNothing(statement: ts.Statement): boolean {
  if (ts.isImportDeclaration(statement)) return !!statement.importClause?.isTypeOnly;
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.every(
      ({ initializer }) => !initializer || isLiteral(initializer) || ts.isFunctionLike(initializer),
    );
  return (
    ts.isFunctionDeclaration(statement) ||
    ts.isInterfaceDeclaration(statement) ||
    ts.isTypeAliasDeclaration(statement)
  );
}

/** The relative path, with the ending that the file's other imports have, or that Node.js needs. */
function specifierOf({ file }: FileContext, home: ts.SourceFile): string {
  const [ours, theirs] = [file.fileName.split("/").slice(0, -1), home.fileName.split("/")];
  const fork = ours.findIndex((part, index) => part !== theirs[index]);
  const shared = fork === -1 ? ours.length : fork;
  const path = ("../".repeat(ours.length - shared) || "./") + theirs.slice(shared).join("/");
  const habits = importsOf(file).flatMap(({ from }) =>
    /^\.\.?\/(.*\/)?[^./]+(\.[jt]s)?$/.test(from) ? from : [],
  );
  if (habits.some((from) => from.endsWith(".ts"))) return path;
  const needsEnding = isJavaScript(file) || file.impliedNodeFormat === ts.ModuleKind.ESNext;
  const hasEnding = habits.length > 0 ? habits.some((from) => from.endsWith(".js")) : needsEnding;
  return path.replace(/\.[jt]s$/, hasEnding ? ".js" : "");
}

/** The file has a function of the helper's name that is none of ours, so a second one would be an odd sight. */
export function hasNamesake({ file }: FileContext, { names: [name] }: Helper): boolean {
  const isImported = importsOf(file).some(
    (each) => localNameIn(each, name) && !LIBRARIES.some((library) => library.name === each.from),
  );
  const isVariable = (each: ts.Statement): boolean =>
    ts.isVariableStatement(each) &&
    each.declarationList.declarations.some(
      (variable) =>
        variable.name.getText() === name && variable.initializer && ts.isFunctionLike(variable.initializer),
    );
  return (
    isImported ||
    file.statements.some(isVariable) ||
    file.statements.some(
      (each) => ts.isFunctionDeclaration(each) && each.name?.text === name && !isInHelper(each),
    )
  );
}
