import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { effectOf } from "../../../analysis/loops/loop-nodes";
import { isOwnContinue } from "../../../analysis/loops/typing/callback-fitness";
import { spanOf } from "../../../analysis/syntax";
import { commentsIn } from "../../../analysis/syntax/comments";
import { exitsOf } from "../../../analysis/syntax/control-flow";
import type { Edit } from "../../../data/finding";
import { parameterList } from "../../print/code";
import { BINDS, operand } from "../../print/precedence";
import { terminatorAt } from "../../print/statements";
import { widthOf } from "../../print/style";
import type { Each } from "../plan";
import { code } from "../plan/terms";
import { withHeader } from "./body";
import type { Room } from "./layout";
import { parameterText, type TermPrinter } from "./terms";

/** The whole forEach call, where it has a function or fits on one line. */
export function callText(printer: TermPrinter, each: Each, room: Room): string | undefined {
  if (each.callback) return `${opening(printer, each)}${printer.flat(each.callback).text})`;
  const { body, bodyNode } = each.value.source;
  const call = each.as === "forEach" && body.length === 1 ? effectOf(body[0]) : undefined;
  if (
    !call ||
    !ts.isCallExpression(call) ||
    commentsIn(call.getSourceFile(), spanOf(bodyNode), bodyNode).length > 0
  )
    return undefined;
  const text = `${arrowHeader(printer, each)} ${operand(printer.flat(code(call)))})`;
  return !text.includes("\n") && widthOf(text) <= room.first ? text : undefined;
}

/** The loop with a for-of header, or as a forEach with a block. */
export function rehead(context: FileContext, printer: TermPrinter, each: Each): Edit[] {
  const { source } = each.value;
  if (each.as === "for-of") {
    const [first, second] = each.parameters.map(parameterText);
    const header = `for (${each.keyword} ${second ? `[${first}, ${second}]` : first} of ${operand(printer.flat(each.value))})`;
    return withHeader(context, source, {
      header,
      edits: printer.edits,
      keepsLabels: true,
      needsBlock: false,
    });
  }
  const skips = source.body.flatMap(exitsOf).filter((exit) => isOwnContinue(source, exit));
  const returns = skips.map(({ node }) => ({
    start: node.getStart(),
    end: (node as ts.ContinueStatement).label?.end ?? node.getStart() + "continue".length,
    text: "return",
  }));
  return withHeader(context, source, {
    header: arrowHeader(printer, each),
    closer: `${each.as === "forEach" ? ")" : "))"}${terminatorAt(source.statement)}`,
    edits: [...printer.edits, ...returns],
    keepsLabels: false,
    needsBlock: true,
  });
}

function opening(printer: TermPrinter, { value, as }: Each): string {
  const walked = operand(printer.flat(value), BINDS.member);
  return as === "forEach" ? `${walked}.forEach(` : `await Promise.all(${walked}.map(async `;
}

function arrowHeader(printer: TermPrinter, each: Each): string {
  return `${opening(printer, each)}${parameterList(each.parameters.map(parameterText), printer.style)} =>`;
}
