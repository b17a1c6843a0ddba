import { ts } from "ts-morph";
import { type Concern, isObstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import type { Chain } from "../../analysis/dispatch/chain";
import { domainOf, keyConcerns, labelConcerns } from "../../analysis/dispatch/keys";
import { narrowingOf } from "../../analysis/dispatch/narrowing";
import { flowObstacles, outcomeOf, withTrailingReturn } from "../../analysis/dispatch/outcome";
import { isAccess } from "../../analysis/syntax";
import { isJavaScript } from "../../analysis/types";
import type { Edit } from "../../data/finding";
import { replacing } from "../print/code";
import { type Label, refuse, type Verdict } from "../verdict";
import { bestTable, concernsOf } from "./best-table";
import { shapesOf } from "./shapes";
import type { Dispatch, Table } from "./table";

export interface Tabulation {
  /** The chain, with a `return` behind it counted in. */
  readonly chain: Chain;
  readonly dispatch?: Dispatch;
  readonly table?: Table;
  readonly verdicts: readonly Verdict[];
}
const ANY_TABLE: Label = { id: "table", title: "Replace with a table" };

/** Every table that can take a chain's place, best first. */
export function toTable(context: FileContext, found: Chain): Tabulation {
  const refused = (concern: Concern, chain = found): Tabulation => ({
    chain,
    verdicts: [refuse(ANY_TABLE, concern)],
  });
  const outcome = outcomeOf(found);
  if ("text" in outcome) return refused(found.flaws[0] ?? outcome);
  const chain = withTrailingReturn(found, outcome);
  const concerns = [
    ...flowObstacles(context, chain, outcome),
    ...labelConcerns(context, chain),
    ...keyConcerns(context, chain),
  ];
  const blocker = concerns.find(isObstacle);
  if (blocker) return refused(blocker, chain);
  const {
    obstacles: [lost],
    exhaustionChecks,
  } = narrowingOf(context, chain, outcome.kind === "assign" ? outcome.target : undefined);
  if (lost) return refused(lost, chain);
  const casts = exhaustionChecks.map((reference) => castToNever(context, reference));
  const dispatch = { context, chain, outcome, domain: domainOf(context, chain), casts };
  const table = bestTable(dispatch);
  const unmovable = concernsOf(dispatch, table).find(isObstacle);
  return unmovable
    ? refused(unmovable, chain)
    : { chain, dispatch, table, verdicts: shapesOf(dispatch, table, concerns) };
}

function castToNever({ file }: FileContext, reference: ts.Expression): Edit {
  const { parent } = reference;
  const text = reference.getText();
  if (isJavaScript(file)) return replacing(reference, `/** @type {never} */ (${text})`);
  const standsAlone =
    !isAccess(parent) &&
    !ts.isSatisfiesExpression(parent) &&
    !ts.isAssertionExpression(parent) &&
    !ts.isBinaryExpression(parent) &&
    !ts.isPrefixUnaryExpression(parent);
  return replacing(reference, standsAlone ? `${text} as never` : `(${text} as never)`);
}
