import { ts } from "ts-morph";
import type { Api } from "../../../analysis/callbacks/api";
import { acceptedBy } from "../../../analysis/callbacks/caller-types";
import { appendedBy, type Caller } from "../../../analysis/callbacks/callers";
import type { Signal, Slot } from "../../../analysis/callbacks/slots";
import { valuesOf } from "../../../analysis/callbacks/stream";
import type { FileContext } from "../../../analysis/context";
import { contextFor } from "../../../analysis/project/files";
import { spanOf } from "../../../analysis/syntax";
import { typeOf } from "../../../analysis/types";
import { indented, parameterList } from "../../print/code";
import { freeName } from "../../print/names";
import { arrowBody, BINDS, operand } from "../../print/precedence";
import { needsLeadingSemicolon, removeStatement } from "../../print/statements";
import { styleOf } from "../../print/style";
import { headed, loopHead, parenthesized, statement, tupleOf } from "./lines";
import type { Patch } from "./patch";
import type { Rewriter } from "./rewriter";

/** What a producer has become. */
export interface Target {
  readonly shape: "generator" | "array";
  /** The expression that gives a call's values, where the producer has a new name. */
  readonly sourceOf?: (patch: Patch, call: ts.CallExpression, producer: ts.Node) => string | undefined;
}

/** A call of `callee` with the arguments of `call`, less one. */
export function callWithout(patch: Patch, callee: string, call: ts.CallExpression, dropped: number): string {
  const opening = patch.copySpan(call, { start: call.expression.end, end: call.arguments.pos - 1 });
  const kept = call.arguments.filter((_, index) => index !== dropped);
  return (
    callee +
    opening +
    parenthesized(
      call,
      kept.map((argument) => patch.copy(argument)),
      callee,
    )
  );
}

/** A call without its sink, as something to iterate. */
export function sourceOf(
  patch: Patch,
  target: Target,
  call: ts.CallExpression,
  producer: ts.Node,
  dropped: number,
  isAsync: boolean,
): string {
  const plain = callWithout(patch, patch.copy(call.expression), call, dropped);
  const source = target.sourceOf?.(patch, call, producer) ?? plain;
  const awaited = isAsync && target.shape === "array" ? `await ${source}` : source;
  return ts.isOptionalChain(call) ? `${awaited} ?? []` : awaited;
}

/** Names for the values of one round that are free in `scope`. */
export function valueNames(context: FileContext, api: Api, scope: ts.Node): string[] {
  return valuesOf(context, api, api.entry).reduce<string[]>((taken, { name }) => {
    const wishes = [...(name ? [name] : []), "value", "item"];
    return [...taken, freeName(contextFor(context, scope), wishes, scope, taken)];
  }, []);
}

export function stopCondition(signal: Signal, answer: string): string {
  const value = answer.startsWith("await ") && signal !== "truthy" ? `(${answer})` : answer;
  if (signal === "falsy") return `!${value}`;
  return signal === "truthy" ? value : `${value} === ${signal}`;
}

/** Turns a call that hands over a sink into one that takes the producer's values. */
export function convertCaller(rewriter: Rewriter, api: Api, target: Target, caller: Caller): void {
  const { call, producer, use } = caller;
  const appended = appendedBy(api, caller);
  const { patch } = rewriter;
  const source = (): string => sourceOf(patch, target, call, producer.fn, producer.sinkIndex, api.isAsync);
  const collected = (): string => (target.shape === "array" ? source() : `[...${source()}]`);
  const head = (binding: string): string =>
    loopHead(binding, source(), api.isAsync && target.shape === "generator");
  const filling = ({ root }: Slot, empty: ts.Expression, values: () => string): void =>
    rewriter.later(root, () => {
      patch.put(call, spanOf(empty), values());
      patch.add(call, removeStatement(root));
    });
  if (use?.kind === "result") {
    rewriter.later(call, () => {
      const lines = patch.withComments(call, spanOf(call), [
        ts.isSpreadElement(call.parent) ? source() : collected(),
      ]);
      // Comments go in parentheses, since a line break after `return` or `yield` would end the statement.
      const code =
        lines.length > 1
          ? `(\n${indented(lines.join("\n"), styleOf(call.getSourceFile()).indent)}\n)`
          : lines.join("");
      const first = ts.findAncestor(call, ts.isExpressionStatement);
      const runsOn = first?.getStart() === call.getStart() && needsLeadingSemicolon(first, code);
      patch.put(call, spanOf(call), runsOn ? `;${code}` : code);
    });
  } else if (use?.kind === "declared") {
    filling(use.slot, use.empty, collected);
  } else if (use && appended) {
    rewriter.replaceCall(call, use.slot, () => [
      statement(call, `${operand(patch.expr(appended), BINDS.member)}.push(...${source()})`),
    ]);
  } else if (use?.kind === "lambda" && use.collects?.empty) {
    const {
      lambda,
      collects: { empty, mapped },
    } = use;
    filling(use.slot, empty, () => {
      if (!mapped) return collected();
      const parameters = parameterList(
        lambda.parameters.map((each) => patch.copy(each)),
        styleOf(call.getSourceFile()),
      );
      const mapping = `${parameters} => ${arrowBody(patch.expr(mapped))}`;
      return target.shape === "array" ? `${source()}.map(${mapping})` : `Array.from(${source()}, ${mapping})`;
    });
  } else if (use?.kind === "lambda") {
    const inlined = rewriter.inline(use.lambda, { signal: api.stop?.signal, awaits: api.awaits });
    rewriter.replaceCall(call, use.slot, () => [
      inlined.loop(head(inlined.binding(inlined.names, api.arity > 1))),
    ]);
  } else if (use) {
    const context = contextFor(rewriter.context, call);
    const names = valueNames(rewriter.context, api, use.slot.root).slice(0, acceptedBy(context, use.target));
    const pattern = api.arity > 1 ? `[${names.join(", ")}]` : tupleOf(names);
    const binding = `const ${names.length > 0 ? pattern : freeName(context, ["_", "_value"], use.slot.root)}`;
    rewriter.replaceCall(call, use.slot, () => {
      const callee = operand(patch.expr(use.target), BINDS.member);
      const handing = `${api.awaits ? "await " : ""}${callee}(${names.join(", ")})`;
      return [headed(call, head(binding), namedBody(context, api, use.target, handing))];
    });
  }
}

function namedBody(
  context: FileContext,
  { stop, awaits }: Api,
  target: ts.Expression,
  handing: string,
): string[] {
  if (!stop) return [statement(target, handing)];
  const result = typeOf(context, target).getCallSignatures()[0]?.getReturnType();
  const answer = result && awaits ? context.checker.getAwaitedType(result) : result;
  const leave = statement(target, "break");
  if (answer && answer.flags & ts.TypeFlags.Void)
    return [statement(target, handing), ...(stop.signal === "falsy" ? [leave] : [])];
  return [headed(target, `if (${stopCondition(stop.signal, handing)})`, [leave])];
}
