import { ts } from "ts-morph";
import { caveat, type Concern } from "../concern";
import type { FileContext } from "../context";
import { functionBoundUses } from "../syntax/control-flow";
import { writerOf } from "../names/scope";
import { contains, findAll, hasModifier, isAccess, isFunctionBoundary, type Lambda, quoted } from "../syntax";
import { isNamed } from "../syntax/expressions";
import { isJavaScript, isTypeChecked } from "../types";
import { isVisibleBeside } from "./top-level";

/** The `this`, `super`, `arguments`, `new.target` and hidden members that tie code to its place. */
export function tiesOf(context: FileContext, root: ts.Node): ts.Node[] {
  const isInClass = !!ts.findAncestor(root.parent, ts.isClassLike);
  const hidden = isInClass ? findAll(root, (node): node is ts.Node => usesHiddenMember(context, node)) : [];
  return [...functionBoundUses(root), ...hidden];
}

/** The uses of a function expression's own `this` and `arguments`. */
export function ownBoundUses(lambda: Lambda): ts.Node[] {
  return ts.isArrowFunction(lambda) ? [] : [...lambda.parameters, lambda.body].flatMap(functionBoundUses);
}

/** The function, class member or file that gives `this` and `arguments` their meaning at `node`. */
export function binderOf(node: ts.Node): ts.Node {
  const binder = ts.findAncestor(
    node.parent,
    (above) => isFunctionBoundary(above) && !ts.isArrowFunction(above),
  );
  return binder ?? node.getSourceFile();
}

/** What reads the scope around it without naming a variable: `eval`, and JSX whose factory is a local. */
export function unnamedTieOf(context: FileContext, root: ts.Node, host: ts.Node): ts.Node | undefined {
  const isLocal = (name: string | undefined, at: ts.Node): boolean => {
    const symbol = name ? context.checker.resolveName(name, at, ts.SymbolFlags.Value, false) : undefined;
    const declaration = symbol?.valueDeclaration;
    return !!declaration && !contains(root, declaration) && !isVisibleBeside(declaration, host);
  };
  const [tag] = findAll(root, ts.isJsxOpeningLikeElement);
  const factory = context.program.getCompilerOptions().jsxFactory?.split(".")[0];
  const takesFactory = (node: ts.Node): boolean =>
    ts.isFunctionLike(node) && /^(h|createElement)$/.test(node.parameters[0]?.name.getText() ?? "");
  if (
    tag &&
    (isLocal(factory ?? "React", tag) || (isLocal("h", tag) && ts.findAncestor(root.parent, takesFactory)))
  )
    return tag;
  return findAll(root, ts.isCallExpression).find(({ expression }) => isNamed(expression, "eval"));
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
export function strictModeCaveats({ file }: FileContext, moved: ts.Node, to: ts.Node = file): Concern[] {
  if (
    !isJavaScript(file) ||
    ts.findAncestor(to.parent ?? to, turnsStrict) ||
    !ts.findAncestor(moved, turnsStrict)
  )
    return [];
  const write = findAll(moved, isAccess).find(
    (access) => access.expression.kind !== ts.SyntaxKind.ThisKeyword && writerOf(access),
  );
  return write
    ? [caveat(`the code leaves strict mode, so a failed write to ${quoted(write)} would not throw`)]
    : [];
}
