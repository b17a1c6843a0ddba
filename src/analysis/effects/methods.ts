import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { constantValueOf, originOf } from "../names/scope";
import { isInProject, memoizeInProgram, oncePerProgram, wordsNamed } from "../project/files";
import { keyOf, type MemberWrite, memberWritesIn, writesNamed, writesOfMember } from "../project/members";
import { enclosingFunction, hasModifier, isLambda, outermost, unwrap } from "../syntax";
import { asMethodCall, isLiteral } from "../syntax/expressions";
import { globalNameOf, inferredTypeOf, isAny, isBuiltInSymbol, typeOf } from "../types";

/** What the project may have put behind `receiver.name` that can be called: overrides, stand-ins and patches. */
export function implementationsOf(
  context: FileContext,
  receiver: ts.Expression,
  name: string,
): MemberWrite[] {
  if (writesNamed(context, name).length === 0) return [];
  const isReplacement = (write: MemberWrite): boolean =>
    write.kind === "patch" ? replacesMember(context, write.node) : !write.value || mayBeFunction(write.value);
  return writesOfMember(context, typeOf(context, receiver), name, isReplacement);
}

/** The same for a standard method, which only a subclass or a write to the very member replaces. */
export function overridesOfStandard(
  context: FileContext,
  receiver: ts.Expression,
  name: string,
): MemberWrite[] {
  const made = unwrap(constantValueOf(context, receiver) ?? receiver);
  const isExact =
    ts.isArrayLiteralExpression(made) ||
    ts.isLiteralExpression(made) ||
    (ts.isNewExpression(made) && !!globalNameOf(context, made.expression));
  const origin = originOf(context, receiver);
  const mayOverride = ({ kind, node, holder, value }: MemberWrite): boolean => {
    if (ts.isClassLike(holder)) {
      const isClass = (): boolean => typeOf(context, receiver).getConstructSignatures().length > 0;
      return (
        !isExact && !!holder.heritageClauses && (!hasModifier(node, ts.SyntaxKind.StaticKeyword) || isClass())
      );
    }
    if (kind === "declaration" || (value && !mayBeFunction(value))) return false;
    return (
      (!!origin && originOf(context, holder) === origin) || /^[A-Z]\w+\.prototype$/.test(holder.getText())
    );
  };
  if (!writesNamed(context, name).some(mayOverride)) return [];
  return writesOfMember(context, typeOf(context, receiver), name, mayOverride);
}

/** The accessors that may run when `name` is read from, or written to, an object of this type. */
export function accessorsOf(context: FileContext, receiver: ts.Type, name: string): MemberWrite[] {
  // Where neither side has a type, the name alone would tie half of the project together.
  const shows = (write: MemberWrite): boolean =>
    isAccessor(write) &&
    (write.kind !== "patch" || !isAny(receiver) || write.node.getSourceFile() === context.file);
  return hasAccessors(context, name) ? writesOfMember(context, receiver, name, shows) : [];
}

const hasAccessors = memoizeInProgram((context, name: string) => writesNamed(context, name).some(isAccessor));

function isAccessor({ kind, node }: MemberWrite): boolean {
  if (kind !== "patch") return ts.isAccessor(node);
  const call = ts.isCallExpression(node) ? asMethodCall(node) : undefined;
  const description = call
    ? call.name === "defineProperty" && call.args[2]
    : ts.isPropertyAssignment(node) && node.initializer;
  return (
    !!description &&
    ts.isObjectLiteralExpression(description) &&
    description.properties.some((property) => /^[gs]et$/.test(keyOf(property) ?? ""))
  );
}

/** A decorator may put anything in a member's place; one with no source is trusted on a class, not on a method. */
export function isDecorated(context: FileContext, member: ts.Node): boolean {
  const decoratorsOf = (node: ts.Node): readonly ts.Decorator[] =>
    (ts.canHaveDecorators(node) ? ts.getDecorators(node) : undefined) ?? [];
  const isOurs = ({ expression }: ts.Decorator): boolean => {
    const origin = originOf(context, ts.isCallExpression(expression) ? expression.expression : expression);
    return !!origin && isInProject(context, origin) && !ts.findAncestor(origin, ts.isImportDeclaration);
  };
  if (ts.isPropertyDeclaration(member) && !(member.initializer && isLambda(member.initializer)))
    return decoratorsOf(member).some(isOurs);
  return (
    decoratorsOf(member).length > 0 ||
    (ts.isClassLike(member.parent) && decoratorsOf(member.parent).some(isOurs))
  );
}

/** It is a Proxy, or has the type of one that the project makes. */
export function isProxy(context: FileContext, object: ts.Expression): boolean {
  const proxies = proxiesIn(context);
  if (proxies.length === 0) return false;
  const made = unwrap(constantValueOf(context, object) ?? object);
  const symbol = typeOf(context, object).getNonNullableType().getSymbol();
  const isOurs = !!symbol && !isBuiltInSymbol(context, symbol);
  return proxies.some(
    (proxy) => proxy === made || (isOurs && inferredTypeOf(context, outermost(proxy)).getSymbol() === symbol),
  );
}

const proxiesIn = oncePerProgram((context) =>
  wordsNamed(context, "Proxy").flatMap((word) =>
    ts.isNewExpression(word.parent) && word.parent.expression === word ? word.parent : [],
  ),
);

function mayBeFunction(value: ts.Node): boolean {
  if (!ts.isExpression(value)) return true;
  const node = unwrap(value);
  return !(
    isLiteral(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isTemplateExpression(node)
  );
}

/** Many calls take an object and a word; those that replace a member are handed a function, or say what they do. */
function replacesMember(context: FileContext, node: ts.Node): boolean {
  if (!ts.isCallExpression(node)) return true;
  if (/spy|stub|mock|patch|wrap|replace|define|decorate|Reflect\.set/i.test(node.expression.getText()))
    return true;
  return node.arguments
    .slice(2)
    .some((argument) => inferredTypeOf(context, argument).getCallSignatures().length > 0);
}

/** A function of this file assigns a member of this name, so a method is not always the same one. */
export function isReassignedNear({ file }: FileContext, name: string): boolean {
  const isLate = ({ kind, node }: MemberWrite): boolean => {
    const home = kind === "assignment" ? enclosingFunction(node) : file;
    return home !== file && !ts.isConstructorDeclaration(home);
  };
  return memberWritesIn(file).get(name)?.some(isLate) ?? false;
}
