import { ts } from "ts-morph";
import {
  boundUsesOf,
  isAsync,
  isStatic,
  overloadsOf,
  parametersOf,
  type Routine,
} from "../../../analysis/callbacks/routines";
import { commentsIn } from "../../../analysis/syntax/comments";
import type { FileContext } from "../../../analysis/context";
import { contains, spanOf } from "../../../analysis/syntax";
import { copy, copySpan } from "../../print/code";
import { freeName, isLegalName } from "../../print/names";
import type { Placement } from "../plan/wrapping";
import { parenthesized, statement } from "./lines";
import { isTypeComment } from "./signature";

export interface Companion {
  readonly placement: Placement;
  readonly name: string;
  readonly isGenerator: boolean;
  readonly isExported: boolean;
  readonly typeParameters: readonly ts.TypeParameterDeclaration[];
  readonly parameters: readonly string[];
  /** Written into the signature, so TypeScript only. */
  readonly result?: string;
  readonly body: string;
}

export function declare(beside: Routine, companion: Companion): string {
  const { placement, name, isGenerator, isExported, typeParameters, parameters, result, body } = companion;
  const { holder, fn } = beside;

  const [star, async] = [isGenerator ? "*" : "", isAsync(fn) ? "async " : ""];
  const modifiers = (ts.canHaveModifiers(holder) ? (ts.getModifiers(holder) ?? []) : [])
    .map((modifier) => `${modifier.getText()} `)
    .filter((word) => /^(public|private|protected|static) /.test(word));
  const start = {
    function: `${isExported ? "export " : ""}${async}function${star} ${name}`,
    method: `${modifiers.join("")}${async}${star}${name}`,
    property: `${async}${star}${name}`,
    prototype: `${beside.name.parent.getText().replace(/[^.]*$/, () => name)} = ${async}function${star} `,
  }[placement];
  const generics =
    typeParameters.length > 0
      ? `<${typeParameters.map((parameter) => withoutComments(parameter)).join(", ")}>`
      : "";
  const [before, after] = [start + generics, `${result ? `: ${result}` : ""} `];
  const code = before + parenthesized(holder, parameters, `${before}${after}{`) + after + body;
  return placement === "prototype" ? statement(holder, code) : code;
}

function withoutComments(node: ts.Node, kept?: ts.Node): string {
  const comments = commentsIn(node.getSourceFile(), spanOf(node), node);
  const dropped = comments.filter(({ start, end }) => !kept || start < kept.pos || end > kept.end);
  return copy(
    node,
    dropped.map((comment) => ({ ...comment, text: "" })),
  );
}

function typeCommentOf(parameter: ts.ParameterDeclaration): string {
  const comments = commentsIn(
    parameter.getSourceFile(),
    { start: parameter.pos, end: parameter.getStart() },
    parameter,
  );
  const comment = comments.find(({ text }) => isTypeComment(text));
  return comment ? `${copySpan(parameter, comment)} ` : "";
}

/** A parameter for a second function. The comments stay with the first, save those of a pattern that moves. */
export function parameterText(parameter: ts.ParameterDeclaration): string {
  return (
    typeCommentOf(parameter) +
    withoutComments(parameter, ts.isIdentifier(parameter.name) ? undefined : parameter.name)
  );
}

/** The name by which each parameter is passed on; a pattern gets one. */
export function forwardedNames(context: FileContext, { fn }: Routine): Map<ts.ParameterDeclaration, string> {
  return parametersOf(fn).reduce((names, parameter) => {
    if (ts.isIdentifier(parameter.name)) return names.set(parameter, parameter.name.text);
    const documented = ts.getJSDocParameterTags(parameter)[0]?.name.getText();
    const wish = ts.isObjectBindingPattern(parameter.name) ? "options" : "parts";
    const name =
      documented && isLegalName(documented) ? documented : freeName(context, [wish], fn, [...names.values()]);
    return names.set(parameter, name);
  }, new Map<ts.ParameterDeclaration, string>());
}

/** How the old function reaches a member that stands beside it. */
export function receiverOf(routine: Routine): string {
  const owner = routine.holder.parent;
  const isByName =
    isStatic(routine) && boundUsesOf(routine.fn).length === 0 && ts.isClassLike(owner) && owner.name;
  return isByName ? isByName.text : "this";
}

const STANDS_ALONE =
  /@(ts-(no)?check|license|file|typedef|callback|jsx|flow)|<reference|eslint(?!-disable-next)|copyright|^\/\*!/i;

/** Where new code can go above a declaration, its overloads and the comments that belong to them. */
export function positionAbove(routine: Routine, anchor: ts.Node): number {
  const first = contains(routine.holder, anchor) ? (overloadsOf(routine)[0] ?? anchor) : anchor;
  const { text } = first.getSourceFile();
  return (ts.getLeadingCommentRanges(text, first.pos) ?? []).reduceRight((start, { pos, end }) => {
    const isAttached =
      /^[ \t]*(\r?\n)?[ \t]*$/.test(text.slice(end, start)) && !STANDS_ALONE.test(text.slice(pos, end));
    return isAttached ? pos : start;
  }, first.getStart());
}
