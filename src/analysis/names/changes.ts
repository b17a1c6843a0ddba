import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { declarationOf, isVariableName, writerOf } from "./scope";
import { contains, isAccess, isFunctionBoundary, outermost, unwrap, walk } from "../syntax";
import { isAssignment } from "../syntax/expressions";

/** A variable, or a path such as `this.total`, where the code mentions it. */
export interface Place {
  readonly name: string;
  readonly node: ts.Expression;
  /** The name or the `this` with which it starts. */
  readonly root: ts.Expression;
}

export interface Change extends Place {
  /** The assignment, `++`, `delete` or call. */
  readonly by: ts.Node;
  /** The place itself gets a new value; otherwise what it holds is changed. */
  readonly reassigns: boolean;
}

const MUTATORS = /^(push|pop|shift|unshift|splice|sort|reverse|fill|add|set|delete|clear|append|next)$/;

/** The places that some code mentions, each by its longest path. What it only calls by name is none. */
export function placesIn(code: ts.Node): Place[] {
  const places: Place[] = [];
  walk(code, (node) => {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return "skip";
    const place = ts.isExpression(node) && !isCallee(node) ? placeAt(node) : undefined;
    if (!place) return;
    places.push(place);
    return "skip";
  });
  return places;
}

/** What some code visibly changes. What the functions that it calls may change is not looked into. */
export function changesIn(context: FileContext, code: ts.Node, body: ts.Node): Change[] {
  const changes: Change[] = [];
  walk(code, (node) => {
    if (isFunctionBoundary(node) && !isCallbackOfForEach(node)) return "skip";
    const writer = isVariableName(node) || isAccess(node) ? writerOf(node) : undefined;
    const own = writer && placeAt(node as ts.Expression);
    if (writer && own) return void changes.push({ ...own, by: writer, reassigns: true });
    const isMutator = ts.isPropertyAccessExpression(node) && isCallee(node) && MUTATORS.test(node.name.text);
    const holder = isAccess(node) && (writer ?? isMutator) && holderOf(context, node.expression, body);
    if (holder) changes.push({ ...holder, by: writer ?? outermost(node).parent, reassigns: false });
  });
  return changes;
}

/** The two are the same place, or one is a part of the other. */
export function overlap(a: Pick<Place, "name">, b: Pick<Place, "name">): boolean {
  return `${a.name}.`.startsWith(`${b.name}.`) || `${b.name}.`.startsWith(`${a.name}.`);
}

export function isDeclaredIn(context: FileContext, { root }: Place, scope: ts.Node): boolean {
  const declaration = declarationOf(context, root);
  return declaration?.getSourceFile() === scope.getSourceFile() && contains(scope, declaration);
}

export function placeAt(expression: ts.Expression): Place | undefined {
  const node = unwrap(expression);
  if (isVariableName(node) || node.kind === ts.SyntaxKind.ThisKeyword)
    return { name: node.getText(), node, root: node };
  const owner = ts.isPropertyAccessExpression(node) ? placeAt(node.expression) : undefined;
  return (
    owner && { ...owner, name: `${owner.name}.${(node as ts.PropertyAccessExpression).name.text}`, node }
  );
}

/** The `groups` of `groups[key]`, `groups.get(key)` and `(groups[key] ??= [])`, also by way of a local. */
function holderOf(context: FileContext, expression: ts.Expression, body: ts.Node): Place | undefined {
  const node = unwrap(expression);
  const place = placeAt(node);
  if (place) {
    const local = isDeclaredIn(context, place, body) ? declarationOf(context, place.root) : undefined;
    const value = local && ts.isVariableDeclaration(local) ? local.initializer : undefined;
    const outer = value && value.end <= node.pos ? holderOf(context, value, body) : undefined;
    return outer ?? place;
  }
  if (isAccess(node)) return holderOf(context, node.expression, body);
  if (isAssignment(node) || (ts.isBinaryExpression(node) && /\?\?|\|\|/.test(node.operatorToken.getText())))
    return holderOf(context, node.left, body);
  const callee = ts.isCallExpression(node) ? node.expression : undefined;
  const isLookup = callee && ts.isPropertyAccessExpression(callee) && /^(get|at)$/.test(callee.name.text);
  return isLookup ? holderOf(context, callee.expression, body) : undefined;
}

function isCallee(node: ts.Node): boolean {
  const { parent } = outermost(node);
  return ts.isCallOrNewExpression(parent) && parent.expression === outermost(node);
}

function isCallbackOfForEach({ parent }: ts.Node): boolean {
  const callee = ts.isCallExpression(parent) ? parent.expression : undefined;
  return callee !== undefined && ts.isPropertyAccessExpression(callee) && callee.name.text === "forEach";
}
