import { ts } from "ts-morph";
import { type FileContext, memoize } from "../context";
import { functionBoundUses } from "../syntax/control-flow";
import { isAssignment } from "../syntax/expressions";
import { hasModifier, isLambda, nodesOfKind, siblingsOf } from "../syntax";
import { membersOf, typeOf } from "../types";

export type Fn = ts.FunctionDeclaration | ts.MethodDeclaration | ts.FunctionExpression | ts.ArrowFunction;

/** `field` is a class property, `property` a member of an object literal, and `export` a CommonJS export. */
export type Form = "function" | "variable" | "method" | "field" | "property" | "prototype" | "export";

/** A function that has a name to be called by. */
export interface Routine {
  readonly fn: Fn;
  readonly body: ts.ConciseBody;
  readonly name: ts.Node;
  readonly form: Form;
  /** The statement or member that declares it. */
  readonly holder: ts.Node;
}

function namingOf(fn: Fn): Pick<Routine, "name" | "form" | "holder"> | undefined {
  const { parent } = fn;
  if (ts.isFunctionDeclaration(fn)) {
    const name = fn.name ?? fn.modifiers?.find(({ kind }) => kind === ts.SyntaxKind.DefaultKeyword);
    return name && siblingsOf(fn) && { name, form: "function", holder: fn };
  }
  if (ts.isMethodDeclaration(fn))
    return { name: fn.name, form: ts.isClassLike(parent) ? "method" : "property", holder: fn };
  if (ts.isPropertyDeclaration(parent)) return { name: parent.name, form: "field", holder: parent };
  if (ts.isPropertyAssignment(parent)) return { name: parent.name, form: "property", holder: parent };
  if (ts.isVariableDeclaration(parent)) {
    const holder = parent.parent.parent;
    const isPlain = ts.isIdentifier(parent.name) && ts.isVariableStatement(holder) && siblingsOf(holder);
    return isPlain ? { name: parent.name, form: "variable", holder } : undefined;
  }
  if (!isAssignment(parent) || !ts.isPropertyAccessExpression(parent.left)) return undefined;
  const holder = parent.parent;
  if (!ts.isExpressionStatement(holder) || !siblingsOf(holder)) return undefined;
  if (isCommonJsExport(parent.left)) return { name: parent.left.name, form: "export", holder };
  const owner = parent.left.expression;
  const isPrototype = ts.isPropertyAccessExpression(owner) && owner.name.text === "prototype";
  return isPrototype ? { name: parent.left.name, form: "prototype", holder } : undefined;
}

export function isCommonJsExport(target: ts.Node): boolean {
  return /^(module\.exports(\.[\w$]+)?|exports\.[\w$]+)$/.test(target.getText());
}

export const routineOf = memoize((node: ts.Node): Routine | undefined => {
  if (!ts.isFunctionDeclaration(node) && !ts.isMethodDeclaration(node) && !isLambda(node)) return undefined;
  const naming = namingOf(node);
  return naming && node.body && { fn: node, body: node.body, ...naming };
});

export function functionsIn(file: ts.SourceFile): Fn[] {
  const { FunctionDeclaration, MethodDeclaration, FunctionExpression, ArrowFunction } = ts.SyntaxKind;
  return ([FunctionDeclaration, MethodDeclaration, FunctionExpression, ArrowFunction] as const).flatMap(
    (kind) => nodesOfKind<Fn>(file, kind),
  );
}

export function isAsync(fn: ts.Node): boolean {
  return hasModifier(fn, ts.SyntaxKind.AsyncKeyword);
}

export function isMember({ form }: Routine): boolean {
  return form === "method" || form === "field" || form === "prototype" || form === "property";
}

export function isPrivate({ name, holder }: Routine): boolean {
  return ts.isPrivateIdentifier(name) || hasModifier(holder, ts.SyntaxKind.PrivateKeyword);
}

export function isStatic({ holder }: Routine): boolean {
  return hasModifier(holder, ts.SyntaxKind.StaticKeyword);
}

/** The function's own mentions of `this`, `super`, `arguments` and `new.target`. */
export function boundUsesOf(fn: Fn): ts.Node[] {
  return [...fn.parameters, ...(fn.body ? [fn.body] : [])].flatMap(functionBoundUses);
}

/** The parameters that arguments fill, so not TypeScript's `this`. */
export function parametersOf(fn: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return fn.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== "this");
}

/** The signatures that stand before the implementation. */
export function overloadsOf({ fn, name }: Routine): ts.Node[] {
  const siblings: readonly ts.Node[] = ts.isClassLike(fn.parent) ? fn.parent.members : (siblingsOf(fn) ?? []);
  return siblings.filter(
    (node) => node.kind === fn.kind && !(node as Fn).body && (node as Fn).name?.getText() === name.getText(),
  );
}

/** The declarations that a function value may come from. Its type knows, whatever aliases lie between. */
export function originsOf(context: FileContext, node: ts.Node): ts.Node[] {
  return membersOf(context, typeOf(context, node)).flatMap((type) => [
    ...(type.getSymbol()?.declarations ?? []).filter((declaration) => ts.isFunctionLike(declaration)),
    ...type.getCallSignatures().flatMap(({ declaration }) => declaration ?? []),
  ]);
}

export function isNamedExport({ holder }: Routine): boolean {
  return (
    hasModifier(holder, ts.SyntaxKind.ExportKeyword) && !hasModifier(holder, ts.SyntaxKind.DefaultKeyword)
  );
}
