import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { asBinary, booleanOf, sameSyntax } from "../../../analysis/syntax/expressions";
import { effectOf } from "../../../analysis/loops/loop-nodes";
import { innermostSource, type LoopModel, type SearchTerminal } from "../../../analysis/loops/model";
import { unwrap } from "../../../analysis/syntax";
import type { Span } from "../../../data/finding";
import type { PipelineStep } from "../../../data/picture";
import { stageScenes, testOf } from "./loop-scenes";
import { quote, typedPart, type Scene } from "./scenes";

/** The last filter is the search's own test, so it is drawn and said with the search. */
export function searchScenes(context: FileContext, model: LoopModel, terminal: SearchTerminal): Scene[] {
  const filter = model.stages.at(-1);
  const scenes = stageScenes(context, model.stages);
  if (filter?.kind !== "filter") return scenes;
  const { test, holds } = testOf(filter);
  const span = { start: filter.statement.getStart(), end: (terminal.steps.at(-1) ?? filter.statement).end };
  const result = resultOf(terminal);
  const answer = result && booleanOf(result);
  if (answer !== undefined) {
    const quantity = holds ? (answer ? "any" : "none") : "all";
    return [...scenes.slice(0, -1), checkScene(test, quantity, terminal.stops, span)];
  }

  const { element, reads, index, kind, backward } = innermostSource(model);
  const isOneOf = (nodes: readonly (ts.Node | undefined)[]) =>
    result !== undefined && nodes.some((node) => node && sameSyntax(node, unwrap(result)));
  const isIndex = kind !== "for-in" && isOneOf([index]);
  const isLast = terminal.stops === backward;
  const step: PipelineStep = {
    name: `find${isLast ? "Last" : ""}${isIndex ? "Index" : ""}`,
    motion: !terminal.stops ? "pick" : holds ? "stop" : "stop-on-miss",
    code: test.getText(),
    type: result && typedPart(context, result).type,
    span,
    caption: terminal.stops ? undefined : "Tests them all; each match overwrites the one before",
  };
  const then =
    isIndex || isOneOf(kind === "for-in" ? [index] : [element, ...reads])
      ? ""
      : `, then ${outcomeOf(terminal, result)}`;
  const say: Scene["say"] = (them) =>
    `find ${isIndex ? "the index of " : ""}the ${isLast ? "last" : "first"} of ${them.all} where ${quote(test)}${holds ? "" : " does not hold"}${then}`;
  return [...scenes.slice(0, -1), { step, noun: "a search", say }];
}

/** A search whose answer is yes or no. */
export function checkScene(
  test: ts.Node,
  quantity: "any" | "all" | "none",
  stops: boolean,
  span?: Span,
  spoken = quote(test),
): Scene {
  const isEvery = quantity === "all";
  const step: PipelineStep = {
    name: isEvery ? "every" : quantity === "any" ? "some" : "none",
    motion: !stops ? "fold" : isEvery ? "stop-on-miss" : "stop",
    code: test.getText(),
    type: "boolean",
    span,
    caption: stops
      ? undefined
      : `Goes to the end, though the first ${isEvery ? "failure" : "match"} settles it`,
  };
  return {
    step,
    noun: isEvery ? "a test that all must pass" : "a search for a match",
    say: (them) => `check whether ${spoken} holds for ${quantity} of ${them.all}`,
  };
}

/** What a match returns or assigns, if that is all that it does. */
function resultOf({ outcome }: SearchTerminal): ts.Expression | undefined {
  const [only, more] = outcome;
  if (!only || more) return undefined;
  if (ts.isReturnStatement(only)) return only.expression;
  const effect = effectOf(only);
  return effect && asBinary(effect, ts.SyntaxKind.EqualsToken)?.right;
}

function outcomeOf({ outcome }: SearchTerminal, result: ts.Expression | undefined): string {
  if (result) return `take ${quote(result)}`;
  const [only, more] = outcome;
  if (!only || more) return "act on it";
  return ts.isExpressionStatement(only) ? `run ${quote(only)}` : quote(only);
}
