import { ts } from "ts-morph";
import { memoize } from "../context";
import { oncePerProgram, projectFiles } from "../project/files";
import { isAccess, nodesOfKind } from "../syntax";

const wordsIn = memoize((file: ts.SourceFile) => {
  const index = new Map<string, ts.Node[]>();
  const { Identifier, PrivateIdentifier, StringLiteral } = ts.SyntaxKind;
  const keys = nodesOfKind<ts.StringLiteral>(file, StringLiteral).filter(
    ({ parent }) => isAccess(parent) || ts.isLiteralTypeNode(parent) || ts.isCallExpression(parent),
  );
  const names = ([Identifier, PrivateIdentifier] as const).flatMap((kind) =>
    nodesOfKind<ts.MemberName>(file, kind),
  );
  for (const word of [...names, ...keys]) {
    const known = index.get(word.text);
    if (known) known.push(word);
    else index.set(word.text, [word]);
  }
  return index;
});

/** The names and member keys of a file that have this spelling. */
export function wordsNamed(file: ts.SourceFile, spelling: string): readonly ts.Node[] {
  return file.text.includes(spelling) ? (wordsIn(file).get(spelling) ?? []) : [];
}

/** The `require` calls and the names that take a module's default export or the module as a whole. */
export const wholeImportsIn = oncePerProgram((context) => {
  const { checker } = context;
  const index = new Map<ts.SourceFile, ts.Node[]>();
  const specifiers = projectFiles(context).flatMap((file) => (file as { imports?: ts.Node[] }).imports ?? []);
  for (const specifier of specifiers) {
    const taker = takerOf(specifier.parent);
    const source = taker && checker.getSymbolAtLocation(specifier)?.declarations?.[0]?.getSourceFile();
    if (source) index.set(source, [...(index.get(source) ?? []), taker]);
  }
  return index;
});

function takerOf(node: ts.Node): ts.Node | undefined {
  if (ts.isImportDeclaration(node)) return node.importClause?.name;
  if (ts.isExternalModuleReference(node)) return node.parent.name;
  return ts.isCallExpression(node) ? node : undefined;
}
