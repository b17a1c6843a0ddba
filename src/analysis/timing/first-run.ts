import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { identifiersNamed, isDeclarationName } from "../names/scope";
import { contains, hasModifier, isFunctionBoundary, outermost } from "../syntax";
import { loadsThisFile, modulesLoadedBy } from "./load-order";

/**
 * The first position in the code of `home`, a function or a file, from which `site` can be running.
 * It is -1 where a module in a cycle can call it before this one starts, and Infinity where only later code can.
 */
export function firstRunOf(context: FileContext, site: ts.Node, home: ts.Node): number {
  const seen = new Set<ts.Node>();
  const from = (node: ts.Node, scope: ts.Node): number => {
    const holder = holderOf(node, scope);
    if (!holder) return node.pos;
    const named = namedHolderOf(holder);
    if (!named?.name || !ts.isIdentifier(named.name)) return holder.pos;
    if (seen.has(named)) return Infinity;
    seen.add(named);
    const { text } = named.name;
    const file = scope.getSourceFile();
    const mentions = identifiersNamed(file, text).filter((name) => contains(scope, name));
    const isExported =
      !!(ts.getCombinedModifierFlags(named) & ts.ModifierFlags.Export) ||
      mentions.some(({ parent }) => ts.isExportSpecifier(parent) || ts.isExportAssignment(parent));
    const isCalledFrom = (module: ts.SourceFile): boolean =>
      module.text.includes(text) &&
      loadsThisFile(context, module) &&
      identifiersNamed(module, text).some((name) => mayCall(name) && from(name, module) < Infinity);
    const first = mentions
      .filter(mayCall)
      .reduce((least, name) => Math.min(least, from(name, scope)), Infinity);
    const isHoisted = ts.isFunctionDeclaration(named);
    // What is not hoisted can be called from outside only once its module has run, which matters to other modules.
    if (scope === file && isExported && modulesLoadedBy(context, file).some(isCalledFrom))
      return isHoisted ? -1 : Math.min(Math.max(first, holder.pos), file.end);
    return isHoisted ? first : Math.max(first, holder.pos);
  };
  return from(site, home);
}

/** The outermost function below `scope` that must be called for `node` to run. */
function holderOf(node: ts.Node, scope: ts.Node): ts.Node | undefined {
  const { parent } = node;
  if (!parent || parent === scope) return undefined;
  const waits =
    isFunctionBoundary(parent) &&
    !ts.isClassStaticBlockDeclaration(parent) &&
    !(ts.isPropertyDeclaration(parent) && hasModifier(parent, ts.SyntaxKind.StaticKeyword)) &&
    !ts.isDecorator(node);
  return holderOf(parent, scope) ?? (waits ? parent : undefined);
}

/** The function, class or variable whose name is the only way to a piece of code. */
function namedHolderOf(holder: ts.Node): ts.NamedDeclaration | undefined {
  if (ts.isFunctionDeclaration(holder)) return holder;
  const { parent } = outermost(holder);
  if (ts.isVariableDeclaration(parent)) return parent;
  if (ts.isObjectLiteralExpression(parent)) return namedHolderOf(parent);
  if (ts.isPropertyAssignment(parent)) return namedHolderOf(parent.parent);
  return ts.isClassDeclaration(parent) && !ts.getDecorators(parent) && !parent.members.some(runsAtOnce)
    ? parent
    : undefined;
}

function runsAtOnce(member: ts.ClassElement): boolean {
  const isStaticField = ts.isPropertyDeclaration(member) && hasModifier(member, ts.SyntaxKind.StaticKeyword);
  return ts.isClassStaticBlockDeclaration(member) || (isStaticField && /\bthis\b/.test(member.getText()));
}

function mayCall(name: ts.Identifier): boolean {
  const { parent } = name;
  return !(
    isDeclarationName(name) ||
    ts.isExportSpecifier(parent) ||
    ts.isExportAssignment(parent) ||
    ts.isTypeReferenceNode(parent) ||
    ts.isTypeQueryNode(parent)
  );
}
