import { ts } from "ts-morph";
import { type FileContext, memoize } from "../context";
import { contextFor } from "../project/files";
import { findAll, unwrap } from "../syntax";
import { isBuiltInSymbol, isTypeChecked } from "../types";

/** A small function that JavaScript lacks. */
export interface Helper {
  /** What it may be called, best first. The first is also the algorithm's name. */
  readonly names: readonly [string, ...string[]];
  /** One sentence, for the comment above it. */
  readonly summary: string;
  /**
   * A function declaration in TypeScript, indented by two spaces, with no string in it. Inside the body, types
   * stand only on variables and after `as`, which JSDoc can say too. `Iterable<T>` gives way to an array where
   * the project cannot iterate.
   */
  readonly text: string;
  /** The function of each library that does the same job. */
  readonly offers?: Readonly<Partial<Record<Family, string>>>;
}

/** lodash-es is lodash. */
export type Family = "es-toolkit" | "lodash" | "remeda";

export const declarationOfHelper = memoize(({ text }: Helper) => {
  const file = ts.createSourceFile("helper.ts", text, ts.ScriptTarget.Latest, true);
  return file.statements[0] as ts.FunctionDeclaration;
});

export function forArrays(type: string): string {
  return type.replace(/\bIterable<(\w+)>/g, "readonly $1[]").replace(/\bIterable</g, "ReadonlyArray<");
}

/** The standard globals that a helper's code names. */
export function globalsOf(helper: Helper): string[] {
  return findAll(declarationOfHelper(helper), ts.isIdentifier)
    .filter(({ text, parent }) => /^[A-Z][a-z]/.test(text) && !ts.isTypeNode(parent) && text !== "Infinity")
    .map(({ text }) => text);
}

/** The function has a helper's name, perhaps with a number. */
export function isNamedAs(name: string | undefined, { names }: Helper): boolean {
  return names.includes(name?.replace(/\d+$/, "") ?? "");
}

/** The function's code is the helper's, whatever a formatter or a linter has made of its layout. */
export function hasCodeOf(fn: ts.FunctionDeclaration, helper: Helper): boolean {
  return isNamedAs(fn.name?.text, helper) && skeletonOf(fn) === skeletonOf(declarationOfHelper(helper));
}

/** The function does what the helper does, and the compiler takes the same calls of it. */
export function isHelper(context: FileContext, fn: ts.FunctionDeclaration, helper: Helper): boolean {
  if (!hasCodeOf(fn, helper)) return false;
  const isStandard = (name: string): boolean =>
    isBuiltInSymbol(context, context.checker.resolveName(name, fn, ts.SymbolFlags.Value, false));
  const isTyped = isTypeChecked(context) || isTypeChecked(contextFor(context, fn));
  return (
    globalsOf(helper).every(isStandard) &&
    (!isTyped || signatureOf(fn) === signatureOf(declarationOfHelper(helper)))
  );
}

/** The helper's first parameter, as this copy declares it, takes more than arrays. */
export function takesIterable({ parameters: [first] }: ts.FunctionDeclaration): boolean {
  return !first || !typeTextOf(first).startsWith("readonly");
}

function typeTextOf(parameter: ts.ParameterDeclaration): string {
  return (parameter.type ?? ts.getJSDocType(parameter))?.getText() ?? "";
}

function signatureOf(fn: ts.FunctionDeclaration): string {
  const required = fn.parameters.filter(({ initializer }) => !initializer);
  const types = [...required.map(typeTextOf), (fn.type ?? ts.getJSDocReturnType(fn))?.getText()];
  return forArrays(types.join(";")).replace(/\s/g, "");
}

const skeletonOf = memoize((fn: ts.FunctionDeclaration): string => {
  const parts: (string | number)[] = [];
  const visit = (whole: ts.Node): void => {
    const node = ts.isExpression(whole) ? unwrap(whole) : whole;
    const isType = ts.isTypeNode(node) || ts.isTypeParameterDeclaration(node);
    if (isType || node === fn.name || node.kind === ts.SyntaxKind.ExportKeyword) return;
    if (ts.isBlock(node) && node.statements.length === 1) return node.statements.forEach(visit);
    parts.push(node.kind, "operator" in node ? String(node.operator) : "");
    if (ts.isIdentifier(node) || ts.isLiteralExpression(node)) parts.push(node.text);
    node.forEachChild(visit);
    parts.push(")");
  };
  visit(fn);
  return parts.join(" ");
});
