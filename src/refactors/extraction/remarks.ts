import type { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { usesOf } from "../../analysis/syntax/idioms";
import { spanOf } from "../../analysis/syntax";
import { typeOf } from "../../analysis/types";
import { con, neutral, pro, type Remark } from "../../data/explanation";
import type { Choice } from "../../data/finding";
import type { Part } from "../../data/picture";
import { code, counted, listed } from "../../data/prose";
import { typeLabel } from "../print/type-text";

const MOST_NAMES = 4;

const breaksIn = (text: string): number => text.split("\n").length - 1;

export function partOf(context: FileContext, node: ts.Node, isTyped = true): Part {
  const type = isTyped ? typeLabel(context, typeOf(context, node)) : "any";
  return {
    code: node.getText(),
    ...(type !== "any" && { type }),
    ...(node.getSourceFile() === context.file && { span: spanOf(node) }),
  };
}

export function quotedNames(nodes: readonly ts.Node[]): string {
  const names = nodes.map((node) => code(node.getText(), 30));
  const more = names.length - MOST_NAMES;
  return listed(more > 1 ? [...names.slice(0, MOST_NAMES), `${more} more`] : names);
}

export function linesOf(node: ts.Node): number {
  return breaksIn(node.getText()) + 1;
}

export function lineChange({ file }: FileContext, { edits }: Choice): Remark {
  const change = edits
    .filter(({ path }) => !path)
    .reduce((sum, { start, end, text }) => sum + breaksIn(text) - breaksIn(file.text.slice(start, end)), 0);
  if (change === 0) return neutral("As many lines as now");
  return change > 0 ? con(`${counted(change, "line")} more`) : pro(`${counted(-change, "line")} fewer`);
}

export function statefulPredicate(writes: readonly ts.Node[]): Remark {
  return con(
    `The predicate writes ${quotedNames(writes)}, so its answer depends on how often and in what order it is called`,
  );
}

export function bindFamiliarity(context: FileContext): Remark {
  const uses = usesOf(context, "bind");
  return con(`Less common than a lambda; this project calls \`bind\` ${counted(uses, "time")}`);
}
