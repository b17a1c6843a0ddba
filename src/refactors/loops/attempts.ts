import type { FileContext } from "../../analysis/context";
import type { LoopModel } from "../../analysis/loops/model";
import { listed } from "../../data/prose";
import { isChoice, type Label } from "../verdict";
import { type Job, type Proposal, startJob } from "./job";
import type { Strategy } from "./values";

export type Attempt = (job: Job, strategy: Strategy) => Proposal | undefined;

/** The rewrite as a chain and, where that is not safe, in one pass; each also with lambdas for bare functions. */
export function attempts(context: FileContext, model: LoopModel, attempt: Attempt): Proposal[] {
  const chained = withLambdaTwin(context, model, (job) => attempt(job, "chain"));
  const [first] = chained;
  const isSettled = first && isChoice(first.verdict) && first.verdict.safety === "safe";
  if (isSettled || !model.stages.some(({ kind }) => kind === "filter")) return chained;
  const single = attempt(startJob(context, model), "one-pass");
  const isBetter =
    single &&
    (!first ||
      (isChoice(single.verdict) &&
        (!isChoice(first.verdict) || single.verdict.caveats.length < first.verdict.caveats.length)));
  return isBetter && single.verdict.id !== first?.verdict.id ? [...chained, single] : chained;
}

export function withLambdaTwin(
  context: FileContext,
  model: LoopModel,
  attempt: (job: Job) => Proposal | undefined,
): Proposal[] {
  const job = startJob(context, model);
  const bare = attempt(job);
  if (!bare || !isChoice(bare.verdict) || !job.usedBare) return bare ? [bare] : [];
  const twin = attempt(startJob(context, model, false));
  if (!twin || !isChoice(twin.verdict)) return [bare];
  return [
    bare,
    {
      ...twin,
      verdict: {
        ...twin.verdict,
        id: `${twin.verdict.id}-lambda`,
        title: `${twin.verdict.title}, with a lambda`,
      },
    },
  ];
}

const CONTAINERS: Readonly<Record<string, string>> = {
  Set: "to-set",
  Map: "to-map",
  "Object.fromEntries": "to-object",
};

/** `["filter", "map"]` gives the id `filter-map` and the title "Rewrite as filter and map". */
export function labelOf(algorithms: readonly string[]): Label {
  const id = algorithms
    .map((name) => CONTAINERS[name] ?? name)
    .join(" ")
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/[^a-z]+/g, "-");
  return { id, title: `Rewrite as ${listed(algorithms)}` };
}
