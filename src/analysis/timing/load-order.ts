import { ts } from "ts-morph";
import { type FileContext, memoize } from "../context";
import { enclosingFunction, nodesOfKind } from "../syntax";

/**
 * The module `origin`, which this file reaches through an import of `entry`, has run to its end
 * before this file's own code starts, whichever module of the program is loaded first.
 */
export function loadsFirst(context: FileContext, entry: ts.SourceFile, origin: ts.SourceFile): boolean {
  if (!loadsThisFile(context, entry)) return true;
  if (loadsThisFile(context, origin)) return false;
  // A barrel that leads back here has got at least as far as its first module that does.
  const { importsOf, loadedBy } = graphOf(context.program);
  const modules = importsOf(entry);
  return modules
    .slice(
      0,
      modules.findIndex((module) => loadsThisFile(context, module)),
    )
    .some((module) => loadedBy(module).has(origin));
}

/** Loading `from` loads this file too. */
export function loadsThisFile({ program, file }: FileContext, from: ts.SourceFile): boolean {
  return graphOf(program).loadedBy(from).has(file);
}

/** The other modules that `file` loads; those that load it in turn run before it, and can call its hoisted functions. */
export function modulesLoadedBy({ program }: FileContext, file: ts.SourceFile): ts.SourceFile[] {
  return [...graphOf(program).loadedBy(file)].filter((module) => module !== file);
}

/** The module that an import, or a variable that holds a `require`, names. */
export function importedModuleOf({ checker }: FileContext, declaration: ts.Node): ts.SourceFile | undefined {
  const statement = ts.findAncestor(declaration, ts.isStatement);
  const isHeld = (specifier: ts.Node): boolean => ts.findAncestor(specifier, ts.isStatement) === statement;
  const specifier = specifiersIn(declaration.getSourceFile()).find(isHeld);
  return specifier && moduleOf(checker, specifier);
}

const specifiersIn = memoize((file: ts.SourceFile): ts.Expression[] => {
  const imported = file.statements.flatMap((statement) => {
    if (ts.isImportDeclaration(statement))
      return statement.importClause?.isTypeOnly ? [] : statement.moduleSpecifier;
    if (ts.isExportDeclaration(statement))
      return statement.isTypeOnly ? [] : (statement.moduleSpecifier ?? []);
    const reference = ts.isImportEqualsDeclaration(statement) ? statement.moduleReference : undefined;
    return reference && ts.isExternalModuleReference(reference) ? reference.expression : [];
  });
  if (!file.text.includes("require(")) return imported;
  const required = nodesOfKind<ts.CallExpression>(file, ts.SyntaxKind.CallExpression)
    .filter((call) => ts.isIdentifier(call.expression) && call.expression.text === "require")
    .filter((call) => enclosingFunction(call) === file)
    .flatMap((call) => call.arguments.slice(0, 1));
  return [...imported, ...required];
});

function moduleOf(checker: ts.TypeChecker, specifier: ts.Expression): ts.SourceFile | undefined {
  const file = checker.getSymbolAtLocation(specifier)?.declarations?.[0]?.getSourceFile();
  return file?.isDeclarationFile ? undefined : file;
}

/** The compiler drops an import that names only types, unless it is told to leave imports as they are. */
function isErased(program: ts.Program, { parent }: ts.Expression): boolean {
  const clause = ts.isImportDeclaration(parent) ? parent.importClause : undefined;
  const names = clause?.name ? undefined : clause?.namedBindings;
  if (!names || !ts.isNamedImports(names) || program.getCompilerOptions().verbatimModuleSyntax) return false;
  const checker = program.getTypeChecker();
  const isType = ({ isTypeOnly, name }: ts.ImportSpecifier): boolean => {
    const symbol = checker.getSymbolAtLocation(name);
    return isTypeOnly || (!!symbol && !(checker.getAliasedSymbol(symbol).flags & ts.SymbolFlags.Value));
  };
  return names.elements.length > 0 && names.elements.every(isType);
}

const graphOf = memoize((program: ts.Program) => {
  const importsOf = memoize((file: ts.SourceFile) =>
    specifiersIn(file)
      .filter((specifier) => !isErased(program, specifier))
      .flatMap((specifier) => moduleOf(program.getTypeChecker(), specifier) ?? []),
  );
  const loadedBy = memoize((file: ts.SourceFile): ReadonlySet<ts.SourceFile> => {
    const reached = new Set([file]);
    for (const loaded of reached) for (const next of importsOf(loaded)) reached.add(next);
    return reached;
  });
  return { importsOf, loadedBy };
});
