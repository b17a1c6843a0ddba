import { ts } from "ts-morph";
import type { Routine } from "../../../analysis/callbacks/routines";
import { commentsIn } from "../../../analysis/syntax/comments";
import { spanOf, tokenOf } from "../../../analysis/syntax";
import { isJavaScript } from "../../../analysis/types";
import type { Span } from "../../../data/finding";
import { copySpan } from "../../print/code";
import { removeSpan } from "../../print/statements";
import { updateDoc } from "./jsdoc";
import type { Patch } from "./patch";

export interface Change {
  readonly dropped?: ts.ParameterDeclaration;
  /** The new result type; nothing in JavaScript without types. */
  readonly result?: string;
  readonly isGenerator: boolean;
}

/** Gives a function its new signature where it stands. */
export function changeSignature(
  patch: Patch,
  routine: Routine,
  { dropped, result, isGenerator }: Change,
): void {
  const { fn } = routine;
  const close = tokenOf(fn, ts.SyntaxKind.CloseParenToken);
  const annotation = result && !isJavaScript(fn.getSourceFile()) ? `: ${result}` : "";
  updateDoc(patch, routine, dropped, result);
  if (isGenerator) addStar(patch, routine);
  const [bare] = fn.parameters;
  if (!close && bare) return patch.put(fn, spanOf(bare), `(${dropped ? "" : bare.getText()})${annotation}`);
  if (dropped) dropParameter(patch, dropped);
  if (close && annotation) patch.put(fn, { start: close.end, end: fn.type?.end ?? close.end }, annotation);
}

function addStar(patch: Patch, { fn, name }: Routine): void {
  if (ts.isMethodDeclaration(fn)) return patch.insert(fn, name.getStart(), "*");
  if (!ts.isArrowFunction(fn))
    return patch.insert(fn, tokenOf(fn, ts.SyntaxKind.FunctionKeyword)?.end ?? fn.pos, "*");
  const first =
    fn.getChildren().find((child) => child.pos >= (fn.modifiers?.end ?? fn.pos) && !ts.isJSDoc(child)) ?? fn;
  const { text } = fn.getSourceFile();
  // The blank before the signature is replaced too, so that this edit never meets the one of a bare parameter.
  const start = first.getStart();
  patch.put(
    fn,
    { start: start - 1, end: start },
    `${text[start - 1] === "=" ? "= " : text[start - 1]}function* `,
  );
  const arrow = fn.equalsGreaterThanToken;
  const isSpaced = text.slice(arrow.pos, arrow.getStart()).trim() === "";
  patch.put(fn, { start: isSpaced ? arrow.pos : arrow.getStart(), end: arrow.end }, "");
}

/** JavaScript's way to write a parameter's type in place. */
export function isTypeComment(comment: string): boolean {
  return /^\/\*\*\s*@type\b/.test(comment);
}

function dropParameter(patch: Patch, parameter: ts.ParameterDeclaration): void {
  const { parent: fn } = parameter;
  const file = fn.getSourceFile();
  const { parameters } = fn;
  const index = parameters.indexOf(parameter);
  const [before, after] = [parameters[index - 1], parameters[index + 1]];
  const close = tokenOf(fn, ts.SyntaxKind.CloseParenToken)?.getStart() ?? parameter.end;
  const whole: Span = after
    ? { start: parameter.pos, end: after.pos }
    : { start: before?.end ?? parameters.pos, end: before ? parameter.end : close };
  const comments = commentsIn(file, whole, fn).filter(({ text }) => !isTypeComment(text));
  if (comments.length === 0) {
    const blank = after && !before && file.text[whole.end] === " " ? 1 : 0;
    return patch.put(fn, { start: whole.start, end: whole.end + blank }, "");
  }
  // The comments stay where they are; the comma before a last parameter stays as a trailing one.
  const own = { start: parameter.getStart(), end: after?.pos ?? parameters.end };
  const inner = comments.filter(({ start, end }) => start >= own.start && end <= own.end);
  if (inner.length === 0) patch.add(fn, removeSpan(file.text, own));
  else patch.put(fn, own, inner.map((comment) => `${copySpan(fn, comment)}\n`).join(""));
}
