import type { ts } from "ts-morph";
import { collectionOf } from "../../analysis/types/collections";
import type { FileContext } from "../../analysis/context";
import { type Chain, chainsIn } from "../../analysis/chains/chain";
import { spanOf } from "../../analysis/syntax";
import type { Draft, Finder } from "../finder";
import { judge } from "../judge";
import { chainInquiry } from "../judge/chains";
import { keepDirectives } from "../print/directives";
import { refuseMisfit, sortVerdicts, type Verdict, verdictOf } from "../verdict";
import { explainChain } from "../loops/explain";
import { planLoop } from "./plan";
import { printLoop } from "./print";

const LABEL = { id: "loop", title: "Rewrite as a for-of loop" };

/** The way back, on request: a forEach or a chain as a loop. */
export const chains: Finder = (context) =>
  chainsIn(context.file).map((chain) => ({
    rules: ["to-loop"],
    header: { start: chain.call.getStart(), end: (chain.call.expression as ts.PropertyAccessExpression).end },
    extent: spanOf(chain.statement),
    offerTitle: "Rewrite as a loop",
    examine: () => draftOf(context, chain),
  }));

function draftOf(context: FileContext, chain: Chain): Draft | undefined {
  const { kind } = collectionOf(context, chain.collection);
  const isForEach = chain.links.length === 1 && chain.links[0]?.method === "forEach";
  if (!["array", "unknown", ...(isForEach ? ["typed-array", "set", "map"] : [])].includes(kind))
    return undefined;
  const verdicts = sortVerdicts([toLoop(context, chain)]);
  return {
    rule: "to-loop",
    advice: "on-request",
    message: `This ${isForEach ? "forEach" : "chain"} ${verdicts.choices.length > 0 ? "can" : "cannot"} be written as a loop`,
    algorithm: "for-of",
    ...verdicts,
    explain: () => explainChain({ context, call: chain.call, ...verdicts }),
  };
}

function toLoop(context: FileContext, chain: Chain): Verdict {
  const plan = planLoop(context, chain);
  if ("reason" in plan) return refuseMisfit(LABEL, plan);
  return verdictOf(LABEL, judge(context, chainInquiry(context, plan)), () =>
    keepDirectives(context.file, printLoop(context, plan)),
  );
}
