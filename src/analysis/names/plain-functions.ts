import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { writesOfMember } from "../project/members";
import { isLambda, unwrap } from "../syntax";
import { functionBoundUses } from "../syntax/control-flow";
import { isLiteral, isPath } from "../syntax/expressions";
import { unreadyPartOf } from "../timing/readiness";
import { replacersOf } from "../timing/replacers";
import { isAmbient, isSteady, targetOf } from "../timing/steadiness";
import { globalNameOf, isBuiltIn, typeOf } from "../types";
import { isConst, writesOf } from "./scope";

const MAX_ALIASES = 8;

/** The expression has one value, and already has it at `location`. */
export function isSettled(context: FileContext, expression: ts.Expression, location: ts.Node): boolean {
  return (
    (isLiteral(expression) || isPath(expression)) &&
    isSteady(context, expression, location) &&
    !unreadyPartOf(context, expression, location)
  );
}

/**
 * Whatever `callee` may be declares `count` parameters and cannot see more,
 * so the index and the array that an algorithm passes do no harm.
 */
export function takesExactly(context: FileContext, callee: ts.Expression, count: number): boolean {
  if (count === 1 && ["String", "Number", "Boolean"].includes(globalNameOf(context, callee) ?? ""))
    return true;
  const [signature, overload] = typeOf(context, callee).getCallSignatures();
  if (
    signature?.parameters.length !== count ||
    signature.typeParameters ||
    signature.thisParameter ||
    overload
  )
    return false;
  const isPlain = (fn: ts.SignatureDeclaration): boolean => !isAmbient(fn) && argumentsSeenBy(fn) <= count;
  return functionsBehind(context, callee)?.every(isPlain) ?? false;
}

/** How many arguments a function can see. */
export function argumentsSeenBy(fn: ts.SignatureDeclaration): number {
  const code = [...fn.parameters, ...("body" in fn && fn.body ? [fn.body] : [])];
  const readsAll = !ts.isArrowFunction(fn) && code.flatMap(functionBoundUses).some(ts.isIdentifier);
  return readsAll || ts.hasRestParameter(fn)
    ? Infinity
    : fn.parameters.filter(({ name }) => name.getText() !== "this").length;
}

/**
 * Every function that `callee` may be, overrides and stand-ins included. Nothing where one is out of sight:
 * behind a parameter, an interface or a decorator, or put in its place by an assignment.
 */
export function functionsBehind(
  context: FileContext,
  callee: ts.Expression,
  hops = MAX_ALIASES,
): ts.SignatureDeclaration[] | undefined {
  const node = unwrap(callee);
  if (isLambda(node)) return [node];
  if (hops === 0 || !(ts.isIdentifier(node) || ts.isPropertyAccessExpression(node))) return undefined;
  const own: readonly ts.Node[] = targetOf(context, node)?.declarations ?? [];
  const others = ts.isPropertyAccessExpression(node) ? standInsOf(context, node) : [];
  const found = [...new Set([...own, ...others])]
    .filter((declaration) => !ts.isInterfaceDeclaration(declaration) && !ts.isModuleDeclaration(declaration))
    .map((declaration) => functionsOf(context, declaration, hops - 1));
  return own.length > 0 && found.every((each) => each !== undefined) ? found.flat() : undefined;
}

function functionsOf(
  context: FileContext,
  declaration: ts.Node,
  hops: number,
): ts.SignatureDeclaration[] | undefined {
  if (ts.canHaveDecorators(declaration) && ts.getDecorators(declaration)) return undefined;
  const isStandard = ts.isMethodSignature(declaration) && isBuiltIn(context, declaration);
  if (isStandard || ts.isMethodDeclaration(declaration)) return [declaration];
  const isKept = ({ name }: ts.NamedDeclaration): boolean =>
    isConst(declaration) || !name || !ts.isIdentifier(name) || writesOf(context, name).length === 0;
  if (ts.isFunctionDeclaration(declaration))
    return isAmbient(declaration) || isKept(declaration) ? [declaration] : undefined;
  if (ts.isShorthandPropertyAssignment(declaration)) return functionsBehind(context, declaration.name, hops);
  const holds =
    (ts.isVariableDeclaration(declaration) && isKept(declaration)) ||
    ts.isPropertyDeclaration(declaration) ||
    ts.isPropertyAssignment(declaration);
  return holds && declaration.initializer
    ? functionsBehind(context, declaration.initializer, hops)
    : undefined;
}

/** The members of other classes and objects that `owner.name` may mean, and the writes that may replace it. */
function standInsOf(context: FileContext, { expression, name }: ts.PropertyAccessExpression): ts.Node[] {
  const owner = context.checker.getNonNullableType(typeOf(context, expression));
  const declared = writesOfMember(context, owner, name.text, ({ kind }) => kind === "declaration");
  return [...declared.map(({ node }) => node), ...replacersOf(context, owner, name.text)];
}
