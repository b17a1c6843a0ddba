import { ts } from "ts-morph";
import type { FileContext } from "../context";
import {
  asMethodCall,
  isLiteral,
  isNamed,
  isNull,
  isPath,
  isUndefined,
  rootOf,
  sameSyntax,
} from "../syntax/expressions";
import { isVariableName } from "../names/scope";
import { findAll, isAccess, skipParentheses } from "../syntax";
import { isAny, isBuiltInSymbol, typeOf } from "../types";
import type { Binding } from "./binding";

/** Compilers, bundlers and test runners find these calls in the text. */
const READ_BY_SPELLING = /^(require|eval|jest|vi|\$(state|derived|effect|inspect|props|host))$/;

/** `target.bind(receiver, ...fixed)`, by syntax alone. */
export function bindingIn(call: ts.CallExpression): Binding | undefined {
  const method = asMethodCall(call);
  const [self, ...fixed] = method?.args ?? [];
  if (method?.name !== "bind" || !self || method.args.some(ts.isSpreadElement)) return undefined;
  const receiver = isNull(self) || isUndefined(self) ? undefined : self;
  return { node: call, target: skipParentheses(method.receiver), receiver, fixed };
}

/** It is the `bind` of functions, and not a socket's or a container's. */
export function isFunctionBind(context: FileContext, { node, target, receiver }: Binding): boolean {
  const member = context.checker.getSymbolAtLocation((node as ts.CallExpression).expression);
  if (member) return isBuiltInSymbol(context, member);
  const isOwner = !!receiver && isAccess(target) && sameSyntax(target.expression, receiver);
  return (
    isAny(typeOf(context, target)) && (!receiver || isOwner || receiver.kind === ts.SyntaxKind.ThisKeyword)
  );
}

/** `(x) => target(...fixed, x)`, by syntax alone: a lambda that does nothing but call. */
export function forwardingIn(lambda: ts.ArrowFunction): Binding | undefined {
  const { body: call, parameters } = lambda;
  if (!ts.isCallExpression(call) || ts.isOptionalChain(call) || call.typeArguments || lambda.modifiers)
    return undefined;
  const count = call.arguments.length - parameters.length;
  const isForwarded = (
    { name, initializer, dotDotDotToken }: ts.ParameterDeclaration,
    index: number,
  ): boolean => {
    const argument = call.arguments[count + index];
    const value = argument && ts.isSpreadElement(argument) === !!dotDotDotToken ? argument : undefined;
    return (
      !!value &&
      !initializer &&
      ts.isIdentifier(name) &&
      isNamed(ts.isSpreadElement(value) ? value.expression : value, name.text)
    );
  };
  const target = call.expression;
  const owner = ts.isPropertyAccessExpression(target) ? target.expression : undefined;
  if (count < 0 || !parameters.every(isForwarded) || !isPath(target) || !(owner || ts.isIdentifier(target)))
    return undefined;
  if (READ_BY_SPELLING.test(rootOf(target).getText())) return undefined;
  const fixed = call.arguments.slice(0, count);
  // With nothing to fix and no object to keep, there is nothing to bind; printing is not worth the offer.
  if ((count === 0 && !owner) || (owner && isNamed(owner, "console"))) return undefined;
  if (!fixed.every((value) => isLiteral(value) || isPath(value))) return undefined;
  const own = new Set(parameters.map(({ name }) => name.getText()));
  const usesOwn = [target, ...fixed].some((part) =>
    findAll(part, isVariableName).some(({ text }) => own.has(text)),
  );
  return usesOwn ? undefined : { node: lambda, target, receiver: owner, fixed };
}
