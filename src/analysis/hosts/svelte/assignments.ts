import { ts } from "ts-morph";
import { caveat, obstacle } from "../../concern";
import type { FileContext } from "../../context";
import { isVariableName } from "../../names/scope";
import { enclosingFunction, isLoop, neighbour, quoted, unwrap } from "../../syntax";
import { exitsOf } from "../../syntax/control-flow";
import { isAssignment, isNamed, rootOf } from "../../syntax/expressions";
import { isPrimitive, typeOf } from "../../types";
import { droppedBy, type Host, type Rewrite } from "../host";
import { isInMarkup } from "../markup";
import {
  assignedBy,
  assignmentsLostBy,
  assignmentThrough,
  isAmong,
  isExported,
  isState,
  isWithoutRunes,
  labelAround,
  usesOf,
} from "./state";

/** Without runes, Svelte redraws only after an assignment whose left side starts with a variable of the instance. */
export const svelteAssignments: Host = {
  reads: isWithoutRunes,

  *replacing(context, rewrite) {
    const assigned = assignedBy(rewrite);
    const matters = (name: ts.Identifier): boolean =>
      isWatched(context, name) && !isAssignedAnyway(rewrite, name);
    const lost = droppedBy(rewrite, isVariableName).find(
      (name) => assignmentThrough(name) && !isAmong(assigned, name) && matters(name),
    );
    if (lost)
      yield obstacle(
        `Svelte redraws because the code assigns through ${quoted(lost)}, and it no longer would`,
        lost,
      );
    // Svelte takes every assignment of an object for a change, even of the same object.
    const gained = assigned.find((name) => matters(name) && !isPrimitive(context, typeOf(context, name)));
    if (gained && !resets(rewrite, gained))
      yield caveat(`this assumes that Svelte may take ${quoted(gained)} for changed when it was not`, gained);
  },

  *moving(context, departure) {
    const lost = assignmentsLostBy(departure).find((name) => isWatched(context, name));
    if (lost)
      yield obstacle(`Svelte would not see an assignment through ${quoted(lost)} as a parameter`, lost);
  },
};

/** Someone waits for the variable to change, and this mention may run after the first draw. */
function isWatched(context: FileContext, name: ts.Identifier): boolean {
  const runsOnce = enclosingFunction(name) === context.file && !labelAround(name);
  if (runsOnce || !isState(context, name)) return false;
  return (
    isInMarkup(context.file, name.text) ||
    isExported(context, name) ||
    usesOf(context, name).some(labelAround)
  );
}

function assigns(statement: ts.Node | undefined, { text }: ts.Identifier): boolean {
  const expression = statement && ts.isExpressionStatement(statement) && unwrap(statement.expression);
  return !!expression && isAssignment(expression) && isNamed(rootOf(expression.left), text);
}

function resets({ removed }: Rewrite, name: ts.Identifier): boolean {
  return removed.some((node) => assigns(node, name));
}

/** The idiom `rows = rows` follows at once, and nothing jumps past it or waits on the way. */
function isAssignedAnyway({ removed }: Rewrite, name: ts.Identifier): boolean {
  const loop = removed.findLast((node) => isLoop(node) || ts.isExpressionStatement(node));
  return !!loop && assigns(neighbour(loop, 1), name) && removed.flatMap(exitsOf).length === 0;
}
