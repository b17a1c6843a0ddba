import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { spanOf } from "../../../analysis/syntax";
import type { Edit } from "../../../data/finding";
import { calleeOf, declare } from "../../extraction/declaring";
import { roomAt, withList } from "../../extraction/placing";
import { printArrow, printFunction, typeComment } from "../../extraction/routine";
import { block, copy, place } from "../../print/code";
import { commentLines, lostComments } from "../../print/statements";
import { widthOf } from "../../print/style";
import type { BodyExtraction, Extraction, LambdaExtraction } from "../plan";
import { forwarder } from "./forwarder";

/** The new function, and what takes the place of its code. */
export function printExtraction(context: FileContext, plan: Extraction): Edit[] {
  const { site, home, signature } = plan;
  const [body, use] =
    plan.use === "call"
      ? [bodyOfLoop(plan), callInLoop(plan)]
      : [bodyOfLambda(plan), useOfLambda(context, plan)];
  const routine = { ...signature, body };
  const lost = lostComments(
    site,
    spanOf(site),
    `${printFunction("kept", routine)}\n(${plan.use === "call" ? "" : use})`,
  );
  return [
    declare(home, routine, commentLines(site, lost), !ts.isFunctionExpression(site)),
    { ...spanOf(site), text: place(context.file, site.getStart(), use) },
  ];
}

function bodyOfLambda({ site, closure }: LambdaExtraction): string {
  if (!closure) return copy(site.body);
  const { style } = closure;
  const inner = { ...closure, body: copy(site.body) };
  const returned = ts.isArrowFunction(site)
    ? printArrow("return ", inner, style.width - style.indent.length)
    : `return ${printFunction("", inner)}`;
  return block([typeComment(inner) + returned + style.semicolon], style);
}

function useOfLambda(context: FileContext, plan: LambdaExtraction): string {
  const values = plan.passed.map(({ name }) => name.text).join(", ");
  if (plan.use === "forwarder") return forwarder(context, plan, withTypeArguments(plan));
  if (plan.use === "factory") return `${withTypeArguments(plan)}(${values})`;
  return plan.use === "bind" ? `${calleeOf(plan.home)}.bind(null, ${values})` : calleeOf(plan.home);
}

function bodyOfLoop({ site, continues }: BodyExtraction): string {
  const returns = continues.map((jump) => {
    const start = jump.getStart();
    return { start, end: jump.label?.end ?? start + "continue".length, text: "return" };
  });
  return copy(site, returns);
}

function callInLoop(plan: BodyExtraction): string {
  const { style, isAsync, parameters } = plan.signature;
  const callee = (isAsync ? "await " : "") + withTypeArguments(plan);
  const values = parameters.map(({ binding }) => binding);
  return block(
    [withList(callee, values, style.semicolon, style, roomAt(plan.loop, style) - widthOf(style.indent))],
    style,
  );
}

/** Type arguments are spelled out unless each is plainly a parameter's type. */
function withTypeArguments({ home, signature, carried }: Extraction): string {
  const isEvident = ({ name: { text } }: ts.TypeParameterDeclaration): boolean =>
    signature.parameters.some(
      ({ type }) => type === text || type === `${text}[]` || type === `readonly ${text}[]`,
    );
  const isInferred = signature.notation !== "annotations" || (carried.length < 2 && carried.every(isEvident));
  const names = signature.typeParameters.map(({ name }) => name.text).join(", ");
  return isInferred ? calleeOf(home) : `${calleeOf(home)}<${names}>`;
}
