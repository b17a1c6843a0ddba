import { ts } from "ts-morph";
import { membersByName } from "./callees";
import type { FileContext } from "./context";
import { exitsOf } from "./control-flow";
import { isAssignment } from "./expressions";
import { declaredTypeOf, isReference, pathText } from "./narrowing";
import { fixedValueOf, identifiersNamed, isDeclarationName, isVariableName } from "./scope";
import { contains, enclosingFunction, findAll, isLambda, isLoop, outermost, unwrap } from "./syntax";
import { isStrict, isTypeChecked } from "./types";

const MAX_HOPS = 3;

type Inferred = ts.FunctionLikeDeclaration & { readonly body: ts.ConciseBody };

/** The compiler works out the function's result type from its body. */
function isInferred(node: ts.Node): node is Inferred {
  if (!ts.isFunctionLike(node) || !("body" in node) || !node.body) return false;
  const holder = outermost(node).parent;
  const isDeclared =
    node.type ??
    ts.getJSDocReturnType(node) ??
    ts.getJSDocType(node) ??
    (isLambda(node) ? (holder as ts.HasType).type : undefined);
  const isHeld = !isLambda(node) || nameOf(node) !== undefined;
  return !isDeclared && isHeld;
}

function nameOf(fn: ts.SignatureDeclaration): ts.Node | undefined {
  const holder = outermost(fn).parent;
  if (!isLambda(fn)) return fn.name;
  if (ts.isBinaryExpression(holder) && ts.isPropertyAccessExpression(holder.left)) return holder.left.name;
  const isNamed =
    ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder) || ts.isPropertyAssignment(holder);
  return isNamed ? holder.name : fn.name;
}

function inferredNamed(file: ts.SourceFile, name: string): Inferred[] {
  const declared = identifiersNamed(file, name)
    .filter(isDeclarationName)
    .map(({ parent }) =>
      ts.isVariableDeclaration(parent) && parent.initializer ? unwrap(parent.initializer) : parent,
    );
  return [...declared, ...(membersByName(file).get(name) ?? [])].filter(isInferred);
}

/**
 * The function around `code`, if its result type is inferred and `code` leads back to it. A statement may do
 * that, but once `code` is part of what the function returns, the compiler gives the type up as circular.
 */
export function selfReferringFunction(context: FileContext, code: ts.Node): Inferred | undefined {
  const home = enclosingFunction(code);
  if (!isTypeChecked(context) || !isInferred(home)) return undefined;
  const name = nameOf(home);
  const givesValue = (): boolean =>
    exitsOf(home.body).some((exit) => exit.kind === "return" && exit.node.expression);
  if (!name || !ts.isMemberName(name) || !givesValue()) return undefined;
  const means = (mention: ts.Node): boolean => {
    const own = context.checker.getSymbolAtLocation(name)?.declarations ?? [];
    const symbol = ts.isShorthandPropertyAssignment(mention.parent)
      ? context.checker.getShorthandAssignmentValueSymbol(mention.parent)
      : context.checker.getSymbolAtLocation(mention);
    return (
      symbol?.declarations?.some((declaration) => declaration === home || own.includes(declaration)) ?? false
    );
  };
  const reached = new Set<ts.Node>([code]);
  const followed = new Set([name.text]);
  for (const root of reached) {
    for (const mention of findAll(root, ts.isMemberName)) {
      if (mention.text === name.text && means(mention)) return home;
      if (followed.has(mention.text)) continue;
      followed.add(mention.text);
      for (const other of inferredNamed(context.file, mention.text)) reached.add(other.body);
    }
  }
  return undefined;
}

/**
 * A variable or property that `code` reads, and that a loop around it sets from one of `results`. The compiler
 * follows assignments to a union, so a new variable between the two would have a circular type.
 */
export function fedBackInto(
  context: FileContext,
  code: ts.Node,
  results: readonly ts.Node[],
): ts.Expression | undefined {
  const home = enclosingFunction(code);
  let outer: ts.Node | undefined;
  for (let node = code.parent; node && node !== home; node = node.parent) if (isLoop(node)) outer = node;
  if (!outer || !isTypeChecked(context) || !isStrict(context, "noImplicitAny")) return undefined;
  const comesFromResult = (value: ts.Node, hops: number): boolean =>
    results.some((result) => contains(value, result)) ||
    (hops > 0 &&
      findAll(value, isVariableName).some((name) => {
        const initial = fixedValueOf(context, name);
        return initial?.getSourceFile() === context.file && comesFromResult(initial, hops - 1);
      }));
  const read = new Set(findAll(code, isReference).map(pathText));
  const isFollowed = (target: ts.Expression): boolean =>
    ((declaredTypeOf(context, target)?.flags ?? 0) & (ts.TypeFlags.Union | ts.TypeFlags.Any)) !== 0;
  return findAll(outer, isAssignment).find(
    ({ left, right }) => read.has(pathText(left)) && comesFromResult(right, MAX_HOPS) && isFollowed(left),
  )?.left;
}
