import { ts } from "ts-morph";
import { calleeOf } from "../effects/callees";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { exitsOf, functionBoundUses } from "../syntax/control-flow";
import { isConstant } from "../dispatch/constants";
import { isPath } from "../syntax/expressions";
import { capturesOf, changeOf, isDeclaredLater } from "../extraction/captures";
import { isFixed, writerOf } from "../names/scope";
import { enclosingFunction, isAccess, isLambda, nodesOfKind, quoted, unwrap } from "../syntax";
import { isAny, isBuiltInSymbol, typeOf } from "../types";

/** A function with some of its arguments settled, whether by `bind` or by a lambda that only calls it. */
export interface Binding {
  /** The `bind` call, or the lambda. */
  readonly node: ts.Expression;
  readonly target: ts.Expression;
  /** What `this` is in the call; nothing for `null` and `undefined`. */
  readonly receiver?: ts.Expression;
  readonly fixed: readonly ts.Expression[];
}

export function targetSignatures(context: FileContext, { target }: Binding): readonly ts.Signature[] {
  return typeOf(context, target).getCallSignatures();
}

/** Whether the target can see more arguments than its type lists. */
export function hiddenArgumentsOf(
  context: FileContext,
  { target }: Binding,
): "none" | "possible" | "certain" {
  const { bodies, unread } = calleeOf(context, target);
  const readsAll = (body: ts.Node): boolean =>
    !ts.isArrowFunction(body) &&
    ts.isFunctionLike(body) &&
    "body" in body &&
    !!body.body &&
    functionBoundUses(body.body).some(ts.isIdentifier);
  if (bodies.some(readsAll)) return "certain";
  const listed = typeOf(context, target).getCallSignatures()[0]?.parameters.length ?? 0;
  const takesMore = bodies.some(
    (body) =>
      ts.isFunctionLike(body) &&
      body.parameters.filter(({ name }) => name.getText() !== "this").length > listed,
  );
  const declaration = context.checker.getSymbolAtLocation(target)?.valueDeclaration;
  const isReadElsewhere =
    !!declaration &&
    ts.isVariableDeclaration(declaration) &&
    !!declaration.initializer &&
    isLambda(declaration.initializer);
  return takesMore || (unread === "value" && !isReadElsewhere) || isAny(typeOf(context, target))
    ? "possible"
    : "none";
}

export function mayUseThis(context: FileContext, target: ts.Expression): boolean {
  return calleeOf(context, target).bodies.some(
    (body) =>
      !ts.isArrowFunction(body) &&
      "body" in body &&
      functionBoundUses(body.body as ts.Node).some(({ kind }) => kind === ts.SyntaxKind.ThisKeyword),
  );
}

/** The signature that the code around a function will call it with. */
export function expectedSignature({ checker }: FileContext, node: ts.Expression): ts.Signature | undefined {
  const signatures = checker.getContextualType(node)?.getNonNullableType().getCallSignatures() ?? [];
  return signatures.length === 1 ? signatures[0] : undefined;
}

export function hasRest({ declaration }: ts.Signature): boolean {
  return !!declaration && !ts.isJSDocSignature(declaration) && ts.hasRestParameter(declaration);
}

export function assignmentTo(file: ts.SourceFile, name: string): ts.Node | undefined {
  return nodesOfKind<ts.PropertyAccessExpression>(file, ts.SyntaxKind.PropertyAccessExpression).find(
    (access) => access.name.text === name && writerOf(access),
  );
}

/** It has the same value when the function is made as on any later call. */
function isSteady(context: FileContext, expression: ts.Expression, site: ts.Node): boolean {
  const node = unwrap(expression);
  if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword) return true;
  if (ts.isIdentifier(node)) {
    const [capture] = capturesOf(context, [node]);
    if (!capture) return node.text === "undefined" || isFixed(context, node) || isConstant(context, node);
    return (
      !isDeclaredLater(capture, site) &&
      changeOf(context, capture, site) === "never" &&
      (isFixed(context, node) || !isImport(capture.declaration))
    );
  }
  if (!ts.isPropertyAccessExpression(node) || ts.isOptionalChain(node)) return isConstant(context, node);
  const member = context.checker.getSymbolAtLocation(node);
  const declaration = member?.valueDeclaration;
  const isMethod = !!member && !!(member.flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Function));
  const home = enclosingFunction(site);
  const isBuilding = ts.isConstructorDeclaration(home) || ts.isPropertyDeclaration(home);
  const isReadonly =
    !!declaration &&
    !isBuilding &&
    !ts.isAccessor(declaration) &&
    !!(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly);
  const keeps = isMethod
    ? isBuiltInSymbol(context, member) || !assignmentTo(context.file, node.name.text)
    : isReadonly;
  return isConstant(context, node) || (keeps && isSteady(context, node.expression, site));
}

function isImport(declaration: ts.Node): boolean {
  return !!ts.findAncestor(declaration, ts.isImportDeclaration);
}

/** `bind` evaluates its parts once and now; a lambda evaluates them on each call. */
export function timingConcerns(context: FileContext, { node, target, receiver, fixed }: Binding): Concern[] {
  const parts = [target, ...(receiver ? [receiver] : []), ...fixed];
  const [pause] = parts.flatMap(exitsOf);
  if (pause) return [obstacle(`${quoted(pause.node)} cannot move into a lambda`, pause.node)];
  const unsteady = parts.filter((part) => !isSteady(context, part, node));
  const owner =
    isAccess(target) && unsteady.includes(target) && unsteady.some((part) => part === receiver)
      ? target
      : undefined;
  return unsteady
    .filter((part) => part !== owner)
    .map((part) =>
      caveat(
        isPath(part)
          ? `bind fixes ${quoted(part)} now and a lambda reads it later, so it must not change in between`
          : `bind evaluates ${quoted(part)} once, and a lambda on every call`,
      ),
    );
}
