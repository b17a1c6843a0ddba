import { ts } from "ts-morph";
import { caveat, isObstacle, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { effectsOfEvaluating } from "../../../analysis/effects";
import { influence } from "../../../analysis/effects/ordering";
import { elementMentions, indexMentions } from "../../../analysis/loops/element";
import { contains, findAll, quoted, unwrap } from "../../../analysis/syntax";
import { awaitsIn } from "../../../analysis/syntax/control-flow";
import type { Inquiry } from "../changes";
import { overlaps, type Walk } from "./walks";

const PAUSES =
  /^(sleep|delay|wait|pause|timeout|setTimeout|setImmediate|nextTick|tick|prompt|question|confirm)/i;

/** What changes when the waiting is handed to a built-in. */
export function* waitingOf(context: FileContext, walk: Walk): Inquiry {
  const { source, code, operations } = walk;
  if (operations.some(({ name }) => name === "fromAsync"))
    yield caveat(
      "Array.fromAsync waits once more for each element; this assumes that other pending code may run in between",
    );
  if (!overlaps(walk)) return;
  const effects = effectsOfEvaluating(context, code);
  const tie = influence(context, effects, effects);
  if (tie && isObstacle(tie)) yield obstacle(`each round needs the one before: ${tie.text}`, tie.node);
  const change = [
    ...effects.assigns.map(({ parent }) => parent),
    ...effects.mutations.filter(({ resizes }) => resizes).map(({ node }) => node),
  ];
  const own = change.find((node) => contains(source.bodyNode, node));
  if (own) yield obstacle(`${quoted(own)} counts on the rounds coming in turn`, own);
  const pause = awaitsIn(source.bodyNode).find(isPause);
  if (pause) yield obstacle(`${quoted(pause)} is there to keep the rounds apart`, pause);
  if (elementMentions(context, source, code).length + indexMentions(source, code).length === 0)
    yield obstacle("every round does the same, so each is there to follow the one before");
  yield caveat(
    "the calls overlap, with no limit on how many, and the others go on after one has failed; this assumes that none needs an earlier one",
  );
}

function isPause(wait: ts.Node): boolean {
  const calls = ts.isAwaitExpression(wait) ? findAll(wait.expression, ts.isCallExpression) : [];
  return calls
    .map(({ expression }) => unwrap(expression))
    .some((callee) => PAUSES.test((ts.isPropertyAccessExpression(callee) ? callee.name : callee).getText()));
}
