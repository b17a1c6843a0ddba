import { ts } from "ts-morph";
import { type FileContext, memoize } from "../context";
import { reachOf, topLevelStatementOf } from "../extraction/top-level";
import { identifiersNamed, writesOf } from "../names/scope";
import { isJavaScript } from "../types";

/** An `import`, or a `require` at the top level, that binds values. */
export interface Import {
  readonly statement: ts.Statement;
  readonly from: string;
  /** The name of the whole module, or of its default export. */
  readonly whole?: ts.Identifier;
  readonly isNamespace?: boolean;
  /** The braces, which one more name can join. */
  readonly list?: ts.NamedImports | ts.ObjectBindingPattern;
}

export const importsOf = memoize((file: ts.SourceFile): Import[] => file.statements.flatMap(importsIn));

function importsIn(statement: ts.Statement): Import[] {
  if (ts.isImportDeclaration(statement)) {
    const { importClause: clause, moduleSpecifier } = statement;
    if (!clause || clause.isTypeOnly || !ts.isStringLiteral(moduleSpecifier)) return [];
    const { name, namedBindings: names } = clause;
    const common = { statement, from: moduleSpecifier.text };
    return names && ts.isNamespaceImport(names)
      ? [{ ...common, whole: names.name, isNamespace: true }]
      : [{ ...common, whole: name, list: names }];
  }
  if (ts.isImportEqualsDeclaration(statement)) {
    const { moduleReference: reference, name, isTypeOnly } = statement;
    const path = ts.isExternalModuleReference(reference) ? reference.expression : undefined;
    return path && ts.isStringLiteral(path) && !isTypeOnly
      ? [{ statement, from: path.text, whole: name }]
      : [];
  }
  if (!ts.isVariableStatement(statement) || !isJavaScript(statement.getSourceFile())) return [];
  return statement.declarationList.declarations.flatMap(({ name, initializer: call }): Import[] => {
    const [path] =
      call && ts.isCallExpression(call) && call.expression.getText() === "require" ? call.arguments : [];
    if (!path || !ts.isStringLiteralLike(path) || ts.isArrayBindingPattern(name)) return [];
    const common = { statement, from: path.text };
    if (ts.isIdentifier(name)) return [{ ...common, whole: name }];
    return name.elements.some(({ dotDotDotToken }) => dotDotDotToken) ? [] : [{ ...common, list: name }];
  });
}

/** What the file calls the export of this name. */
export function localNameIn({ list }: Import, exported: string): ts.Identifier | undefined {
  const elements: readonly (ts.ImportSpecifier | ts.BindingElement)[] = list?.elements ?? [];
  const element = elements.find(
    (each) =>
      (each.propertyName ?? each.name).getText() === exported &&
      !(ts.isImportSpecifier(each) && each.isTypeOnly),
  );
  return element && ts.isIdentifier(element.name) ? element.name : undefined;
}

/** What the statement binds has its value whenever the code at `location` runs. */
export function isLoadedFor(statement: ts.Statement, location: ts.Node): boolean {
  return (
    ts.isImportDeclaration(statement) || statement.end <= reachOf(topLevelStatementOf(location)).earliest.pos
  );
}

/** At `location`, the name still means what its one declaration gave it. */
export function meansThere(context: FileContext, name: ts.Identifier, location: ts.Node): boolean {
  const { Value, Alias } = ts.SymbolFlags;
  const symbol = context.checker.resolveName(name.text, location, Value | Alias, false);
  const [declaration, more] = symbol?.declarations ?? [];
  return declaration === name.parent && !more && writesOf(context, name).length === 0;
}

/** How the file can load one more module. A script cannot: an import would make it a module. */
export function loadingOf(context: FileContext): "import" | "require" | undefined {
  const { file, program } = context;
  if (file.statements.some(ts.isImportDeclaration) || context.embedded) return "import";
  const mentions = (name: string): boolean => identifiersNamed(file, name).length > 0;
  const hasExport = file.statements.some(
    (statement) =>
      ts.isExportDeclaration(statement) ||
      (ts.isExportAssignment(statement) && !statement.isExportEquals) ||
      (ts.canHaveModifiers(statement) &&
        ts.getModifiers(statement)?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)),
  );
  if (!isJavaScript(file)) {
    const keepsSyntax = program.getCompilerOptions().verbatimModuleSyntax && runsAsCommonJs(context);
    return ts.isExternalModule(file) && !keepsSyntax ? "import" : undefined;
  }
  if (hasExport || file.impliedNodeFormat === ts.ModuleKind.ESNext) return "import";
  // A file that only tests for `module` may also be meant for a browser.
  return file.fileName.endsWith(".cjs") ||
    importsOf(file).length > 0 ||
    (!mentions("define") && /^(module\.)?exports\b/m.test(file.text))
    ? "require"
    : undefined;
}

/** The file's imports are, or become, calls of `require`. */
export function runsAsCommonJs({ file, program }: FileContext): boolean {
  const { module } = program.getCompilerOptions();
  if (/\.[cm][jt]s$/.test(file.fileName)) return /\.c.s$/.test(file.fileName);
  const isNode = module !== undefined && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  if (isJavaScript(file)) return !file.statements.some(ts.isImportDeclaration) && loadsByRequire(file);
  return isNode ? file.impliedNodeFormat !== ts.ModuleKind.ESNext : module === ts.ModuleKind.CommonJS;
}

function loadsByRequire(file: ts.SourceFile): boolean {
  return ["require", "module", "exports"].some((name) => identifiersNamed(file, name).length > 0);
}
