import { ts } from "ts-morph";
import { type FileContext, memoize } from "../context";
import { declarationOf, writerOf } from "../names/scope";
import {
  ancestorBelow,
  hasModifier,
  isAccess,
  jsDocCastStart,
  nodesOfKind,
  outermost,
  unwrap,
} from "../syntax";
import { asMethodCall, isAssignment, isNamed } from "../syntax/expressions";
import { inferredTypeOf, isBuiltInSymbol, isFileChecked, isJavaScript, membersOf } from "../types/compiler";
import { instanceTypeOf, lineageOf, subclassesOf, subclassesOfGlobal } from "./classes";
import { addTo, filesWithKey, memoizeInProgram } from "./files";

/** A place that gives some object a member of a given name. */
export interface MemberWrite {
  /** A `patch` is a call that is handed an object and the name, as `spyOn` and `defineProperty` are. */
  readonly kind: "declaration" | "assignment" | "patch";
  /** The member's declaration, the access that is written, or the call. */
  readonly node: ts.Node;
  /** The class or the literal that declares it, or the object that is written to. */
  readonly holder: ts.ClassLikeDeclaration | ts.Expression;
  /** The method, the accessor or the new value; none where that cannot be told. */
  readonly value?: ts.Node;
}

/** What the project declares or assigns under `name` on any object that `receiver`'s type may stand for. */
export function writesOfMember(
  context: FileContext,
  receiver: ts.Type,
  name: string,
  isWanted: (write: MemberWrite) => boolean = () => true,
): MemberWrite[] {
  return writesNamed(context, name).filter(
    (write) => isWanted(write) && mayLandOn(context, receiver)(write, name),
  );
}

/** The same by name alone, which asks for no type. */
export const writesNamed = memoizeInProgram((context, name: string): readonly MemberWrite[] =>
  filesWithKey(context, name).flatMap((file) => memberWritesIn(file).get(name) ?? []),
);

/** The name of the member that an access or a declaration spells out. */
export function keyOf(node: ts.Node): string | undefined {
  if (ts.isElementAccessExpression(node))
    return ts.isStringLiteralLike(node.argumentExpression) ? node.argumentExpression.text : undefined;
  const { name } = node as ts.NamedDeclaration;
  if (!name) return undefined;
  const key = ts.isComputedPropertyName(name) ? name.expression : undefined;
  if (key) return ts.isStringLiteralLike(key) ? key.text : name.getText();
  return "text" in name ? name.text : undefined;
}

export const memberWritesIn = memoize((file: ts.SourceFile) => {
  const { SyntaxKind } = ts;
  const index = new Map<string, MemberWrite[]>();
  const add = (name: string | undefined, write: MemberWrite): void => {
    if (name !== undefined) addTo(index, name, write);
  };
  for (const kind of [SyntaxKind.ClassDeclaration, SyntaxKind.ClassExpression] as const) {
    for (const holder of nodesOfKind<ts.ClassLikeDeclaration>(file, kind)) {
      const parameters = holder.members
        .filter(ts.isConstructorDeclaration)
        .flatMap((made) => made.parameters);
      const fields = parameters.filter((node) => ts.isParameterPropertyDeclaration(node, node.parent));
      for (const node of [...holder.members.filter(hasValue), ...fields])
        add(keyOf(node), { kind: "declaration", node, holder, value: declaredValueOf(node) });
    }
  }
  for (const literal of nodesOfKind<ts.ObjectLiteralExpression>(file, SyntaxKind.ObjectLiteralExpression)) {
    const { kind, holder = literal, isDescribed } = mergingOf(literal);
    for (const node of literal.properties)
      add(keyOf(node), { kind, node, holder, value: isDescribed ? undefined : declaredValueOf(node) });
  }
  for (const kind of [SyntaxKind.PropertyAccessExpression, SyntaxKind.ElementAccessExpression] as const) {
    for (const node of nodesOfKind<ts.PropertyAccessExpression | ts.ElementAccessExpression>(file, kind)) {
      const writer = writerOf(node);
      if (writer)
        add(keyOf(node), { kind: "assignment", node, holder: node.expression, value: storedBy(node) });
    }
  }
  for (const node of nodesOfKind<ts.CallExpression>(file, SyntaxKind.CallExpression)) {
    const [holder, key] = node.arguments;
    if (holder && key && ts.isStringLiteralLike(key) && !ts.isLiteralExpression(holder))
      add(key.text, { kind: "patch", node, holder });
  }
  return index;
});

/** What `target = value`, `target ??= value` and their like store; nothing for any other write. */
export function storedBy(target: ts.Node): ts.Expression | undefined {
  const { parent } = outermost(target);
  const stores =
    isAssignment(parent) && /^(\?\?|\|\||&&)?=$/.test(ts.tokenToString(parent.operatorToken.kind) ?? "");
  return stores && parent.left === outermost(target) ? parent.right : undefined;
}

function hasValue(member: ts.ClassElement): boolean {
  return ts.isPropertyDeclaration(member) ? !!member.initializer : "body" in member && !!member.body;
}

function declaredValueOf(member: ts.Node): ts.Node | undefined {
  if (ts.isPropertyAssignment(member) || ts.isPropertyDeclaration(member)) return member.initializer;
  if (ts.isShorthandPropertyAssignment(member) || ts.isParameter(member)) return member.name;
  return member;
}

/** `Object.assign(target, literal)` writes the literal's members to the target. */
function mergingOf(literal: ts.Expression): {
  kind: MemberWrite["kind"];
  holder?: ts.Expression;
  isDescribed?: boolean;
} {
  if (writerOf(literal)) return { kind: "patch", isDescribed: true };
  const { parent } = outermost(literal);
  const call = ts.isCallExpression(parent) ? asMethodCall(parent) : undefined;
  const [holder] = call?.args ?? [];
  if (!call || !holder || unwrap(holder) === literal || !isNamed(call.receiver, "Object"))
    return { kind: "declaration" };
  if (call.name === "assign") return { kind: "assignment", holder };
  return call.name === "defineProperties"
    ? { kind: "patch", holder, isDescribed: true }
    : { kind: "declaration" };
}

const mayLandOn = memoizeInProgram((context, receiver: ts.Type) => {
  const answers = new Map<MemberWrite, boolean>();
  const wanted = objectsOf(context, receiver);
  const ask = ({ kind, node, holder }: MemberWrite, name: string): boolean => {
    if (kind !== "declaration" && !ts.isClassLike(holder)) {
      if (isGuessedHolder(context, holder)) return true;
      return objectsOf(context, inferredTypeOf(context, unwrap(holder))).some((type) =>
        wanted.some((other) => fits(context, type, other) || fits(context, other, type)),
      );
    }
    // Working out a literal's type would check all of its code, and its names are plain to see.
    if (
      ts.isObjectLiteralExpression(holder) &&
      !isCast(holder) &&
      !holder.properties.some(ts.isSpreadAssignment)
    ) {
      const names = new Set(holder.properties.map(keyOf));
      return wanted.some((type) => requiredOf(context, type).every((required) => names.has(required)));
    }
    const isWanted = (type: ts.Type): boolean => wanted.some((other) => fits(context, type, other));
    if (!ts.isClassLike(holder))
      return objectsOf(context, inferredTypeOf(context, outermost(holder))).some(isWanted);
    const inherits = (heir: ts.Type): boolean =>
      !!heir.getProperty(name)?.declarations?.some((each) => each === node);
    const own = sideOf(context, holder, node);
    if (isWanted(own) || wanted.some(inherits)) return true;
    // A mixin may be put on any class, and for a standard one it is cheap to see whether it is.
    if (isMixin(context, holder))
      return wanted.some(
        ({ symbol }) =>
          !isBuiltInSymbol(context, symbol) ||
          subclassesOfGlobal(context, symbol.name.replace(/^Readonly/, "")).length > 0,
      );
    const lackedFor = (type: ts.Type): string[] =>
      requiredOf(context, type).filter((required) => !namesOf(context, own).has(required));
    return (
      wanted.some((type) => mayGain(context, holder, isStatic(node), lackedFor(type))) &&
      subclassesOf(context, holder)
        .map((heir) => sideOf(context, heir, node))
        .some((heir) => inherits(heir) && isWanted(heir))
    );
  };
  return (write: MemberWrite, name: string): boolean => {
    const answer = answers.get(write) ?? ask(write, name);
    answers.set(write, answer);
    return answer;
  };
});

function isCast(literal: ts.Node): boolean {
  const casts = (up: ts.Node): boolean => ts.isAssertionExpression(up) && !ts.isConstTypeReference(up.type);
  const top = outermost(literal);
  const isCommented = (up: ts.Node): boolean => jsDocCastStart(up) !== undefined;
  return !!ancestorBelow(literal, top.parent, (up) => casts(up) || isCommented(up));
}

/** Some subclass may have all of these members. Only the classes that give one are typed to find out. */
function mayGain(
  context: FileContext,
  base: ts.ClassLikeDeclaration,
  statically: boolean,
  names: readonly string[],
): boolean {
  const mayBeBelow = ({ holder, node }: MemberWrite): boolean => {
    // Only in JavaScript does an assignment add a member to a type.
    if (ts.isClassLike(holder) ? isStatic(node) !== statically : !isJavaScript(node.getSourceFile()))
      return false;
    const giver = ts.isClassLike(holder)
      ? holder
      : holder.kind === ts.SyntaxKind.ThisKeyword && ts.findAncestor(holder, ts.isClassLike);
    if (!giver) return keyOf(holder) === "prototype";
    return (
      !!giver.heritageClauses &&
      (isMixin(context, giver) || lineageOf(context, instanceTypeOf(context, giver)).has(base))
    );
  };
  const writes = names.map((name) => writesNamed(context, name)).sort((a, b) => a.length - b.length);
  return writes.every((each) => each.some(mayBeBelow));
}

/** What it extends is handed to it, and may bring any member. */
function isMixin(context: FileContext, { heritageClauses }: ts.ClassLikeDeclaration): boolean {
  const base = heritageClauses?.[0]?.types[0]?.expression;
  const declaration = base && declarationOf(context, base);
  return !!declaration && ts.isParameter(declaration);
}

function isGuessedHolder(context: FileContext, holder: ts.Expression): boolean {
  const node = unwrap(holder);
  const isOwn = node.kind === ts.SyntaxKind.ThisKeyword || (isAccess(node) && keyOf(node) === "prototype");
  if (isOwn || isFileChecked(context, node.getSourceFile())) return false;
  return !/^(module\.)?exports$/.test(node.getText());
}

/** The class itself for a static member, and otherwise its instances. */
function sideOf(context: FileContext, owner: ts.ClassLikeDeclaration, member: ts.Node): ts.Type {
  const type = instanceTypeOf(context, owner);
  return isStatic(member) && type.symbol ? context.checker.getTypeOfSymbol(type.symbol) : type;
}

function isStatic(member: ts.Node): boolean {
  return hasModifier(member, ts.SyntaxKind.StaticKeyword);
}

function objectsOf(context: FileContext, type: ts.Type): ts.Type[] {
  return membersOf(context, type)
    .filter(({ flags }) => !(flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void)))
    .map((member) =>
      member.flags & ts.TypeFlags.Unknown ? member : context.checker.getApparentType(member),
    );
}

/** An object of type `given` may be what a `wanted` is. Type arguments are not compared. */
function fits(context: FileContext, given: ts.Type, wanted: ts.Type): boolean {
  if (given === wanted || (given.flags | wanted.flags) & (ts.TypeFlags.Any | ts.TypeFlags.Unknown))
    return true;
  const [declaration] = wanted.getSymbol()?.declarations ?? [];
  if (declaration && lineageOf(context, given).has(declaration)) return true;
  return requiredOf(context, wanted).every((name) => namesOf(context, given).has(name));
}

const namesOf = memoizeInProgram((_, type: ts.Type) => new Set(type.getProperties().map(({ name }) => name)));

/** The members that an object must spell out to be of a type. */
const requiredOf = memoizeInProgram((_, type: ts.Type) =>
  type
    .getProperties()
    .flatMap(({ flags, name }) => (flags & ts.SymbolFlags.Optional || name.startsWith("__@") ? [] : name)),
);
