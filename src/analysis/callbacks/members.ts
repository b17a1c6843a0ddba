import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { projectFiles } from "../project/files";
import { isAssignment } from "../syntax/expressions";
import { identifiersNamed, isDeclarationName } from "../names/scope";
import { hasModifier } from "../syntax";
import { isBuiltInSymbol, membersOf, typeOf } from "../types";
import { isPrivate, isStatic, type Routine } from "./routines";
import { wordsNamed } from "./words";

/** A subclass `overrides` a member; an unrelated class or object with the same members `imitates` its owner. */
export type Kinship = "overrides" | "imitates";

function typeOfHolder(context: FileContext, holder: ts.Node): ts.Type {
  const { checker } = context;
  if (ts.isExpressionStatement(holder) && isAssignment(holder.expression)) {
    const prototype = (holder.expression.left as ts.PropertyAccessExpression).expression;
    const owner = typeOf(context, (prototype as ts.PropertyAccessExpression).expression);
    return owner.getConstructSignatures()[0]?.getReturnType() ?? typeOf(context, prototype);
  }
  const type = typeOf(context, holder.parent);
  const symbol = type.getSymbol();
  if (!symbol || !ts.isClassLike(holder.parent)) return type;
  return hasModifier(holder, ts.SyntaxKind.StaticKeyword)
    ? checker.getTypeOfSymbol(symbol)
    : checker.getDeclaredTypeOfSymbol(symbol);
}

/** The type of the objects that have this member. */
export function ownerTypeOf(context: FileContext, { holder }: Routine): ts.Type {
  return typeOfHolder(context, holder);
}

/** By names alone, so that type arguments do not hide a fit; a private member fits only itself. */
function fits(type: ts.Type, wanted: ts.Type): boolean {
  const offered = new Map(type.getProperties().map((property) => [property.escapedName, property]));
  return wanted.getProperties().every(({ escapedName, flags, valueDeclaration }) => {
    const own = offered.get(escapedName);
    if (!own) return (flags & ts.SymbolFlags.Optional) !== 0;
    const modifiers = valueDeclaration ? ts.getCombinedModifierFlags(valueDeclaration) : 0;
    return !(modifiers & ts.ModifierFlags.Private) || own.valueDeclaration === valueDeclaration;
  });
}

/** A receiver of this type may be an object that has the member. */
export function mayReach(context: FileContext, routine: Routine, receiver: ts.Type): boolean {
  const owner = ownerTypeOf(context, routine);
  return membersOf(context, receiver).some((type) => {
    const member = type.getProperty(routine.name.getText());
    if (!member || fits(owner, type)) return !!member;
    // A subclass may bring the other members that an interface asks for.
    const isInterface = member.declarations?.some(ts.isTypeElement) && !isBuiltInSymbol(context, member);
    return !!isInterface && isExtended(context, routine);
  });
}

function isExtended(context: FileContext, routine: Routine): boolean {
  const name = ownerNameOf(routine)?.getText() ?? "";
  const isBase = (word: ts.Node): boolean =>
    !!ts.findAncestor(word, (node) => (ts.isClassLike(node) ? "quit" : ts.isHeritageClause(node)));
  return projectFiles(context).some((file) => wordsNamed(file, name).some(isBase));
}

function basesOf(context: FileContext, owner: ts.Node, token?: ts.SyntaxKind): ts.Type[] {
  const clauses = ts.isClassLike(owner) ? (owner.heritageClauses ?? []) : [];
  return clauses
    .filter((clause) => token === undefined || clause.token === token)
    .flatMap(({ types }) => types.map((type) => typeOf(context, type)));
}

export function kinshipOf(context: FileContext, routine: Routine, member: ts.Node): Kinship | undefined {
  if (member.parent === routine.holder.parent) return undefined;
  if (!fits(typeOfHolder(context, member), ownerTypeOf(context, routine))) return undefined;
  const inherits = basesOf(context, member.parent, ts.SyntaxKind.ExtendsKeyword).length > 0;
  return inherits ? "overrides" : "imitates";
}

/** The base class or interface that declares the member too. */
export function contractOf(context: FileContext, routine: Routine): ts.Type | undefined {
  if (isStatic(routine)) return undefined;
  return basesOf(context, routine.holder.parent).find((base) => base.getProperty(routine.name.getText()));
}

function ownerNameOf({ holder }: Routine): ts.Node | undefined {
  const owner = holder.parent;
  if (ts.isClassDeclaration(owner)) return owner.name;
  if (ts.isExpressionStatement(holder)) return holder.getFirstToken();
  return ts.isVariableDeclaration(owner.parent) ? owner.parent.name : undefined;
}

function isExporting(statement: ts.Node): boolean {
  return (
    hasModifier(statement, ts.SyntaxKind.ExportKeyword) ||
    ts.isExportDeclaration(statement) ||
    ts.isExportAssignment(statement) ||
    (ts.isExpressionStatement(statement) &&
      /^(module|exports)$/.test(statement.getFirstToken()?.getText() ?? ""))
  );
}

/** Code outside the program may get hold of an object that has this member. */
export function ownerMayEscape(context: FileContext, routine: Routine): boolean {
  if (isPrivate(routine)) return false;
  const name = ownerNameOf(routine);
  if (!name || context.embedded) return true;
  const mentions = identifiersNamed(context.file, name.getText());
  // An object literal that is handed on is there to be called by its new holder.
  const isHandedOn = (mention: ts.Identifier): boolean =>
    !isDeclarationName(mention) && !ts.isPropertyAccessExpression(mention.parent);
  if (routine.form === "property" && mentions.some(isHandedOn)) return true;
  return reachesExport(context.file, mentions, new Set());
}

function reachesExport(file: ts.SourceFile, mentions: readonly ts.Node[], seen: Set<ts.Node>): boolean {
  return mentions.some((mention) => {
    const statement = ts.findAncestor(mention, ({ parent }) => parent === file);
    if (!statement || seen.has(statement)) return false;
    seen.add(statement);
    if (isExporting(statement)) return true;
    return namesDeclaredBy(statement).some((name) => reachesExport(file, identifiersNamed(file, name), seen));
  });
}

function namesDeclaredBy(statement: ts.Node): string[] {
  const declarations = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations
    : [statement];
  return declarations.flatMap((node) => (node as ts.NamedDeclaration).name?.getText() ?? []);
}
