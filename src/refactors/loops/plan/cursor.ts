import { ts } from "ts-morph";
import { elementMentions, indexMentions, mentionsOf } from "../../../analysis/loops/element";
import type { Source } from "../../../analysis/loops/model";
import type { Pairs } from "../../../analysis/loops/pairs";
import { contains, skipParentheses } from "../../../analysis/syntax";
import { asMethodCall } from "../../../analysis/syntax/expressions";
import { typeOf } from "../../../analysis/types";
import { globalNameOf } from "../../../analysis/types/compiler";
import { inventName, type Planning } from "./planning";
import type { Parameter, Spelling } from "./terms";

type Code = readonly ts.Node[];

/** What a callback is handed at some point of a chain. */
export interface Cursor {
  /** Where `code` uses it, or a part of it. */
  mentions(code: Code): ts.Expression[];
  /** The parameter, with only the parts that `code` uses; nothing if it uses none. */
  parameter(code: Code): Parameter | undefined;
  /** The expression is the very thing that is handed over. */
  is(expression: ts.Expression): boolean;
  isPair?(key: ts.Expression, value: ts.Expression): boolean;
  readonly pattern?: ts.Node;
}

export function named(name: string, role: Parameter["role"] = "element"): Parameter {
  return { role, pattern: [name] };
}

function taking(pattern: Spelling | undefined): Parameter | undefined {
  return pattern && { role: "element", pattern };
}

export function bindingCursor(planning: Planning, binding: ts.BindingName): Cursor {
  const mentions = (code: Code): ts.Identifier[] => mentionsOf(planning.context, binding, code);
  return {
    mentions,
    parameter: (code) => taking(usedPart(planning, binding, code)),
    is: (expression) =>
      ts.isIdentifier(binding) && mentions([expression]).some((use) => use === skipParentheses(expression)),
    isPair: (key, value) =>
      isEntryPattern(planning, binding) &&
      binding.getText().replace(/\s/g, "") === `[${key.getText()},${value.getText()}]`,
    pattern: ts.isIdentifier(binding) ? undefined : binding,
  };
}

function isEntryPattern({ context }: Planning, binding: ts.BindingName): boolean {
  const type = typeOf(context, binding);
  const loop = binding.parent.parent.parent;
  const call = ts.isForOfStatement(loop) ? asMethodCall(loop.expression) : undefined;
  if (call?.name === "entries" && globalNameOf(context, call.receiver) === "Object") return true;
  return (
    context.checker.isTupleType(type) &&
    context.checker.getTypeArguments(type as ts.TypeReference).length === 2
  );
}

export function elementCursor(planning: Planning, source: Source): Cursor {
  const { element } = source;
  const declared =
    source.kind === "for-each" && element && ts.isParameter(element.parent) ? element.parent.type : undefined;
  const annotated = (parameter: Parameter | undefined): Parameter | undefined =>
    parameter && { ...parameter, type: declared && [declared] };
  if (element && !ts.isIdentifier(element)) {
    const cursor = bindingCursor(planning, element);
    return { ...cursor, parameter: (code) => annotated(cursor.parameter(code)) };
  }
  const mentions = (code: Code): ts.Expression[] => elementMentions(planning.context, source, code);
  return {
    mentions,
    parameter: (code) =>
      annotated(mentions(code).length > 0 ? named(planning.names.get(source) ?? "") : undefined),
    is: (expression) => {
      const node = skipParentheses(expression);
      const isAsserted =
        ts.isNonNullExpression(node) && planning.renames.some((rename) => rename.node === node);
      return mentions([expression]).includes(isAsserted ? node.expression : node);
    },
  };
}

/** The value that stands at each of `places`, under one name. */
export function placesCursor(places: readonly ts.Expression[], name: string): Cursor {
  const mentions = (code: Code): ts.Expression[] =>
    places.filter((place) => code.some((node) => contains(node, place)));
  return {
    mentions,
    parameter: (code) => (mentions(code).length > 0 ? named(name) : undefined),
    is: (expression) => places.includes(skipParentheses(expression)),
  };
}

const NOTHING: Cursor = { mentions: () => [], parameter: () => undefined, is: () => false };

export function keyAndValueCursors(
  planning: Planning,
  source: Source,
  { key, value }: Pairs,
): [Cursor, Cursor] {
  const keyCursor = key ? bindingCursor(planning, key) : NOTHING;
  if (source.kind === "for-of") return [keyCursor, value ? bindingCursor(planning, value) : NOTHING];
  if (source.kind === "for-each") return [keyCursor, elementCursor(planning, source)];
  // In for-in, the key inside `object[key]` goes away with that read.
  const mentions = (code: Code): ts.Identifier[] => indexMentions(source, code);
  const parameter = (code: Code): Parameter | undefined => mentions(code).map(({ text }) => named(text))[0];
  return [{ ...keyCursor, mentions, parameter }, elementCursor(planning, source)];
}

export function pairCursor(key: Cursor, value: Cursor): Cursor {
  return {
    mentions: (code) => [...key.mentions(code), ...value.mentions(code)],
    parameter: (code) => taking(listPattern([key.parameter(code)?.pattern, value.parameter(code)?.pattern])),
    is: () => false,
    isPair: (first, second) => key.is(first) && value.is(second),
    pattern: value.pattern ?? key.pattern,
  };
}

export function commaSeparated(parts: readonly Spelling[]): Spelling {
  return parts.flatMap((part, index) => (index === 0 ? part : [", ", ...part]));
}

export function listPattern(parts: readonly (Spelling | undefined)[]): Spelling | undefined {
  const used = parts.slice(0, parts.findLastIndex(Boolean) + 1);
  return used.length > 0 ? ["[", ...commaSeparated(used.map((part) => part ?? [])), "]"] : undefined;
}

function usedPart({ context }: Planning, binding: ts.BindingName, code: Code): Spelling | undefined {
  if (mentionsOf(context, binding, code).length === 0) return undefined;
  if (ts.isIdentifier(binding)) return [binding.text];
  const elements = binding.elements.map((element) => (ts.isBindingElement(element) ? element : undefined));
  const isUsed = (element: ts.BindingElement): boolean => mentionsOf(context, element.name, code).length > 0;
  // A rest element depends on its neighbours, and a default may mention them.
  const isEntangled = elements.some(
    (element) =>
      element &&
      ((element.dotDotDotToken && isUsed(element)) ||
        (element.initializer && mentionsOf(context, binding, [element.initializer]).length > 0)),
  );
  if (isEntangled || elements.every((element) => !element || isUsed(element))) return [binding];
  const parts = elements.map((element) => (element && isUsed(element) ? [element] : undefined));
  if (ts.isArrayBindingPattern(binding)) return listPattern(parts);
  const padding = /^\{\S/.test(binding.getText()) ? "" : " ";
  return [`{${padding}`, ...commaSeparated(parts.filter((part) => part !== undefined)), `${padding}}`];
}

/** A parameter list in which an unused parameter appears only to hold its place. */
export function positional(planning: Planning, parameters: readonly (Parameter | undefined)[]): Parameter[] {
  const used = parameters.slice(0, parameters.findLastIndex(Boolean) + 1);
  return used.map((parameter) => parameter ?? named(inventName(planning, ["_", "_item"]), "unused"));
}
