import { ts } from "ts-morph";
import { type Conduct, conductOf, mutationByName } from "./built-ins";
import { builtInOwnerOf } from "../types/collections";
import { type FileContext, memoize } from "../context";
import { asMethodCall, isAssignment } from "../syntax/expressions";
import { declarationOf, fixedValueOf, isFixed, symbolOf } from "../names/scope";
import { isAccess, isLambda, nodesOfKind, unwrap } from "../syntax";
import { globalNameOf, isAny, memberOf, typeOf } from "../types";

/** What may run when something is called. */
export interface Callee {
  /** Code of this file. */
  readonly bodies: readonly ts.Node[];
  readonly conduct?: Conduct;
  /** The object that a `rewrites` or `resizes` call changes. */
  readonly subject?: ts.Expression;
  /** Code that cannot be read may run: a `declared` function of another file, or a function `value`. */
  readonly unread?: "declared" | "value";
}

const VALUE: Callee = { bodies: [], unread: "value" };
const DECLARED: Callee = { bodies: [], unread: "declared" };

/** The file's methods, accessors and function-valued properties by name: any may be what `x.name` means. */
export const membersByName = memoize((file: ts.SourceFile) => {
  const index = new Map<string, ts.Node[]>();
  const add = (name: ts.Node, body: ts.Node | undefined): void => {
    if (!body || !ts.isFunctionLike(body) || !("body" in body && body.body)) return;
    const key = ts.isStringLiteralLike(name) ? name.text : name.getText();
    const known = index.get(key);
    if (known) known.push(body);
    else index.set(key, [body]);
  };
  const { MethodDeclaration, GetAccessor, SetAccessor, PropertyAssignment, PropertyDeclaration } =
    ts.SyntaxKind;
  for (const kind of [MethodDeclaration, GetAccessor, SetAccessor] as const) {
    for (const member of nodesOfKind<ts.MethodDeclaration | ts.AccessorDeclaration>(file, kind))
      add(member.name, member);
  }
  for (const kind of [PropertyAssignment, PropertyDeclaration] as const) {
    for (const { name, initializer } of nodesOfKind<ts.PropertyAssignment | ts.PropertyDeclaration>(
      file,
      kind,
    )) {
      add(name, initializer && unwrap(initializer));
    }
  }
  for (const node of nodesOfKind<ts.BinaryExpression>(file, ts.SyntaxKind.BinaryExpression)) {
    if (isAssignment(node) && ts.isPropertyAccessExpression(node.left))
      add(node.left.name, unwrap(node.right));
  }
  return index;
});

function fromName(context: FileContext, name: ts.Identifier, isNew: boolean, depth: number): Callee {
  const global = globalNameOf(context, name);
  if (global) {
    const conduct = conductOf(isNew ? "new" : "global", global);
    return conduct ? { bodies: [], conduct } : DECLARED;
  }
  const declaration = declarationOf(context, name);
  const symbol = symbolOf(context, name);
  if (!declaration || !symbol || symbol.flags & ts.SymbolFlags.Alias) return DECLARED;
  if (
    declaration.getSourceFile() !== context.file ||
    ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient
  ) {
    return DECLARED;
  }
  if (!isFixed(context, name)) return VALUE;
  if (ts.isFunctionLike(declaration) && symbol.flags & ts.SymbolFlags.Function) {
    return { bodies: (symbol.declarations ?? []).filter((node) => ts.isFunctionLike(node)) };
  }
  if (ts.isClassLike(declaration)) return fromClass(context, declaration, depth);
  const value = fixedValueOf(context, name);
  return value ? calleeOf(context, value, isNew, depth + 1) : VALUE;
}

function fromClass(context: FileContext, declaration: ts.ClassLikeDeclaration, depth: number): Callee {
  const own = declaration.members.filter(
    (member) => ts.isConstructorDeclaration(member) || ts.isPropertyDeclaration(member),
  );
  const base = declaration.heritageClauses?.find((clause) => clause.token === ts.SyntaxKind.ExtendsKeyword)
    ?.types[0];
  const inherited = base ? calleeOf(context, base.expression, true, depth + 1) : { bodies: [] };
  return { ...inherited, bodies: [...own, ...inherited.bodies] };
}

function fromMember(context: FileContext, access: ts.PropertyAccessExpression, depth: number): Callee {
  const name = access.name.text;
  const receiver = access.expression;
  const global = globalNameOf(context, receiver);
  if (global) return standard(conductOf(`static ${global}`, name));
  const member = memberOf(context, access);
  const owner = builtInOwnerOf(context, member);
  if ((name === "call" || name === "apply") && owner?.endsWith("Function")) {
    // The subject of a borrowed method is its first argument, as for a static function.
    return { ...calleeOf(context, receiver, false, depth + 1), subject: undefined };
  }
  const bodies = membersByName(context.file).get(name) ?? [];
  if (owner && conductOf(owner, name)) return { ...standard(conductOf(owner, name)), subject: receiver };
  const declarations = member?.declarations ?? [];
  if (declarations.length === 0) {
    const conduct = isAny(typeOf(context, receiver)) ? mutationByName(name) : undefined;
    return { bodies, conduct, subject: receiver, unread: conduct ? "declared" : "value" };
  }
  const isLocal = (node: ts.Node): boolean => node.getSourceFile() === context.file;
  const isRead = (node: ts.Node): boolean =>
    ts.isMethodDeclaration(node) && isLocal(node) && bodies.includes(node);
  if (declarations.every(isLocal) && declarations.some(isRead)) return { bodies };
  const isFunction =
    (member?.flags ?? 0) &
    (ts.SymbolFlags.Method | ts.SymbolFlags.Function | ts.SymbolFlags.Class | ts.SymbolFlags.Alias);
  const functions = declarations.filter((node) => isLocal(node) && ts.isFunctionDeclaration(node));
  // An interface of this file can be met by any object, so its method is as unknown as a callback.
  const isOpen = declarations.some((node) => isLocal(node) && ts.isMethodSignature(node));
  return { bodies: [...bodies, ...functions], unread: isFunction && !isOpen ? "declared" : "value" };
}

function standard(conduct: Conduct | undefined): Callee {
  return conduct ? { bodies: [], conduct } : DECLARED;
}

const MAX_ALIAS_DEPTH = 8;

export function calleeOf(context: FileContext, expression: ts.Expression, isNew = false, depth = 0): Callee {
  const node = unwrap(expression);
  if (depth > MAX_ALIAS_DEPTH) return VALUE;
  if (isLambda(node)) return { bodies: [node] };
  if (ts.isClassExpression(node)) return fromClass(context, node, depth);
  if (ts.isIdentifier(node)) return fromName(context, node, isNew, depth);
  if (ts.isPropertyAccessExpression(node)) return fromMember(context, node, depth);
  // `new` reads the whole chain of constructors, so `super(...)` adds nothing.
  if (node.kind === ts.SyntaxKind.SuperKeyword) return { bodies: [] };
  if (
    isAccess(node) &&
    ts.isElementAccessExpression(node) &&
    ts.isStringLiteralLike(node.argumentExpression)
  ) {
    const { text } = node.argumentExpression;
    const bodies = membersByName(context.file).get(text) ?? [];
    return { bodies, conduct: mutationByName(text), subject: node.expression, unread: "value" };
  }
  const bound = asMethodCall(node);
  return bound?.name === "bind"
    ? { ...calleeOf(context, bound.receiver, false, depth + 1), unread: "value" }
    : VALUE;
}
