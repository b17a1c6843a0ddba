import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import {
  isDeclarationName,
  isSharedGlobal,
  mayBeUnset,
  originOf,
  writerOf,
  writesOf,
} from "../../names/scope";
import { onlyReads } from "../../objects/readers";
import { allArgumentsFor, mentionsInProject } from "../../project/callers";
import { contextFor } from "../../project/files";
import { keyOf, storedBy } from "../../project/members";
import {
  contains,
  enclosingFunction,
  isAccess,
  isLambda,
  outermost,
  statementsOf,
  unwrap,
} from "../../syntax";
import { asMethodCall, isNamed, negated, sameSyntax } from "../../syntax/expressions";
import { globalNameOf, inferredTypeOf, isAny, isPrimitive } from "../compiler";
import { factsAt } from "../guards";
import {
  held,
  type Inquiry,
  isDeclared,
  isExact,
  type Proof,
  proveWrite,
  trusted,
  type TypeMaker,
} from "./proof";
import { proveProperty } from "./properties";

type Variable = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

export function proveName(inquiry: Inquiry, name: ts.Expression): Proof | undefined {
  const origin = originOf(inquiry.context, name);
  const isVariable =
    origin && (ts.isVariableDeclaration(origin) || ts.isParameter(origin) || ts.isBindingElement(origin));
  if (isVariable) return proveDeclaration(inquiry, origin, name);
  const proof = trusted(inquiry.context, name);
  const isData =
    origin && (ts.isExportAssignment(origin) || isAccess(origin) || ts.isPropertyAssignment(origin));
  return proof && isData && proof.type.getCallSignatures().length === 0 ? undefined : proof;
}

export function proveDeclaration(inquiry: Inquiry, declaration: Variable, at: ts.Node): Proof | undefined {
  const context = contextFor(inquiry.context, declaration);
  const { name } = declaration;
  const isNamed = ts.isIdentifier(name);
  // A Svelte store's `$name` is only as well known as the store, which anything may set.
  if (context.embedded && isNamed && name.text.startsWith("$") && !declaration.initializer) return undefined;
  if (isDeclared(context, declaration)) return trusted(context, at);
  const isTopLevel = ts.isSourceFile(enclosingFunction(declaration));
  // A template, or another script, may assign it.
  const isOpen =
    isNamed &&
    isTopLevel &&
    !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) &&
    (context.embedded || isSharedGlobal(context, name));
  if (isOpen) return undefined;
  const writes = isNamed ? writesOf(context, name).filter((write) => write !== name) : [];
  const later = writes.map((write) =>
    isDeclarationName(write)
      ? inquiry.prove((write.parent as Variable).initializer ?? write)
      : proveWrite(inquiry, write),
  );
  const values = [...firstValuesOf(inquiry, declaration), ...later];
  const [guess, here] = [inferredTypeOf(context, declaration), inferredTypeOf(context, at)];
  // The compiler narrows by the last assignment that it sees, which a call may have outdone.
  const isStale = writes.some((write) => enclosingFunction(write) !== enclosingFunction(at));
  const isUnset =
    ts.isVariableDeclaration(declaration) &&
    !declaration.initializer &&
    ts.isVariableStatement(declaration.parent.parent);
  const unset =
    (isUnset && (isStale || isAny(here))) || (writes.length === 0 && mayBeUnset(declaration, at))
      ? [{ type: context.checker.getUndefinedType(), isDeep: true }]
      : [];
  const proof = held(inquiry, [...values, ...unset], guess, isStale && isAny(guess) ? guess : here);
  if (!proof?.isDeep || !isNamed || !isGuessedContainer(context, proof.type)) return proof;
  return { ...proof, isDeep: keepsContents(inquiry, name) };
}

function firstValuesOf(inquiry: Inquiry, declaration: Variable): (Proof | undefined)[] {
  const { context, prove } = inquiry;
  const own = declaration.initializer ? [prove(declaration.initializer)] : [];
  if (ts.isBindingElement(declaration)) {
    const { parent: pattern, propertyName, name, dotDotDotToken } = declaration;
    const whole = prove(pattern);
    if (whole && ts.isObjectBindingPattern(pattern) && !dotDotDotToken)
      return [...own, proveProperty(inquiry, whole, (propertyName ?? name).getText(), declaration)];
    // The compiler takes a default in a pattern for the type of its place.
    return [whole?.isDeep && own.length === 0 ? trusted(context, declaration) : undefined];
  }
  if (ts.isParameter(declaration)) return argumentsOf(inquiry, declaration);
  const loop = declaration.parent.parent;
  if (ts.isForInStatement(loop)) return [{ type: context.checker.getStringType(), isDeep: true }];
  if (!ts.isForOfStatement(loop)) return ts.isCatchClause(declaration.parent) ? [undefined] : own;
  return [isExact(inquiry, loop.expression) ? trusted(context, declaration) : undefined];
}

function argumentsOf(inquiry: Inquiry, parameter: ts.ParameterDeclaration): (Proof | undefined)[] {
  const { context, prove } = inquiry;
  const { parent: fn } = parameter;
  if (parameter.dotDotDotToken) return [{ type: inferredTypeOf(context, parameter), isDeep: false }];
  if (ts.getJSDocType(fn)) return [trusted(context, parameter)];
  const { parent: call } = outermost(fn);
  if (isLambda(fn) && ts.isCallOrNewExpression(call) && call.arguments?.includes(fn)) {
    const callee = prove(call.expression);
    const isIndex =
      isAccess(call.expression) &&
      fn.parameters[1] === parameter &&
      !keyOf(call.expression)?.startsWith("reduce") &&
      context.checker.isArrayType(prove(call.expression.expression)?.type ?? context.checker.getAnyType());
    const isTold =
      callee?.isDeep && call.arguments.every((other) => isLambda(other) || isExact(inquiry, other));
    const isPlain =
      !parameter.initializer &&
      callee?.type
        .getCallSignatures()
        .every(({ declaration }) => declaration && isDeclared(context, declaration));
    return [isIndex || (isTold && isPlain) ? trusted(context, parameter) : undefined];
  }
  return allArgumentsFor(context, parameter)?.map(prove) ?? [undefined];
}

/** An array, a literal or a generic collection, whose type says what it held when it was made. */
function isGuessedContainer(context: FileContext, type: ts.Type): boolean {
  const present = context.checker.getNonNullableType(type);
  if (
    isPrimitive(context, present) ||
    present.getCallSignatures().length + present.getConstructSignatures().length > 0
  )
    return false;
  const isLiteral = (present.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral;
  return (
    present.isUnion() ||
    !!isLiteral ||
    !!(present as Partial<ts.TypeReference>).target?.typeParameters?.length
  );
}

/** Nothing puts into it what its type does not say, under this name or as a function's parameter. */
function keepsContents(inquiry: Inquiry, name: ts.Identifier, hops = 2): boolean {
  const { context } = inquiry;
  const element = inferredTypeOf(context, name).getNumberIndexType();
  const fits = (value: ts.Expression): boolean =>
    !!element &&
    isExact(inquiry, value) &&
    context.checker.isTypeAssignableTo(inferredTypeOf(context, value), element);
  return mentionsInProject(context, name).every((mention) => {
    if (onlyReads(mention) || writerOf(mention)) return true;
    const { parent } = mention;
    const method = ts.isCallExpression(parent.parent) ? asMethodCall(parent.parent) : undefined;
    if (method?.receiver === mention) return method.name === "push" && method.args.every(fits);
    if (!ts.isCallExpression(parent) || hops === 0) return false;
    const fn = originOf(context, parent.expression);
    const parameter =
      fn && ts.isFunctionDeclaration(fn) && fn.body
        ? fn.parameters[parent.arguments.indexOf(mention)]
        : undefined;
    return !!parameter && ts.isIdentifier(parameter.name) && keepsContents(inquiry, parameter.name, hops - 1);
  });
}

/** `Array.isArray`, `typeof` and `instanceof` tell the kind of a value of which nothing else is known. */
export function narrowedByGuard(
  context: FileContext,
  node: ts.Expression,
  known: Proof | undefined,
): Proof | undefined {
  if (known && !known.type.isUnion()) return known;
  const checker = context.checker as TypeMaker;
  if (isMadeArray(context, node))
    return { type: checker.createArrayType(checker.getAnyType()), isDeep: false };
  for (const { test, holds } of factsAt(node)) {
    const isStale =
      ts.isIdentifier(node) &&
      writesOf(context, node).some(
        (write) => write.pos > test.pos || enclosingFunction(write) !== enclosingFunction(node),
      );
    if (isStale) continue;
    const call = asMethodCall(test);
    if (
      holds &&
      call?.name === "isArray" &&
      isNamed(call.receiver, "Array") &&
      call.args[0] &&
      sameSyntax(call.args[0], node)
    )
      return { type: checker.createArrayType(checker.getAnyType()), isDeep: false };
    if (!ts.isBinaryExpression(test)) continue;
    const [left, right, operator] = [unwrap(test.left), test.right, test.operatorToken.getText()];
    if (holds && operator === "instanceof" && sameSyntax(left, node) && globalNameOf(context, right)) {
      const prototype = inferredTypeOf(context, right).getProperty("prototype");
      if (prototype) return { type: checker.getTypeOfSymbol(prototype), isDeep: false };
    }
    if (
      !ts.isTypeOfExpression(left) ||
      !sameSyntax(left.expression, node) ||
      !operator.startsWith(holds ? "==" : "!=")
    )
      continue;
    const kind = ts.isStringLiteralLike(right) ? right.text : "";
    if (kind === "string" || kind === "number")
      return { type: kind === "string" ? checker.getStringType() : checker.getNumberType(), isDeep: true };
  }
  return known;
}

/** `if (!Array.isArray(list)) list = [list];` stands above it, and is the variable's last write. */
function isMadeArray(context: FileContext, name: ts.Expression): boolean {
  const writes = ts.isIdentifier(name) ? writesOf(context, name) : [];
  const write = writes.at(-1);
  const value = write && storedBy(write);
  if (
    !value ||
    !ts.isArrayLiteralExpression(value) ||
    writes.some((each) => enclosingFunction(each) !== enclosingFunction(name))
  )
    return false;
  const guard = ts.findAncestor(write, ts.isIfStatement);
  const test = guard && !guard.elseStatement ? negated(guard.expression) : undefined;
  const isLast = guard && statementsOf(guard.thenStatement).at(-1) === write.parent.parent;
  return (
    !!isLast &&
    test?.getText() === `Array.isArray(${write.text})` &&
    guard.end <= name.pos &&
    ts.isBlock(guard.parent) &&
    contains(guard.parent, name)
  );
}
