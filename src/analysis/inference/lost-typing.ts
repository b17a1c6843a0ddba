import { ts } from "ts-morph";
import { type FileContext, memoize } from "../context";
import { rootOf } from "../syntax/expressions";
import {
  declaredTypeOf,
  hasEvolvingType,
  isNarrowed,
  isReference,
  pathText,
  reliesOnNarrowing,
} from "./narrowing";
import { declarationOf, isConst, isVar, occurrencesIn, symbolOf, writerOf, writesOf } from "../names/scope";
import { contains, enclosingFunction, findAll, isAccess, outermost, walk } from "../syntax";
import { hasTypeScript } from "../platform";
import { isTypeChecked, membersOf, typeOf } from "../types";

/** The compiler carries a variable's narrowing into a function only when it cannot change afterwards. */
function keepsNarrowing(context: FileContext, reference: ts.Expression, moved: ts.Node): boolean {
  if (!ts.isIdentifier(reference)) return false;
  const declaration = declarationOf(context, reference);
  const isImported = ((symbolOf(context, reference)?.flags ?? 0) & ts.SymbolFlags.Alias) !== 0;
  if (!declaration || isImported || isVar(declaration)) return false;
  if (isConst(declaration)) return true;
  if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) return false;
  const writes = writesOf(context, reference);
  const isParameter = ts.isParameter(
    ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration,
  );
  if (!hasTypeScript(context, 5, 4)) return isParameter && writes.length === 0;
  const home = enclosingFunction(declaration);
  if (ts.isSourceFile(home) && !ts.isExternalModule(home)) return false;
  // An assignment counts as lasting to the end of the outermost statement around it.
  const lastsUntil = (write: ts.Node): number =>
    ts.findAncestor(write, (node) => node.parent.pos <= declaration.pos)?.end ?? Infinity;
  return writes.every((write) => enclosingFunction(write) === home && lastsUntil(write) <= moved.pos);
}

const pathsIn = memoize((scope: ts.Node) => {
  const extents = new Map<string, { first: ts.Node; last: ts.Node }>();
  for (const reference of findAll(scope, isReference)) {
    const key = pathText(reference);
    extents.set(key, { first: extents.get(key)?.first ?? reference, last: reference });
  }
  return extents;
});

export interface LostTyping {
  readonly reference: ts.Expression;
  readonly cause: "narrowed" | "evolving" | "assigned" | "readonly";
}

function isReadonlyMember(context: FileContext, reference: ts.Expression): boolean {
  if (!isAccess(reference)) return false;
  const members = ts.isPropertyAccessExpression(reference)
    ? [context.checker.getSymbolAtLocation(reference)]
    : membersOf(context, typeOf(context, reference.argumentExpression)).map((key) =>
        key.isLiteral() ? typeOf(context, reference.expression).getProperty(String(key.value)) : undefined,
      );
  return members.some(
    (member) =>
      member?.valueDeclaration &&
      ts.getCombinedModifierFlags(member.valueDeclaration) & ts.ModifierFlags.Readonly,
  );
}

/** After the function, the compiler would still believe what it knew of the reference before. */
function hidesAssignment(context: FileContext, reference: ts.Expression, scope: ts.Node): boolean {
  const declared = declaredTypeOf(context, reference);
  if (!declared || !(declared.flags & (ts.TypeFlags.Union | ts.TypeFlags.Unknown))) return false;
  const mentions = pathsIn(enclosingFunction(scope)).get(pathText(reference));
  return !!mentions && !(contains(scope, mentions.first) && contains(scope, mentions.last));
}

/** A variable without a first value, which the rest of `scope` reads once `moved` has assigned it. */
function isNeededBeside(
  context: FileContext,
  reference: ts.Expression,
  moved: readonly ts.Node[],
  scope: ts.Node,
): boolean {
  const declaration = declarationOf(context, reference);
  if (
    !declaration ||
    !ts.isVariableDeclaration(declaration) ||
    declaration.initializer ||
    !ts.isIdentifier(reference)
  )
    return false;
  return occurrencesIn(context, reference, scope).some(
    (use) => !writerOf(use) && !moved.some((node) => contains(node, use)),
  );
}

/** Where the compiler starts to follow a property. It looks into a function that is called on the spot. */
function flowStartOf(node: ts.Node): ts.Node {
  const home = enclosingFunction(node);
  const wrapped = ts.isSourceFile(home) ? undefined : outermost(home);
  const isCalled = wrapped && ts.isCallExpression(wrapped.parent) && wrapped.parent.expression === wrapped;
  return isCalled ? flowStartOf(home) : home;
}

/**
 * What would stop compiling if `moved` ran inside a function. Variables declared in `scope` move along.
 */
export function typingLostInFunction(
  context: FileContext,
  moved: readonly ts.Node[],
  scope: ts.Node,
  ignore: (reference: ts.Expression) => boolean = () => false,
): LostTyping | undefined {
  if (!isTypeChecked(context)) return undefined;
  const seen = new Set<string>();
  // Asking for types is costly, and earlier code cannot have narrowed a property that it does not name.
  const before = context.file.text.slice(
    flowStartOf(scope).pos,
    Math.max(...moved.map(({ pos }) => pos), scope.pos),
  );
  const causeOf = (reference: ts.Expression): LostTyping["cause"] | undefined => {
    const declaration = declarationOf(context, rootOf(reference));
    if (declaration?.getSourceFile() === context.file && contains(scope, declaration)) return undefined;
    if (ts.isIdentifier(reference) && hasEvolvingType(context, declaration)) return "evolving";
    const writer = writerOf(reference);
    if (writer && isReadonlyMember(context, reference)) return "readonly";
    if (
      writer &&
      (hidesAssignment(context, reference, scope) || isNeededBeside(context, reference, moved, scope))
    )
      return "assigned";
    if (writer && ts.isBinaryExpression(writer) && writer.operatorToken.kind === ts.SyntaxKind.EqualsToken)
      return undefined;
    // Narrowing that the first read lacks comes from the moved code itself, and moves with it.
    const key = pathText(reference);
    if (seen.has(key)) return undefined;
    const isUntested = ts.isPropertyAccessExpression(reference) && !before.includes(reference.name.text);
    if (isUntested || keepsNarrowing(context, reference, scope) || !isNarrowed(context, reference))
      return void seen.add(key);
    return reliesOnNarrowing(context, reference) ? "narrowed" : undefined;
  };
  let lost: LostTyping | undefined;
  for (const root of moved) {
    walk(root, (node) => {
      if (lost || !isReference(node)) return lost && "skip";
      if (ignore(node)) return "skip";
      const cause = causeOf(node);
      if (cause) lost = { reference: node, cause };
    });
  }
  return lost;
}
