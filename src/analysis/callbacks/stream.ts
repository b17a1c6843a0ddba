import { ts } from "ts-morph";
import { collectionOfType, elementTypeOf } from "../types/collections";
import type { FileContext } from "../context";
import { isNull, isUndefined } from "../syntax/expressions";
import { enclosingFunction, hasModifier, unwrap } from "../syntax";
import { isAlways, isAny, isJavaScript, mayBe, typeOf } from "../types";
import type { Producer, SinkKind } from "./producers";
import { isAsync, type Routine } from "./routines";
import { resultOf } from "./slots";
import { followSink, type Step } from "./steps";
import { plainReturnsOf, type Stop, stopOf } from "./stops";

/** A producer, with every function that shares its sink. */
export interface Stream {
  readonly entry: Producer;
  readonly group: readonly Producer[];
  /** The group and its local helpers. */
  readonly routines: readonly Routine[];
  readonly steps: readonly Step[];
  readonly kind: SinkKind;
  /** How many values go over at a time. */
  readonly arity: number;
  readonly isAsync: boolean;
  /** The producer waits for the callback. */
  readonly awaits: boolean;
  readonly stop?: Stop;
}

/** One of the values that go over at a time. */
export interface Value {
  readonly name?: string;
  readonly type?: ts.Type;
  /** The type as the user wrote it, where the producer's own signature has it. */
  readonly written?: ts.TypeNode;
}

const { TypeFlags } = ts;
const NO_DATA = TypeFlags.Void | TypeFlags.Undefined | TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never;

export function writtenTypeOf(parameter: ts.ParameterDeclaration): ts.TypeNode | undefined {
  return isJavaScript(parameter.getSourceFile()) ? ts.getJSDocType(parameter) : parameter.type;
}

function signatureOf(context: FileContext, { sink }: Producer): ts.Signature | undefined {
  return typeOf(context, sink).getCallSignatures()[0];
}

/** The type of the callback's result, once awaited; nothing for an untyped callback. */
export function answerOf(context: FileContext, producer: Producer): ts.Type | undefined {
  const answer = signatureOf(context, producer)?.getReturnType();
  return answer && context.checker.getAwaitedType(answer);
}

export function streamOf(context: FileContext, entry: Producer): Stream | undefined {
  const followed = followSink(context, entry);
  if (!followed) return undefined;
  const { group, steps } = followed;
  if (!group.every((producer) => hasPlainSink(context, producer))) return undefined;
  if (group.some(({ fn }) => isAsync(fn) !== isAsync(entry.fn))) return undefined;
  const routines = group.flatMap((producer) => [producer, ...producer.helpers]);
  const emits = steps.filter(({ role }) => role === "emit");
  const arity = entry.sinkKind === "array" ? 1 : arityOf(context, entry, emits);
  if (!arity) return undefined;
  const answer = answerOf(context, entry);
  const answersBoolean = !!answer && isAlways(context, answer, TypeFlags.BooleanLike);
  const stop = entry.sinkKind === "callback" ? stopOf(routines, steps, answersBoolean) : undefined;
  const awaits = entry.sinkKind === "callback" && emits.some(({ slot }) => slot.awaited);
  const stream = {
    entry,
    group,
    routines,
    steps,
    kind: entry.sinkKind,
    arity,
    isAsync: isAsync(entry.fn),
    awaits,
    stop,
  };
  return givesData(context, stream) ? undefined : stream;
}

function hasPlainSink(context: FileContext, { sink, sinkKind }: Producer): boolean {
  const type = typeOf(context, sink);
  if (isAny(type)) return true;
  if (mayBe(context, type, TypeFlags.Undefined | TypeFlags.Null)) return false;
  if (sinkKind === "array")
    return context.checker.isArrayType(type) && !collectionOfType(context, type).mixed;
  const [first, second] = type.getCallSignatures();
  return !second && !first?.typeParameters && !type.isUnion();
}

/** Nothing where the calls disagree, as a continuation's `done(error)` and `done(null, result)` do. */
function arityOf(context: FileContext, entry: Producer, emits: readonly Step[]): number | undefined {
  const calls = emits.map(({ call }) => call.arguments);
  const arity = calls[0]?.length ?? signatureOf(context, entry)?.parameters.length ?? 1;
  const isUniform = calls.every((args) => args.length === arity && !args.some(ts.isSpreadElement));
  const isErrorFirst = calls.some(
    ([first, second]) => first && second && (isNull(first) || isUndefined(first)),
  );
  return isUniform && !isErrorFirst ? arity : undefined;
}

/** The producer or its callback has a result that means more than "stop". */
function givesData(context: FileContext, { entry, group, routines, steps, kind, stop }: Stream): boolean {
  const sinkReturns = group.flatMap((producer) => producer.sinkReturns);
  const exits = steps.flatMap(({ slot }) => slot.test?.exit ?? []).filter(ts.isReturnStatement);
  const returns = [...routines.flatMap((routine) => plainReturnsOf(routine, steps)), ...exits];
  const isData = (statement: ts.ReturnStatement): boolean => {
    const result = resultOf(statement);
    return result ? !stop && result.value !== undefined : !sinkReturns.includes(statement);
  };
  if (returns.some(isData) || (!stop && steps.some(({ slot }) => slot.test))) return true;
  const returned = returnedSteps({ routines, steps });
  if (returned.some(({ slot }) => slot.branches && stop)) return true;
  const returnsEmit = returned.some(({ role }) => role === "emit");
  if (kind === "array") return returnsEmit;
  const answer = answerOf(context, entry);
  if (!answer || isAlways(context, answer, NO_DATA)) return false;
  return stop ? !isAlways(context, answer, NO_DATA | TypeFlags.BooleanLike) : returnsEmit;
}

/** The steps whose result becomes that of a producer or a helper. */
export function returnedSteps({ routines, steps }: Pick<Stream, "routines" | "steps">): Step[] {
  return steps.filter(({ call, slot: { root } }) => {
    const isReturned = ts.isReturnStatement(root) || ts.isArrowFunction(root);
    return isReturned && routines.some(({ fn }) => fn === enclosingFunction(call));
  });
}

export function valuesOf(context: FileContext, stream: Stream, producer: Producer): Value[] {
  const { checker } = context;
  const written = writtenTypeOf(producer.sink);
  const emit = stream.steps.find(({ role }) => role === "emit")?.call;
  const nameAt = (index: number): string | undefined => nameOfValue(emit?.arguments[index]);
  if (stream.kind === "array") {
    const type = written && elementTypeOf(context, typeOf(context, producer.sink));
    return [
      {
        name: nameAt(0),
        type,
        written: written && ts.isArrayTypeNode(written) ? written.elementType : undefined,
      },
    ];
  }
  const signature = signatureOf(context, producer);
  const isInline = written && (ts.isFunctionTypeNode(written) || ts.isJSDocFunctionType(written));
  return Array.from({ length: stream.arity }, (_, index) => {
    const declaration = signature?.parameters[index]?.valueDeclaration;
    const parameter = declaration && ts.isParameter(declaration) ? declaration : undefined;
    const isPlain = parameter && !parameter.dotDotDotToken && !checker.isOptionalParameter(parameter);
    const declared = signature?.parameters[index]?.name;
    return {
      name:
        declared && !parameter?.dotDotDotToken && !/^(_|arg\d|.$)/.test(declared) ? declared : nameAt(index),
      type: signature?.getTypeParameterAtPosition(index),
      written: isInline && isPlain && !/\btypeof\b/.test(parameter.getText()) ? parameter.type : undefined,
    };
  });
}

function nameOfValue(argument: ts.Expression | undefined): string | undefined {
  const node = argument && unwrap(argument);
  if (node && ts.isPropertyAccessExpression(node) && ts.isIdentifier(node.name)) return node.name.text;
  return node && ts.isIdentifier(node) ? node.text : undefined;
}

/** Its signature is laid down elsewhere, by a type that it must fit. */
export function hasDictatedType(context: FileContext, { fn, holder, form, name }: Routine): boolean {
  if (ts.getJSDocTypeTag(holder) || hasModifier(holder, ts.SyntaxKind.DeclareKeyword)) return true;
  if (form === "variable" || form === "field") return !!(fn.parent as ts.VariableDeclaration).type;
  if (form !== "property" || !ts.isObjectLiteralExpression(holder.parent)) return false;
  const wanted = context.checker.getContextualType(holder.parent);
  const declarations = wanted?.getNonNullableType().getProperty(name.getText())?.declarations;
  return declarations ? !declarations.includes(holder as ts.Declaration) : !!wanted?.getStringIndexType();
}
