import { ts } from "ts-morph";
import { type FileContext, memoize } from "../context";
import { isFixed, isModule, originalSymbolOf } from "../names/scope";
import { mayBePatchedBlindly } from "../project/blind-writes";
import { contextFor, isInProject, memoizeInProgram } from "../project/files";
import { importOf } from "../project/imports";
import { keyOf, type MemberWrite, memberWritesIn, storedBy, writesNamed } from "../project/members";
import { type Access, isAccess, isLambda, unwrap } from "../syntax";
import { asMethodCall } from "../syntax/expressions";
import { globalNameOf, isAny, memberOf, typeOf } from "../types";
import { builtInOwnerOf, collectionOf } from "../types/collections";
import { type Conduct, conductOf, mutationByName, onlyReadsByName } from "./built-ins";
import { implementationsOf, isDecorated, overridesOfStandard } from "./methods";

/** What may run when something is called. */
export interface Callee {
  /** Code of the project, in any of its files. */
  readonly bodies: readonly ts.Node[];
  readonly conduct?: Conduct;
  /** The object that a `rewrites` or `resizes` call changes. */
  readonly subject?: ts.Expression;
  /** Code that cannot be read may run: a function that is only `declared`, or a function `value`. */
  readonly unread?: "declared" | "value";
  /** The bodies get other arguments than the call shows, as through `apply` and `bind`. */
  readonly isIndirect?: boolean;
}

const NOTHING: Callee = { bodies: [] };
const VALUE: Callee = { bodies: [], unread: "value" };
const DECLARED: Callee = { bodies: [], unread: "declared" };
/** A library's method that runs what it was handed earlier, which may be any function of the project. */
const RUNS_LISTENERS = /^(emit|dispatch|trigger|publish|notify|fire)|^(next|click|focus|blur|abort)$/;
const MAX_ALIAS_DEPTH = 6;
/** A method with more implementations than this is as unknown as a callback. */
const MAX_IMPLEMENTATIONS = 24;

export function calleeOf(context: FileContext, expression: ts.Expression, isNew = false): Callee {
  return isNew ? resolve(context, expression, true, 0) : calleeOfCall(context, expression);
}

const calleeOfCall = memoizeInProgram((context, target: ts.Expression) => resolve(context, target, false, 0));

function resolve(asking: FileContext, expression: ts.Expression, isNew: boolean, depth: number): Callee {
  const context = contextFor(asking, expression);
  const node = unwrap(expression);
  if (depth > MAX_ALIAS_DEPTH) return VALUE;
  if (isLambda(node)) return { bodies: [node] };
  if (ts.isClassExpression(node)) return fromClass(context, node, depth);
  if (ts.isIdentifier(node)) return fromName(context, node, isNew, depth);
  if (isAccess(node)) return fromMember(context, node, isNew, depth);
  // `new` reads the whole chain of constructors, so `super(...)` adds nothing.
  if (node.kind === ts.SyntaxKind.SuperKeyword) return NOTHING;
  const bound = asMethodCall(node);
  return bound?.name === "bind"
    ? { ...resolve(context, bound.receiver, false, depth + 1), unread: "value", isIndirect: true }
    : VALUE;
}

function fromName(context: FileContext, name: ts.Identifier, isNew: boolean, depth: number): Callee {
  const global = globalNameOf(context, name);
  if (global) return standard(conductOf(isNew ? "new" : "global", global));
  const imported = importOf(context, name);
  const conduct = imported?.member && conductOf(`module ${imported.module}`, imported.member);
  if (conduct) return standard(conduct);
  const callee = fromSymbol(context, originalSymbolOf(context, name), isNew, depth);
  return callee === DECLARED || isFixed(context, name) ? callee : merge([callee, VALUE]);
}

function fromSymbol(
  context: FileContext,
  symbol: ts.Symbol | undefined,
  isNew: boolean,
  depth: number,
): Callee {
  const declarations = (symbol?.declarations ?? []).filter(
    (node) => isInProject(context, node) && !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient),
  );
  if (declarations.length === 0) return DECLARED;
  const callees = declarations.map((node) => fromDeclaration(context, node, isNew, depth));
  return callees.some((callee) => callee !== NOTHING) ? merge(callees) : VALUE;
}

function fromDeclaration(context: FileContext, node: ts.Node, isNew: boolean, depth: number): Callee {
  if (ts.isClassLike(node)) return fromClass(context, node, depth);
  if (ts.isFunctionLike(node)) return { bodies: [node] };
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isModuleDeclaration(node))
    return NOTHING;
  // In JavaScript, `name.member = value` declares `name` once more.
  if (ts.isIdentifier(node)) return NOTHING;
  const value =
    ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node)
      ? node.initializer
      : ts.isExportAssignment(node)
        ? node.expression
        : ts.isBinaryExpression(node)
          ? node.right
          : storedBy(node);
  return value ? resolve(context, value, isNew, depth + 1) : VALUE;
}

function fromClass(context: FileContext, declaration: ts.ClassLikeDeclaration, depth: number): Callee {
  const bodies = declaration.members.filter(
    (member) =>
      ts.isConstructorDeclaration(member) ||
      (ts.isPropertyDeclaration(member) &&
        member.initializer &&
        !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static)),
  );
  const base = declaration.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
    ?.types[0];
  const inherited = base ? resolve(context, base.expression, true, depth + 1) : NOTHING;
  const isWrapped = bodies.some((member) => isDecorated(context, member));
  return {
    ...merge([inherited, { bodies }, isWrapped ? VALUE : NOTHING]),
    isIndirect: inherited.bodies.some(ts.isConstructorDeclaration),
  };
}

function fromMember(context: FileContext, access: Access, isNew: boolean, depth: number): Callee {
  const name = keyOf(access);
  if (name === undefined) return VALUE;
  const receiver = access.expression;
  const global = globalNameOf(context, receiver);
  const module = importOf(context, receiver);
  const known = global
    ? conductOf(`static ${global}`, name)
    : module && conductOf(`module ${module.module}`, name);
  const isReplaced = ({ holder }: MemberWrite): boolean => ts.isIdentifier(holder) && holder.text === global;
  if (known)
    return writesNamed(context, name).some((write) => write.kind === "assignment" && isReplaced(write)) &&
      known === "pure"
      ? VALUE
      : standard(known);
  const member = memberOf(context, access);
  if (global && !builtInOwnerOf(context, member)?.match(/^(Document|Element|Node|ParentNode)$/))
    return name === "dispatchEvent" ? VALUE : DECLARED;
  if (
    isModule(context, receiver) &&
    (!member || member.flags & ts.SymbolFlags.ModuleMember || member.flags & ts.SymbolFlags.Alias)
  ) {
    const callee = fromSymbol(context, originalSymbolOf(context, access), isNew, depth);
    const isSteady =
      callee === DECLARED ||
      !ts.isPropertyAccessExpression(access) ||
      !ts.isIdentifier(access.name) ||
      isFixed(context, access.name);
    const patches = implementationsOf(context, receiver, name).filter(({ kind }) => kind !== "declaration");
    return merge([callee, isSteady ? NOTHING : VALUE, fromWrites(context, patches, isNew, depth)]);
  }
  const { kind } = collectionOf(context, receiver);
  const owner =
    builtInOwnerOf(context, member) ??
    (!member && kind === "string" ? "String" : !member && kind === "array" ? "Array" : undefined);
  if ((name === "call" || name === "apply") && owner?.endsWith("Function")) {
    // The subject of a borrowed method is its first argument, as for a static function.
    return { ...resolve(context, receiver, false, depth + 1), subject: undefined, isIndirect: true };
  }
  const conduct = owner && conductOf(owner, name);
  if (conduct) {
    const overrides = kind === "string" ? [] : overridesOfStandard(context, receiver, name);
    return { ...fromWrites(context, overrides, isNew, depth), conduct, subject: receiver };
  }
  const writes = implementationsOf(context, receiver, name);
  const declarations = member?.declarations ?? [];
  if (declarations.length === 0) {
    // Any object may have a method of this name, so only those that stand nearby are worth reading.
    const near = writes.filter(({ node }) => node.getSourceFile() === context.file);
    const isUntyped = isAny(typeOf(context, receiver));
    if (isUntyped && writes.length === 0 && onlyReadsByName(name))
      return { bodies: [], conduct: "throws", subject: receiver };
    const guessed = isUntyped ? mutationByName(name) : undefined;
    const unread = guessed && near.length === writes.length ? "declared" : "value";
    return { ...fromWrites(context, near, isNew, depth), conduct: guessed, subject: receiver, unread };
  }
  const own = declarations.map((node): Callee => {
    if (!isInProject(context, node))
      return (member && member.flags & ts.SymbolFlags.Property) || RUNS_LISTENERS.test(name)
        ? VALUE
        : DECLARED;
    if (isDecorated(context, node)) return VALUE;
    if (writes.some((write) => write.node === node || write.node.parent === node)) return NOTHING;
    if (ts.isFunctionDeclaration(node) || ts.isClassLike(node))
      return fromDeclaration(context, node, isNew, depth);
    if (ts.isMethodDeclaration(node) && node.body) return { bodies: [node] };
    // An overload stands beside its body, and an abstract method is met by subclasses.
    if (ts.isMethodDeclaration(node))
      return declarations.some((other) => "body" in other && other.body) ? NOTHING : DECLARED;
    // Any object can meet an interface, also one that is put together out of sight.
    return ts.isMethodSignature(node) && node.getSourceFile() !== context.file ? DECLARED : VALUE;
  });
  const isPatched = mayBePatchedBlindly(context, typeOf(context, receiver), name);
  return merge([...own, fromWrites(context, writes, isNew, depth), isPatched ? VALUE : NOTHING]);
}

function fromWrites(
  context: FileContext,
  writes: readonly MemberWrite[],
  isNew: boolean,
  depth: number,
): Callee {
  if (writes.length > MAX_IMPLEMENTATIONS) return VALUE;
  return merge(
    writes.map(({ node, value }) => {
      if (!value || ts.isAccessor(value) || isDecorated(context, node)) return VALUE;
      return ts.isExpression(value) ? resolve(context, value, isNew, depth + 3) : { bodies: [value] };
    }),
  );
}

/** Any of them may be the one. */
function merge(callees: readonly Callee[]): Callee {
  const [first = NOTHING, ...others] = callees.filter(
    (callee) => callee.bodies.length > 0 || callee.conduct || callee.unread,
  );
  if (others.length === 0 && !first.subject) return first;
  const all = [first, ...others];
  if (all.every(({ bodies, conduct, unread }) => conduct === "pure" && bodies.length === 0 && !unread))
    return { ...standard("pure"), isIndirect: all.some(({ isIndirect }) => isIndirect) };
  const isDeclared = all.some(({ unread, conduct }) => unread ?? conduct);
  return {
    bodies: [...new Set(all.flatMap(({ bodies }) => bodies))],
    unread: all.some(({ unread }) => unread === "value") ? "value" : isDeclared ? "declared" : undefined,
    isIndirect: all.some(({ isIndirect }) => isIndirect),
  };
}

function standard(conduct: Conduct | undefined): Callee {
  return conduct ? { bodies: [], conduct } : DECLARED;
}

/** The file's methods, accessors and function-valued properties by name: any may be what `x.name` means. */
export const membersByName = memoize((file: ts.SourceFile) => {
  const bodiesOf = ({ value }: MemberWrite): ts.Node[] => {
    const body = value && ts.isExpression(value) ? unwrap(value) : value;
    return body && ts.isFunctionLike(body) ? [body] : [];
  };
  return new Map([...memberWritesIn(file)].map(([name, writes]) => [name, writes.flatMap(bodiesOf)]));
});
