import { ts } from "ts-morph";
import { type FileContext, memoize } from "../context";
import { isReactive } from "../hosts/reactive";
import { addTo, contextFor, filesMentioning, isInProject, memoizeInProgram } from "../project/files";
import {
  ancestorBelow,
  contains,
  enclosingFunction,
  findAll,
  hasModifier,
  isLoop,
  nodesOfKind,
  outermost,
  unwrap,
  within,
} from "../syntax";
import { isAssignment, isIncrementOrDecrement, sameSyntax } from "../syntax/expressions";

/** True where an identifier names a variable, and not a property, a label or an attribute. */
export function isVariableName(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent)) return parent.expression === node;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  if (ts.isBindingElement(parent) || ts.isImportSpecifier(parent)) return parent.propertyName !== node;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isLabeledStatement(parent) || ts.isBreakOrContinueStatement(parent) || ts.isMetaProperty(parent))
    return false;
  const isMember =
    ts.isClassElement(parent) ||
    ts.isTypeElement(parent) ||
    ts.isObjectLiteralElement(parent) ||
    ts.isEnumMember(parent);
  return !((isMember || ts.isJsxAttribute(parent)) && parent.name === node);
}

const namesInFile = memoize((file: ts.SourceFile) => {
  const index = new Map<string, ts.Identifier[]>();
  for (const identifier of nodesOfKind<ts.Identifier>(file, ts.SyntaxKind.Identifier)) {
    if (isVariableName(identifier)) addTo(index, identifier.text, identifier);
  }
  return index;
});

/** Every variable name in the file with this spelling, in source order. */
export function identifiersNamed(file: ts.SourceFile, name: string): readonly ts.Identifier[] {
  return namesInFile(file).get(name) ?? [];
}

/** The variable that a name declares or refers to. */
export const symbolOf = memoizeInProgram(({ checker }, name: ts.Identifier): ts.Symbol | undefined => {
  const { parent } = name;
  const symbol =
    ts.isShorthandPropertyAssignment(parent) && parent.name === name
      ? checker.getShorthandAssignmentValueSymbol(parent)
      : ts.isExportSpecifier(parent)
        ? checker.getExportSpecifierLocalTargetSymbol(parent)
        : checker.getSymbolAtLocation(name);
  return symbol && checker.getExportSymbolOfSymbol(symbol);
});

const occurrencesBySymbol = memoizeInProgram((context, names: readonly ts.Identifier[]) => {
  const groups = new Map<ts.Node | undefined, ts.Identifier[]>();
  for (const name of names) addTo(groups, declarationOf(context, name), name);
  return groups;
});

/** The first declaration of the variable that an expression names; it also serves as the variable's identity. */
export function declarationOf(context: FileContext, expression: ts.Expression): ts.Declaration | undefined {
  const name = unwrap(expression);
  const symbol = ts.isIdentifier(name) ? symbolOf(context, name) : undefined;
  return symbol?.valueDeclaration ?? symbol?.declarations?.[0];
}

/** The declaration that a name, or `module.name`, comes to once imports and exports are followed: one in every file. */
export function originOf(context: FileContext, expression: ts.Expression): ts.Declaration | undefined {
  const symbol = originalSymbolOf(context, expression);
  return symbol?.valueDeclaration ?? symbol?.declarations?.[0] ?? declarationOf(context, expression);
}

export function originalSymbolOf(
  context: FileContext,
  expression: ts.Expression,
  hops = 4,
): ts.Symbol | undefined {
  const { checker } = context;
  const node = unwrap(expression);
  const isExport = ts.isPropertyAccessExpression(node) && isModule(context, node.expression);
  const name = isExport ? node.name : node;
  const found = ts.isIdentifier(name) ? symbolOf(context, name) : undefined;
  const symbol = found && found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
  const entry = symbol?.valueDeclaration;
  // `module.exports = { name }`
  if (hops > 0 && entry && ts.isObjectLiteralElement(entry) && isModuleExports(entry.parent)) {
    const value = ts.isShorthandPropertyAssignment(entry)
      ? entry.name
      : ts.isPropertyAssignment(entry) && entry.initializer;
    if (value && ts.isIdentifier(value)) return originalSymbolOf(context, value, hops - 1);
  }
  return symbol && checker.getExportSymbolOfSymbol(symbol);
}

function isModuleExports({ parent }: ts.Node): boolean {
  return isAssignment(parent) && parent.left.getText() === "module.exports";
}

/** A namespace, or all that another file exports. */
export function isModule(context: FileContext, expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return false;
  const symbol = originalSymbolOf(context, node);
  if (!symbol) return false;
  const isObject = symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Function | ts.SymbolFlags.Variable);
  return symbol.name === "export=" || (!isObject && (symbol.flags & ts.SymbolFlags.ValueModule) !== 0);
}

/** Every mention of a variable in the file of `name`, declarations included, in source order. */
export function occurrencesOf(context: FileContext, name: ts.Identifier): readonly ts.Identifier[] {
  const names = identifiersNamed(name.getSourceFile(), name.text);
  return occurrencesBySymbol(context, names).get(declarationOf(context, name)) ?? [];
}

export function occurrencesIn(
  context: FileContext,
  name: ts.Identifier,
  range: ts.ReadonlyTextRange,
): ts.Identifier[] {
  const declaration = declarationOf(context, name);
  return within(identifiersNamed(name.getSourceFile(), name.text), range).filter(
    (other) => declarationOf(context, other) === declaration,
  );
}

export function isDeclarationName(name: ts.Identifier): boolean {
  const { parent } = name;
  return (
    !ts.isShorthandPropertyAssignment(parent) &&
    !ts.isExportSpecifier(parent) &&
    "name" in parent &&
    parent.name === name
  );
}

export function boundNames(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

/** The assignment, `++`, `delete` or loop that writes to an expression, looking through wrappers and patterns. */
export function writerOf(target: ts.Node): ts.Node | undefined {
  const node = outermost(target);
  const { parent } = node;
  if (isAssignment(parent)) return parent.left === node ? parent : undefined;
  if (isIncrementOrDecrement(parent) || ts.isDeleteExpression(parent)) return parent;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent))
    return parent.initializer === node ? parent : undefined;
  if (ts.isArrayLiteralExpression(parent)) return writerOf(parent);
  const isPatternPart =
    ts.isSpreadElement(parent) ||
    ts.isSpreadAssignment(parent) ||
    (ts.isShorthandPropertyAssignment(parent) && parent.name === node) ||
    (ts.isPropertyAssignment(parent) && parent.initializer === node);
  return isPatternPart ? writerOf(parent.parent) : undefined;
}

const writesAmong = memoize((occurrences: readonly ts.Identifier[]) => {
  const redeclarations = occurrences.filter((name) => isDeclarationName(name) && isVar(name.parent));
  const isRedeclared = occurrences.filter(isDeclarationName).length > 1;
  return occurrences.filter((name) => writerOf(name)).concat(isRedeclared ? redeclarations : []);
});

/** Where a variable gets a value after its declaration; a repeated `var` counts. */
export function writesOf(context: FileContext, name: ts.Identifier): readonly ts.Identifier[] {
  return writesAmong(occurrencesOf(context, name));
}

export function isVar(declaration: ts.Node): boolean {
  if (!ts.isVariableDeclaration(declaration) && !ts.isBindingElement(declaration)) return false;
  const root = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  return ts.isVariableDeclarationList(root.parent) && !(root.parent.flags & ts.NodeFlags.BlockScoped);
}

/** A `var` in a loop is one variable, which gets a new value in each round. */
export function isRepeatedVar(declaration: ts.Node): boolean {
  return isVar(declaration) && !!ancestorBelow(declaration, enclosingFunction(declaration), isLoop);
}

/** A `var` can be named outside the block that gives it its value, which may not have run. */
export function mayBeUnset(declaration: ts.Node, mention: ts.Node): boolean {
  const block = isVar(declaration) ? ts.findAncestor(declaration, ts.isVariableStatement)?.parent : undefined;
  if (!block || ts.isSourceFile(block) || ts.isModuleBlock(block)) return false;
  return !contains(block, mention);
}

export function isConst(declaration: ts.Node): boolean {
  return (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) !== 0;
}

/** Code outside this file can see the variable: it is exported, global, or read by a template. */
export function isVisibleOutside(context: FileContext, declaration: ts.Declaration): boolean {
  const statement = ts.findAncestor(declaration, ts.isVariableStatement);
  if (
    statement &&
    hasModifier(statement, ts.SyntaxKind.ExportKeyword) &&
    statement.declarationList === declaration.parent
  ) {
    return true;
  }
  const file = declaration.getSourceFile();
  const isTopLevel =
    enclosingFunction(declaration) === file && (isVar(declaration) || statement?.parent === file);
  return file !== context.file || (isTopLevel && context.embedded);
}

/** A script's top-level variable that another script of the project uses too. */
export function isSharedGlobal(context: FileContext, name: ts.Identifier): boolean {
  const declaration = declarationOf(context, name);
  const file = declaration?.getSourceFile();
  if (!declaration || !file || ts.isExternalModule(file) || enclosingFunction(declaration) !== file)
    return false;
  return filesMentioning(context, name.text).some(
    (other) =>
      other !== file &&
      identifiersNamed(other, name.text).some((use) => declarationOf(context, use) === declaration),
  );
}

/** The variable holds one value for its whole life. */
export function isFixed(context: FileContext, name: ts.Identifier): boolean {
  const declaration = declarationOf(context, name);
  if (!declaration || isReactive(context, declaration)) return false;
  const origin = originOf(context, name) ?? declaration;
  if (isConst(declaration) || isConst(origin)) return true;
  if (isRepeatedVar(origin) && enclosingFunction(origin) !== enclosingFunction(name)) return false;
  const file = origin.getSourceFile();
  if (!isInProject(context, origin))
    return !ts.isVariableDeclaration(origin) || context.program.isSourceFileDefaultLibrary(file);
  const own =
    origin === declaration && file === name.getSourceFile() ? name : ts.getNameOfDeclaration(origin);
  if (!own || !ts.isIdentifier(own)) return true;
  if (isReactive(contextFor(context, origin), origin)) return false;
  return writesOf(context, own).length === 0 && !isWrittenFromOutside(context, origin, own);
}

/** Any script can assign a global, and any code a namespace's variable. */
function isWrittenFromOutside(
  context: FileContext,
  declaration: ts.Declaration,
  name: ts.Identifier,
): boolean {
  if (!ts.isVariableDeclaration(declaration)) return false;
  const isExported = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export;
  return isExported ? ts.isModuleBlock(declaration.parent.parent.parent) : isSharedGlobal(context, name);
}

/** What a variable that is never reassigned was initialised with. */
export function fixedValueOf(context: FileContext, expression: ts.Expression): ts.Expression | undefined {
  const name = unwrap(expression);
  if (!ts.isIdentifier(name)) return undefined;
  const declaration = declarationOf(context, name);
  const value = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  return value && isFixed(context, name) && !mayBeUnset(value.parent, name) ? value : undefined;
}

/** As `fixedValueOf`, through imports too; the value may stand in another file. */
export function constantValueOf(context: FileContext, expression: ts.Expression): ts.Expression | undefined {
  const origin = originOf(context, expression);
  if (origin && ts.isExportAssignment(origin)) return origin.expression;
  const isVariable = origin && ts.isVariableDeclaration(origin) && ts.isIdentifier(origin.name);
  return isVariable && !mayBeUnset(origin, expression)
    ? fixedValueOf(contextFor(context, origin), origin.name)
    : undefined;
}

/** Spelled alike, with every name meaning the same variable. */
export function sameExpression(context: FileContext, a: ts.Expression, b: ts.Expression): boolean {
  if (!sameSyntax(a, b)) return false;
  const theirs = findAll(unwrap(b), isVariableName);
  return findAll(unwrap(a), isVariableName).every((name) => {
    const twin = theirs.find((other) => other.text === name.text);
    return !twin || originOf(context, name) === originOf(context, twin);
  });
}

/** The mentions, below `root`, of variables that are declared outside it. */
export function freeVariables(context: FileContext, root: ts.Node): ts.Identifier[] {
  return findAll(root, isVariableName).filter((name) => {
    const declaration = declarationOf(context, name);
    return !declaration || !contains(root, declaration);
  });
}

/** A variable of this name can be seen from `location`; globals do not count. */
export function isNameVisible({ checker }: FileContext, name: string, location: ts.Node): boolean {
  if (identifiersNamed(location.getSourceFile(), name).length === 0) return false;
  const symbol = checker.resolveName(name, location, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
  return (
    symbol?.declarations?.some((declaration) => declaration.getSourceFile() === location.getSourceFile()) ??
    false
  );
}
