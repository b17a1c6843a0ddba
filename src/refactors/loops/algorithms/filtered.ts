import { ts } from "ts-morph";
import type { Source, Step } from "../../../analysis/loops/model/source";
import { needsOtherLocal } from "../../../analysis/loops/slices";
import { isVar, writerOf } from "../../../analysis/names/scope";
import { changesIn, overlap, placesIn } from "../../../analysis/names/changes";
import { statementsOf } from "../../../analysis/syntax";
import { commentsIn } from "../../../analysis/syntax/comments";
import { exitsOf } from "../../../analysis/syntax/control-flow";
import { collectionOf } from "../../../analysis/types/collections";
import type { Plan } from "../plan";
import { flowFrom } from "../plan/flow";
import { plainModel, type Planning, planOf, startPlanning } from "../plan/planning";
import { throughStages } from "../plan/stages";

/**
 * A loop over an array that starts with a test of the element. In the header, the test says which elements the
 * loop is about, and the body loses a level or its only jump.
 */
export function forOfFiltered(start: Planning): Plan | undefined {
  const { source, stages } = start.model;
  const [filter] = stages;
  if (filter?.kind !== "filter" || filter.decides || !isPlainWalk(start)) return undefined;
  const { statement: test, isGuard } = filter;
  if (!ts.isIfStatement(test) || test.elseStatement || test !== source.body[0]) return undefined;
  const body = isGuard ? source.body.slice(1) : statementsOf(test.thenStatement);
  if (!isWorthLifting(source, test, body, isGuard)) return undefined;
  if (dependsOnBody(start, test.expression, body)) return undefined;
  const narrowed = { ...source, body, ownKeyGuard: test };
  const planning = startPlanning(
    start.context,
    { ...plainModel(narrowed), stages: [filter] },
    { prefersBare: start.prefersBare, isOnePass: false },
  );
  const all = flowFrom(planning, narrowed, source.body);
  const tested = all.cursor.mentions([test.expression]);
  if (
    all.shape !== "array" ||
    all.isUntyped ||
    tested.length === 0 ||
    all.cursor.mentions(source.body).some(writerOf)
  )
    return undefined;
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
    !/@ts-/.test(source.loop.getText()) &&
    !(source.backward || source.bounds || source.until || source.awaits || source.increment) &&
    !(declaration && ts.isVariableDeclaration(declaration) && isVar(declaration)) &&
    indexUses.length === 0 &&
    ["array", "unknown"].includes(collectionOf(context, collection).kind)
  );
}

/** A statement on the line of its `if` has no level to lose; a loop that may end early would test more than it did. */
function isWorthLifting(
  { loop }: Source,
  test: ts.IfStatement,
  body: readonly Step[],
  isGuard: boolean,
): boolean {
  const exits = body.flatMap(exitsOf);
  if (isGuard) return exits.length === 0 && !hasComment(loop, test);
  const isNested =
    ts.isBlock(test.thenStatement) && (body.length > 1 || test.thenStatement.getText().includes("\n"));
  return isNested && exits.every((exit) => exit.kind === "continue" && exit.target === loop);
}

/** A comment on a guard would stay in the body, with nothing to speak of. */
function hasComment(loop: ts.Node, guard: ts.IfStatement): boolean {
  const file = loop.getSourceFile();
  const end = Math.min(file.getLineEndOfPosition(guard.end), loop.end);
  return commentsIn(file, { start: guard.pos, end }, loop).length > 0;
}

/** The test looks at what the body declares, or at what the rounds before have left, and not only at the element. */
function dependsOnBody({ context, model }: Planning, test: ts.Expression, body: readonly Step[]): boolean {
  const changes = body.flatMap((step) => changesIn(context, step, model.source.bodyNode));
  const isChanged = placesIn(test).some((place) => changes.some((change) => overlap(change, place)));
  return isChanged || needsOtherLocal(context, model.source, [test]);
}
