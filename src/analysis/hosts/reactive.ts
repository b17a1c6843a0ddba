import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { unwrap } from "../syntax";
import { rootOf } from "../syntax/expressions";
import { componentOf, storeNames, topLevelNames } from "./component";

/** A framework may give the variable or the field a new value, though no code assigns it. */
export function isReactive(_context: FileContext, declaration: ts.Declaration): boolean {
  const file = declaration.getSourceFile();
  if (!hasMacros(file)) return false;
  const root = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  const macro = macroBehind(root);
  // State changes only by assignment, which shows.
  if (macro?.startsWith("$") && !macro.startsWith("$state")) return true;
  if (root !== declaration && (macro === "defineProps" || macro === "withDefaults")) return true;
  // The markup may assign such a variable, and so may a parent if it is a prop.
  return (
    !!componentOf(file) &&
    ts.isVariableDeclaration(root) &&
    !(root.parent.flags & ts.NodeFlags.Const) &&
    ts.isSourceFile(root.parent.parent.parent)
  );
}

/** `counter.svelte.ts`, or `counter.svelte.test.js`. */
export function isRuneModule({ fileName, isDeclarationFile }: ts.SourceFile): boolean {
  return !isDeclarationFile && /\.svelte\.([^/]+\.)?[jt]s$/.test(fileName);
}

function hasMacros(file: ts.SourceFile): boolean {
  return !!componentOf(file) || isRuneModule(file);
}

/** The call that gives a variable or a field its value, if the framework's compiler may read it. */
export function macroBehind(declaration: ts.Node): string | undefined {
  const hasValue = ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration);
  const value = hasValue ? declaration.initializer : ts.isBinaryExpression(declaration) && declaration.right;
  return value ? macroOf(unwrap(value)) : undefined;
}

/** What is called, as `$derived.by` or `defineProps`, where the file neither declares nor imports it. */
export function macroOf(node: ts.Node): string | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const root = rootOf(node.expression);
  const file = node.getSourceFile();
  if (!ts.isIdentifier(root) || !hasMacros(file) || topLevelNames(file).has(root.text)) return undefined;
  const isMacro = /^(\$[a-z]|define[A-Z]|withDefaults$)/.test(root.text) && !storeNames(file).has(root.text);
  return isMacro ? node.expression.getText() : undefined;
}
