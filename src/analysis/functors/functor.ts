import { ts } from "ts-morph";
import { hasModifier, unwrap } from "../syntax";

const { SyntaxKind } = ts;

/** A class that is a constructor, its fields and one method. */
export interface Functor {
  readonly declaration: ts.ClassDeclaration;
  readonly name: ts.Identifier;
  readonly constructorNode?: ts.ConstructorDeclaration;
  readonly properties: readonly ts.PropertyDeclaration[];
  /** The method, or the property that holds an arrow function in its place. */
  readonly member: ts.MethodDeclaration | ts.PropertyDeclaration;
  readonly method: (ts.MethodDeclaration | ts.ArrowFunction) & { readonly body: ts.ConciseBody };
}

/** The language calls these by name, and `forEach` marks a collection. */
const PROTOCOLS = /^(toString|toJSON|valueOf|then|handleEvent|forEach)$/;

function followsProtocol(member: Functor["member"]): boolean {
  const name = member.name.getText();
  return PROTOCOLS.test(name) || (name === "next" && /\b(done|IteratorResult)\b/.test(member.getText()));
}

function isDecorated(node: ts.Node): boolean {
  const parameters = ts.isFunctionLike(node) ? node.parameters : [];
  return [node, ...parameters].some((each) => ts.canHaveDecorators(each) && ts.getDecorators(each));
}

function arrowIn(member: ts.ClassElement): ts.ArrowFunction | undefined {
  const value =
    ts.isPropertyDeclaration(member) && !member.type && member.initializer && unwrap(member.initializer);
  return value && ts.isArrowFunction(value) ? value : undefined;
}

export function functorOf(declaration: ts.ClassDeclaration): Functor | undefined {
  const { name, heritageClauses = [] } = declaration;
  const members = declaration.members.filter((member) => !ts.isSemicolonClassElement(member));
  const isSpecial = [
    SyntaxKind.AbstractKeyword,
    SyntaxKind.DeclareKeyword,
    SyntaxKind.StaticKeyword,
    SyntaxKind.AccessorKeyword,
  ] as const;
  if (!name || heritageClauses.some(({ token }) => token === SyntaxKind.ExtendsKeyword)) return undefined;
  if (
    [declaration, ...members].some(
      (node) => isDecorated(node) || isSpecial.some((kind) => hasModifier(node, kind)),
    )
  )
    return undefined;
  if (members.some((member) => member.name && !ts.isMemberName(member.name))) return undefined;
  const constructors = members.filter(ts.isConstructorDeclaration);
  const methods = members.filter(ts.isMethodDeclaration);
  const properties = members.filter(ts.isPropertyDeclaration);
  if (constructors.length + methods.length + properties.length < members.length || constructors.length > 1)
    return undefined;
  const [member, second] = methods.length > 0 ? methods : properties.filter(arrowIn);
  const method = member && (ts.isMethodDeclaration(member) ? member : arrowIn(member));
  if (!member || second || !method?.body || members.length < 2 || followsProtocol(member)) return undefined;
  return {
    declaration,
    name,
    constructorNode: constructors[0],
    properties: properties.filter((property) => property !== member),
    member,
    method: method as Functor["method"],
  };
}

/** A member of the instance that becomes a variable of the closure. */
export interface Field {
  readonly name: string;
  readonly declaration?: ts.PropertyDeclaration | ts.ParameterDeclaration;
  /** Every `this.name`. */
  readonly uses: readonly ts.PropertyAccessExpression[];
  /** The constructor's own statement that gives it its first value. */
  readonly setter?: ts.BinaryExpression;
  /** The constructor's parameter that can serve as the variable. */
  readonly parameter?: ts.Identifier;
  /** It is assigned again, after its first value. */
  readonly isReassigned: boolean;
}
