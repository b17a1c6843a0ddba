import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { capturesOf, changeOf } from "../extraction/captures";
import { isReactive } from "../hosts/reactive";
import {
  declarationOf,
  fixedValueOf,
  isConst,
  isFixed,
  isRepeatedVar,
  symbolOf,
  writesOf,
} from "../names/scope";
import { contains, enclosingFunction, hasModifier, isLambda, unwrap } from "../syntax";
import { asMethodCall, isAssignment, isLiteral, isNamed } from "../syntax/expressions";
import { isAlways, isBuiltInSymbol, isJavaScript, isString, memberOf, typeOf } from "../types";
import { writesNamed } from "../project/members";
import { replacersOf } from "./replacers";

const { SyntaxKind, SymbolFlags, ModifierFlags, TypeFlags } = ts;
const ARITHMETIC = new Set("+ - * / % ** << >> >>> | & ^".split(" "));
/** The host's variables that hold one object for good, unlike `innerWidth` or `event`. */
const HOST_OBJECTS =
  /^([A-Z]\w*|console|document|globalThis|(local|session)Storage|navigator|process|self|window)$/;

/** From the time that `at` is reached, the expression gives the very same value whenever it is evaluated. */
export function isSteady(context: FileContext, expression: ts.Expression, at: ts.Node): boolean {
  const node = unwrap(expression);
  if (isLiteral(node) || node.kind === SyntaxKind.ThisKeyword || node.kind === SyntaxKind.SuperKeyword)
    return true;
  if (ts.isIdentifier(node)) return isSteadyName(context, node, at);
  if (ts.isPropertyAccessExpression(node))
    return isSteady(context, node.expression, at) && isSteadyMember(context, node, at);
  const isPlain = (operand: ts.Expression): boolean =>
    isAlways(context, typeOf(context, operand), TypeFlags.NumberLike | TypeFlags.StringLike) &&
    isSteady(context, operand, at);
  if (ts.isTemplateExpression(node)) return node.templateSpans.every((span) => isPlain(span.expression));
  if (ts.isPrefixUnaryExpression(node))
    return node.operator === SyntaxKind.MinusToken && isPlain(node.operand);
  return (
    ts.isBinaryExpression(node) &&
    ARITHMETIC.has(node.operatorToken.getText()) &&
    [node.left, node.right].every(isPlain)
  );
}

/** What a name or a member is, past any import. */
export function targetOf(
  context: FileContext,
  node: ts.Identifier | ts.PropertyAccessExpression,
): ts.Symbol | undefined {
  const symbol = ts.isIdentifier(node) ? symbolOf(context, node) : memberOf(context, node);
  return symbol && symbol.flags & SymbolFlags.Alias ? context.checker.getAliasedSymbol(symbol) : symbol;
}

function isSteadyName(context: FileContext, name: ts.Identifier, at: ts.Node): boolean {
  const own = declarationOf(context, name);
  if (!own) return name.text === "globalThis";
  if (isReactive(context, own)) return false;
  const target = targetOf(context, name);
  const declaration = target?.valueDeclaration ?? own;
  const file = declaration.getSourceFile();
  if (ts.isVariableDeclaration(declaration) && isAmbient(declaration))
    return isConst(declaration) || HOST_OBJECTS.test(name.text);
  // What a namespace exports can be assigned through it, under another spelling.
  const isMember =
    target && ts.isVariableDeclaration(declaration) && ts.isModuleBlock(declaration.parent.parent.parent);
  if (isMember && !isConst(declaration) && writesNamed(context, target.name).length > 0) return false;
  if (target && ts.isFunctionDeclaration(declaration) && file !== context.file)
    return isKeptFunction(context, target, declaration);
  if (isFixed(context, name) && !isRepeatedVar(declaration)) return true;
  const [capture] = declaration === own ? capturesOf(context, [name]) : [];
  return !!capture && changeOf(context, capture, at) === "never";
}

export function isAmbient(declaration: ts.Declaration): boolean {
  return (
    declaration.getSourceFile().isDeclarationFile ||
    !!(ts.getCombinedModifierFlags(declaration) & ModifierFlags.Ambient)
  );
}

/** Its file does not assign it, and nothing puts a spy in its place, on its module or on the global object. */
function isKeptFunction(
  context: FileContext,
  { name }: ts.Symbol,
  declaration: ts.FunctionDeclaration,
): boolean {
  const { checker } = context;
  const file = declaration.getSourceFile();
  if (!file.isDeclarationFile && declaration.name && writesOf(context, declaration.name).length > 0)
    return false;
  const module = checker.getSymbolAtLocation(file);
  if (module) return replacersOf(context, checker.getTypeOfSymbol(module), name).length === 0;
  return !writesNamed(context, name).some(
    ({ holder }) => ts.isExpression(holder) && /^(window|global(This)?|self)$/.test(unwrap(holder).getText()),
  );
}

function isSteadyMember(context: FileContext, access: ts.PropertyAccessExpression, at: ts.Node): boolean {
  const { expression: owner, name } = access;
  if (name.text === "length" && isString(context, owner)) return true;
  const member = targetOf(context, access);
  const declaration = member?.valueDeclaration ?? member?.declarations?.[0];
  if (!member || !declaration || member.flags & SymbolFlags.Accessor || isReactive(context, declaration))
    return false;
  if (member.flags & (SymbolFlags.EnumMember | SymbolFlags.Enum | SymbolFlags.ValueModule)) return true;
  if (ts.isVariableDeclaration(declaration)) return isConst(declaration);
  const isReadonly = !!(ts.getCombinedModifierFlags(declaration) & ModifierFlags.Readonly);
  if (isBuiltInSymbol(context, member) && isReadonly) return /^[A-Z\d_]+$/.test(name.text);
  const isDeclaredUnit =
    !isJavaScript(declaration.getSourceFile()) &&
    !!(context.checker.getTypeOfSymbol(member).flags & TypeFlags.Unit);
  if (isDeclaredUnit) return true;
  const isKept =
    member.flags & (SymbolFlags.Method | SymbolFlags.Function | SymbolFlags.Class) ||
    holdsFunction(declaration) ||
    isOwnField(context, owner, declaration) ||
    isLiteralsConstant(context, owner, declaration);
  const type = context.checker.getNonNullableType(typeOf(context, owner));
  return (
    !!isKept &&
    replacersOf(context, type, name.text).every(
      (write) => write === declaration || builds(write, declaration, at),
    )
  );
}

/** A method in all but spelling. */
function holdsFunction(declaration: ts.Declaration): boolean {
  const isProperty = ts.isPropertyDeclaration(declaration) || ts.isPropertyAssignment(declaration);
  return isProperty && !!declaration.initializer && isLambda(declaration.initializer);
}

/** A field that only the project's code can write, and that no other kind of object can stand in for. */
function isOwnField(context: FileContext, owner: ts.Expression, field: ts.Declaration): boolean {
  if (!(ts.isPropertyDeclaration(field) || ts.isParameter(field)) || isAmbient(field)) return false;
  const flags = ts.getCombinedModifierFlags(field);
  if (ts.getDecorators(field) || flags & (ModifierFlags.Abstract | ModifierFlags.Accessor)) return false;
  if (flags & ModifierFlags.Private || ts.isPrivateIdentifier(field.name)) return true;
  const value = unwrap(fixedValueOf(context, owner) ?? owner);
  const isInstance = value.kind === SyntaxKind.ThisKeyword || ts.isNewExpression(value);
  return !!(flags & ModifierFlags.Readonly) && (isInstance || !!(flags & ModifierFlags.Static));
}

/** A property of a frozen or `as const` literal that `owner` names. */
function isLiteralsConstant(context: FileContext, owner: ts.Expression, property: ts.Declaration): boolean {
  const node = unwrap(owner);
  const holder =
    ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) ? targetOf(context, node) : undefined;
  const home = holder?.valueDeclaration;
  if (!home || !ts.isObjectLiteralExpression(property.parent) || !contains(home, property)) return false;
  const { parent } = property.parent;
  const call = ts.isCallExpression(parent) ? asMethodCall(parent) : undefined;
  const isAsserted = (above: ts.Node): boolean | "quit" =>
    ts.isStatement(above) ? "quit" : ts.isAsExpression(above) && ts.isConstTypeReference(above.type);
  return (
    (call?.name === "freeze" && isNamed(call.receiver, "Object")) || !!ts.findAncestor(property, isAsserted)
  );
}

/** The constructor's own assignment to a field, which is over by the time of `at`. */
function builds(write: ts.Node, field: ts.Declaration, at: ts.Node): boolean {
  const home = enclosingFunction(write);
  return (
    ts.isConstructorDeclaration(home) &&
    ts.isPropertyAccessExpression(write) &&
    write.expression.kind === SyntaxKind.ThisKeyword &&
    isAssignment(write.parent) &&
    ts.isPropertyDeclaration(field) &&
    !hasModifier(field, SyntaxKind.StaticKeyword) &&
    home.parent === field.parent &&
    (!contains(home, at) || write.parent.end <= at.pos) &&
    ts.findAncestor(at, ts.isPropertyDeclaration)?.parent !== field.parent
  );
}
