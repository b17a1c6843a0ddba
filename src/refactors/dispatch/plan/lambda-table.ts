import type { ts } from "ts-morph";
import { resultOf } from "../../../analysis/dispatch/outcome";
import { resultTypesOf } from "../../../analysis/dispatch/result-type";
import { capturesOf } from "../../../analysis/extraction/captures";
import { typeOf } from "../../../analysis/types";
import { TypeWriter } from "../../extraction/type-writer";
import { areMixed } from "./function-table";
import { resultNouns } from "./names";
import { isStorable } from "./sort-table";
import { type Dispatch, type Home, type Table, unionText } from "./table";
import { resultsOfBranches } from "./value-table";

/** Where each branch only picks a lambda, such as a sort key: a table of those lambdas. */
export function lambdaTable(dispatch: Dispatch, home: Home): Table | undefined {
  const { context, chain, outcome } = dispatch;
  const results = outcome.kind === "run" ? undefined : resultsOfBranches(dispatch);
  const isFunction = (result: ts.Expression): boolean =>
    typeOf(context, result).getCallSignatures().length > 0;
  if (!results?.every((result) => isFunction(result) && isStorable(context, result, home))) return undefined;
  const types = new TypeWriter(context, chain.first, home.host);
  const signatures = results.flatMap((result) => typeOf(context, result).getCallSignatures());
  const isUneven = new Set(signatures.map(({ parameters }) => parameters.length === 0)).size > 1;
  if (
    types.notation === "none" &&
    isUneven &&
    areMixed(
      context,
      signatures.map((each) => each.getReturnType()),
    )
  )
    return undefined;
  types.carry(results, capturesOf(context, results));
  const fallback = chain.fallback && resultOf(outcome, chain.fallback);
  return {
    holds: "functions",
    home,
    types,
    contents: { kind: "stored", values: results, fallback },
    entryType: unionText(types, resultTypesOf(context, chain, outcome, results), chain.key),
    nouns: resultNouns(dispatch),
  };
}
