import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { calleeOf } from "../effects/callees";
import { isDeclarationName } from "../names/scope";
import { mentionsInProject, positionOf } from "../project/callers";
import { contextFor } from "../project/files";
import { findAll, isAccess, outermost } from "../syntax";

/** How many mentions one question may follow. */
const MAX_STEPS = 200;

/** An instance of the class may be handed to code that has no source in the project, or go where it cannot be followed. */
export function mayReachUnseenCode(context: FileContext, owner: ts.ClassLikeDeclaration): boolean {
  if (!ts.isClassDeclaration(owner) || !owner.name || owner.heritageClauses?.some(isExtension)) return true;
  const made = usesOf(context, owner.name).map(({ parent }) => parent);
  if (ts.getDecorators(owner) || !made.every((use) => ts.isNewExpression(use) || ts.isTypeReferenceNode(use)))
    return true;
  const isThis = (node: ts.Node): node is ts.ThisExpression => node.kind === ts.SyntaxKind.ThisKeyword;
  const holders = new Set<ts.Node>([...made.filter(ts.isNewExpression), ...findAll(owner, isThis)]);
  for (const holder of holders) {
    const names = receiversOf(contextFor(context, holder), outermost(holder));
    if (!names || holders.size > MAX_STEPS) return true;
    for (const use of names.flatMap((name) => usesOf(context, name))) holders.add(use);
  }
  return false;
}

function isExtension({ token }: ts.HeritageClause): boolean {
  return token === ts.SyntaxKind.ExtendsKeyword;
}

function usesOf(context: FileContext, name: ts.Identifier): ts.Identifier[] {
  return mentionsInProject(contextFor(context, name), name).filter(
    (word) =>
      ts.isShorthandPropertyAssignment(word.parent) ||
      ts.isPropertyAccessExpression(word.parent) ||
      !(isDeclarationName(word) || ts.isImportOrExportSpecifier(word.parent)),
  );
}

/** The variables and parameters that take this value; undefined where it goes anywhere else. */
function receiversOf(context: FileContext, value: ts.Node): ts.Identifier[] | undefined {
  const { parent } = value;
  // A template can hand a component's variables to anything.
  if (context.embedded) return undefined;
  if (isAccess(parent) && parent.expression === value) return [];
  if (ts.isVariableDeclaration(parent)) return ts.isIdentifier(parent.name) ? [parent.name] : undefined;
  if (!ts.isCallExpression(parent) || parent.arguments.some(ts.isSpreadElement)) return undefined;
  const position = parent.arguments.findIndex((argument) => argument === value);
  const { bodies, unread, conduct, isIndirect } = calleeOf(context, parent.expression);
  const names = bodies.map((body) => {
    const parameters = ts.isFunctionLike(body) ? body.parameters : [];
    const own = parameters.find((parameter) => positionOf(parameter) === position);
    return own && !own.dotDotDotToken && ts.isIdentifier(own.name) ? own.name : undefined;
  });
  const isRead = bodies.length > 0 && !unread && !conduct && !isIndirect;
  return isRead && names.every((name) => !!name) ? names : undefined;
}
