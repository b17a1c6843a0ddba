import { ts } from "ts-morph";
import { type Callee, calleeOf, membersByName } from "./callees";
import { collectionOf, isPlainCollection } from "../types/collections";
import { type FileContext } from "../context";
import { isAssignment } from "../syntax/expressions";
import { isFreshLocal } from "../objects/freshness";
import {
  declarationOf,
  fixedValueOf,
  isDeclarationName,
  isFixed,
  isVariableName,
  writerOf,
} from "../names/scope";
import { type Access, contains, isAccess, isFunctionBoundary, isLambda, unwrap, walk } from "../syntax";
import { isAlways, isBuiltInSymbol, isPrimitive, mayBeNullish, memberOf, membersOf, typeOf } from "../types";

export interface Mutation {
  readonly node: ts.Node;
  /** The object that changes. */
  readonly subject: ts.Expression;
  /** For an assignment or `delete`, the member that is written. */
  readonly member?: Access;
  readonly resizes: boolean;
}

export interface UnreadCall {
  readonly node: ts.Node;
  /** The receiver and the arguments. */
  readonly handed: readonly ts.Expression[];
  readonly isValue: boolean;
}

/** What running some code may do, the functions of this file that it calls included. */
export interface Effects {
  /** Mentions that assign a variable which outlives the code. */
  readonly assigns: ts.Identifier[];
  readonly mutations: Mutation[];
  readonly unread: UnreadCall[];
  /** Output, clocks and random numbers. */
  readonly ordered: ts.Node[];
  readonly throws: ts.Node[];
  /** Mentions of variables whose value can change. */
  readonly readsVariables: ts.Identifier[];
  /** Places that look inside an object. */
  readonly readsObjects: ts.Node[];
}

export const KEYS = [
  "assigns",
  "mutations",
  "unread",
  "ordered",
  "throws",
  "readsVariables",
  "readsObjects",
] as const;

export function noEffects(): Effects {
  return {
    assigns: [],
    mutations: [],
    unread: [],
    ordered: [],
    throws: [],
    readsVariables: [],
    readsObjects: [],
  };
}

const { SyntaxKind } = ts;
const CONVERTS_NOTHING = new Set([
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
  SyntaxKind.AmpersandAmpersandToken,
  SyntaxKind.BarBarToken,
  SyntaxKind.QuestionQuestionToken,
  SyntaxKind.AmpersandAmpersandEqualsToken,
  SyntaxKind.BarBarEqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
  SyntaxKind.CommaToken,
  SyntaxKind.EqualsToken,
  SyntaxKind.InstanceOfKeyword,
]);
const CANNOT_BE_CALLED = new Set([
  SyntaxKind.ObjectLiteralExpression,
  SyntaxKind.ArrayLiteralExpression,
  SyntaxKind.TemplateExpression,
  SyntaxKind.PrefixUnaryExpression,
]);
const BIGINT_THROWS = new Set([
  SyntaxKind.SlashToken,
  SyntaxKind.PercentToken,
  SyntaxKind.AsteriskAsteriskToken,
]);

/** Reads one piece of code and notes the functions that it calls, without following them. */
export class Reader {
  readonly effects = noEffects();
  readonly calls = new Set<ts.Node>();

  constructor(
    private readonly context: FileContext,
    private readonly root: ts.Node,
  ) {
    walk(root, (node) => this.visit(node));
    // What a for-of walks stands for the walking too.
    if (root.parent && ts.isForOfStatement(root.parent) && root.parent.expression === root)
      this.iterate(root.parent.expression);
  }

  private visit(node: ts.Node): "skip" | void {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return "skip";
    // A nested function does nothing until it is called or handed to a call.
    if (node !== this.root && isFunctionBoundary(node)) return "skip";
    if (isVariableName(node)) this.variable(node);
    else if (isAccess(node)) this.member(node);
    else if (ts.isCallExpression(node) || ts.isNewExpression(node))
      this.call(node, node.expression, node.arguments ?? []);
    else if (ts.isTaggedTemplateExpression(node)) this.call(node, node.tag, []);
    else if (ts.isBinaryExpression(node)) this.operator(node);
    else if (ts.isTemplateSpan(node)) this.convert(node.expression);
    else if (ts.isPrefixUnaryExpression(node) && node.operator !== SyntaxKind.ExclamationToken)
      this.convert(node.operand);
    else if (ts.isThrowStatement(node)) this.effects.throws.push(node);
    else if (ts.isSpreadElement(node) || ts.isForOfStatement(node)) this.iterate(node.expression);
    else if (ts.isSpreadAssignment(node) || ts.isJsxSpreadAttribute(node)) this.readAll(node.expression);
    else if (ts.isForInStatement(node)) this.effects.readsObjects.push(node);
    else if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node)) this.destructure(node);
    else if (ts.isAwaitExpression(node) || ts.isYieldExpression(node)) this.unread(node, [], true);
  }

  private unread(node: ts.Node, handed: readonly ts.Expression[], isValue: boolean): void {
    this.effects.unread.push({ node, handed, isValue });
  }

  private variable(name: ts.Identifier): void {
    if (isDeclarationName(name) || name.text === "undefined") return;
    const declaration = declarationOf(this.context, name);
    if (declaration?.getSourceFile() === this.context.file && contains(this.root, declaration)) return;
    if (writerOf(name)) this.effects.assigns.push(name);
    if (!isFixed(this.context, name)) this.effects.readsVariables.push(name);
  }

  private mutate(mutation: Mutation): void {
    if (!this.isOwn(mutation.subject)) this.effects.mutations.push(mutation);
  }

  /** An object that this code made itself, so changing it changes nothing that was there before. */
  private isOwn(subject: ts.Expression): boolean {
    if (unwrap(subject).kind === SyntaxKind.ThisKeyword) return ts.isConstructorDeclaration(this.root);
    return isFreshLocal(this.context, subject, this.root);
  }

  private member(access: Access): void {
    const { context, effects } = this;
    const owner = typeOf(context, access.expression);
    const writer = writerOf(access);
    if (writer) {
      const isElement = ts.isElementAccessExpression(access);
      const isPlainWrite = isAssignment(writer) && writer.operatorToken.kind === SyntaxKind.EqualsToken;
      const resizes =
        ts.isDeleteExpression(writer) || (isElement ? isPlainWrite : access.name.text === "length");
      this.mutate({ node: writer, subject: access.expression, member: access, resizes });
    }
    if (!ts.isOptionalChain(access) && mayBeNullish(context, owner)) effects.throws.push(access);
    if (isPrimitive(context, context.checker.getNonNullableType(owner))) return;
    const key = ts.isPropertyAccessExpression(access) ? access.name : access.argumentExpression;
    const isNamed = ts.isPropertyAccessExpression(access) || ts.isStringLiteralLike(key);
    const property = ts.isPropertyAccessExpression(access)
      ? memberOf(context, access)
      : isNamed
        ? context.checker.getSymbolAtLocation(key)
        : undefined;
    if (!((property?.flags ?? 0) & ts.SymbolFlags.Method)) effects.readsObjects.push(access);
    if (isNamed) this.accessor(access, property, access.expression);
    else if (collectionOf(context, access.expression).kind === "other") this.readAll(access.expression);
  }

  private accessor(node: ts.Node, property: ts.Symbol | undefined, owner?: ts.Expression): void {
    if (!property || isBuiltInSymbol(this.context, property)) return;
    const accessors = (property.declarations ?? []).filter(ts.isAccessor);
    if (accessors.some((accessor) => !accessor.body || accessor.getSourceFile() !== this.context.file)) {
      this.unread(node, owner ? [owner] : [], false);
    }
    // An accessor of this file may stand behind an interface's plain property.
    const local = membersByName(this.context.file).get(property.name) ?? [];
    for (const accessor of local.filter(ts.isAccessor)) this.calls.add(accessor);
  }

  private readAll(node: ts.Node): void {
    this.effects.readsObjects.push(node);
    const members = membersOf(this.context, typeOf(this.context, node));
    for (const property of members.flatMap((member) => member.getProperties())) this.accessor(node, property);
  }

  private destructure(pattern: ts.BindingPattern): void {
    const type = typeOf(this.context, pattern);
    if (mayBeNullish(this.context, type)) this.effects.throws.push(pattern);
    if (ts.isObjectBindingPattern(pattern)) return this.readAll(pattern);
    this.effects.readsObjects.push(pattern);
    if (!this.context.checker.isArrayLikeType(type)) this.unread(pattern, [], true);
  }

  private iterate(expression: ts.Expression): void {
    this.effects.readsObjects.push(expression);
    if (!isPlainCollection(collectionOf(this.context, expression))) this.unread(expression, [], true);
  }

  private operator(node: ts.BinaryExpression): void {
    const { kind } = node.operatorToken;
    if (CONVERTS_NOTHING.has(kind)) return;
    if (
      BIGINT_THROWS.has(kind) &&
      isAlways(this.context, typeOf(this.context, node.left), ts.TypeFlags.BigIntLike)
    ) {
      this.effects.throws.push(node);
    }
    this.convert(node.left);
    this.convert(node.right);
  }

  /** Turning an object into a string or a number reads it, and calls its own `toString` or `valueOf`. */
  private convert(operand: ts.Expression): void {
    if (ts.isLiteralExpression(operand) || ts.isTemplateExpression(operand) || ts.isTypeOfExpression(operand))
      return;
    const type = typeOf(this.context, operand);
    if (isPrimitive(this.context, type)) return;
    this.effects.readsObjects.push(operand);
    for (const name of ["toString", "valueOf", "toJSON", "[Symbol.toPrimitive]"]) {
      for (const body of membersByName(this.context.file).get(name) ?? []) this.calls.add(body);
      const own = type.getProperty(name);
      const isForeign = own?.valueDeclaration?.getSourceFile() !== this.context.file;
      if (own && isForeign && !isBuiltInSymbol(this.context, own)) this.unread(operand, [operand], false);
    }
  }

  private call(node: ts.Node, target: ts.Expression, args: readonly ts.Expression[]): void {
    const callee = calleeOf(this.context, target, ts.isNewExpression(node));
    const receiver = unwrap(target);
    const handed = isAccess(receiver) ? [receiver.expression, ...args] : args;
    this.run(node, callee, handed, args[0]);
    if (callee.conduct) for (const operand of handed) this.lookInside(operand, callee);
    if (ts.isNewExpression(node) && callee.conduct && args.length === 0 && receiver.getText() === "Date") {
      this.effects.ordered.push(node);
    }
    for (const argument of args) this.handOver(argument, callee);
  }

  private run(node: ts.Node, callee: Callee, handed: readonly ts.Expression[], first?: ts.Expression): void {
    for (const body of callee.bodies) this.calls.add(body);
    if (callee.unread) this.unread(node, handed, callee.unread === "value");
    if (callee.conduct === "throws") this.effects.throws.push(node);
    if (callee.conduct === "ordered") this.effects.ordered.push(node);
    const subject = callee.subject ?? first;
    const changes = callee.conduct === "resizes" || callee.conduct === "rewrites";
    if (changes && subject && !this.isStatelessPattern(subject)) {
      this.mutate({ node, subject, resizes: callee.conduct === "resizes" });
    }
  }

  /** A standard function reads the objects that it gets, runs lazy ones, and advances a global pattern. */
  private lookInside(operand: ts.Expression, callee: Callee): void {
    if (isLambda(unwrap(operand)) || ts.isLiteralExpression(operand) || ts.isSpreadElement(operand)) return;
    const type = typeOf(this.context, operand);
    if (isPrimitive(this.context, type) || /^Math$|Constructor$/.test(type.getSymbol()?.name ?? "")) return;
    if (callee.conduct === "ordered") this.effects.readsObjects.push(operand);
    else if (collectionOf(this.context, operand).kind === "iterable" && !callee.subject)
      this.iterate(operand);
    else if (callee.subject) this.effects.readsObjects.push(operand);
    else {
      this.convert(operand);
      this.readAll(operand);
    }
  }

  /** `test` and `exec` move `lastIndex` only under the `g` and `y` flags. */
  private isStatelessPattern(subject: ts.Expression): boolean {
    const value = unwrap(fixedValueOf(this.context, subject) ?? subject);
    return ts.isRegularExpressionLiteral(value) && !/\/\w*[gy]\w*$/.test(value.text);
  }

  /** A function that is handed to a call may be run by it. */
  private handOver(argument: ts.Expression, to: Callee): void {
    // `push`, `add` and `set` only store.
    if (to.conduct === "resizes" && !to.unread) return;
    walk(argument, (node) => {
      if (!isFunctionBoundary(node)) return;
      this.calls.add(node);
      return "skip";
    });
    const value = unwrap(argument);
    if (isLambda(value) || CANNOT_BE_CALLED.has(value.kind) || ts.isLiteralExpression(value)) return;
    if (typeOf(this.context, value).getCallSignatures().length > 0)
      this.run(value, calleeOf(this.context, value), []);
  }
}
