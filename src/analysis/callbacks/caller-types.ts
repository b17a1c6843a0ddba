import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { isLiteral } from "../syntax/expressions";
import { takesExactly } from "../names/plain-functions";
import { isLambda, quoted, unwrap } from "../syntax";
import { isAlways, isTypeChecked, typeOf } from "../types";
import { isEmptyArray, type Producer } from "./producers";
import { returnsOf } from "./stops";
import { type Stream, writtenTypeOf } from "./stream";

/** What the compiler, or the types, let a sink argument do that the loop in its place could not. */
export function sinkTypeConcerns(
  context: FileContext,
  stream: Stream,
  producer: Producer,
  call: ts.CallExpression,
  sink: ts.Expression,
): Concern[] {
  return [
    ...(stream.stop ? voidAnswerConcerns(context, sink) : []),
    ...(isTypeChecked(context)
      ? [...inferenceConcerns(context, producer, call, sink), ...fitConcerns(context, stream, sink)]
      : []),
  ];
}

/** How many arguments the compiler lets a function take. */
export function acceptedBy(context: FileContext, fn: ts.Expression): number {
  const counts = typeOf(context, fn)
    .getCallSignatures()
    .map(({ parameters, declaration }) =>
      declaration && ts.hasRestParameter(declaration) ? Infinity : parameters.length,
    );
  return counts.length > 0 && isTypeChecked(context) ? Math.max(...counts) : Infinity;
}

/** Arrays, and functions in some projects, may stand for ones with wider elements than they take. */
function fitConcerns(context: FileContext, { kind, arity }: Stream, sink: ts.Expression): Concern[] {
  const { checker } = context;
  const [given, wanted] = [typeOf(context, sink), checker.getContextualType(sink)];
  if (isLambda(sink) || !wanted) return [];
  const misfit = obstacle(
    `${quoted(sink)} takes a narrower type than it is given, which a loop would show`,
    sink,
  );
  if (kind === "array") {
    const [from, to] = [wanted.getNumberIndexType(), given.getNumberIndexType()];
    return from && to && !checker.isTypeAssignableTo(from, to) ? [misfit] : [];
  }
  const accepted = Math.min(acceptedBy(context, sink), arity);
  const [[own, overload], [offered]] = [given.getCallSignatures(), wanted.getCallSignatures()];
  const positions =
    own && offered && !overload && !own.typeParameters ? Array.from({ length: accepted }, (_, at) => at) : [];
  const fits = (at: number): boolean =>
    !own ||
    !offered ||
    checker.isTypeAssignableTo(offered.getTypeParameterAtPosition(at), own.getTypeParameterAtPosition(at));
  if (!positions.every(fits)) return [misfit];
  const readsMore = accepted < arity && !takesExactly(context, sink, accepted);
  return readsMore ? [caveat(`${quoted(sink)} now gets only the arguments that its type shows`, sink)] : [];
}

/** A literal argument takes its type from the sink's: `[]` or `"a"` alone would be `never[]` or `string`. */
function inferenceConcerns(
  context: FileContext,
  { fn }: Producer,
  call: ts.CallExpression,
  sink: ts.Expression,
): Concern[] {
  const { checker } = context;
  const isTyped = !isLambda(sink) || sink.parameters.some(writtenTypeOf);
  if (!isTyped || call.typeArguments || ts.getEffectiveTypeParameterDeclarations(fn).length === 0) return [];
  const leans = (argument: ts.Expression): boolean => {
    const node = unwrap(argument);
    if (
      isEmptyArray(node) ||
      (ts.isNewExpression(node) && !node.arguments?.length && !node.typeArguments && isGeneric(context, node))
    )
      return true;
    const isWritten =
      isLiteral(node) || ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node);
    const wanted = isWritten && checker.getContextualType(sink);
    return (
      !!wanted &&
      /["'`]|\b(\d+|true|false)\b|[(:,]\s*\[/.test(
        checker.typeToString(wanted, undefined, ts.TypeFormatFlags.InTypeAlias),
      )
    );
  };
  const leaning = call.arguments.find((argument) => argument !== sink && leans(argument));
  return leaning
    ? [obstacle(`the type of ${quoted(leaning)} is inferred with help from ${quoted(sink)}`, leaning)]
    : [];
}

function isGeneric(context: FileContext, node: ts.NewExpression): boolean {
  return typeOf(context, node.expression)
    .getConstructSignatures()
    .some(({ typeParameters }) => typeParameters);
}

/** A function type that says `void` lets its function return anything, and here that could stop the stream. */
function voidAnswerConcerns(context: FileContext, sink: ts.Expression): Concern[] {
  const results =
    isLambda(sink) &&
    (ts.isBlock(sink.body) ? returnsOf(sink).flatMap(({ expression }) => expression ?? []) : [sink.body]);
  const callees = results
    ? results
        .map(unwrap)
        .filter(ts.isCallExpression)
        .map(({ expression }) => expression)
    : [sink];
  const hidesAnswer = (signature: ts.Signature): boolean =>
    isAlways(context, signature.getReturnType(), ts.TypeFlags.Void) &&
    !!signature.declaration &&
    !("body" in signature.declaration) &&
    !signature.declaration.getSourceFile().isDeclarationFile;
  return callees
    .filter((callee) => typeOf(context, callee).getCallSignatures().some(hidesAnswer))
    .map((callee) => caveat(`this assumes that ${quoted(callee)} returns nothing, as its type says`, callee));
}
