import { ts } from "ts-morph";
import type { Api } from "../../../analysis/callbacks/api";
import { lambdaOf, type Step, type WalkStep } from "../../../analysis/callbacks/steps";
import { takenBy } from "../../../analysis/callbacks/walks";
import { elementTypeOf } from "../../../analysis/types/collections";
import type { FileContext } from "../../../analysis/context";
import type { Lambda } from "../../../analysis/syntax";
import { typeOf } from "../../../analysis/types";
import { elementNames, freeName } from "../../print/names";
import { binary, expr, operand } from "../../print/precedence";
import { sourceOf, type Target } from "./calls";
import { headed, loopHead, statement, tupleOf } from "./lines";
import type { Patch } from "./patch";
import type { Rewriter } from "./rewriter";

/** How the new producer hands over one value, and all the values of something iterable. */
export interface Output {
  one(step: Step, value: string): string;
  all(step: Step, source: string): string;
}

export const YIELDS: Output = {
  // A line break after `yield`, as a JSDoc cast may have, would end the statement.
  one: ({ call }, value) =>
    statement(call, /^\/\*[^]*\n/.test(value) ? `yield (${value})` : `yield ${value}`),
  all: ({ call }, source) => statement(call, `yield* ${source}`),
};

/** Rewrites one place where values reach the sink. */
export function convertStep(rewriter: Rewriter, api: Api, target: Target, output: Output, step: Step): void {
  const { patch } = rewriter;
  const { call, slot, carrier } = step;
  if (step.role === "emit") rewriter.replaceCall(call, slot, () => [emit(patch, api, output, step)]);
  else if (step.role === "walk") convertWalk(rewriter, api, output, step);
  else if (step.role === "delegate") {
    const dropped = carrier ? call.arguments.indexOf(carrier) : -1;
    const source = (): string => sourceOf(patch, target, call, step.target.fn, dropped, api.isAsync);
    rewriter.replaceCall(call, slot, () => [output.all(step, source())]);
  }
}

function emit(patch: Patch, api: Api, output: Output, step: Step): string {
  const args = step.call.arguments;
  const values = args.map((value) =>
    ts.isSpreadElement(value) ? patch.copy(value) : operand(patch.expr(value)),
  );
  const [only] = args;
  if (api.kind === "callback") return output.one(step, tupleOf(values));
  if (!only || args.length > 1) return output.all(step, `[${values.join(", ")}]`);
  if (!ts.isSpreadElement(only)) return output.one(step, tupleOf(values));
  return output.all(step, operand(patch.expr(only.expression)));
}

function convertWalk(rewriter: Rewriter, api: Api, output: Output, step: WalkStep): void {
  const { patch, context } = rewriter;
  const { call, slot, helper } = step;
  const lambda = lambdaOf(step);
  if (lambda && onlyPassesOn(api, lambda))
    return rewriter.replaceCall(call, slot, () => [output.all(step, walkedSource(patch, step, "values"))]);
  const inlined = lambda && rewriter.inline(lambda);
  rewriter.replaceCall(call, slot, () => {
    const names = inlined?.names ?? walkNames(context, step).slice(0, takenBy(api, step));
    const [element, key] = names;
    const parts = key && element ? [key, element] : [key ?? element];
    const source = walkedSource(patch, step, key ? (element ? "entries" : "keys") : "values");
    if (inlined) return [inlined.loop(loopHead(inlined.binding(parts, parts.length > 1), source))];
    if (!helper && !key) return [output.all(step, source)];
    const values = names.map(String);
    const body = helper
      ? output.all(step, `${helper.name.getText()}(${values.join(", ")})`)
      : output.one(step, tupleOf(values));
    return [headed(call, loopHead(`const ${tupleOf(parts.map((part) => part ?? "_"))}`, source), [body])];
  });
}

/** As `(value) => visit(value)` does. */
function onlyPassesOn({ steps, arity }: Api, { body, parameters }: Lambda): boolean {
  const emit = steps.find(({ role, call }) => role === "emit" && call === body);
  const [given, taken] = [emit?.call.arguments, parameters].map((list) =>
    list?.map((each) => each.getText()).join(),
  );
  return arity === 1 && parameters.length === 1 && given === taken && /^[\w$]+$/.test(given ?? "");
}

function walkNames(context: FileContext, { receiver, call, collection }: WalkStep): string[] {
  const wishes = elementNames(receiver, elementTypeOf(context, typeOf(context, receiver)));
  const element = freeName(context, collection === "map" ? ["value", ...wishes] : wishes, call);
  return [element, freeName(context, [collection === "map" ? "key" : "index"], call, [element])];
}

function walkedSource(
  patch: Patch,
  { call, receiver, collection }: WalkStep,
  wanted: "keys" | "values" | "entries",
): string {
  const view = wanted === (collection === "map" ? "entries" : "values") ? undefined : wanted;
  const dot = (call.expression as ts.PropertyAccessExpression).questionDotToken ? "?." : ".";
  const source = view ? expr(`${patch.copy(receiver)}${dot}${view}()`) : patch.expr(receiver);
  return operand(ts.isOptionalChain(call) ? binary(source, "??", expr("[]")) : source);
}
