import { ts } from "ts-morph";
import type { Collection } from "../../analysis/types/collections";
import { caveat, type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { isPath } from "../../analysis/syntax/expressions";
import { identifiersNamed } from "../../analysis/names/scope";
import type { RandomSort } from "../../analysis/shuffles/random-sort";
import { isStandardDraw } from "../../analysis/shuffles/randomness";
import { quoted } from "../../analysis/syntax";
import { movedOffset } from "../../data/edits";
import type { Edit } from "../../data/finding";
import { copy, endOf, place, startOf } from "../print/code";
import { freeName } from "../print/names";
import { copyExpr, operand } from "../print/precedence";
import { lostComments, replaceStatements } from "../print/statements";
import { indentAt } from "../print/style";
import { isChoice, verdictOf, type Label, type Verdict } from "../verdict";
import { fisherYates, helper } from "./code";
import { commentsAbove, drawConcerns, FISHER_YATES, NEW_ORDER, removeUnused } from "./shared";

export const HELPER: Label = { id: "shuffle-function", title: "Shuffle with a Fisher–Yates function" };

const NAMES = ["shuffle", "shuffleInPlace", "fisherYates"];

/** A loop in the statement's place, where the sort is a statement on a named array. */
export function toLoop(context: FileContext, sort: RandomSort): Verdict | undefined {
  const { call, receiver, draw } = sort;
  const statement = call.parent;
  const isPlain = ts.isExpressionStatement(statement) && isPath(receiver) && !ts.isOptionalChain(call);
  if (!isPlain || sort.copies || sort.collection.mixed) return undefined;
  return verdictOf(FISHER_YATES, sortConcerns(context, sort), () => {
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
  const declare = (name: string): string =>
    helper(context, name, needsOwnType(context, collection), !isStandardDraw(draw));
  const existing = NAMES.find((wish) => isDeclaredAs(context, call, wish, declare(wish)));
  const name =
    existing ??
    freeName(
      context,
      NAMES,
      call,
      NAMES.filter((wish) => isTaken(context, wish)),
    );
  const concerns = [
    ...sortConcerns(context, sort),
    ...(ts.isOptionalChain(call)
      ? [obstacle("the sort is part of an optional chain, and a function call cannot be", call)]
      : []),
  ];
  const verdict = verdictOf(HELPER, concerns, () => {
    const source = copies ? `${copy(receiver)}.slice()` : operand(copyExpr(receiver));
    const code = `${name}(${source}${isStandardDraw(draw) ? "" : `, () => ${copy(draw)}`})`;
    const span = { start: startOf(call), end: call.end };
    return [
      ...commentsAbove(call, lostComments(call, span, code)),
      { ...span, text: place(file, span.start, code) },
      ...(existing ? [] : [insertBelow(call, declare(name))]),
      ...removeUnused(context, call, code),
    ];
  });
  if (!isChoice(verdict) || existing) return verdict;
  return { ...verdict, renameAt: movedOffset(verdict.edits, startOf(call)) };
}

/** In a script, a top-level function shares its name with every other script. */
function isTaken({ file, checker }: FileContext, name: string): boolean {
  return (
    identifiersNamed(file, name).length > 0 || !!checker.resolveName(name, file, ts.SymbolFlags.Value, false)
  );
}

/** An earlier fix has left this very function in the file. */
function isDeclaredAs(
  { file, checker }: FileContext,
  location: ts.Node,
  name: string,
  code: string,
): boolean {
  const symbol = checker.resolveName(name, location, ts.SymbolFlags.Value, false);
  const declaration = symbol && checker.getExportSymbolOfSymbol(symbol).valueDeclaration;
  const squash = (text: string): string => text.slice(text.indexOf("function")).replace(/\s/g, "");
  return declaration?.getSourceFile() === file && squash(declaration.getText()) === squash(code);
}

/** Puts a declaration after the top-level statement that holds `node`. */
function insertBelow(node: ts.Node, code: string): Edit {
  const file = node.getSourceFile();
  const top = ts.findAncestor(node, ({ parent }) => parent === file) ?? node;
  const end = ts.getTrailingCommentRanges(file.text, endOf(top))?.at(-1)?.end ?? endOf(top);
  const isFollowed = /^[ \t]*[^\s<]/.test(file.text.slice(end, end + 80));
  return {
    start: end,
    end,
    text: place(file, end, `\n\n${code}${isFollowed ? "\n" : ""}`, indentAt(file.text, top.getStart())),
  };
}

/** `sort` gives back its receiver's own type, which `T[]` would lose. */
function needsOwnType({ checker }: FileContext, { kind, type }: Collection): boolean {
  return kind !== "unknown" && !checker.isArrayType(type);
}

function sortConcerns(context: FileContext, { call, receiver, collection, draw }: RandomSort): Concern[] {
  const isUntyped = collection.kind === "unknown";
  return [
    NEW_ORDER,
    ...drawConcerns(context, draw, call),
    ...(isUntyped ? [caveat(`${quoted(receiver)} has no known type; this assumes an array`, receiver)] : []),
  ];
}
