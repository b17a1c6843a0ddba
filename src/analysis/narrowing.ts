import { ts } from "ts-morph";
import { type FileContext, memoize } from "./context";
import { isNull, isPath, isUndefined, rootOf } from "./expressions";
import {
  declarationOf,
  isConst,
  isDeclarationName,
  isVar,
  isVariableName,
  occurrencesIn,
  symbolOf,
  writerOf,
  writesOf,
} from "./scope";
import { contains, enclosingFunction, findAll, isAccess, outermost, unwrap, walk } from "./syntax";
import { hasTypeScript, isAny, isStrict, isTypeChecked, membersOf, typeOf } from "./types";

const { Accessor, Alias, Optional, Property, Variable } = ts.SymbolFlags;

/** A name or a path, which is what the compiler narrows. */
export function isReference(node: ts.Node): node is ts.Expression {
  if (isVariableName(node)) return !isDeclarationName(node) && !ts.isTypeReferenceNode(node.parent);
  return node.kind === ts.SyntaxKind.ThisKeyword || (isAccess(node) && isPath(node));
}

/** The type of a reference where nothing narrows it. */
export function declaredTypeOf(context: FileContext, reference: ts.Expression): ts.Type | undefined {
  const { checker } = context;
  if (ts.isElementAccessExpression(reference)) {
    const owner = checker.getApparentType(checker.getNonNullableType(typeOf(context, reference.expression)));
    const key = typeOf(context, reference.argumentExpression);
    const property = key.isLiteral() ? owner.getProperty(String(key.value)) : undefined;
    if (property) return checker.getTypeOfSymbol(property);
    return (key.flags & ts.TypeFlags.NumberLike && owner.getNumberIndexType()) || owner.getStringIndexType();
  }
  const symbol = ts.isIdentifier(reference)
    ? symbolOf(context, reference)
    : checker.getSymbolAtLocation(reference);
  const target = symbol && symbol.flags & Alias ? checker.getAliasedSymbol(symbol) : symbol;
  // A method can be narrowed only if it is optional.
  return target && target.flags & (Variable | Property | Accessor | Optional)
    ? checker.getTypeOfSymbol(target)
    : undefined;
}

/** The compiler knows more of the reference here than its declaration says. */
export function isNarrowed(context: FileContext, reference: ts.Expression): boolean {
  const declared = declaredTypeOf(context, reference);
  if (!declared) return false;
  const actual = typeOf(context, reference);
  if (declared === actual || isAny(actual)) return false;
  return isAny(declared) || !context.checker.isTypeAssignableTo(declared, actual);
}

/** The narrower type matters here; it does not for a value that is only printed, compared or tested. */
export function reliesOnNarrowing(context: FileContext, reference: ts.Expression): boolean {
  if (!isNarrowed(context, reference)) return false;
  const { checker } = context;
  const { parent } = reference;
  const declared = declaredTypeOf(context, reference);
  if (!declared || ts.isTypeOfExpression(parent) || ts.isIfStatement(parent) || ts.isTemplateSpan(parent))
    return false;
  if (ts.isCallExpression(parent) && parent.expression !== reference) {
    const signatures = typeOf(context, parent.expression).getCallSignatures();
    const wanted =
      signatures.length === 1 && !signatures[0]?.typeParameters && checker.getContextualType(reference);
    return !wanted || !checker.isTypeAssignableTo(declared, wanted);
  }
  const owner = enclosingFunction(reference);
  const isTypedReturn =
    ts.isReturnStatement(parent) && ts.isFunctionLike(owner) && (owner.type ?? ts.getJSDocReturnType(owner));
  const wanted = isTypedReturn && checker.getContextualType(reference);
  return !wanted || !checker.isTypeAssignableTo(declared, wanted);
}

/** `let x;` and `const xs = [];` take their type from later assignments, which a function cannot see. */
export function hasEvolvingType(context: FileContext, declaration: ts.Node | undefined): boolean {
  if (!declaration || !ts.isVariableDeclaration(declaration) || !isStrict(context, "noImplicitAny"))
    return false;
  if (declaration.type ?? ts.getJSDocType(declaration)) return false;
  if (!ts.isVariableStatement(declaration.parent.parent) && !ts.isForStatement(declaration.parent.parent))
    return false;
  const value = declaration.initializer;
  if (value && ts.isArrayLiteralExpression(value)) return value.elements.length === 0;
  return (
    !isConst(declaration) && (!value || (value === unwrap(value) && (isNull(value) || isUndefined(value))))
  );
}

/** The compiler carries a variable's narrowing into a function only when it cannot change afterwards. */
function keepsNarrowing(context: FileContext, reference: ts.Expression, moved: ts.Node): boolean {
  if (!ts.isIdentifier(reference)) return false;
  const declaration = declarationOf(context, reference);
  const isImported = ((symbolOf(context, reference)?.flags ?? 0) & Alias) !== 0;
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

export const pathText = (reference: ts.Node): string => reference.getText().replace(/[\s!?]/g, "");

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
