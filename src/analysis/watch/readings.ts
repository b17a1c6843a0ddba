import { ts } from "ts-morph";
import type { Reading } from "../../data/watch-plan";
import type { FileContext } from "../context";
import {
  boundNames,
  declarationOf,
  identifiersNamed,
  isDeclarationName,
  isVar,
  writesOf,
} from "../names/scope";
import { contains, enclosingFunction, findAll, isAccess, isFunctionBoundary, unwrap } from "../syntax";
import type { Point } from "./points";

/** How to read a path such as `this.items[i].name`; nothing for any other expression. */
export function readingOf(context: FileContext, expression: ts.Expression): Reading | undefined {
  const node = unwrap(expression);
  if (node.kind === ts.SyntaxKind.ThisKeyword) return { names: ["this"] };
  if (ts.isIdentifier(node)) {
    const declaration = variableOf(context, node);
    return declaration && { names: [node.text, ...renamingsOf(node, declaration)] };
  }
  const of = isAccess(node) ? readingOf(context, node.expression) : undefined;
  if (!of || !isAccess(node)) return undefined;
  if (ts.isPropertyAccessExpression(node))
    return ts.isIdentifier(node.name) ? { of, key: node.name.text } : undefined;
  const index = unwrap(node.argumentExpression);
  const key =
    ts.isStringLiteralLike(index) || ts.isNumericLiteral(index) ? index.text : readingOf(context, index);
  return key === undefined ? undefined : { of, key };
}

/**
 * Whether a path means at a point what it means where it stands. A variable is not read ahead of its
 * declaration, where the runtime may still hold its value of the round before.
 */
export function isReadableAt(context: FileContext, path: ts.Expression, { at, node }: Point): boolean {
  const part = unwrap(path);
  if (isAccess(part)) {
    const key = ts.isElementAccessExpression(part) ? [part.argumentExpression] : [];
    return [part.expression, ...key].every((each) => isReadableAt(context, each, { at, node }));
  }
  if (part.kind === ts.SyntaxKind.ThisKeyword) return thisOwnerOf(part) === thisOwnerOf(node);
  if (!ts.isIdentifier(part)) return true;
  const declaration = variableOf(context, part);
  const meant = context.checker.resolveName(part.text, node, ts.SymbolFlags.Value, false);
  const symbol = meant && context.checker.getExportSymbolOfSymbol(meant);
  if (!declaration || !symbol?.declarations?.includes(declaration)) return false;
  return declaration.end <= at || enclosingFunction(declaration) !== functionAt(node);
}

/** The values that stay the same throughout one call of a loop's function, and may differ from another call's. */
export function fixedValuesAround(context: FileContext, loop: ts.Node): ts.Identifier[] {
  const owner = enclosingFunction(loop);
  return findAll(owner, (node) => ts.isVariableDeclaration(node) || ts.isParameter(node))
    .filter((declaration) => declaration.end <= loop.pos && enclosingFunction(declaration) === owner)
    .flatMap(({ name }) => boundNames(name))
    .filter((name) => writesOf(context, name).length === 0);
}

/** Globals and imports are left alone: reading one may run a getter. */
function variableOf(context: FileContext, name: ts.Identifier): ts.Declaration | undefined {
  const declaration = declarationOf(context, name);
  if (declaration?.getSourceFile() !== context.file) return undefined;
  const isVariable =
    ts.isVariableDeclaration(declaration) || ts.isParameter(declaration) || ts.isBindingElement(declaration);
  const isAmbient = (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient) !== 0;
  return isVariable && !isAmbient ? declaration : undefined;
}

/** Compilers number a variable that shadows another: `item2` with esbuild, `item_1` with tsc for ES5. */
function renamingsOf({ text }: ts.Identifier, declaration: ts.Node): string[] {
  const file = declaration.getSourceFile();
  const shadowed = identifiersNamed(file, text).filter(
    (other) =>
      isDeclarationName(other) &&
      other.parent !== declaration &&
      contains(scopeOf(other.parent), declaration),
  );
  return shadowed
    .flatMap((_, index) => [`${text}_${index + 1}`, `${text}${index + 2}`])
    .filter((name) => identifiersNamed(file, name).length === 0);
}

function scopeOf(declaration: ts.Node): ts.Node {
  const isScope = (node: ts.Node) =>
    isFunctionBoundary(node) ||
    (!isVar(declaration) && (ts.isBlock(node) || ts.isIterationStatement(node, false)));
  return ts.findAncestor(declaration.parent, isScope) ?? declaration.getSourceFile();
}

function functionAt(node: ts.Node): ts.Node {
  return ts.isSourceFile(node) ? node : enclosingFunction(node);
}

function thisOwnerOf(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node.parent, (above) => isFunctionBoundary(above) && !ts.isArrowFunction(above));
}
