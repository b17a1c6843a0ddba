import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { isDeclarationName, occurrencesOf } from "../names/scope";
import { isExported } from "../project/callers";
import { subclassesOf } from "../project/classes";
import { filesMentioning, isInFile, wordsNamed } from "../project/files";
import { findAll, hasModifier, outermost, quoted } from "../syntax";

const COPIES = /^(JSON\.stringify|structuredClone)$/;

/**
 * What stands against a field holding a function where it held an instance. `private` hides a field only
 * from the compiler: whatever prints, saves, clones or compares the owner still sees the instance's state.
 */
export function holderConcerns(context: FileContext, field: ts.Node, name: ts.MemberName): Concern[] {
  const owner = ts.findAncestor(field, ts.isClassLike);
  if (!owner || ts.isPrivateIdentifier(name)) return [];
  const isKeyed = [`["${name.text}"]`, `['${name.text}']`].some(
    (key) => filesMentioning(context, key).length > 0,
  );
  const isInherited =
    hasModifier(field, ts.SyntaxKind.ProtectedKeyword) &&
    subclassesOf(context, owner).length > 0 &&
    wordsNamed(context, name.text).some((word) => !isInFile(context, word));
  if (isKeyed || isInherited) return [obstacle(`${quoted(name)} shows an instance to other code`, name)];
  const selves = findAll(owner, (node): node is ts.Node => node.kind === ts.SyntaxKind.ThisKeyword);
  const copy = selves
    .map(({ parent }) => parent)
    .find((call) => ts.isCallExpression(call) && COPIES.test(call.expression.getText()));
  if (copy)
    return [obstacle(`${quoted(copy)} copies the state of ${quoted(name)}, which a closure hides`, copy)];
  const isKeptHere =
    !owner.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword) &&
    !ts.getDecorators(owner) &&
    !!owner.name &&
    !isExported(context, owner.name) &&
    selves.every((self) => staysPut(context, self)) &&
    usesOf(context, owner.name).every(
      ({ parent }) => ts.isNewExpression(parent) && staysPut(context, parent),
    );
  const text = `this assumes that nothing saves, clones or compares the object that holds ${quoted(name)}`;
  return isKeptHere ? [] : [caveat(text, name)];
}

function usesOf(context: FileContext, name: ts.Identifier): ts.Identifier[] {
  return occurrencesOf(context, name).filter(
    (use) => !isDeclarationName(use) && !ts.isTypeReferenceNode(use.parent),
  );
}

/** The object is only asked for its members, directly or through a variable. */
function staysPut(context: FileContext, object: ts.Node): boolean {
  const { parent } = outermost(object);
  if (!ts.isVariableDeclaration(parent)) return ts.isPropertyAccessExpression(parent);
  return (
    ts.isIdentifier(parent.name) &&
    !isExported(context, parent.name) &&
    usesOf(context, parent.name).every((use) => ts.isPropertyAccessExpression(outermost(use).parent))
  );
}
