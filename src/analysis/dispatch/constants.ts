import { ts } from "ts-morph";
import { caveat, type Concern } from "../concern";
import type { FileContext } from "../context";
import { asMethodCall, isLiteral, isNamed, rootOf } from "../syntax/expressions";
import { isVisibleBeside, loadsThisFile, rootDeclarationOf } from "../extraction/top-level";
import { declarationOf, isFixed, isVar, isVariableName, symbolOf } from "../names/scope";
import { findAll, quoted, unwrap } from "../syntax";
import { isBuiltInSymbol, isPrimitive, typeOf } from "../types";

const { SyntaxKind, SymbolFlags } = ts;
const ARITHMETIC = new Set([
  SyntaxKind.PlusToken,
  SyntaxKind.MinusToken,
  SyntaxKind.AsteriskToken,
  SyntaxKind.SlashToken,
  SyntaxKind.AsteriskAsteriskToken,
  SyntaxKind.LessThanLessThanToken,
  SyntaxKind.BarToken,
]);

function resolved({ checker }: FileContext, symbol: ts.Symbol | undefined): ts.Symbol | undefined {
  return symbol && symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

function isFrozenLiteral(context: FileContext, expression: ts.Expression): boolean {
  const declaration = resolved(context, context.checker.getSymbolAtLocation(expression))?.valueDeclaration;
  const call =
    declaration &&
    ts.isVariableDeclaration(declaration) &&
    declaration.initializer &&
    asMethodCall(declaration.initializer);
  return !!call && call.name === "freeze" && isNamed(call.receiver, "Object");
}

/** An enum's member, a module's constant, or a read-only property that can hold only one value. */
function isFixedMember(context: FileContext, access: ts.PropertyAccessExpression): boolean {
  const member = resolved(context, context.checker.getSymbolAtLocation(access));
  const declaration = member?.valueDeclaration ?? member?.declarations?.[0];
  if (!member || !declaration || member.flags & SymbolFlags.Accessor) return false;
  if (
    member.flags &
    (SymbolFlags.EnumMember | SymbolFlags.Enum | SymbolFlags.ValueModule | SymbolFlags.Function)
  )
    return true;
  if (member.flags & SymbolFlags.Method) return isBuiltInSymbol(context, member);
  if (ts.isVariableDeclaration(declaration))
    return (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) !== 0;
  if (isFrozenLiteral(context, access.expression)) return ts.isPropertyAssignment(declaration);
  const type = context.checker.getTypeOfSymbol(member);
  const isReadonly = (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly) !== 0;
  const isStatic = (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Static) !== 0;
  const isStandard = isBuiltInSymbol(context, member) && /^[A-Z\d_]+$/.test(member.name);
  return !!(type.flags & ts.TypeFlags.Unit) || (isReadonly && (isStatic || isStandard));
}

/** A global that the host supplies, such as `window`: where it is missing, only the branch that reads it throws. */
function mayBeAbsent(context: FileContext, name: ts.Identifier): boolean {
  const declaration = declarationOf(context, name);
  if (!declaration) return true;
  const file = declaration.getSourceFile();
  const isAmbient =
    file.isDeclarationFile || !!(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient);
  return isAmbient && !ts.isEnumDeclaration(declaration) && !/\/lib\.es[\w.]+\.d\.ts$/.test(file.fileName);
}

/** It gives the very same value whenever it is evaluated, and does nothing else. */
export function isConstant(context: FileContext, expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (isLiteral(node) || isNamed(node, "NaN")) return true;
  if (ts.isIdentifier(node)) return isFixed(context, node) && !mayBeAbsent(context, node);
  if (ts.isPropertyAccessExpression(node))
    return (
      ts.isIdentifier(rootOf(node)) && isFixedMember(context, node) && isConstant(context, node.expression)
    );
  const isNumberOrText = (operand: ts.Expression): boolean =>
    isConstant(context, operand) &&
    isPrimitive(context, typeOf(context, operand)) &&
    !(typeOf(context, operand).flags & ts.TypeFlags.BigIntLike);
  if (ts.isPrefixUnaryExpression(node))
    return node.operator === SyntaxKind.MinusToken && isNumberOrText(node.operand);
  return (
    ts.isBinaryExpression(node) &&
    ARITHMETIC.has(node.operatorToken.kind) &&
    isNumberOrText(node.left) &&
    isNumberOrText(node.right)
  );
}

/** Every name in the expression has its value by the time that a statement put above `anchor` runs. */
export function isReadyAbove(
  context: FileContext,
  expression: ts.Node,
  anchor: ts.Node,
  host: ts.Node,
): boolean {
  const isReady = (name: ts.Identifier): boolean => {
    const declaration = declarationOf(context, name);
    if (!declaration) return name.text === "undefined" || name.text === "const";
    if (declaration.getSourceFile() !== context.file) return true;
    if (!isVisibleBeside(declaration, host)) return false;
    const isType = ts.isInterfaceDeclaration(declaration) || ts.isTypeAliasDeclaration(declaration);
    if (isType || ts.isFunctionDeclaration(declaration)) return true;
    const root = rootDeclarationOf(declaration);
    const isUnset = ts.isVariableDeclaration(root) && isVar(root) && !root.initializer;
    return !isUnset && root.end <= anchor.pos;
  };
  return findAll(expression, isVariableName).every(isReady);
}

/** The file that an imported name comes from. */
function originOf(context: FileContext, name: ts.Identifier): ts.SourceFile | undefined {
  const symbol = symbolOf(context, name);
  const target = symbol && symbol.flags & SymbolFlags.Alias ? resolved(context, symbol) : undefined;
  return target && !(target.flags & SymbolFlags.ConstEnum)
    ? target.valueDeclaration?.getSourceFile()
    : undefined;
}

/** A table reads its constants when the module loads; in a cycle of imports, that can be too early. */
export function earlyReadCaveats(context: FileContext, expressions: readonly ts.Node[]): Concern[] {
  const imports = new Map(
    expressions
      .flatMap((node) => findAll(node, isVariableName))
      .map((name) => [originOf(context, name), name]),
  );
  return [...imports]
    .filter(([origin]) => origin && !origin.isDeclarationFile && loadsThisFile(context, origin))
    .slice(0, 1)
    .map(([, name]) =>
      caveat(`${quoted(name)} comes from a module that imports this one, and must have loaded first`),
    );
}
