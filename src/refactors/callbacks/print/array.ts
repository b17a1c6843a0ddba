import { ts } from "ts-morph";
import type { Api } from "../../../analysis/callbacks/api";
import type { Producer } from "../../../analysis/callbacks/producers";
import type { Step } from "../../../analysis/callbacks/steps";
import { plainReturnsOf, reachesEnd } from "../../../analysis/callbacks/stops";
import { returnedSteps } from "../../../analysis/callbacks/stream";
import type { FileContext } from "../../../analysis/context";
import { enclosingFunction, spanOf } from "../../../analysis/syntax";
import { isJavaScript } from "../../../analysis/types";
import type { Edit } from "../../../data/finding";
import { block, indented, startOf } from "../../print/code";
import { freeName } from "../../print/names";
import { styleOf } from "../../print/style";
import { convertCaller, type Target } from "./calls";
import { statement } from "./lines";
import { tidyTypes } from "./orphans";
import { Rewriter } from "./rewriter";
import { changeSignature } from "./signature";
import { convertStep, type Output } from "./steps";
import { arrayOf, elementText } from "./types";

/** The producer returns all its values at once, and every caller takes them from the array. */
export function printArray(context: FileContext, api: Api): Edit[] {
  const rewriter = new Rewriter(context);
  const target: Target = { shape: "array" };
  const output = pushes(context);
  api.group.forEach((producer) => collectIn(rewriter, api, producer));
  api.steps
    .filter((step) => changes(api, step))
    .forEach((step) => convertStep(rewriter, api, target, output, step));
  api.callers.forEach((caller) => convertCaller(rewriter, api, target, caller));
  tidyTypes(context, rewriter.patch, api, api.group);
  return rewriter.run().edits(context.file);
}

/** Lambdas and local functions can go on as they are, since they see the array. */
function changes({ kind }: Api, step: Step): boolean {
  return step.kind === "forward" || (step.kind === "emit" && kind === "callback");
}

function arrayName(context: FileContext, { sinkKind, sink, fn }: Producer): string {
  return sinkKind === "array" ? sink.name.getText() : freeName(context, ["results", "collected"], fn);
}

function pushes(context: FileContext): Output {
  const one: Output["one"] = ({ call, producer }, value) =>
    statement(call, `${arrayName(context, producer)}.push(${value})`);
  const all: Output["all"] = (step, source) => one(step, `...${source}`);
  return { one, all };
}

function collectIn(rewriter: Rewriter, api: Api, producer: Producer): void {
  const { context, patch } = rewriter;
  const { fn, body, sink } = producer;
  const style = styleOf(context.file);
  const name = arrayName(context, producer);
  const element = elementText(context, api, producer);
  const type = element && arrayOf(element);
  const result = type && api.isAsync ? `Promise<${type}>` : type;
  changeSignature(patch, producer, { dropped: sink, result, isGenerator: false });
  rewriter.endWith(fn, `return ${name}`, api.isAsync);
  plainReturnsOf(producer, api.steps).forEach((exit) => rewriter.dropResult(exit));
  for (const { call, slot } of returnedSteps(api))
    if (enclosingFunction(call) === fn) rewriter.rewrite(slot.root);

  const isTyped = type && !isJavaScript(context.file);
  const declaration = [
    ...(type && !isTyped ? [`/** @type {${type}} */`] : []),
    statement(fn, `const ${name}${isTyped ? `: ${type}` : ""} = []`),
  ].join("\n");
  const ending = reachesEnd(fn) || !ts.isBlock(body) ? [statement(fn, `return ${name}`)] : [];
  rewriter.later(fn, () => {
    const isOnNextLine = !ts.isBlock(body) && context.file.text.slice(body.pos, startOf(body)).includes("\n");
    const span = isOnNextLine ? { start: body.pos, end: body.end } : spanOf(body);
    const code = patch.copySpan(body, span);
    // A result type that touches the brace is copied with the body, and may hold braces of its own.
    const from = ts.isBlock(body) ? patch.copySpan(body, { start: span.start, end: span.start }).length : 0;
    const brace = code.indexOf("{", from);
    const [opening, inner] = [code.slice(0, brace), code.slice(brace + 1, -1).trimEnd()];
    const guard = !style.semicolon && /^\s*[([`]/.test(inner) ? ";" : "";
    const [first, ...last] = [declaration + guard, ...ending].map(
      (line) => `\n${indented(line, style.indent)}`,
    );
    const whole = /^[ \t]*(\/\/.*)?\n/.test(inner)
      ? `{${first}${inner}${last.join("")}\n}`
      : block([declaration + guard, inner.trimStart(), ...ending], style);
    patch.put(body, span, opening + whole);
  });
}
