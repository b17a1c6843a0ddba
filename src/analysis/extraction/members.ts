import { ts } from "ts-morph";
import { type FileContext, memoizeInContext } from "../context";
import { instanceTypeOf, lineageOf } from "../project/classes";
import { projectFiles } from "../project/files";
import { writesNamed } from "../project/members";
import { nodesOfKind } from "../syntax";
import { isAny } from "../types";
import { isHidden } from "./ties";

const { SyntaxKind } = ts;

function classTypeOf(context: FileContext, owner: ts.ClassLikeDeclaration, isStatic: boolean): ts.Type {
  const type = instanceTypeOf(context, owner);
  return isStatic ? context.checker.getTypeOfSymbol(type.symbol) : type;
}

/** The class declares or inherits a member of this name. */
export function hasMember(
  context: FileContext,
  owner: ts.ClassLikeDeclaration,
  name: string,
  isStatic: boolean,
): boolean {
  if (name.startsWith("#")) return owner.members.some((member) => member.name?.getText() === name);
  return !!context.checker.getPropertyOfType(classTypeOf(context, owner, isStatic), name);
}

/**
 * A file that may give a subclass a member of this name. Mixins, prototypes and assignments to `this` can all
 * do that with no type to show for it, so the name alone decides.
 */
export function namesakeOf(context: FileContext, name: string): ts.SourceFile | undefined {
  return name.startsWith("#") ? undefined : writesNamed(context, name)[0]?.node.getSourceFile();
}

/** A base class whose members nobody can see. */
export function unknownBaseOf(
  context: FileContext,
  owner: ts.ClassLikeDeclaration,
): ts.Expression | undefined {
  return [...lineageOf(context, instanceTypeOf(context, owner))]
    .filter(ts.isClassLike)
    .flatMap(({ heritageClauses = [] }) =>
      heritageClauses.filter(({ token }) => token === SyntaxKind.ExtendsKeyword),
    )
    .flatMap(({ types }) => types.map(({ expression }) => expression))
    .find((base) => isAny(context.checker.getTypeAtLocation(base)));
}

const SHAPES = [
  SyntaxKind.ObjectLiteralExpression,
  SyntaxKind.ClassDeclaration,
  SyntaxKind.ClassExpression,
  SyntaxKind.InterfaceDeclaration,
  SyntaxKind.TypeLiteral,
];

/** A class with no private member is a structural type. This finds code of the project that meets it without extending it. */
export const standInOf = memoizeInContext((context, owner: ts.ClassLikeDeclaration): ts.Node | undefined => {
  const type = classTypeOf(context, owner, false);
  const required = type.getProperties().filter(({ flags }) => !(flags & ts.SymbolFlags.Optional));
  if (type.getProperties().some(isNominal)) return undefined;
  const names = required.map(({ name }) => name);
  const className = owner.name?.text ?? "default";
  const isLookAlike = (node: ts.Node): boolean => {
    const shape = ts.isClassLike(node)
      ? classTypeOf(context, node, false)
      : context.checker.getTypeAtLocation(node);
    return names.every((name) => shape.getProperty(name)) && !lineageOf(context, shape).has(owner);
  };
  // `Readonly<Roster>` and its like copy the public members alone.
  const isCopy = (node: ts.TypeReferenceNode): boolean =>
    !!node.typeArguments?.some((argument) => argument.getText().includes(className)) && isLookAlike(node);
  const isImplemented = (clause: ts.HeritageClause): boolean =>
    clause.token === SyntaxKind.ImplementsKeyword &&
    clause.types.some((each) => context.checker.getTypeAtLocation(each).symbol === type.symbol);
  // No spread copies a method of the class, so some part of a stand-in spells it out.
  const method = required.find(
    ({ valueDeclaration: node }) => node?.parent === owner && ts.isMethodDeclaration(node),
  )?.name;
  for (const file of projectFiles(context)) {
    const knowsClass = file.text.includes(className);
    if (!knowsClass && !(method ? [method] : names).every((name) => file.text.includes(name))) continue;
    // To ask for a literal's type resolves the whole call around it, so its keys go first.
    const mayBeOne = (node: ts.Node): boolean => {
      const keys = membersIn(node).map(({ name }) => name?.getText().replace(/["']/g, ""));
      if (names.every((name) => keys.includes(name))) return true;
      if (!hasMoreMembers(node)) return false;
      return method
        ? keys.includes(method) || (knowsClass && names.some((name) => keys.includes(name)))
        : knowsClass;
    };
    const named = knowsClass
      ? (nodesOfKind<ts.HeritageClause>(file, SyntaxKind.HeritageClause).find(isImplemented) ??
        nodesOfKind<ts.TypeReferenceNode>(file, SyntaxKind.TypeReference).find(isCopy))
      : undefined;
    const found =
      named ??
      SHAPES.flatMap((kind) => nodesOfKind(file, kind)).find(
        (node) => mayBeOne(node) && isLookAlike(wholeOf(node)),
      );
    if (found) return found;
  }
  return undefined;
});

function membersIn(shape: ts.Node): readonly ts.NamedDeclaration[] {
  return ts.isObjectLiteralExpression(shape) ? shape.properties : (shape as ts.TypeLiteralNode).members;
}

/** It may have members that it does not list. */
function hasMoreMembers(shape: ts.Node): boolean {
  const inherits = ts.isClassLike(shape) || (ts.isInterfaceDeclaration(shape) && !!shape.heritageClauses);
  return inherits || wholeOf(shape) !== shape || membersIn(shape).some(ts.isSpreadAssignment);
}

/** What a part is merged into: by `Object.assign` or an intersection. */
function wholeOf(node: ts.Node): ts.Node {
  const { parent } = node;
  const isAssigned = ts.isCallExpression(parent) && parent.expression.getText() === "Object.assign";
  return isAssigned || ts.isIntersectionTypeNode(parent) ? parent : node;
}

function isNominal({ valueDeclaration }: ts.Symbol): boolean {
  const name = valueDeclaration && ts.getNameOfDeclaration(valueDeclaration);
  return isHidden(valueDeclaration) || (!!name && ts.isPrivateIdentifier(name));
}
