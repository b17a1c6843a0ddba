import { ts } from "ts-morph";
import { type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { contextFor } from "../project/files";
import { guardingTry } from "../syntax/control-flow";
import { isPath, isUndefined } from "../syntax/expressions";
import { enclosingFunction, isLambda, type Lambda, quoted, skipParentheses } from "../syntax";
import { isAlways, isTypeChecked } from "../types";
import { sinkTypeConcerns } from "./caller-types";
import { type Collecting, collectingOf, emptyArrayBefore } from "./collecting";
import { inliningConcerns } from "./inlining";
import { isEmptyArray, type Producer } from "./producers";
import { isAsync } from "./routines";
import { type Slot, slotOf } from "./slots";
import { returnsOf } from "./stops";
import type { Stream } from "./stream";

/** What a caller does with the stream. */
export type Use =
  | { readonly kind: "lambda"; readonly slot: Slot; readonly lambda: Lambda; readonly collects?: Collecting }
  /** Hands over a function or an array by its name. */
  | { readonly kind: "named"; readonly slot: Slot; readonly target: ts.Expression }
  /** Hands over the empty array that the statement before declares. */
  | { readonly kind: "declared"; readonly slot: Slot; readonly empty: ts.Expression }
  /** Takes the filled array as the call's result. */
  | { readonly kind: "result" };

export interface Caller {
  readonly call: ts.CallExpression;
  readonly producer: Producer;
  /** Missing where the call cannot be converted. */
  readonly use?: Use;
  readonly concerns: readonly Concern[];
}

export function readCaller(
  home: FileContext,
  stream: Stream,
  producer: Producer,
  call: ts.CallExpression,
): Caller {
  const context = contextFor(home, call);
  const blocked = (reason: string): Caller => ({ call, producer, concerns: [obstacle(reason, call)] });
  if (call.arguments.some(ts.isSpreadElement)) return blocked("a caller spreads its arguments");
  const handed = call.arguments[producer.sinkIndex];
  const argument = handed && !isUndefined(handed) ? skipParentheses(handed) : undefined;
  const using = (use: Use, concerns: readonly Concern[] = []): Caller => {
    const typing =
      argument && use.kind !== "result" ? sinkTypeConcerns(context, stream, producer, call, argument) : [];
    return { call, producer, use, concerns: [...concerns, ...typing] };
  };
  if (stream.kind === "array" && (argument ? isEmptyArray(argument) : producer.sink.initializer)) {
    const isPlain = returnsSink(stream, producer) && !stream.isAsync && !ts.isOptionalChain(call);
    return isPlain ? using({ kind: "result" }) : blocked("a caller has no array for a loop to fill");
  }
  if (!argument) return blocked(`a caller passes no ${quoted(producer.sink.name)}`);
  const slot = slotOf(call);
  if (!slot || !isResultIgnored(context, stream, slot))
    return blocked("a caller uses the call as a value, where no loop can stand");
  if (stream.isAsync && !isWaitedFor(slot))
    return blocked("a caller does not await the call, and `for await` would wait");
  if (!stream.isAsync && slot.awaited)
    return blocked("a caller awaits the call, and a loop would not pause there");
  if (isLambda(argument) && stream.kind === "callback") {
    const collects = collectingOf(context, stream, slot, argument);
    if (collects) return using({ kind: "lambda", slot, lambda: argument, collects });
    const concerns = [
      ...waitingConcerns(stream, argument),
      ...inliningConcerns(context, argument, stream.arity),
    ];
    return using({ kind: "lambda", slot, lambda: argument }, concerns);
  }
  if (!isPath(argument))
    return blocked(`a caller computes ${quoted(argument)}, which a loop would do for every value`);
  const empty =
    stream.kind === "array" && !stream.isAsync ? emptyArrayBefore(context, slot, argument) : undefined;
  if (empty) return using({ kind: "declared", slot, empty });
  return using({ kind: "named", slot, target: argument });
}

/** Every way out of the producer gives back the array. */
export function returnsSink({ group }: Stream, producer: Producer): boolean {
  const last = ts.isBlock(producer.body) ? producer.body.statements.at(-1) : undefined;
  const hasReturn = ({ sinkReturns }: Producer): boolean => sinkReturns.length > 0;
  const givesArray = ({ expression }: ts.ReturnStatement): boolean => {
    if (!expression) return false;
    const flow = producer.flows.find(({ call }) => call === expression);
    return flow
      ? flow.kind === "forward" &&
          group.some(hasReturn) &&
          group.every((other) => other === producer || hasReturn(other))
      : expression.getText() === producer.sink.name.getText();
  };
  return !!last && ts.isReturnStatement(last) && returnsOf(producer).every(givesArray);
}

function isResultIgnored(context: FileContext, stream: Stream, { root, branches }: Slot): boolean {
  if (ts.isExpressionStatement(root)) return true;
  const hasResult =
    stream.group.some(({ sinkReturns }) => sinkReturns.length > 0) || stream.stop !== undefined;
  if (ts.isIfStatement(root) || branches || hasResult) return false;
  const owner = ts.isArrowFunction(root) ? root : enclosingFunction(root);
  if (ts.isArrowFunction(root) || !isTypeChecked(context)) return true;
  // Beside returns of values, a bare `return` may not compile.
  const result =
    ts.isFunctionLike(owner) && context.checker.getSignatureFromDeclaration(owner)?.getReturnType();
  const settled = result && context.checker.getAwaitedType(result);
  return (
    !!settled && isAlways(context, settled, ts.TypeFlags.Void | ts.TypeFlags.Undefined | ts.TypeFlags.Any)
  );
}

function isWaitedFor({ root, awaited }: Slot): boolean {
  if (awaited || ts.isExpressionStatement(root)) return awaited;
  return ts.isArrowFunction(root) ? isAsync(root) : isAsync(enclosingFunction(root)) && !guardingTry(root);
}

function waitingConcerns(stream: Stream, lambda: Lambda): Concern[] {
  if (isAsync(lambda) && !stream.awaits)
    return [obstacle("a callback is `async` and is not awaited, while a loop's body would be", lambda)];
  const guarded = stream.awaits && returnsOf(lambda).find((exit) => exit.expression && guardingTry(exit));
  return guarded
    ? [obstacle("a callback returns from a `try`, which would start to catch what is awaited", guarded)]
    : [];
}

/** The array, holding other values already or seen by other code, that a caller has the values added to. */
export function appendedBy({ kind }: Stream, { use }: Caller): ts.Expression | undefined {
  if (use?.kind === "named") return kind === "array" ? use.target : undefined;
  return use?.kind === "lambda" && !use.collects?.empty ? use.collects?.array : undefined;
}
