import { ts } from "ts-morph";
import type { Source } from "../../../analysis/loops/model/source";
import { isVar, writerOf } from "../../../analysis/names/scope";
import { statementsOf } from "../../../analysis/syntax";
import { commentsIn } from "../../../analysis/syntax/comments";
import { exitsOf } from "../../../analysis/syntax/control-flow";
import { collectionOf } from "../../../analysis/types/collections";
import type { Plan } from "../plan";
import { flowFrom } from "../plan/flow";
import { plainModel, type Planning, planOf, startPlanning } from "../plan/planning";
import { throughStages } from "../plan/stages";

/**
 * A loop over an array whose whole body stands in one `if`. With the test in the header, that says which
 * elements the loop is about, and the body loses a level.
 */
export function forOfFiltered(start: Planning): Plan | undefined {
  const { context } = start;
  const { source, stages } = start.model;
  const [filter] = stages;
  const wrapper = filter?.kind === "filter" && !filter.isGuard && !filter.decides && filter.statement;
  if (!wrapper || !ts.isIfStatement(wrapper) || wrapper.elseStatement || source.body.length > 1)
    return undefined;
  const body = statementsOf(wrapper.thenStatement);
  if (!isPlainWalk(start) || !isWorthLifting(source, wrapper)) return undefined;
  const narrowed = { ...source, body, ownKeyGuard: wrapper };
  const planning = startPlanning(context, { ...plainModel(narrowed), stages: [filter] }, start);
  const all = flowFrom(planning, narrowed, [wrapper]);
  const tested = all.cursor.mentions([wrapper.expression]);
  if (tested.length === 0 || all.cursor.mentions([wrapper]).some(writerOf)) return undefined;
  const value = throughStages(planning, all, [filter], body);
  const element = value?.cursor.parameter(body);
  const each =
    value &&
    element &&
    ({ kind: "each", as: "for-of", value, parameters: [element], keyword: "const" } as const);
  return each && planOf(planning, ["filter", "for-of"], each);
}

function isPlainWalk({ context, model: { source } }: Planning): boolean {
  const { kind, collection, alias, element, indexUses } = source;
  const declaration = alias ?? element?.parent;
  return (
    (kind === "for-of" || kind === "indexed") &&
    !(source.backward || source.bounds || source.until || source.awaits || source.increment) &&
    !(declaration && ts.isVariableDeclaration(declaration) && isVar(declaration)) &&
    indexUses.length === 0 &&
    collectionOf(context, collection).kind === "array"
  );
}

/** One short statement reads as well under its `if`; a loop that may end early would test more than it did. */
function isWorthLifting({ loop, bodyNode }: Source, { thenStatement }: ts.IfStatement): boolean {
  const body = statementsOf(thenStatement);
  const isLong = body.length > 1 || body.some((step) => !ts.isExpressionStatement(step));
  const around = [
    { start: bodyNode.pos, end: thenStatement.getStart() },
    { start: thenStatement.end, end: bodyNode.end },
  ];
  return (
    isLong &&
    exitsOf(thenStatement).every((exit) => exit.kind === "continue" && exit.target === loop) &&
    around.every((span) => commentsIn(loop.getSourceFile(), span, loop).length === 0)
  );
}
