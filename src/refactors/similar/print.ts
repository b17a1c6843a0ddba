import type { FileContext } from "../../analysis/context";
import type { Twin } from "../../analysis/similar/twins";
import { spanOf } from "../../analysis/syntax";
import type { Edit } from "../../data/finding";
import { calleeOf, declare } from "../extraction/declaring";
import { roomAt, withList } from "../extraction/placing";
import { block, copy, parameterList, place } from "../print/code";
import { arrowBody, copyExpr, operand } from "../print/precedence";
import { commentLines, lostComments } from "../print/statements";
import { indentAt, widthOf } from "../print/style";
import type { Merger, Slot } from "./plan";
import { type Place, sharedArgumentsOf } from "./variations";

/** The shared function, and a call of it in place of each twin's body. */
export function printMerger(context: FileContext, plan: Merger): Edit[] {
  const { twins, home, slots, signature } = plan;
  const uses = slots.flatMap((slot) =>
    slot.places.map((each) => ({ ...spanOf(each.nodes[0]), text: useOf(slot, each) })),
  );
  const body = copy(twins[0].body, uses);
  const host = home.kind === "method" ? (twins.at(-1)?.holder ?? home.host) : home.host;
  return [
    declare({ ...home, host }, { ...signature, body }),
    ...twins.map((twin, index) => wrapper(context, plan, twin, index, body)),
  ];
}

function useOf({ kind, name }: Slot, at: Place): string {
  const inputs = [
    ...sharedArgumentsOf(at).map((argument) => copy(argument)),
    ...(at.locals[0] ?? []).map((local) => local.name.text),
  ];
  return kind === "value" ? name : `${name}(${inputs.join(", ")})`;
}

function wrapper(
  { file }: FileContext,
  plan: Merger,
  { body, fn }: Twin,
  index: number,
  shared: string,
): Edit {
  const { home, passed, slots, signature, hasResult } = plan;
  const { style } = signature;
  const values = [
    ...(passed[index] ?? []).map(({ name }) => name.text),
    ...slots.map((slot) => argumentFor(plan, slot, index)),
  ];
  const own = home.kind === "method" ? `this.${home.name}` : home.name;
  const callee = (hasResult ? "return " : "") + (index === 0 ? calleeOf(home) : own);
  const call = withList(callee, values, style.semicolon, style, roomAt(fn, style) - widthOf(style.indent));
  // A comment that the shared body does not have is about this twin alone.
  const comments = commentLines(body, lostComments(body, spanOf(body), `${shared}\n[${values.join()}]`));
  const margin = indentAt(file.text, fn.getStart());
  return { ...spanOf(body), text: place(file, body.getStart(), block([...comments, call], style), margin) };
}

function argumentFor(
  { signature }: Merger,
  { kind, argumentNames, places: [at] }: Slot,
  index: number,
): string {
  const node = at.nodes[index] ?? at.nodes[0];
  if (kind === "value") return operand(copyExpr(node));
  const renamed = sharedArgumentsOf(at, node).map((argument, position) => ({
    ...spanOf(argument),
    text: argumentNames[position] ?? "",
  }));
  const parameters = [...argumentNames, ...(at.locals[index] ?? []).map(({ name }) => name.text)];
  return `${parameterList(parameters, signature.style)} => ${arrowBody(copyExpr(node, renamed))}`;
}
