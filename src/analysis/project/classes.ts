import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { isDeclarationName, originOf } from "../names/scope";
import { findAll, isAccess, nodesOfKind } from "../syntax";
import { isJavaScript } from "../types/compiler";
import { addTo, filesMentioning, memoizeInProgram, oncePerProgram, wordsNamed } from "./files";

/** The type of a class's instances. */
export function instanceTypeOf({ checker }: FileContext, declaration: ts.ClassLikeDeclaration): ts.Type {
  const type = checker.getTypeAtLocation(declaration);
  // A mixin's class is typed as itself and its base at once.
  const own = (type.isIntersection() ? type.types : [type]).find(
    (part) => part.getSymbol()?.valueDeclaration === declaration,
  );
  return own ? checker.getDeclaredTypeOfSymbol(own.symbol) : type;
}

/** The declarations of every class and interface that a type is or extends, through mixins too. */
export const lineageOf = memoizeInProgram((context, start: ts.Type): ReadonlySet<ts.Node> => {
  const { checker } = context;
  const types = new Set([checker.getBaseConstraintOfType(start) ?? start]);
  for (const type of types) {
    const target = (type as Partial<ts.TypeReference>).target ?? type;
    const bases = type.isIntersection() ? type.types : (target.getBaseTypes() ?? []);
    for (const base of bases) types.add(checker.getBaseConstraintOfType(base) ?? base);
  }
  return new Set([...types].flatMap((type) => type.getSymbol()?.declarations ?? []));
});

const heirsByBase = oncePerProgram((context) => {
  const index = new Map<ts.Node, ts.ClassLikeDeclaration[]>();
  const heirs = filesMentioning(context, "extends")
    .flatMap(extendsClausesIn)
    .map(({ parent }) => parent)
    .filter(ts.isClassLike);
  for (const heir of heirs) {
    for (const base of lineageOf(context, instanceTypeOf(context, heir))) {
      if (base !== heir) addTo(index, base, heir);
    }
  }
  return index;
});

/** The project's classes that extend a class, directly or not. */
export const subclassesOf = memoizeInProgram(
  (context, base: ts.ClassLikeDeclaration): readonly ts.ClassLikeDeclaration[] => {
    const name = ts.isClassDeclaration(base) && !isDefault(base) ? base.name : undefined;
    const uses = name && wordsNamed(context, name.text).map(asReference);
    // Typing every class of a project is costly, and needless while the name shows where the class goes.
    const handsOn = (use: ts.Expression): boolean => mayHandOn(use) && !isNamesake(context, use, base);
    if (!uses || uses.some(handsOn)) return heirsByBase(context).get(base) ?? [];
    const direct = uses
      .flatMap(({ parent }) => heirOf(parent) ?? [])
      .filter((heir) => heir !== base && lineageOf(context, instanceTypeOf(context, heir)).has(base))
      .filter((heir) => !lineageOf(context, instanceTypeOf(context, base)).has(heir));
    return [...new Set(direct.flatMap((heir) => [heir, ...subclassesOf(context, heir)]))];
  },
);

/** The project's classes that extend a standard class. */
export const subclassesOfGlobal = memoizeInProgram(
  (context, name: string): readonly ts.ClassLikeDeclaration[] => {
    const isStandard = (use: ts.Node): boolean =>
      !isAccess(use) || /^(globalThis|global|window|self)$/.test(use.expression.getText());
    const namesIt = (clause: ts.HeritageClause): boolean =>
      findAll(clause, ts.isIdentifier)
        .filter(({ text }) => text === name)
        .map(asReference)
        .some((use) => (heirOf(use.parent) ?? mayHandOn(use)) && isStandard(use));
    const isExtended = filesMentioning(context, name).flatMap(extendsClausesIn).some(namesIt);
    if (!isExtended) return [];
    const [base] =
      context.checker.resolveName(name, undefined, ts.SymbolFlags.Type, false)?.declarations ?? [];
    return (base && heirsByBase(context).get(base)) ?? [];
  },
);

function extendsClausesIn(file: ts.SourceFile): ts.HeritageClause[] {
  return nodesOfKind<ts.HeritageClause>(file, ts.SyntaxKind.HeritageClause).filter(
    ({ token, parent }) => token === ts.SyntaxKind.ExtendsKeyword && ts.isClassLike(parent),
  );
}

function isDefault(declaration: ts.Declaration): boolean {
  return (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Default) !== 0;
}

/** The name with the module before it, if there is one. */
function asReference(word: ts.MemberName): ts.Expression {
  return ts.isPropertyAccessExpression(word.parent) && word.parent.name === word ? word.parent : word;
}

/** The class that has this after `extends`. */
function heirOf({ parent }: ts.Node): ts.ClassLikeDeclaration | undefined {
  const isBase = parent && ts.isHeritageClause(parent) && parent.token === ts.SyntaxKind.ExtendsKeyword;
  return isBase && ts.isClassLike(parent.parent) ? parent.parent : undefined;
}

/** It means something else of the same name. A variable can hold the class only by a mention that counts itself. */
function isNamesake(context: FileContext, use: ts.Expression, base: ts.Node): boolean {
  const origin = originOf(context, use);
  if (!origin || origin === base) return false;
  return (
    ts.isClassDeclaration(origin) ||
    ts.isFunctionDeclaration(origin) ||
    (ts.isVariableDeclaration(origin) && !isJavaScript(origin.getSourceFile()))
  );
}

/** This mention may give a class another name, or hand it to a mixin. */
function mayHandOn(use: ts.Node): boolean {
  const { parent } = use;
  if (ts.isImportOrExportSpecifier(parent) || ts.isBindingElement(parent)) return !!parent.propertyName;
  if (ts.isNewExpression(parent) || isAccess(parent)) return parent.expression !== use;
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind !== ts.SyntaxKind.InstanceOfKeyword;
  if (ts.isExpressionWithTypeArguments(parent)) return !ts.isHeritageClause(parent.parent);
  return !(
    ts.isTypeNode(parent) ||
    ts.isQualifiedName(parent) ||
    (ts.isIdentifier(use) && isDeclarationName(use))
  );
}
