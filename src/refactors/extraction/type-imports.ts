import { ts } from "ts-morph";
import { type FileContext, memoize } from "../../analysis/context";
import { identifiersNamed } from "../../analysis/names/scope";
import { findAll } from "../../analysis/syntax";
import { hasTypeScript } from "../../analysis/platform";
import { isJavaScript } from "../../analysis/types";
import type { Edit } from "../../data/finding";
import { endOf, place, stringLiteral } from "../print/code";
import { styleOf } from "../print/style";

/** A noncharacter that travels in front of a type's name, until `withTypeImports` imports it. */
const IMPORT_MARK = "\ufdd3";
const printer = ts.createPrinter({ removeComments: true });

/** Where each marked name of a file comes from. */
const sourcesOf = memoize<FileContext, Map<string, string>>(() => new Map());

function specifiersIn(file: ts.SourceFile): ts.StringLiteral[] {
  const isSpecifier = (node: ts.Node): node is ts.StringLiteral =>
    ts.isStringLiteral(node) &&
    (ts.isImportDeclaration(node.parent) ||
      (ts.isCallExpression(node.parent) && node.parent.expression.getText() === "require"));
  return file.statements
    .filter((statement) => ts.isImportDeclaration(statement) || ts.isVariableStatement(statement))
    .flatMap((statement) => findAll(statement, isSpecifier));
}

function relativePath(from: string, to: string): string {
  const [ours, theirs] = [from.split("/").slice(0, -1), to.split("/")];
  const shared = ours.findIndex((part, index) => part !== theirs[index]);
  const ups = shared === -1 ? 0 : ours.length - shared;
  return ("../".repeat(ups) || "./") + theirs.slice(ours.length - ups).join("/");
}

/** A module that the file loads already and that exports the symbol; failing that, the project's file that declares it. */
function sourceOf(
  { checker, file, program }: FileContext,
  name: string,
  symbol: ts.Symbol,
): string | undefined {
  const exportsIt = (module: ts.Symbol | undefined): boolean => {
    const exported = module && checker.tryGetMemberInModuleExports(name, module);
    return (
      !!exported &&
      (exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported) === symbol
    );
  };
  const specifiers = specifiersIn(file);
  const known = specifiers.find((specifier) => exportsIt(checker.getSymbolAtLocation(specifier)));
  if (known) return known.text;
  const home = symbol.declarations?.[0]?.getSourceFile();
  const model = specifiers.find(({ text }) => text.startsWith("."));
  if (!home || !model || home.isDeclarationFile || program.isSourceFileFromExternalLibrary(home))
    return undefined;
  if (!exportsIt(checker.getSymbolAtLocation(home)) && !isJavaScript(home)) return undefined;
  const path = relativePath(file.fileName, home.fileName);
  if (/\.tsx?$/.test(model.text) || /\.[cm]js$/.test(path)) return path;
  return path.replace(/\.([cm]?)[jt]sx?$/, (_, kind: string) =>
    kind || /\.[cm]?jsx?$/.test(model.text) ? `.${kind}js` : "",
  );
}

/** As `typeText`, for a type that names what other modules export, or has type parameters of its own. */
export function importingTypeText(
  context: FileContext,
  type: ts.Type,
  location: ts.Node,
): string | undefined {
  const { checker, file } = context;
  const style = styleOf(file);
  const quotes = style.quote === "'" ? ts.NodeBuilderFlags.UseSingleQuotesForStringLiteralType : 0;
  const node = checker.typeToTypeNode(type, location, ts.NodeBuilderFlags.NoTruncation | quotes);
  const imports = node ? findAll(node, ts.isImportTypeNode) : [];
  const own = node ? findAll(node, ts.isTypeParameterDeclaration).map(({ name }) => name.text) : [];
  const isInSight = ({ typeName }: ts.TypeReferenceNode): boolean =>
    ts.isIdentifier(typeName) &&
    (own.includes(typeName.text) ||
      !!checker.resolveName(typeName.text, location, ts.SymbolFlags.Type, false));
  if (!node || imports.length + own.length === 0 || findAll(node, ts.isTypeQueryNode)[0]) return undefined;
  if (!findAll(node, ts.isTypeReferenceNode).every(isInSight)) return undefined;
  const spellings = imports.map((each) =>
    each.qualifier ? spellingOf(context, each) : wholeModule(context, each),
  );
  if (spellings.includes(undefined)) return undefined;
  const text = printer
    .printNode(ts.EmitHint.Unspecified, node, file)
    .replace(/\s*\n\s*/g, " ")
    .replace(/; \}/g, " }");
  return text.replace(/import\((["']).*?\1\)(\.[\w$]+)?/g, () => spellings.shift() ?? "");
}

/** The class that a CommonJS file of the project exports as a whole. */
function wholeModule({ file }: FileContext, { argument, isTypeOf }: ts.ImportTypeNode): string | undefined {
  const path =
    ts.isLiteralTypeNode(argument) && ts.isStringLiteral(argument.literal) ? argument.literal.text : "";
  const isOwn = path.startsWith(".") && !path.includes("/node_modules/");
  if (!isOwn || isTypeOf || !isJavaScript(file)) return undefined;
  return `import(${stringLiteral(path, styleOf(file))})`;
}

function spellingOf(
  context: FileContext,
  { qualifier, isTypeOf, attributes }: ts.ImportTypeNode,
): string | undefined {
  const { file, checker } = context;
  // The compiler marks each name that it prints with what it means.
  const symbol =
    qualifier && ts.isIdentifier(qualifier) ? (qualifier as { symbol?: ts.Symbol }).symbol : undefined;
  const name = qualifier && ts.isIdentifier(qualifier) ? qualifier.text : "";
  const source = symbol && !isTypeOf && !attributes ? sourceOf(context, name, symbol) : undefined;
  if (!source) return undefined;
  const sources = sourcesOf(context);
  const canImport =
    !isJavaScript(file) &&
    hasTypeScript(context, 3, 8) &&
    name !== "default" &&
    file.statements.some(ts.isImportDeclaration) &&
    identifiersNamed(file, name).length === 0 &&
    !checker.resolveName(name, undefined, ts.SymbolFlags.Type, false) &&
    (sources.get(name) ?? source) === source;
  if (!canImport) return `import(${stringLiteral(source, styleOf(file))}).${name}`;
  sources.set(name, source);
  return IMPORT_MARK + name;
}

export function needsImport(text: string): boolean {
  return text.includes(IMPORT_MARK);
}

/** The edits without their marks, and one more that imports the marked types. */
export function withTypeImports(context: FileContext, edits: readonly Edit[]): readonly Edit[] {
  const { file } = context;
  const marked = edits.flatMap(({ text }) => text.match(/(?<=\ufdd3)[\w$]+/g) ?? []);
  const last = marked.length > 0 ? file.statements.findLast(ts.isImportDeclaration) : undefined;
  if (!last) return edits;
  const needed = [...sourcesOf(context)].filter(([name]) => marked.includes(name));
  const imports = [...new Set(needed.map(([, source]) => source))].map((source) => {
    const names = needed.filter(([, from]) => from === source).map(([name]) => name);
    return importEdit(last, source, names.toSorted().join(", "));
  });
  return [...imports, ...edits.map((edit) => ({ ...edit, text: edit.text.replaceAll(IMPORT_MARK, "") }))];
}

/** The names join an `import type` of the same module, or get one of their own below the last import. */
function importEdit(last: ts.ImportDeclaration, source: string, names: string): Edit {
  const file = last.getSourceFile();
  const bindings = file.statements
    .filter(ts.isImportDeclaration)
    .find(
      ({ importClause, moduleSpecifier }) =>
        importClause?.isTypeOnly && moduleSpecifier.getText().slice(1, -1) === source,
    )?.importClause?.namedBindings;
  const neighbour = bindings && ts.isNamedImports(bindings) ? bindings.elements.at(-1) : undefined;
  if (neighbour) {
    const hasOwnLine = file.text.slice(neighbour.pos, neighbour.getStart()).includes("\n");
    const text = hasOwnLine
      ? place(file, neighbour.getStart(), `, ${names}`.replaceAll(", ", ",\n"))
      : `, ${names}`;
    return { start: neighbour.end, end: neighbour.end, text };
  }
  const style = styleOf(file);
  const end = ts.getTrailingCommentRanges(file.text, endOf(last))?.at(-1)?.end ?? endOf(last);
  const line = `\nimport type { ${names} } from ${stringLiteral(source, style)}${style.semicolon}`;
  return { start: end, end, text: place(file, last.getStart(), line) };
}
