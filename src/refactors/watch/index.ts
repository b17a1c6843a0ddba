import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { headerOf } from "../../analysis/loops/loop-nodes";
import { spanOf } from "../../analysis/syntax";
import { isLoopLike, watchableAt, type Watchable } from "../../analysis/watch/subject";
import type { Explanation } from "../../data/explanation";
import { DEFAULT_LAMBDA_LIMITS } from "../../data/settings";
import type { WatchPlan } from "../../data/watch-plan";
import { loopFinders } from "../loops";
import { explainChain, explainLoop } from "../loops/explain";
import { chainProbes } from "./chain";
import { loopProbes } from "./loop";

/** Where to look, and at what, to watch the loop or the chain at an offset run. */
export function watchPlanAt(context: FileContext, offset: number): WatchPlan | undefined {
  const node = watchableAt(context.file, offset);
  if (!node) return undefined;
  const { sentence, picture } = explanationOf(context, node);
  const probes =
    ts.isCallExpression(node) && !isLoopLike(node)
      ? chainProbes(context, node)
      : loopProbes(context, node, picture);
  return { extent: spanOf(node), sentence, picture, ...probes };
}

/** A loop has the picture of its finding, whatever the settings make of that. */
function explanationOf(context: FileContext, node: Watchable): Explanation {
  const draft = (isLoopLike(node) ? loopFinders : [])
    .flatMap((finder) => finder(context, { longLambda: DEFAULT_LAMBDA_LIMITS }))
    .find(({ header, rules }) => header.start === headerOf(node).start && rules.includes("raw-loop"))
    ?.examine(() => true);
  const bare = { context, choices: [], refusals: [] };
  if (draft) return draft.explain();
  return ts.isCallExpression(node)
    ? explainChain({ ...bare, call: node })
    : explainLoop({ ...bare, loop: node, model: undefined });
}
