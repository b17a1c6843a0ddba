import type { FileContext } from "../../analysis/context";
import { type Family, familiesIn } from "../../analysis/similar/twins";
import { spanOf } from "../../analysis/syntax";
import { judgeNaming } from "../extraction/naming";
import { quotedNames } from "../extraction/remarks";
import type { Candidate, Draft, Finder } from "../finder";
import { judge } from "../judge";
import { mergerInquiry } from "../judge/similar";
import { sortVerdicts } from "../verdict";
import { explainMerger, whatVaries } from "./explain";
import { planMerger } from "./plan";
import { printMerger } from "./print";
import { isWorthReporting, readsBetter } from "./rate";

const RULE = "similar-functions";
const LABEL = { id: "shared-function", title: "Merge into one function with thin wrappers" };

const findFamilies: Finder = (context) =>
  familiesIn(context.file).map((family) => candidateOf(context, family));

export const similarFinders: readonly Finder[] = [findFamilies];

function candidateOf(context: FileContext, family: Family): Candidate {
  const [{ name, holder }] = family.twins;
  const isReported = isWorthReporting(family);
  return {
    rules: [RULE],
    header: spanOf(name),
    extent: spanOf(holder),
    ...(!isReported && { offerTitle: "Merge with the similar functions" }),
    examine: () => examine(context, family, isReported),
  };
}

function examine(context: FileContext, family: Family, isReported: boolean): Draft {
  const plan = planMerger(context, family);
  const concerns = judge(context, mergerInquiry(context, plan));
  const { choices, refusals } = sortVerdicts([
    judgeNaming(context, LABEL, concerns, () => printMerger(context, plan)),
  ]);
  return {
    rule: RULE,
    advice: isReported && choices.length > 0 && readsBetter(plan) ? "advised" : "on-request",
    message: `${quotedNames(family.twins.map(({ name }) => name))} differ only in ${whatVaries(plan)}`,
    algorithm: "shared function",
    choices,
    refusals,
    explain: () => explainMerger(context, plan, choices),
  };
}
