import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { stemsFromWrittenAny } from "../../analysis/extraction/annotations";
import { type Capture, typeOfCapture } from "../../analysis/extraction/captures";
import { ownBoundUses } from "../../analysis/extraction/ties";
import { isTextGroup } from "../../analysis/lambdas/replacers";
import {
  declaredElementOf,
  leansOnItsContext,
  predicateOf,
  returnsMarkup,
  returnTypeOf,
} from "../../analysis/lambdas/results";
import { algorithmCallOf, elementParametersOf } from "../../analysis/lambdas/roles";
import { hasModifier, type Lambda, quoted } from "../../analysis/syntax";
import { isAny, isStrict, typeOf } from "../../analysis/types";
import type { Parameter, Signature } from "../extraction/routine";
import { type Origin, spellingOf } from "../extraction/spelling";
import { needsImport } from "../extraction/type-imports";
import type { TypeWriter } from "../extraction/type-writer";
import { copy } from "../print/code";
import { styleOf } from "../print/style";

/** Past this, an inferred return type says less than it hides. */
const LONGEST_RETURN_TYPE = 60;
const ANY = /(?<![\w$."'])any(?![\w$"']|\??:)/;

export function capturesAsParameters(
  context: FileContext,
  types: TypeWriter,
  captures: readonly Capture[],
  site: ts.Node,
): Parameter[] {
  return captures.map((capture) => ({
    binding: capture.name.text,
    ...(types.notation !== "none" &&
      annotation(context, types, typeOfCapture(context, capture, site), capture.name, {
        expression: capture.name,
      })),
  }));
}

/** A lambda as a function that stands on its own: with the types that its context used to supply. */
export function signatureOf(
  context: FileContext,
  types: TypeWriter,
  lambda: Lambda,
  kept: readonly ts.ParameterDeclaration[] = lambda.parameters,
): Signature {
  const self = ownBoundUses(lambda).find(({ kind }) => kind === ts.SyntaxKind.ThisKeyword);
  const needsThis = self && types.notation !== "none" && kept[0]?.name.getText() !== "this";
  if (needsThis && lambda.getText().includes("@ts-expect-error"))
    types.gaps.push({ reason: "a type for `this` may leave a `@ts-expect-error` with no error", node: self });
  return {
    notation: types.notation,
    style: styleOf(context.file),
    isAsync: hasModifier(lambda, ts.SyntaxKind.AsyncKeyword),
    isGenerator: !!lambda.asteriskToken,
    typeParameters: lambda.typeParameters ?? [],
    parameters: [
      ...(needsThis ? [{ binding: "this", ...annotation(context, types, typeOf(context, self), self) }] : []),
      ...kept.map((parameter) => ownParameter(context, types, lambda, parameter)),
    ],
    returns: lambda.type ? copy(lambda.type) : returnAnnotation(context, types, lambda),
  };
}

function ownParameter(
  context: FileContext,
  types: TypeWriter,
  lambda: Lambda,
  parameter: ts.ParameterDeclaration,
): Parameter {
  const { name, type, dotDotDotToken, questionToken, initializer } = parameter;
  const inferred = (): Pick<Parameter, "type" | "isSpelledOut"> => {
    const own = typeOf(context, parameter);
    if (isAny(own) && isTextGroup(context, lambda, parameter)) return { type: "string" };
    const source = algorithmCallOf(lambda)?.source;
    const isElement = elementParametersOf(lambda).includes(parameter);
    return annotation(
      context,
      types,
      own,
      name,
      source && isElement ? { expression: source, isElement } : undefined,
    );
  };
  return {
    binding: copy(name),
    ...(type ? { type: copy(type) } : types.notation !== "none" && inferred()),
    isRest: !!dotDotDotToken,
    isOptional:
      !!questionToken || (types.notation === "jsdoc" && context.checker.isOptionalParameter(parameter)),
    initializer: initializer && copy(initializer),
  };
}

/** An `any` is written only where the user wrote one. */
function annotation(
  context: FileContext,
  types: TypeWriter,
  type: ts.Type,
  subject: ts.Node,
  origin?: Origin,
): Pick<Parameter, "type" | "isSpelledOut"> {
  const spelling = spellingOf(context, types, type, origin);
  if (!spelling) return { type: types.write(type, subject) };
  const { text, isSpelledOut } = spelling;
  if (!ANY.test(text) || (origin && stemsFromWrittenAny(context, origin.expression)))
    return { type: text, isSpelledOut };
  if (!isAny(type) || isStrict(context, "noImplicitAny"))
    types.gaps.push({
      reason: `the type of ${quoted(subject)} could be written only with \`any\``,
      node: subject,
    });
  return {};
}

function returnAnnotation(context: FileContext, types: TypeWriter, lambda: Lambda): string | undefined {
  if (types.notation === "none") return undefined;
  const { checker } = context;
  const predicate = predicateOf(context, lambda);
  if (predicate?.type) return `${predicate.parameterName} is ${types.write(predicate.type, lambda)}`;
  const own = returnTypeOf(context, lambda);
  if (!own || isAny(own)) return undefined;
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
  const declared = declaredElementOf(context, lambda);
  const element = declared && types.peek(declared);
  if (element && !/[{]|import\(/.test(element) && types.admits(element)) return element;
  if (algorithmCallOf(lambda)?.job === "test")
    return checker.isTypeAssignableTo(own, checker.getBooleanType()) ? "boolean" : undefined;
  // Inferred literals widen where they are stored, and written ones would not.
  if (type.isUnion() && type.types.some((member) => member.isLiteral() && member.regularType !== member))
    return undefined;
  const text = types.peek(type);
  if ((lambda.asteriskToken && wanted) || leansOnItsContext(context, lambda, type)) {
    if (text !== undefined && !ANY.test(text) && types.admits(text)) return text;
    types.gaps.push({
      reason: "its result takes its type from the call, and that type has no name there",
      node: lambda,
    });
  }
  const isNoise = !text || text.length > LONGEST_RETURN_TYPE || ANY.test(text) || /[{]|import\(/.test(text);
  return isNoise || (returnsMarkup(lambda) && needsImport(text)) || !types.admits(text) ? undefined : text;
}
