import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { nodesOfKind } from "../syntax";
import { addTo, filesMentioning, memoizeInProgram, oncePerProgram } from "./files";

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
    .flatMap((file) => nodesOfKind<ts.HeritageClause>(file, ts.SyntaxKind.HeritageClause))
    .filter(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
    .map(({ parent }) => parent)
    .filter(ts.isClassLike);
  for (const heir of heirs) {
    for (const base of lineageOf(context, instanceTypeOf(context, heir))) {
      if (base !== heir) addTo(index, base, heir);
    }
  }
  return index;
});

/** The project's classes that extend a class, or a standard interface such as `Set`, directly or not. */
export function subclassesOf(context: FileContext, base: ts.Node): readonly ts.ClassLikeDeclaration[] {
  return heirsByBase(context).get(base) ?? [];
}

/** The project's classes that extend a standard class. */
export const subclassesOfGlobal = memoizeInProgram(
  (context, name: string): readonly ts.ClassLikeDeclaration[] => {
    // Typing every class of a project is costly, and in most projects none extends this one.
    const isExtended = filesMentioning(context, name).some((file) =>
      nodesOfKind<ts.HeritageClause>(file, ts.SyntaxKind.HeritageClause).some(
        ({ parent, types }) =>
          ts.isClassLike(parent) && types[0]?.expression.getText().split(/\W/).includes(name),
      ),
    );
    if (!isExtended) return [];
    const [base] =
      context.checker.resolveName(name, undefined, ts.SymbolFlags.Type, false)?.declarations ?? [];
    return base ? subclassesOf(context, base) : [];
  },
);
