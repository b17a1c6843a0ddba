import { ts } from "ts-morph";
import { headerOf } from "../../../../analysis/loops/loop-nodes";
import type { LoopNode } from "../../../../analysis/loops/model";
import type { Guard } from "../../../../analysis/rounds/acts";
import type { Place } from "../../../../analysis/names/changes";
import { isLoop, spanOf } from "../../../../analysis/syntax";
import type { GuardedPart, Part } from "../../../../data/picture";
import { abridge, listed } from "../../../../data/prose";
import { quote } from "../scenes";

const MOST_NAMES = 4;
const TEST_LENGTH = 60;

export function headerPart(loop: LoopNode): Part {
  const span = ts.isDoStatement(loop) ? { start: loop.statement.end, end: loop.end } : headerOf(loop);
  const text = loop.getSourceFile().text.slice(span.start, span.end).trim().replace(/;$/, "");
  return { code: ts.isDoStatement(loop) ? `do … ${text}` : text, span };
}

export function guardedPart(node: ts.Node, guards: readonly Guard[]): GuardedPart {
  return { code: node.getText().replace(/;$/, ""), span: spanOf(node), when: whenOf(guards) };
}

export function whenOf(guards: readonly Guard[]): string | undefined {
  return guards.map(phraseOf).join(", ") || undefined;
}

function phraseOf({ node, holds }: Guard): string {
  if (ts.isCatchClause(node)) return "after an exception";
  if (ts.isDefaultClause(node)) return "in the default case";
  if (ts.isCaseClause(node)) return `in case ${abridge(node.expression.getText(), TEST_LENGTH)}`;
  if (isLoop(node)) return `in ${abridge(headerPart(node).code, TEST_LENGTH)}`;
  return `${holds ? "if" : "unless"} ${abridge(node.getText(), TEST_LENGTH)}`;
}

/** "`a` and `b`", or "`a`, `b`, `c` and 4 more". */
export function named(places: readonly Pick<Place, "name">[]): string {
  const names = places.map(({ name }) => quote(name));
  const shown = MOST_NAMES - 1;
  return listed(
    names.length > MOST_NAMES ? [...names.slice(0, shown), `${names.length - shown} more`] : names,
  );
}
