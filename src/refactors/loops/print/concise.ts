import { ts } from "ts-morph";
import { commentsIn } from "../../../analysis/syntax/comments";
import type { Edit } from "../../../data/finding";
import { indented, place } from "../../print/code";
import { arrowBody } from "../../print/precedence";
import { runsOn } from "../../print/statements";
import { lineStartAt, widthOf } from "../../print/style";
import type { Term } from "../plan/terms";
import { ANY_ROOM, roomAt } from "./layout";
import type { TermPrinter } from "./terms";

/** Where `return value` is all that would be left of an arrow function's block, the value takes the block's place. */
export function conciseBody(
  printer: TermPrinter,
  value: Term,
  first: ts.Statement,
  last: ts.Statement,
): Edit | undefined {
  const { parent: body } = first;
  const arrow = body.parent;
  if (!ts.isBlock(body) || !ts.isArrowFunction(arrow) || printer.style.prefersBlocks) return undefined;
  const file = body.getSourceFile();
  const span = { start: arrow.equalsGreaterThanToken.end, end: body.end };
  const isWhole = body.statements[0] === first && body.statements.at(-1) === last;
  if (!isWhole || commentsIn(file, span, arrow).length > 0 || runsOn(body, ENDS_A_VALUE)) return undefined;
  const room = roomAt(first);
  const oneLine = arrowBody(printer.layout(value)(ANY_ROOM));
  const before = file.text.slice(lineStartAt(file.text, span.start), span.start);
  const fits = !oneLine.includes("\n") && widthOf(`${before} ${oneLine});`) <= printer.style.width;
  const code = fits
    ? ` ${oneLine}`
    : `\n${indented(arrowBody(printer.layout(value)(room)), printer.style.indent)}`;
  return { ...span, text: place(file, span.start, code) };
}

const ENDS_A_VALUE = /^[;,:)\]}]/;
