import { ts } from "ts-morph";
import { obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { exitsOf, functionBoundUses } from "../../analysis/syntax/control-flow";
import { type Capture, typeOfCapture } from "../../analysis/extraction/captures";
import { hasModifier, type Lambda, unwrap } from "../../analysis/syntax";
import { isAny, isStrict, typeOf } from "../../analysis/types";
import type { Parameter, Routine } from "../extraction/routine";
import type { TypeWriter } from "../extraction/type-writer";
import { copy } from "../print/code";
import { styleOf } from "../print/style";
import { typeLabel } from "../print/type-text";

/** Past this, an inferred return type says less than it hides. */
const LONGEST_RETURN_TYPE = 70;

/** The uses of a function expression's own `this` and `arguments`. */
export function ownBoundUses(lambda: Lambda): ts.Node[] {
  return ts.isArrowFunction(lambda) ? [] : [...lambda.parameters, lambda.body].flatMap(functionBoundUses);
}

function annotation(
  context: FileContext,
  types: TypeWriter,
  type: ts.Type,
  subject: ts.Node,
): string | undefined {
  if (types.notation === "none") return undefined;
  return isAny(type) && !isStrict(context, "noImplicitAny") ? undefined : types.write(type, subject);
}

export function capturesAsParameters(
  context: FileContext,
  types: TypeWriter,
  captures: readonly Capture[],
  site: ts.Node,
): Parameter[] {
  return captures.map((capture) => ({
    binding: capture.name.text,
    type:
      types.notation === "none"
        ? undefined
        : annotation(context, types, typeOfCapture(context, capture, site), capture.name),
  }));
}

function ownParameter(
  context: FileContext,
  types: TypeWriter,
  parameter: ts.ParameterDeclaration,
): Parameter {
  const { name, type, dotDotDotToken, questionToken, initializer } = parameter;
  return {
    binding: copy(name),
    type: type ? copy(type) : annotation(context, types, typeOf(context, parameter), name),
    isRest: !!dotDotDotToken,
    isOptional:
      !!questionToken || (types.notation === "jsdoc" && context.checker.isOptionalParameter(parameter)),
    initializer: initializer && copy(initializer),
  };
}

/** A lambda as a function that stands on its own: with the types that its context used to supply. */
export function routineOf(
  context: FileContext,
  types: TypeWriter,
  lambda: Lambda,
  kept: readonly ts.ParameterDeclaration[] = lambda.parameters,
): Routine {
  const self = ownBoundUses(lambda).find(({ kind }) => kind === ts.SyntaxKind.ThisKeyword);
  const needsThis = self && types.notation !== "none" && kept[0]?.name.getText() !== "this";
  if (needsThis && lambda.getText().includes("@ts-expect-error"))
    types.obstacles.push(obstacle("a type for `this` may leave a `@ts-expect-error` with no error", self));
  return {
    notation: types.notation,
    style: styleOf(context.file),
    isAsync: hasModifier(lambda, ts.SyntaxKind.AsyncKeyword),
    isGenerator: !!lambda.asteriskToken,
    typeParameters: lambda.typeParameters ?? [],
    parameters: [
      ...(needsThis ? [{ binding: "this", type: types.write(typeOf(context, self), self) }] : []),
      ...kept.map((parameter) => ownParameter(context, types, parameter)),
    ],
    returns: lambda.type ? copy(lambda.type) : returnTypeOf(context, types, lambda),
    body: copy(lambda.body),
  };
}

export function predicateOf(
  { checker }: FileContext,
  lambda: ts.SignatureDeclaration,
): ts.TypePredicate | undefined {
  const signature = checker.getSignatureFromDeclaration(lambda);
  return signature && checker.getTypePredicateOfSignature(signature);
}

function returnTypeOf(context: FileContext, types: TypeWriter, lambda: Lambda): string | undefined {
  if (types.notation === "none") return undefined;
  const { checker } = context;
  const predicate = predicateOf(context, lambda);
  if (predicate?.type) return `${predicate.parameterName} is ${types.write(predicate.type, lambda)}`;
  const own = checker.getSignatureFromDeclaration(lambda)?.getReturnType();
  if (!own || (isAny(own) && !isStrict(context, "noImplicitAny"))) return undefined;
  const wanted = checker
    .getContextualType(lambda)
    ?.getNonNullableType()
    .getCallSignatures()[0]
    ?.getReturnType();
  const isPlain = wanted && wanted.flags & (ts.TypeFlags.Number | ts.TypeFlags.String | ts.TypeFlags.Boolean);
  const type = wanted && isPlain && checker.isTypeAssignableTo(own, wanted) ? wanted : own;
  // What a generator yields is guided by what is asked for, so that type goes along.
  const asked = lambda.asteriskToken && wanted && !isAny(wanted) ? types.tryWrite(wanted) : undefined;
  if (asked !== undefined && /Itera|Generator/.test(asked)) return asked;
  // Inferred literals widen where they are stored, and written ones would not.
  if (type.isUnion() && type.types.some((member) => member.isLiteral() && member.regularType !== member))
    return undefined;
  const leansOnContext = (!!lambda.asteriskToken && !!wanted) || leansOnItsContext(context, lambda, type);
  if (!leansOnContext && typeLabel(context, type).length > LONGEST_RETURN_TYPE) return undefined;
  const text = types.tryWrite(type);
  if (text === undefined && leansOnContext)
    types.obstacles.push(
      obstacle("its result takes its type from the call, and that type has no name there", lambda),
    );
  return text;
}

/** Literals, tuples, lambdas and generic calls that are returned get their type from what the caller wants. */
function leansOnItsContext(context: FileContext, { body }: Lambda, type: ts.Type): boolean {
  const results = ts.isBlock(body)
    ? exitsOf(body).flatMap((exit) => (exit.kind === "return" && exit.node.expression) || [])
    : [body];
  const leans = (result: ts.Expression): boolean => {
    const node = unwrap(result);
    if (ts.isAssertionExpression(result) || ts.isFunctionLike(node)) return !ts.isAssertionExpression(result);
    if (ts.isConditionalExpression(node)) return leans(node.whenTrue) || leans(node.whenFalse);
    if (ts.isObjectLiteralExpression(node))
      return node.properties.some((part) => ts.isFunctionLike(part) || keepsLiteral(part));
    if (ts.isArrayLiteralExpression(node))
      return (
        context.checker.isTupleType(typeOf(context, node)) ||
        node.elements.some(leans) ||
        /["\d]/.test(typeLabel(context, type))
      );
    if (ts.isNewExpression(node) || ts.isCallExpression(node))
      return !node.typeArguments && !!context.checker.getResolvedSignature(node)?.declaration?.typeParameters;
    return false;
  };
  const keepsLiteral = (part: ts.ObjectLiteralElementLike): boolean => {
    if (ts.isPropertyAssignment(part) && leans(part.initializer)) return true;
    const property = part.name && typeOf(context, part.parent).getProperty(part.name.getText());
    const held = property && context.checker.getTypeOfSymbol(property);
    return !!held && context.checker.getBaseTypeOfLiteralType(held) !== held;
  };
  return results.some(leans);
}
