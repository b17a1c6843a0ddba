import { ts } from "ts-morph";
import { memoize } from "../context";
import { identifiersNamed, isDeclarationName, isVar } from "../names/scope";
import { contains, enclosingFunction, hasModifier, neighbour } from "../syntax";

/** The statement of the file, or of a namespace, that holds `node`. */
export function topLevelStatementOf(node: ts.Node): ts.Node {
  const isTopLevel = ({ parent }: ts.Node): boolean => ts.isSourceFile(parent) || ts.isModuleBlock(parent);
  return ts.findAncestor(node, isTopLevel) ?? node;
}

/** Nothing may stand between a function's overloads and its body. */
export function firstOverloadOf(statement: ts.Node): ts.Node {
  const previous = ts.isFunctionDeclaration(statement) ? neighbour(statement, -1) : undefined;
  return previous && ts.isFunctionDeclaration(previous) && !previous.body
    ? firstOverloadOf(previous)
    : statement;
}

export function rootDeclarationOf(declaration: ts.Node): ts.Node {
  return ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
}

/** Code that stands next to `host` can name what `declaration` declares. */
export function isVisibleBeside(declaration: ts.Node, host: ts.Node): boolean {
  if (declaration.getSourceFile() !== host.getSourceFile() || declaration === host) return true;
  if (!contains(host, declaration)) return true;
  const root = rootDeclarationOf(declaration);
  if (!ts.isVariableDeclaration(root)) return false;
  return root.parent.parent === host
    ? ts.isVariableStatement(host)
    : isVar(root) && enclosingFunction(root) === enclosingFunction(host);
}

export interface Reach {
  /** The first top-level statement from which the code can be running: hoisting lets it precede its function. */
  readonly earliest: ts.Node;
  /** It is behind an exported function, which other modules can call before this one has run. */
  readonly isHoistedExport: boolean;
}

export const reachOf = memoize((statement: ts.Node): Reach => {
  const reached = new Set([statement]);
  for (const user of reached) {
    const name = ts.isFunctionDeclaration(user) ? user.name : undefined;
    const mentions = name ? identifiersNamed(name.getSourceFile(), name.text) : [];
    for (const mention of mentions.filter((other) => !isDeclarationName(other))) {
      const holder = ts.findAncestor(mention, ({ parent }) => parent === statement.parent);
      if (holder) reached.add(holder);
    }
  }
  const users = [...reached];
  const earliest = users
    .filter((user) => !ts.isFunctionDeclaration(user) && !ts.isExportDeclaration(user))
    .reduce((first, user) => (user.pos < first.pos ? user : first), firstOverloadOf(statement));
  const isHoistedExport = users.some(
    (user) =>
      ts.isExportDeclaration(user) ||
      (ts.isFunctionDeclaration(user) && hasModifier(user, ts.SyntaxKind.ExportKeyword)),
  );
  return { earliest, isHoistedExport };
});
