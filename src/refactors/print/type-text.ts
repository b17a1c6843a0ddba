import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { spelledForCompiler } from "../../analysis/platform/compiler";
import { walk } from "../../analysis/syntax";
import { styleOf } from "./style";

const printer = ts.createPrinter({ removeComments: true });

/** A type as it can be written at `location`; nothing where it has no name there, or would need an import. */
export function typeText(context: FileContext, type: ts.Type, location: ts.Node): string | undefined {
  const { checker } = context;
  const file = location.getSourceFile();
  const quotes = styleOf(file).quote === "'" ? ts.NodeBuilderFlags.UseSingleQuotesForStringLiteralType : 0;
  const node = checker.typeToTypeNode(type, location, ts.NodeBuilderFlags.NoTruncation | quotes);
  if (!node) return undefined;
  let isWritable = true;
  walk(node, (part) => {
    if (ts.isImportTypeNode(part)) isWritable = false;
    const name = ts.isTypeReferenceNode(part)
      ? part.typeName
      : ts.isTypeQueryNode(part)
        ? part.exprName
        : undefined;
    if (name && !resolves(checker, name, location)) isWritable = false;
  });
  if (!isWritable) return localName(checker, type, location);

  const text = printer
    .printNode(ts.EmitHint.Unspecified, node, file)
    .replace(/\s*\n\s*/g, " ")
    .replace(/; \}/g, " }");
  return spelledForCompiler(context, text);
}

/** JSDoc takes a type in by a `@typedef` of the same name, which the compiler's printer passes over. */
function localName(checker: ts.TypeChecker, type: ts.Type, location: ts.Node): string | undefined {
  const name = (type.aliasSymbol ?? type.getSymbol())?.name;
  const local = name ? checker.resolveName(name, location, ts.SymbolFlags.TypeAlias, false) : undefined;
  const isPlain = local?.declarations?.every(
    (node) => ts.isJSDocTypedefTag(node) && ts.getEffectiveTypeParameterDeclarations(node).length === 0,
  );
  return local && isPlain && checker.getDeclaredTypeOfSymbol(local) === type ? name : undefined;
}

function resolves(checker: ts.TypeChecker, name: ts.EntityName, location: ts.Node): boolean {
  if (ts.isQualifiedName(name)) return resolves(checker, name.left, location);
  const found = checker.resolveName(name.text, location, ts.SymbolFlags.All, false);
  // The compiler marks each name that it prints with what it means; a namesake in scope is not that.
  const meant = (name as { symbol?: ts.Symbol }).symbol;
  if (!found || !meant) return !!found;
  const origin = (symbol: ts.Symbol): ts.Node | undefined =>
    (symbol.flags & ts.SymbolFlags.Alias
      ? checker.getAliasedSymbol(symbol)
      : checker.getExportSymbolOfSymbol(symbol)
    ).declarations?.[0];
  return origin(found) === origin(meant);
}

/** A type for a person to read, which need not compile. */
export function typeLabel({ checker }: FileContext, type: ts.Type): string {
  return checker.typeToString(type);
}
