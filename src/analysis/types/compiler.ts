import { ts } from "ts-morph";
import { type FileContext, memoize } from "../context";
import { memoizeInProgram } from "../project/files";
import { symbolOf } from "../names/scope";
import { unwrap } from "../syntax";

const { TypeFlags } = ts;
const NULLISH = TypeFlags.Null | TypeFlags.Undefined | TypeFlags.Void;
const PRIMITIVE =
  TypeFlags.StringLike |
  TypeFlags.NumberLike |
  TypeFlags.BigIntLike |
  TypeFlags.BooleanLike |
  TypeFlags.ESSymbolLike |
  NULLISH;

/** What the compiler makes of an expression, be it a guess. It works this out anew each time that it is asked. */
export const inferredTypeOf = memoizeInProgram(({ checker }, node: ts.Node): ts.Type =>
  checker.getTypeAtLocation(node),
);

/** The members of a union, with type parameters read as their constraints. */
export function membersOf({ checker }: FileContext, type: ts.Type): readonly ts.Type[] {
  const resolved =
    type.flags & TypeFlags.Instantiable
      ? (checker.getBaseConstraintOfType(type) ?? checker.getUnknownType())
      : type;
  return resolved.isUnion() ? resolved.types : [resolved];
}

function hasFlags(type: ts.Type, flags: ts.TypeFlags): boolean {
  return type.isIntersection()
    ? type.types.some((part) => hasFlags(part, flags))
    : (type.flags & flags) !== 0;
}

export function isAlways(context: FileContext, type: ts.Type, flags: ts.TypeFlags): boolean {
  return membersOf(context, type).every((member) => hasFlags(member, flags));
}

/** `any` and `unknown` may be anything. */
export function mayBe(context: FileContext, type: ts.Type, flags: ts.TypeFlags): boolean {
  return membersOf(context, type).some((member) =>
    hasFlags(member, flags | TypeFlags.Any | TypeFlags.Unknown),
  );
}

export function isAny(type: ts.Type): boolean {
  return (type.flags & TypeFlags.Any) !== 0;
}

export function isPrimitive(context: FileContext, type: ts.Type): boolean {
  return isAlways(context, type, PRIMITIVE);
}

/** Without `strictNullChecks` no type excludes null. For an expression, `mayBeAbsent` knows more. */
export function mayBeNullish(context: FileContext, type: ts.Type): boolean {
  return !isStrict(context, "strictNullChecks") || mayBe(context, type, NULLISH);
}

/** An object that no primitive can stand in for, as `""` can for `{ length: number }`. */
export function isAlwaysObject(context: FileContext, type: ts.Type): boolean {
  const { checker } = context;
  const primitives = [checker.getStringType(), checker.getNumberType(), checker.getBooleanType()];
  return membersOf(context, type).every(
    (member) =>
      !hasFlags(member, PRIMITIVE | TypeFlags.Any | TypeFlags.Unknown) &&
      !primitives.some((primitive) => checker.isTypeAssignableTo(primitive, member)),
  );
}

/** Either may stand for the other, and `any` stands only for `any`. */
export function isSameType({ checker }: FileContext, a: ts.Type, b: ts.Type): boolean {
  if (a === b) return true;
  if (isAny(a) || isAny(b)) return isAny(a) && isAny(b);
  return checker.isTypeAssignableTo(a, b) && checker.isTypeAssignableTo(b, a);
}

/** Typing a call checks all of its arguments, and most signatures show that they give no function. */
export function isCallable(context: FileContext, value: ts.Expression): boolean {
  const signatures = ts.isCallExpression(value)
    ? inferredTypeOf(context, value.expression).getCallSignatures()
    : [];
  const givesData = (signature: ts.Signature): boolean => {
    const result = signature.getReturnType();
    return (result.isUnion() ? result.types : [result]).every(
      (type) =>
        !(type.flags & (TypeFlags.Instantiable | TypeFlags.Intersection)) &&
        type.getCallSignatures().length === 0,
    );
  };
  if (signatures.length > 0 && signatures.every(givesData)) return false;
  return inferredTypeOf(context, value).getCallSignatures().length > 0;
}

/** The declaration that a call resolves to, if it has type parameters. */
export function genericCalleeOf(
  { checker }: FileContext,
  call: ts.CallExpression | ts.NewExpression,
): ts.Declaration | undefined {
  const declaration = checker.getResolvedSignature(call)?.declaration;
  return declaration && ts.getEffectiveTypeParameterDeclarations(declaration).length > 0
    ? declaration
    : undefined;
}

export function isJavaScript(file: ts.SourceFile): boolean {
  return (file.flags & ts.NodeFlags.JavaScriptFile) !== 0;
}

const checkPragma = memoize((file: ts.SourceFile) => {
  const comments = ts.getLeadingCommentRanges(file.text, 0) ?? [];
  return /@ts-(no)?check\b/.exec(file.text.slice(0, comments.at(-1)?.end ?? 0))?.[0];
});

/** The compiler reports type errors in this file. */
export function isTypeChecked(context: FileContext): boolean {
  return isFileChecked(context, context.file);
}

export function isFileChecked({ program }: FileContext, file: ts.SourceFile): boolean {
  const pragma = checkPragma(file);
  if (pragma) return pragma === "@ts-check";
  return !isJavaScript(file) || program.getCompilerOptions().checkJs === true;
}

export function isStrict({ program }: FileContext, option: "strictNullChecks" | "noImplicitAny"): boolean {
  const options = program.getCompilerOptions();
  return options[option] ?? options.strict ?? true;
}

export function isBuiltIn({ program }: FileContext, declaration: ts.Node): boolean {
  const file = declaration.getSourceFile();
  return (
    file.isDeclarationFile &&
    (program.isSourceFileDefaultLibrary(file) || /\/lib\.[\w.]+\.d\.ts$/.test(file.fileName))
  );
}

export function isBuiltInSymbol(context: FileContext, symbol: ts.Symbol | undefined): boolean {
  return symbol?.declarations?.some((declaration) => isBuiltIn(context, declaration)) ?? false;
}

/** The name of the standard global that an expression is, such as `Math`; nothing where it is shadowed. */
export function globalNameOf(context: FileContext, expression: ts.Expression): string | undefined {
  const name = unwrap(expression);
  if (!ts.isIdentifier(name)) return undefined;
  const symbol = symbolOf(context, name);
  if (name.text === "console") {
    return (symbol?.declarations ?? []).every((node) => node.getSourceFile().isDeclarationFile)
      ? name.text
      : undefined;
  }
  return isBuiltInSymbol(context, symbol) ? name.text : undefined;
}
