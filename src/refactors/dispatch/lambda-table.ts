import { ts } from "ts-morph";
import { caveat } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { resultOf } from "../../analysis/dispatch/outcome";
import { callsOf, resultTypesOf, usesOf } from "../../analysis/dispatch/result-type";
import { capturesOf } from "../../analysis/extraction/captures";
import { algorithmCallOf } from "../../analysis/lambdas/roles";
import { declarationOf, isVisibleOutside, writerOf } from "../../analysis/names/scope";
import { enclosingFunction, isLambda, outermost, unwrap } from "../../analysis/syntax";
import { typeOf } from "../../analysis/types";
import { TypeWriter } from "../extraction/type-writer";
import { copyExpr, operand } from "../print/precedence";
import { resultNouns } from "./names";
import { canMove } from "./sort-table";
import { type Dispatch, type Home, type Table, unionText } from "./table";
import { resultsOfBranches } from "./value-table";

/** Where each branch only picks a lambda, such as a sort key: a table of those lambdas. */
export function lambdaTable(dispatch: Dispatch, home: Home): Table | undefined {
  const { context, chain, outcome, casts } = dispatch;
  const results = outcome.kind === "run" ? undefined : resultsOfBranches(dispatch);
  const isFunction = (result: ts.Expression): boolean =>
    typeOf(context, result).getCallSignatures().length > 0;
  if (!results?.every((result) => isFunction(result) && canMove(context, result, home))) return undefined;
  const types = new TypeWriter(context, chain.first, home.host);
  types.carry(results, capturesOf(context, results));
  const fallback = chain.fallback && resultOf(outcome, chain.fallback);
  const isUnseen = holdersOf(dispatch)?.every((use) => isOnlyCalled(context, use));
  return {
    holds: "functions",
    home,
    types,
    entries: results.map((result) => operand(copyExpr(result))),
    fallbackEntry: fallback && copyExpr(fallback, casts),
    entryType: unionText(types, resultTypesOf(context, chain, outcome, results), chain.key),
    evaluated: results.filter((result) => !isLambda(unwrap(result))),
    nouns: resultNouns(dispatch),
    concerns: isUnseen ? [] : [caveat("each key will give the same function every time, not a new one")],
    use: (entry) => entry,
  };
}

/** The expressions through which the picked function is seen; nothing if they are not all known. */
function holdersOf({ context, chain: { first }, outcome }: Dispatch): ts.Expression[] | undefined {
  if (outcome.kind === "assign") return readsOf(context, outcome.target);
  if (ts.isVariableStatement(first)) return readsOf(context, first.declarationList.declarations[0]?.name);
  const home = enclosingFunction(first);
  return ts.isFunctionLike(home) && !ts.isExpressionStatement(first) ? callsOf(context, home) : undefined;
}

function readsOf(context: FileContext, name: ts.Node | undefined): ts.Expression[] | undefined {
  if (!name || !ts.isIdentifier(name)) return undefined;
  const declaration = declarationOf(context, name);
  if (!declaration || isVisibleOutside(context, declaration)) return undefined;
  return usesOf(context, name).filter((use) => !writerOf(use));
}

/** Nobody can tell whether it is a new function: it is called, handed to an algorithm, or tested for being there. */
function isOnlyCalled(context: FileContext, use: ts.Expression): boolean {
  const node = outermost(use);
  const { parent } = node;
  if (ts.isCallExpression(parent)) return parent.expression === node || !!algorithmCallOf(use);
  if (
    ts.isVariableDeclaration(parent) &&
    use !== parent.name &&
    ts.getCombinedNodeFlags(parent) & ts.NodeFlags.Const
  )
    return (
      readsOf(context, parent.name)?.every((read) => read.pos > parent.end && isOnlyCalled(context, read)) ??
      false
    );
  return (
    ts.isIfStatement(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition === node)
  );
}
