import { ts } from "ts-morph";
import { obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import type { Chain } from "../../analysis/chains/chain";
import { quoted } from "../../analysis/syntax";
import { isAny, isJavaScript, isTypeChecked, typeOf } from "../../analysis/types";
import { block, copy } from "../print/code";
import { copyExpr, operand } from "../print/precedence";
import { typeText } from "../print/type-text";
import type { Inliner } from "./inliner";

/** Where a loop puts what the chain gave. */
export interface Ending {
  readonly name: string;
  readonly before: readonly string[];
  readonly after: readonly string[];
  /** The statements that end a search with `value`. */
  stopWith(value: string): string;
}

const MISSES: Readonly<Record<string, string>> = {
  find: "undefined",
  findIndex: "-1",
  some: "false",
  every: "true",
};

export function endingOf(context: FileContext, inliner: Inliner, chain: Chain): Ending {
  const { statement, declaration, call, links, counts } = chain;
  const { style } = inliner;
  const end = style.semicolon;
  const method = links.at(-1)?.method ?? "";
  const miss = MISSES[method];
  const returnWith = (value: string): string => `return ${value}${end}`;
  if (ts.isExpressionStatement(statement)) return { name: "", before: [], after: [], stopWith: returnWith };
  if (miss && !declaration) return { name: "", before: [], after: [returnWith(miss)], stopWith: returnWith };
  const name =
    declaration?.name.getText() ??
    inliner.invent(counts ? ["count", "result"] : ["result", "results"], statement.parent);
  const initial = method === "reduce" ? call.arguments[1] : undefined;
  const first = initial ? operand(copyExpr(initial)) : counts ? "0" : (miss ?? "[]");
  const isPlain = initial
    ? context.checker.getBaseTypeOfLiteralType(typeOf(context, initial)) === typeOf(context, call) &&
      ts.isLiteralExpression(initial)
    : counts || (!!miss && method !== "find");
  const type = declaration?.type
    ? copy(declaration.type)
    : isPlain
      ? undefined
      : resultType(context, inliner, chain);
  const isConstant =
    first === "[]" && !initial && (!declaration || (declaration.parent.flags & ts.NodeFlags.Const) !== 0);
  if (
    first === "[]" &&
    !initial &&
    declaration?.type &&
    !typeOf(context, declaration.type).getProperty("push")
  ) {
    inliner.concerns.push(obstacle(`a loop cannot push to ${quoted(declaration.type)}`, declaration.type));
  }
  const asComment = type && isJavaScript(context.file) ? [`/** @type {${type}} */`] : [];
  const annotation = type && asComment.length === 0 ? `: ${type}` : "";
  return {
    name,
    before: [
      ...asComment,
      `${isConstant ? "const" : "let"} ${name}${annotation}${first === "undefined" ? "" : ` = ${first}`}${end}`,
    ],
    after: declaration ? [] : [returnWith(name)],
    stopWith: (value) => block([`${name} = ${value}${end}`, `break${end}`], style),
  };
}

function resultType(
  context: FileContext,
  inliner: Inliner,
  { call, declaration, statement }: Chain,
): string | undefined {
  if (!isTypeChecked(context) || (declaration && ts.getJSDocType(declaration))) return undefined;
  const type = typeOf(context, call);
  const text = isAny(type) ? "any" : typeText(context, type, statement);
  if (!text) inliner.concerns.push(obstacle("the result's type cannot be written here", call));
  return text;
}
