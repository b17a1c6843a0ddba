import { ts } from "ts-morph";
import { membersByName } from "../effects/callees";
import { type FileContext, memoize } from "../context";
import { exitsOf } from "../syntax/control-flow";
import { isAssignment } from "../syntax/expressions";
import { declaredTypeOf, isReference, pathText } from "./narrowing";
import { fixedValueOf, isVariableName, symbolOf } from "../names/scope";
import { contains, enclosingFunction, findAll, isLambda, isLoop, outermost, unwrap } from "../syntax";
import { isStrict, isTypeChecked } from "../types";

const MAX_HOPS = 3;
/** A cycle through more functions than this is left to the final type check. */
const MAX_FUNCTIONS = 30;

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

const givesValue = memoize((fn: Inferred) =>
  exitsOf(fn.body).some((exit) => exit.kind === "return" && exit.node.expression),
);

function nameOf(fn: ts.SignatureDeclaration): ts.Node | undefined {
  const holder = outermost(fn).parent;
  if (!isLambda(fn)) return fn.name;
  if (ts.isBinaryExpression(holder) && ts.isPropertyAccessExpression(holder.left)) return holder.left.name;
  const isNamed =
    ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder) || ts.isPropertyAssignment(holder);
  return isNamed ? holder.name : fn.name;
}

function functionOf(declaration: ts.Node): ts.Node {
  const isHolder = ts.isVariableDeclaration(declaration) && declaration.initializer;
  return isHolder ? unwrap(declaration.initializer) : declaration;
}

function declarationsOf(context: FileContext, mention: ts.Node): readonly ts.Node[] {
  const { checker } = context;
  const symbol = isVariableName(mention) ? symbolOf(context, mention) : checker.getSymbolAtLocation(mention);
  const isImported = symbol && symbol.flags & ts.SymbolFlags.Alias;
  return (isImported ? checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? [];
}

/** Members are matched by name within their file, which spares asking for the type of each receiver. */
function inferredBehind(context: FileContext, mention: ts.MemberName): Inferred[] {
  const candidates = isVariableName(mention)
    ? declarationsOf(context, mention).map(functionOf)
    : (membersByName(mention.getSourceFile()).get(mention.text) ?? []);
  return candidates.filter(isInferred);
}

/**
 * The function around `code`, if its result type is inferred and `code` leads back to it. A statement may do
 * that, but once `code` is part of what the function returns, the compiler gives the type up as circular.
 */
export function selfReferringFunction(context: FileContext, code: ts.Node): Inferred | undefined {
  const home = enclosingFunction(code);
  if (!isTypeChecked(context) || !isInferred(home)) return undefined;
  const name = nameOf(home);
  if (!name || !ts.isMemberName(name) || !givesValue(home)) return undefined;
  const own = [home, ...declarationsOf(context, name)];
  const reached = new Set<ts.Node>([code]);
  for (const root of reached) {
    for (const mention of findAll(root, ts.isMemberName)) {
      const mayBeOwn = mention.text === name.text || isVariableName(mention);
      if (mayBeOwn && mention !== name && declarationsOf(context, mention).some((each) => own.includes(each)))
        return home;
      for (const other of inferredBehind(context, mention))
        if (other !== home && reached.size < MAX_FUNCTIONS) reached.add(other.body);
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
