import { ts } from "ts-morph";
import type { FileContext } from "../context";
import {
  declarationOf,
  isDeclarationName,
  isFixed,
  isModule,
  isVariableName,
  originOf,
  writerOf,
} from "../names/scope";
import { collectionBehind } from "../objects/elements";
import { keyOf } from "../project/members";
import { type Access, contains, isAccess, isFunctionBoundary, isLambda, unwrap, walk } from "../syntax";
import { isAssignment, isNull, isUndefined } from "../syntax/expressions";
import {
  isAlways,
  isAny,
  isCallable,
  isPrimitive,
  isStrict,
  mayBe,
  mayBeNullish,
  memberOf,
  membersOf,
  typeOf,
} from "../types";
import { collectionOf, isPlainCollection } from "../types/collections";
import { isBuiltInSymbol } from "../types/compiler";
import { isPastTheEnd } from "../types/gaps";
import { mayBeAbsent, mayBeMissing } from "../types/presence";
import { cannotThrow, standsForCallback } from "./built-ins";
import { type Callee, calleeOf } from "./callees";
import { accessorsRunBy, convertersOf } from "./implicit";
import { isProxy, isReassignedNear } from "./methods";
import {
  isLastMatch,
  isLastMatchShared,
  isMatchList,
  isSharedStickyPattern,
  isStatelessPattern,
  lastMatchReadsIn,
  mayMatch,
} from "./patterns";
import { type Effects, type Link, type Mutation, noEffects } from "./record";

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
  SyntaxKind.SlashEqualsToken,
  SyntaxKind.PercentEqualsToken,
  SyntaxKind.AsteriskAsteriskEqualsToken,
]);
const OPENS_ARGUMENT = /^(Object\.|Reflect\.|Array\.from$)/;
const HAS_NO_KEYS = ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike;

/** Reads one piece of code and notes the functions that it calls, without following them. */
export class Reader {
  readonly effects: Omit<Effects, "throws"> = noEffects();
  readonly links: Link[] = [];
  private readonly risks: { readonly node: ts.Node; readonly isReal: () => boolean }[] = [];
  private knownThrows?: ts.Node[];

  constructor(
    private readonly context: FileContext,
    private readonly root: ts.Node,
  ) {
    walk(root, (node) => this.visit(node));
    // What a for-of walks stands for the walking too.
    if (root.parent && ts.isForOfStatement(root.parent) && root.parent.expression === root)
      this.iterate(root.parent.expression);
  }

  /** Worked out on demand: few questions need it, and following values that may be missing is slow. */
  get throws(): readonly ts.Node[] {
    return (this.knownThrows ??= this.risks.flatMap(({ node, isReal }) => (isReal() ? node : [])));
  }

  private mayThrow(node: ts.Node, isReal = (): boolean => true): void {
    this.risks.push({ node, isReal });
  }

  private visit(node: ts.Node): "skip" | void {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return "skip";
    // A nested function does nothing until it is called or handed to a call.
    if (node !== this.root && isFunctionBoundary(node)) return "skip";
    if (ts.isDecorator(node) && node.parent === this.root) return "skip";
    if (isVariableName(node)) this.variable(node);
    else if (isAccess(node)) this.member(node);
    else if (ts.isCallExpression(node) || ts.isNewExpression(node))
      this.call(node, node.expression, node.arguments ?? []);
    else if (ts.isTaggedTemplateExpression(node)) this.call(node, node.tag, []);
    else if (ts.isBinaryExpression(node)) this.operator(node);
    else if (ts.isTemplateSpan(node)) this.convert(node.expression);
    else if (ts.isPrefixUnaryExpression(node) && node.operator !== SyntaxKind.ExclamationToken)
      this.convert(node.operand);
    else if (ts.isThrowStatement(node)) this.mayThrow(node);
    else if (ts.isSpreadElement(node) || ts.isForOfStatement(node)) this.iterate(node.expression);
    else if (ts.isSpreadAssignment(node) || ts.isJsxSpreadAttribute(node)) this.readAll(node.expression);
    else if (ts.isForInStatement(node)) this.effects.readsObjects.push(node);
    else if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node)) this.destructure(node);
    else if (ts.isObjectLiteralExpression(node) && isAssignment(node.parent) && node.parent.left === node)
      this.readAll(node.parent.right);
    else if (ts.isArrayLiteralExpression(node) && isAssignment(node.parent) && node.parent.left === node)
      this.iterate(node.parent.right);
    else if (ts.isAwaitExpression(node) || ts.isYieldExpression(node)) this.unread(node, [], true);
  }

  private unread(node: ts.Node, handed: readonly ts.Expression[], isValue: boolean): void {
    this.effects.unread.push({ node, handed, isValue });
  }

  private variable(name: ts.Identifier): void {
    if (isDeclarationName(name) || name.text === "undefined") return;
    const declaration = declarationOf(this.context, name);
    if (declaration && contains(this.root, declaration)) return;
    if (writerOf(name)) this.effects.assigns.push(name);
    if (!isFixed(this.context, name)) this.effects.readsVariables.push(name);
  }

  private mutate(mutation: Mutation): void {
    const isBeingMade =
      ts.isConstructorDeclaration(this.root) && unwrap(mutation.subject).kind === SyntaxKind.ThisKeyword;
    if (!isBeingMade) this.effects.mutations.push(mutation);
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
    if (
      ts.isPropertyAccessExpression(access) &&
      ts.isIdentifier(access.name) &&
      isModule(context, access.expression)
    ) {
      const origin = originOf(context, access);
      if (origin && ts.isVariableDeclaration(origin) && !isFixed(context, access.name)) {
        effects.readsVariables.push(access.name);
        if (writer) effects.assigns.push(access.name);
      }
    } else if (!access.questionDotToken) this.mayThrow(access, () => this.mayFail(access));
    if (isLastMatch(context, access)) effects.ordered.push(access);
    if (isPrimitive(context, context.checker.getNonNullableType(owner))) return;
    const property = memberOf(context, access);
    const name = keyOf(access);
    if (!((property?.flags ?? 0) & ts.SymbolFlags.Method) || isReassignedNear(context, name ?? ""))
      effects.readsObjects.push(access);
    if (isProxy(context, access.expression)) this.unread(access, [access.expression], true);
    if (name !== undefined) this.accessor(access, owner, name, access.expression);
    else if (collectionOf(context, access.expression).kind === "other")
      this.readAll(access.expression, !!writer);
  }

  /** Further down a chain with `?.`, the type holds the `undefined` of a skipped link, which throws nothing. */
  private mayFail({ expression, flags }: Access): boolean {
    return flags & ts.NodeFlags.OptionalChain &&
      isStrict(this.context, "strictNullChecks") &&
      !ts.isNonNullExpression(expression)
      ? mayBeMissing(this.context, expression, "near") || isAny(typeOf(this.context, expression))
      : mayBeAbsent(this.context, expression, this.isOwnElement(expression) ? "wide" : "near");
  }

  /** An element of the loop that is being judged, and not of one in a function that it calls. */
  private isOwnElement(value: ts.Expression): boolean {
    return (
      !isFunctionBoundary(this.root) &&
      !ts.isPropertyAccessExpression(value) &&
      !!collectionBehind(this.context, value)
    );
  }

  private accessor(
    node: ts.Node,
    owner: ts.Type,
    name: string,
    receiver?: ts.Expression,
    isWritten = isAccess(node) && !!writerOf(node),
  ): void {
    this.runImplicitly(node, accessorsRunBy(this.context, owner, name, isWritten), receiver);
  }

  private runImplicitly(node: ts.Node, { bodies, unread }: Callee, receiver?: ts.Expression): void {
    for (const body of bodies) this.links.push({ node, body, receiver });
    if (unread) this.unread(node, receiver ? [receiver] : [], unread === "value");
  }

  private readAll(node: ts.Node, isWritten = false): void {
    this.effects.readsObjects.push(node);
    this.effects.readsWhole.push(node);
    for (const member of membersOf(this.context, typeOf(this.context, node)))
      for (const { name } of member.getProperties()) this.accessor(node, member, name, undefined, isWritten);
  }

  private readElements(node: ts.Node): void {
    this.effects.readsObjects.push(node);
    this.effects.readsElements.push(node);
  }

  private destructure(pattern: ts.BindingPattern): void {
    const { context } = this;
    const type = typeOf(context, pattern);
    const source = ts.isVariableDeclaration(pattern.parent) ? pattern.parent.initializer : undefined;
    this.mayThrow(pattern, () =>
      source
        ? mayBeAbsent(context, source, "near")
        : mayBeNullish(context, type) || isPastTheEnd(context, pattern.parent),
    );
    if (ts.isArrayBindingPattern(pattern)) {
      this.readElements(pattern);
      if (!context.checker.isArrayLikeType(type) || isAny(type)) this.unread(pattern, [], true);
      return;
    }
    const isNamed = ({ dotDotDotToken, propertyName }: ts.BindingElement): boolean =>
      !dotDotDotToken && (!propertyName || ts.isIdentifier(propertyName));
    if (!pattern.elements.every(isNamed)) return this.readAll(pattern);
    this.effects.readsObjects.push(pattern);
    for (const { propertyName, name } of pattern.elements)
      this.accessor(pattern, type, (propertyName ?? name).getText(), source);
  }

  private iterate(expression: ts.Expression): void {
    if (isMatchList(this.context, expression)) return;
    this.readElements(expression);
    if (!isPlainCollection(collectionOf(this.context, expression))) this.unread(expression, [], true);
    else this.mayThrow(expression, () => mayBeAbsent(this.context, expression, "near"));
  }

  private operator(node: ts.BinaryExpression): void {
    const { kind } = node.operatorToken;
    if (kind === SyntaxKind.InstanceOfKeyword && this.context.file.text.includes("setPrototypeOf"))
      this.readAll(node.left);
    if (CONVERTS_NOTHING.has(kind) && !this.comparesLoosely(node)) return;
    if (
      BIGINT_THROWS.has(kind) &&
      isAlways(this.context, typeOf(this.context, node.left), ts.TypeFlags.BigIntLike)
    ) {
      this.mayThrow(node);
    }
    if (
      kind === SyntaxKind.InKeyword &&
      (mayBe(this.context, typeOf(this.context, node.right), HAS_NO_KEYS) ||
        mayBeAbsent(this.context, node.right, "near"))
    )
      this.mayThrow(node);
    this.convert(node.left);
    this.convert(node.right);
  }

  /** `==` turns an object into a primitive where the other side is one. */
  private comparesLoosely({ left, operatorToken, right }: ts.BinaryExpression): boolean {
    if (
      !/^[=!]=$/.test(operatorToken.getText()) ||
      [left, right].some((side) => isNull(side) || isUndefined(side))
    )
      return false;
    const types = [left, right].map((side) => typeOf(this.context, side));
    return !types.some(isAny) && types.filter((type) => isPrimitive(this.context, type)).length === 1;
  }

  /** Turning an object into a string or a number reads it, and calls its own `toString` or `valueOf`. */
  private convert(operand: ts.Expression): void {
    if (ts.isLiteralExpression(operand) || ts.isTemplateExpression(operand) || ts.isTypeOfExpression(operand))
      return;
    const type = typeOf(this.context, operand);
    if (isPrimitive(this.context, type)) return;
    this.effects.readsObjects.push(operand);
    this.effects.readsWhole.push(operand);
    this.runImplicitly(operand, convertersOf(this.context, type), operand);
  }

  private call(node: ts.Node, target: ts.Expression, args: readonly ts.Expression[]): void {
    const { context, effects } = this;
    const isNew = ts.isNewExpression(node);
    const callee = calleeOf(context, target, isNew);
    const bare = unwrap(target);
    const owner = isAccess(bare) && !isModule(context, bare.expression) ? bare.expression : undefined;
    const handed = owner ? [owner, ...args] : args;
    const isDirect = !callee.isIndirect && !ts.isTaggedTemplateExpression(node);
    const receiver = isNew ? "new" : isDirect && owner?.kind !== SyntaxKind.SuperKeyword ? owner : undefined;
    for (const body of callee.bodies)
      this.links.push({ node, body, receiver, args: isDirect ? args : undefined });
    this.run(node, target, callee, handed, args[0]);
    // `push`, `add` and `set` only store their arguments.
    const opened =
      callee.conduct === "resizes" && callee.subject && !callee.unread ? [callee.subject] : handed;
    if (callee.conduct)
      for (const operand of opened) this.lookInside(operand, callee, keyOf(bare) ?? bare.getText());
    // It reads arrays that no expression names, and that are like its result.
    if (callee.conduct && keyOf(bare) === "flatMap") this.readElements(node);
    if (callee.conduct && bare.getText() === "Date" && args.length === 0) effects.ordered.push(node);
    const isOpened =
      callee.conduct && !callee.subject && (callee.isIndirect || OPENS_ARGUMENT.test(bare.getText()));
    this.mayThrow(node, () =>
      isOpened
        ? args.slice(0, 1).some((first) => mayBeAbsent(context, first, "near"))
        : callee.bodies.length > 0 && args.some((argument) => mayBeMissing(context, argument, "near")),
    );
    if (mayMatch(bare)) {
      if (args[0] && isSharedStickyPattern(context, args[0]))
        this.mutate({ node, subject: args[0], resizes: false });
      if (lastMatchReadsIn(context).length > 0) effects.ordered.push(node);
      else if (isLastMatchShared(context)) this.unread(node, [], false);
    }
    for (const argument of args) this.handOver(argument, callee);
  }

  private run(
    node: ts.Node,
    target: ts.Expression,
    callee: Callee,
    handed: readonly ts.Expression[],
    first?: ts.Expression,
  ): void {
    if (callee.unread) this.effects.unread.push({ node, handed, isValue: callee.unread === "value", target });
    if (callee.conduct === "throws" && !cannotThrow(this.context, node)) this.mayThrow(node);
    if (callee.conduct === "ordered") this.effects.ordered.push(node);
    const subject = callee.subject ?? first;
    const changes = callee.conduct === "resizes" || callee.conduct === "rewrites";
    if (changes && subject && !isStatelessPattern(this.context, subject)) {
      this.mutate({ node, subject, resizes: callee.conduct === "resizes" });
    }
  }

  /** A standard function reads the objects that it gets, and runs lazy ones. */
  private lookInside(operand: ts.Expression, callee: Callee, method: string): void {
    if (
      method === "isArray" ||
      isLambda(unwrap(operand)) ||
      ts.isLiteralExpression(operand) ||
      ts.isSpreadElement(operand)
    )
      return;
    const type = typeOf(this.context, operand);
    const symbol = type.getSymbol();
    const isNamespace =
      /^Math$|Constructor$/.test(symbol?.name ?? "") && isBuiltInSymbol(this.context, symbol);
    if (isPrimitive(this.context, type) || isNamespace) return;
    if (isStatelessPattern(this.context, operand) || type.getCallSignatures().length > 0) return;
    const collection = collectionOf(this.context, operand);
    const isWalked = /^(from|fromEntries|groupBy|(Weak)?(Set|Map)|URLSearchParams)$/.test(method);
    if (callee.conduct === "ordered" || (operand === callee.subject && !isPlainCollection(collection))) {
      this.effects.readsObjects.push(operand);
      this.effects.readsWhole.push(operand);
    } else if (
      !callee.subject &&
      isWalked &&
      (collection.kind === "iterable" || collection.kind === "unknown")
    )
      this.iterate(operand);
    else if (callee.subject && !/^(join|toString|flat)$/.test(method)) this.readElements(operand);
    else {
      this.convert(operand);
      if (!isPlainCollection(collection)) this.readAll(operand, callee.conduct === "resizes");
    }
  }

  /** A function that is handed to a call may be run by it. */
  private handOver(argument: ts.Expression, to: Callee): void {
    // `push`, `add` and `set` only store.
    if (to.conduct === "resizes" && !to.unread) return;
    walk(argument, (node) => {
      if (!isFunctionBoundary(node)) return;
      this.links.push({ node, body: node });
      return "skip";
    });
    const value = unwrap(argument);
    if (isLambda(value) || CANNOT_BE_CALLED.has(value.kind) || ts.isLiteralExpression(value)) return;
    if (!isCallable(this.context, argument)) {
      // A standard method runs its callback, whatever is known of its type.
      const isRun =
        to.conduct &&
        standsForCallback(argument) &&
        !isPrimitive(this.context, typeOf(this.context, argument));
      if (!isRun) return;
    }
    const callee = calleeOf(this.context, value);
    for (const body of callee.bodies) this.links.push({ node: value, body });
    this.run(value, value, callee, []);
    // `rows.map(Object.values)` looks into objects that no expression names.
    if (callee.conduct && OPENS_ARGUMENT.test(value.getText())) this.unread(value, [value], false);
  }
}
