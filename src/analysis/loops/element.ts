import { ts } from "ts-morph";
import type { FileContext } from "../context";
import {
  boundNames,
  identifiersNamed,
  isVar,
  occurrencesIn,
  sameExpression,
  writerOf,
  writesOf,
} from "../names/scope";
import { contains, outermost, skipParentheses, within } from "../syntax";
import type { Source, Step } from "./model";

export type ElementUse = Pick<Source, "element" | "alias" | "reads" | "indexUses" | "body">;

/** What stands in the brackets of `items[i]` and of `items[i++]`. */
export function keyOf(use: ts.Identifier): ts.Node {
  return ts.isPostfixUnaryExpression(use.parent) ? use.parent : use;
}

/** Sorts the body's uses of an index into reads of `collection[index]` and the rest, and finds the element's alias. */
export function elementUseOf(
  context: FileContext,
  collection: ts.Expression,
  index: ts.Identifier,
  body: readonly Step[],
): ElementUse {
  const uses = body.flatMap((step) => occurrencesIn(context, index, step));
  const readAt = (use: ts.Identifier): ts.Expression | undefined => {
    const access = keyOf(use).parent;
    if (
      !ts.isElementAccessExpression(access) ||
      access.argumentExpression !== keyOf(use) ||
      ts.isOptionalChain(access)
    )
      return undefined;
    const { parent } = outermost(access);
    // `handlers[i]()` passes the collection as `this`.
    const isCalled = ts.isCallExpression(parent) && parent.expression === outermost(access);
    return sameExpression(context, access.expression, collection) && !writerOf(access) && !isCalled
      ? access
      : undefined;
  };
  const reads = uses.flatMap((use) => readAt(use) ?? []);
  const indexUses = uses.filter((use) => !reads.includes(keyOf(use).parent as ts.Expression));
  const alias = aliasIn(context, body, reads, collection, index);
  if (!alias) return { reads, indexUses, body };
  const isAlone = (alias.parent as ts.VariableDeclarationList).declarations.length === 1;
  return {
    element: alias.name,
    alias,
    reads: reads.filter((read) => !contains(alias, read)),
    indexUses,
    body: isAlone ? body.filter((step) => step !== alias.parent.parent) : body,
  };
}

function aliasIn(
  context: FileContext,
  body: readonly Step[],
  reads: readonly ts.Expression[],
  collection: ts.Expression,
  index: ts.Identifier,
): ts.VariableDeclaration | undefined {
  const declarations = body.flatMap((step) =>
    ts.isVariableStatement(step) && !(step.declarationList.flags & ts.NodeFlags.Using)
      ? step.declarationList.declarations
      : [],
  );
  const holdsElement = ({ initializer }: ts.VariableDeclaration): boolean => {
    const value = initializer && skipParentheses(initializer);
    return !!value && reads.includes(ts.isNonNullExpression(value) ? value.expression : value);
  };
  const canMoveToHeader = (declaration: ts.VariableDeclaration): boolean => {
    const { name, type, parent } = declaration;
    const isFirst = declaration === declarations[0] && parent.parent === body[0];
    const clashes = boundNames(name).some(
      ({ text }) => within(identifiersNamed(context.file, text), collection).length > 0,
    );
    if (type || ts.getJSDocType(declaration) || clashes || (isVar(declaration) && !isFirst)) return false;
    return ts.isIdentifier(name)
      ? reads.length === 1 || isSteady(context, name, body)
      : isFirst && reads.length === 1 && occurrencesIn(context, index, name).length === 0;
  };
  return declarations.filter(holdsElement).find(canMoveToHeader);
}

/** The other reads will use the alias's name, so it must keep its value and mean the same everywhere. */
function isSteady(context: FileContext, name: ts.Identifier, body: readonly Step[]): boolean {
  const namesakes = body.flatMap((step) => within(identifiersNamed(context.file, name.text), step));
  const mentions = body.flatMap((step) => occurrencesIn(context, name, step));
  return (
    namesakes.length === mentions.length &&
    !writesOf(context, name).some((write) => write !== name && mentions.includes(write))
  );
}

/** Where `nodes` use the element, by name or as `items[i]`. */
export function elementMentions(
  context: FileContext,
  source: Source,
  nodes: readonly ts.Node[],
): ts.Expression[] {
  const reads = source.reads.filter((read) => nodes.some((node) => contains(node, read)));
  return [...mentionsOf(context, source.element, nodes), ...reads];
}

export function indexMentions(source: Source, nodes: readonly ts.Node[]): ts.Identifier[] {
  return source.indexUses.filter((use) => nodes.some((node) => contains(node, use)));
}

/** Where `nodes` use the names that a binding declares. */
export function mentionsOf(
  context: FileContext,
  binding: ts.BindingName | undefined,
  nodes: readonly ts.Node[],
): ts.Identifier[] {
  const names = binding ? boundNames(binding) : [];
  return nodes.flatMap((node) =>
    names.flatMap((name) => occurrencesIn(context, name, node).filter((use) => use !== name)),
  );
}
