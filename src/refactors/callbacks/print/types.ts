import { ts } from "ts-morph";
import type { Producer } from "../../../analysis/callbacks/producers";
import { type Stream, type Value, valuesOf, writtenTypeOf } from "../../../analysis/callbacks/stream";
import { commentsIn } from "../../../analysis/syntax/comments";
import type { FileContext } from "../../../analysis/context";
import { spanOf } from "../../../analysis/syntax";
import { hasTypeScript } from "../../../analysis/platform";
import { isBuiltInSymbol, isJavaScript, isTypeChecked } from "../../../analysis/types";
import { copy } from "../../print/code";
import { isLegalName } from "../../print/names";
import { typeText } from "../../print/type-text";

/** A type as the user wrote it, without its comments or the stars of a JSDoc block. */
export function writtenText(type: ts.Node): string {
  if (ts.isParenthesizedTypeNode(type)) return writtenText(type.type);
  const file = type.getSourceFile();
  if (isJavaScript(file)) return type.getText().replace(/\s*\n\s*\*?\s*/g, " ");
  const comments = commentsIn(file, spanOf(type), type);
  return copy(
    type,
    comments.map((comment) => ({ ...comment, text: "" })),
  );
}

function textOfValue(
  context: FileContext,
  producer: Producer,
  { type, written }: Value,
  index: number,
): string {
  if (written) return writtenText(written);
  const sinkType = writtenTypeOf(producer.sink);
  const text = type && typeText(context, type, producer.body);
  if (text || !type || !sinkType) return text ?? "any";
  const whole = writtenText(sinkType);
  return producer.sinkKind === "array" ? `(${whole})[number]` : `Parameters<${whole}>[${index}]`;
}

/** The type of what goes over in one round; nothing in JavaScript that has no types to keep. */
export function elementText(context: FileContext, stream: Stream, producer: Producer): string | undefined {
  if (isJavaScript(context.file) && !isTypeChecked(context) && !writtenTypeOf(producer.sink))
    return undefined;
  const values = valuesOf(context, stream, producer);
  const texts = values.map((value, index) => textOfValue(context, producer, value, index));
  if (texts.length === 1) return texts[0];
  const labels = new Set(values.flatMap(({ name }) => (name && isLegalName(name) ? [name] : [])));
  const isLabelled = labels.size === texts.length && hasTypeScript(context, 4, 0);
  return `[${texts.map((text, index) => (isLabelled ? `${values[index]?.name}: ${text}` : text)).join(", ")}]`;
}

/** The standard name for what a generator returns, where the project has not taken it for something else. */
export function generatorTypeName(
  context: FileContext,
  location: ts.Node,
  isAsync: boolean,
): string | undefined {
  const names = [...(hasTypeScript(context, 3, 6) ? ["Generator"] : []), "IterableIterator", "Iterable"];
  const isStandard = (name: string): boolean =>
    isBuiltInSymbol(context, context.checker.resolveName(name, location, ts.SymbolFlags.Type, false));
  return names.map((name) => (isAsync ? `Async${name}` : name)).find(isStandard);
}

export function generatorType(context: FileContext, stream: Stream, producer: Producer): string | undefined {
  const element = elementText(context, stream, producer);
  return element && `${generatorTypeName(context, producer.body, stream.isAsync)}<${element}>`;
}

export function arrayOf(element: string): string {
  return /^([\w$.]+(<.*>)?|\[.*\]|\{.*\})(\[\])*$/s.test(element) && !/[|&]|=>/.test(element)
    ? `${element}[]`
    : `(${element})[]`;
}

export function mentions(text: string, name: string): boolean {
  return text.split(/[^\p{ID_Continue}$]+/u).includes(name);
}

/** The type parameters that only the sink let the compiler infer. */
export function uninferredOf({ fn, sink }: Producer): ts.TypeParameterDeclaration[] {
  const others = fn.parameters.filter((parameter) => parameter !== sink);
  const text = others.map((parameter) => writtenTypeOf(parameter)?.getText()).join(" ");
  return ts.getEffectiveTypeParameterDeclarations(fn).filter(({ name }) => !mentions(text, name.text));
}
