import { ts } from "ts-morph";
import { elementMentions, indexMentions, mentionsOf } from "../../analysis/loops/element";
import type { Source } from "../../analysis/loops/model";
import type { Pairs } from "../../analysis/loops/pairs";
import { skipParentheses } from "../../analysis/syntax";
import { typeOf } from "../../analysis/types";
import { copy } from "../print/code";
import { inventName, type Job, nameElement } from "./job";

type Code = readonly ts.Node[];

/** What a callback is handed at some point of a chain. */
export interface Cursor {
  /** Where `code` uses it, or a part of it. */
  mentions(code: Code): ts.Expression[];
  /** The parameter, with only the parts that `code` uses; nothing if it uses none. */
  parameter(code: Code): string | undefined;
  /** The expression is the very thing that is handed over. */
  is(expression: ts.Expression): boolean;
  isPair?(key: ts.Expression, value: ts.Expression): boolean;
  /** A pattern, which is taken apart again in each callback. */
  readonly pattern?: ts.Node;
}

export function bindingCursor(job: Job, binding: ts.BindingName): Cursor {
  const mentions = (code: Code): ts.Identifier[] => mentionsOf(job.context, binding, code);
  return {
    mentions,
    parameter: (code) => usedPart(job, binding, code),
    is: (expression) =>
      ts.isIdentifier(binding) && mentions([expression]).some((use) => use === skipParentheses(expression)),
    isPair: (key, value) =>
      isEntryPattern(job, binding) &&
      binding.getText().replace(/\s/g, "") === `[${key.getText()},${value.getText()}]`,
    pattern: ts.isIdentifier(binding) ? undefined : binding,
  };
}

function isEntryPattern({ context }: Job, binding: ts.BindingName): boolean {
  const type = typeOf(context, binding);
  return (
    context.checker.isTupleType(type) &&
    context.checker.getTypeArguments(type as ts.TypeReference).length === 2
  );
}

export function elementCursor(job: Job, source: Source): Cursor {
  const { element } = source;
  const name = nameElement(job, source);
  const declared =
    source.kind === "for-each" && element && ts.isParameter(element.parent) ? element.parent.type : undefined;
  const annotated = (parameter: string | undefined): string | undefined =>
    parameter && declared ? `${parameter}: ${copy(declared)}` : parameter;
  if (element && !ts.isIdentifier(element)) {
    const cursor = bindingCursor(job, element);
    return { ...cursor, parameter: (code) => annotated(cursor.parameter(code)) };
  }
  const mentions = (code: Code): ts.Expression[] => elementMentions(job.context, source, code);
  return {
    mentions,
    parameter: (code) => annotated(mentions(code).length > 0 ? name : undefined),
    is: (expression) => {
      const node = skipParentheses(expression);
      const isAsserted =
        ts.isNonNullExpression(node) &&
        job.edits.some(({ start, end }) => start === node.getStart() && end === node.end);
      return mentions([expression]).includes(isAsserted ? node.expression : node);
    },
  };
}

const NOTHING: Cursor = { mentions: () => [], parameter: () => undefined, is: () => false };

export function keyAndValueCursors(job: Job, source: Source, { key, value }: Pairs): [Cursor, Cursor] {
  const keyCursor = key ? bindingCursor(job, key) : NOTHING;
  if (source.kind === "for-of") return [keyCursor, value ? bindingCursor(job, value) : NOTHING];
  if (source.kind === "for-each") return [keyCursor, elementCursor(job, source)];
  // In for-in, the key inside `object[key]` goes away with that read.
  const mentions = (code: Code): ts.Identifier[] => indexMentions(source, code);
  return [
    { ...keyCursor, mentions, parameter: (code) => mentions(code)[0]?.text },
    elementCursor(job, source),
  ];
}

export function pairCursor(key: Cursor, value: Cursor): Cursor {
  return {
    mentions: (code) => [...key.mentions(code), ...value.mentions(code)],
    parameter: (code) =>
      listPattern(
        [key.parameter(code), value.parameter(code)].map((part) => part?.replace(/^([\w$]+): .*/s, "$1")),
      ),
    is: () => false,
    isPair: (first, second) => key.is(first) && value.is(second),
    pattern: value.pattern ?? key.pattern,
  };
}

function listPattern(parts: readonly (string | undefined)[]): string | undefined {
  const used = parts.slice(0, parts.findLastIndex(Boolean) + 1);
  return used.length > 0 ? `[${used.map((part) => part ?? "").join(", ")}]` : undefined;
}

function usedPart(job: Job, binding: ts.BindingName, code: Code): string | undefined {
  if (mentionsOf(job.context, binding, code).length === 0) return undefined;
  if (ts.isIdentifier(binding)) return binding.text;
  const elements = binding.elements.map((element) => (ts.isBindingElement(element) ? element : undefined));
  const isUsed = (element: ts.BindingElement): boolean =>
    mentionsOf(job.context, element.name, code).length > 0;
  // A rest element depends on its neighbours, and a default may mention them.
  const isEntangled = elements.some(
    (element) =>
      element &&
      ((element.dotDotDotToken && isUsed(element)) ||
        (element.initializer && mentionsOf(job.context, binding, [element.initializer]).length > 0)),
  );
  if (isEntangled || elements.every((element) => !element || isUsed(element))) return copy(binding);
  const parts = elements.map((element) => (element && isUsed(element) ? copy(element) : undefined));
  if (ts.isArrayBindingPattern(binding)) return listPattern(parts);
  const padding = /^\{\S/.test(binding.getText()) ? "" : " ";
  return `{${padding}${parts.filter(Boolean).join(", ")}${padding}}`;
}

/** A parameter list in which an unused parameter appears only to hold its place. */
export function positional(job: Job, parameters: readonly (string | undefined)[]): string[] {
  const used = parameters.slice(0, parameters.findLastIndex(Boolean) + 1);
  return used.map((parameter) => parameter ?? inventName(job, ["_", "_item"]));
}
