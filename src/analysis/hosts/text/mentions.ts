import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { isDeclarationName, originOf } from "../../names/scope";
import { mentionsInProject } from "../../project/callers";
import { isInProject, wordsNamed } from "../../project/files";
import { outermost, unwrap } from "../../syntax";

/** Where the project uses what `declaration` declares as a value, and not to call it. */
export function mentionsOf(context: FileContext, declaration: ts.Node): ts.Node[] {
  const { name } = declaration as ts.NamedDeclaration;
  if (!name || !ts.isIdentifier(name)) return [];
  const isMember = ts.isClassElement(declaration) || ts.isObjectLiteralElement(declaration);
  // An object may be passed on under an interface.
  const mayBeIt = (other: ts.Node): boolean =>
    other === declaration ||
    ts.isMethodSignature(other) ||
    (ts.isPropertySignature(other) && !!other.type && ts.isFunctionTypeNode(other.type));
  return (isMember ? wordsNamed(context, name.text) : mentionsInProject(context, name))
    .flatMap((word): ts.Node[] => {
      if (ts.isPropertyAccessExpression(word.parent) && word.parent.name === word) return [word.parent];
      return isMember || !ts.isIdentifier(word) || isDeclarationName(word) ? [] : [word];
    })
    .filter((mention) => !isCalled(mention))
    .filter((mention) => !isMember || declarationsOf(context, mention).some(mayBeIt));
}

/** The functions of the project that a call or a `new` names. */
export function functionsBehind(context: FileContext, callee: ts.Expression): ts.SignatureDeclaration[] {
  return declarationsOf(context, unwrap(callee))
    .filter((declaration) => isInProject(context, declaration))
    .flatMap((declaration): readonly ts.Node[] => {
      if (ts.isClassLike(declaration)) return declaration.members.filter(ts.isConstructorDeclaration);
      const { initializer } = declaration as ts.HasExpressionInitializer;
      return [initializer ? unwrap(initializer) : declaration];
    })
    .filter(ts.isFunctionLike)
    .filter((fn) => "body" in fn && fn.body);
}

function isCalled(mention: ts.Node): boolean {
  const node = outermost(mention);
  return ts.isCallOrNewExpression(node.parent) && node.parent.expression === node;
}

function declarationsOf(context: FileContext, node: ts.Node): readonly ts.Node[] {
  const origin = ts.isIdentifier(node) ? originOf(context, node) : undefined;
  return origin ? [origin] : (context.checker.getSymbolAtLocation(node)?.declarations ?? []);
}
