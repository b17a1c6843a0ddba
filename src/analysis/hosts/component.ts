import { ts } from "ts-morph";
import type { Span } from "../../data/finding";
import { memoize } from "../context";
import { nodesOfKind } from "../syntax";

export type Framework = "vue" | "svelte";

export interface ComponentScript extends Span {
  /** Runs once for each instance, as `<script setup>` does, and not once when the module loads. */
  readonly isInstance: boolean;
}

/** What a Vue or Svelte file holds besides the syntax tree of its scripts. */
export interface Component {
  readonly framework: Framework;
  readonly scripts: readonly ComponentScript[];
  /** The code in its markup: expressions, directives and the names of tags. */
  readonly markupCode: readonly string[];
}

const components = new WeakMap<ts.SourceFile, Component>();

export function setComponent(file: ts.SourceFile, component: Component): void {
  components.set(file, component);
}

export function componentOf(file: ts.SourceFile): Component | undefined {
  return components.get(file);
}

export function scriptAround(node: ts.Node): ComponentScript | undefined {
  const { scripts = [] } = componentOf(node.getSourceFile()) ?? {};
  const at = node.getStart();
  return scripts.find(({ start, end }) => start <= at && at < end);
}

/** The declarations of each name that the top level of the scripts declares. It needs no binder. */
export const topLevelNames = memoize((file: ts.SourceFile) => {
  const names = new Map<string, ts.Node[]>();
  const visit = (node: ts.Node): void => {
    const { name } = node as ts.NamedDeclaration;
    if (name && ts.isIdentifier(name)) names.set(name.text, [...(names.get(name.text) ?? []), node]);
    else if (name && !ts.isStringLiteral(name)) visit(name);
    if (ts.isImportClause(node) || (!name && DECLARES.has(node.kind))) ts.forEachChild(node, visit);
  };
  file.statements.forEach(visit);
  return names;
});

const DECLARES = new Set([
  ts.SyntaxKind.VariableStatement,
  ts.SyntaxKind.VariableDeclarationList,
  ts.SyntaxKind.ObjectBindingPattern,
  ts.SyntaxKind.ArrayBindingPattern,
  ts.SyntaxKind.ImportDeclaration,
  ts.SyntaxKind.NamedImports,
]);

/** The names in a Svelte script that stand for the value of a store, such as `$cart`. */
export const storeNames = memoize((file: ts.SourceFile) => {
  if (componentOf(file)?.framework === "vue") return new Set<string>();
  const declared = topLevelNames(file);
  const isStore = (name: string): boolean =>
    /^\$[^$]/.test(name) && declared.has(name.slice(1)) && !isRune(file, name);
  const names = nodesOfKind<ts.Identifier>(file, ts.SyntaxKind.Identifier).map(({ text }) => text);
  return new Set([...new Set(names)].filter(isStore));
});

/** As in `let props = $props()`. */
function isRune({ text }: ts.SourceFile, name: string): boolean {
  const isReserved = /^\$(state|derived|props|effect|bindable|inspect|host)$/.test(name);
  return isReserved && new RegExp(`\\${name}(\\.(raw|by|pre))?[(<]`).test(text);
}
