import { ts } from "ts-morph";
import type { Collection } from "../../analysis/collections";
import { caveat, type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { isPath } from "../../analysis/expressions";
import { identifiersNamed, isNameVisible } from "../../analysis/scope";
import type { RandomSort } from "../../analysis/shuffles/random-sort";
import { isStandardDraw } from "../../analysis/shuffles/randomness";
import { quoted } from "../../analysis/syntax";
import { isJavaScript, isTypeChecked } from "../../analysis/types";
import { applyEdits } from "../../data/edits";
import type { Edit } from "../../data/finding";
import { block, copy, endOf, place, startOf } from "../print/code";
import { freeName } from "../print/names";
import { copyExpr, operand } from "../print/precedence";
import { lostComments, replaceStatements } from "../print/statements";
import { lineEndAt, styleOf } from "../print/style";
import { isChoice, judge, type Label, type Verdict } from "../verdict";
import { commentsAbove, drawConcerns, FISHER_YATES, NEW_ORDER, removeUnused } from "./shared";

export const HELPER: Label = { id: "shuffle-function", title: "Shuffle with a Fisher–Yates function" };

/** A loop in the statement's place, where the sort is a statement on a named array. */
export function toLoop(context: FileContext, sort: RandomSort): Verdict | undefined {
  const { call, receiver, draw } = sort;
  const statement = call.parent;
  const isPlain = ts.isExpressionStatement(statement) && isPath(receiver) && !ts.isOptionalChain(call);
  if (!isPlain || sort.copies || sort.collection.mixed) return undefined;
  return judge(FISHER_YATES, sortConcerns(context, sort), () => {
    const i = freeName(context, ["i", "index"], statement);
    const j = freeName(context, ["j", "other"], statement);
    const code = fisherYates(context, copy(receiver), copy(draw), [i, j]);
    return [replaceStatements(statement, statement, [code]), ...removeUnused(context, call, code)];
  });
}

/** A call of a new function, which can stand wherever the sort does. */
export function toFunction(context: FileContext, sort: RandomSort): Verdict {
  const { call, receiver, draw, copies, collection } = sort;
  const { file } = context;
  const wishes = ["shuffle", "shuffleInPlace", "fisherYates"];
  const name = freeName(
    context,
    wishes,
    call,
    wishes.filter((wish) => identifiersNamed(file, wish).length > 0 || isNameVisible(context, wish, file)),
  );
  const concerns = [
    ...sortConcerns(context, sort),
    ...(ts.isOptionalChain(call)
      ? [obstacle("the sort is part of an optional chain, and a function call cannot be", call)]
      : []),
  ];
  const verdict = judge(HELPER, concerns, () => {
    const source = copies ? `${copy(receiver)}.slice()` : operand(copyExpr(receiver));
    const code = `${name}(${source}${isStandardDraw(draw) ? "" : `, () => ${copy(draw)}`})`;
    const span = { start: startOf(call), end: call.end };
    const unused = removeUnused(context, call, code);
    const top = ts.findAncestor(call, ({ parent }) => parent === file) ?? call;
    const end = ts.getTrailingCommentRanges(file.text, endOf(top))?.at(-1)?.end ?? endOf(top);
    const declaration = helper(context, name, needsOwnType(context, collection), !isStandardDraw(draw));
    const inserted = place(file, end, `\n\n${declaration}`, "");
    const needsBreak = /^[ \t]*[^\s<]/.test(file.text.slice(end, end + 80));
    return [
      ...commentsAbove(call, lostComments(call, span, code)),
      { ...span, text: place(file, span.start, code) },
      { start: end, end, text: needsBreak ? inserted + lineEndAt(file.text, end) : inserted },
      ...unused,
    ];
  });
  return isChoice(verdict) ? { ...verdict, renameAt: offsetOf(file, verdict.edits, startOf(call)) } : verdict;
}

/** `sort` gives back its receiver's own type, which `T[]` would lose. */
function needsOwnType({ checker }: FileContext, { kind, type }: Collection): boolean {
  return kind !== "unknown" && !checker.isArrayType(type);
}

function offsetOf(file: ts.SourceFile, edits: readonly Edit[], position: number): number {
  return applyEdits(
    file.text.slice(0, position),
    edits.filter(({ end }) => end <= position),
  ).length;
}

function sortConcerns(context: FileContext, { call, receiver, collection, draw }: RandomSort): Concern[] {
  const isUntyped = collection.kind === "unknown";
  return [
    NEW_ORDER,
    ...drawConcerns(context, draw, call),
    ...(isUntyped ? [caveat(`${quoted(receiver)} has no known type; this assumes an array`, receiver)] : []),
  ];
}

function fisherYates(context: FileContext, array: string, draw: string, [i, j]: readonly string[]): string {
  const style = styleOf(context.file);
  const end = style.semicolon;
  const isChecked = context.program.getCompilerOptions().noUncheckedIndexedAccess && isTypeChecked(context);
  const sure = (element: string): string => {
    if (!isChecked) return element;
    return isJavaScript(context.file) ? `/** @type {any} */ (${element})` : `${element}!`;
  };
  const [mine, other] = [`${array}[${i}]`, `${array}[${j}]`];
  const lines = [
    `const ${j} = Math.floor(${draw} * (${i} + 1))${end}`,
    `${end ? "" : ";"}[${mine}, ${other}] = [${sure(other)}, ${sure(mine)}]${end}`,
  ];
  return `for (let ${i} = ${array}.length - 1; ${i} > 0; ${i}--) ${block(lines, style)}`;
}

function helper(context: FileContext, name: string, keepsType: boolean, takesRandom: boolean): string {
  const style = styleOf(context.file);
  const loop = fisherYates(context, "items", takesRandom ? "random()" : "Math.random()", ["i", "j"]);
  const body = block([loop, `return items${style.semicolon}`], style);
  const bound = keepsType ? "{ length: number; [index: number]: unknown }" : undefined;
  const type = bound ? "T" : "T[]";
  if (!isJavaScript(context.file)) {
    const generics = bound ? `<T extends ${bound}>` : "<T>";
    return `function ${name}${generics}(items: ${type}${takesRandom ? ", random: () => number" : ""}): ${type} ${body}`;
  }
  const tags = [
    `@template ${bound ? `{${bound}} ` : ""}T`,
    `@param {${type}} items`,
    ...(takesRandom ? ["@param {() => number} random"] : []),
    `@returns {${type}}`,
  ];
  const doc = isTypeChecked(context) ? `/**\n${tags.map((tag) => ` * ${tag}\n`).join("")} */\n` : "";
  return `${doc}function ${name}(items${takesRandom ? ", random" : ""}) ${body}`;
}
