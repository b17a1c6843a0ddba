import { ts } from "ts-morph";
import { caveat, type Concern } from "../concern";
import type { FileContext } from "../context";
import { functionBoundUses } from "../syntax/control-flow";
import { writerOf } from "../names/scope";
import { findAll, hasModifier, isAccess, quoted } from "../syntax";
import { isJavaScript, isTypeChecked } from "../types";

/** The `this`, `super`, `arguments`, `new.target` and hidden members that tie code to its place. */
export function tiesOf(context: FileContext, root: ts.Node): ts.Node[] {
  const isInClass = !!ts.findAncestor(root.parent, ts.isClassLike);
  const hidden = isInClass ? findAll(root, (node): node is ts.Node => usesHiddenMember(context, node)) : [];
  return [...functionBoundUses(root), ...hidden];
}

function usesHiddenMember(context: FileContext, node: ts.Node): boolean {
  if (ts.isPrivateIdentifier(node)) return true;
  if (!isTypeChecked(context)) return false;
  const { checker } = context;
  if (ts.isNewExpression(node)) return isHidden(checker.getResolvedSignature(node)?.declaration);
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  const member = ts.isObjectBindingPattern(parent.parent)
    ? checker.getTypeAtLocation(parent.parent).getProperty(node.text)
    : ts.isPropertyAccessExpression(parent) && parent.name === node
      ? checker.getSymbolAtLocation(node)
      : undefined;
  return member?.declarations?.some(isHidden) ?? false;
}

export function isHidden(declaration: ts.Declaration | undefined): boolean {
  const flags = declaration ? ts.getCombinedModifierFlags(declaration) : 0;
  return (flags & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0;
}

/** The compiler also calls CommonJS files modules under some options, and those are not strict. */
function isEsModule(file: ts.SourceFile): boolean {
  const isModuleSyntax = (node: ts.Node): boolean =>
    ts.isImportDeclaration(node) ||
    ts.isExportDeclaration(node) ||
    ts.isExportAssignment(node) ||
    hasModifier(node, ts.SyntaxKind.ExportKeyword);
  return (
    file.fileName.endsWith(".mjs") ||
    file.impliedNodeFormat === ts.ModuleKind.ESNext ||
    file.statements.some(isModuleSyntax)
  );
}

function turnsStrict(node: ts.Node): boolean {
  if (ts.isClassLike(node) || (ts.isSourceFile(node) && isEsModule(node))) return true;
  const first = ts.isSourceFile(node) || ts.isBlock(node) ? node.statements[0] : undefined;
  return (
    !!first && ts.isExpressionStatement(first) && first.expression.getText().slice(1, -1) === "use strict"
  );
}

/** Outside strict mode, an assignment that cannot be made fails without a word. */
export function strictModeCaveats({ file }: FileContext, moved: ts.Node): Concern[] {
  if (!isJavaScript(file) || turnsStrict(file) || !ts.findAncestor(moved, turnsStrict)) return [];
  const write = findAll(moved, isAccess).find(
    (access) => access.expression.kind !== ts.SyntaxKind.ThisKeyword && writerOf(access),
  );
  return write
    ? [caveat(`the code leaves strict mode, so a failed write to ${quoted(write)} would not throw`)]
    : [];
}
