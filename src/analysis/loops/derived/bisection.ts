import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { isVar, occurrencesIn } from "../../names/scope";
import { contains, neighbour, statementsOf, unwrap } from "../../syntax";
import { asBinary, isPath, lengthOwner, numberOf } from "../../syntax/expressions";
import { holdsUntil } from "../adjacency";
import { elementUseOf } from "../element";
import { effectOf, statementOf } from "../loop-nodes";
import type { Source } from "../model";
import type { Bisection, Turn } from "../model/derivations";
import { type Halves, halvesOf } from "./halving";
import { derived, ownVariable, type TestedLoop } from "./shared";

/** `while (low <= high)`, which returns from the middle at a match and otherwise drops one half. */
export function bisectionSource(
  context: FileContext,
  loop: TestedLoop,
  condition: ts.Expression,
): Source | undefined {
  const halves = halvesOf(loop, condition, ts.SyntaxKind.LessThanEqualsToken);
  if (!halves) return undefined;
  const { low, top, middle, rest, shapeOf } = halves;
  const locals = rest
    .slice(
      0,
      rest.findIndex((step) => !ts.isVariableStatement(step)),
    )
    .filter(ts.isVariableStatement);
  const turns = turnsOf(halves, rest.slice(locals.length));
  const stepOf = (wanted: Turn["to"]): ts.Statement | undefined =>
    turns?.find(({ to }) => to === wanted)?.step;
  const [up, down, hit] = [stepOf("up"), stepOf("down"), stepOf("match")];
  const statement = statementOf(loop);
  const fallback = neighbour(statement, 1);
  if (turns?.length !== 3 || !up || !down || !hit || !fallback || !ts.isReturnStatement(fallback))
    return undefined;
  const answers = [hit, fallback].map((each) => shapeOf(each).replace(/^return|;$/g, "")).join(" ");
  if (answers !== "M -1" && answers !== "true false") return undefined;

  const bounds = [
    ownVariable(context, loop, low, effectOf(up)),
    ownVariable(context, loop, top, effectOf(down)),
  ]
    .filter((each) => each !== undefined)
    .filter(ts.isVariableDeclaration);
  const [start, high] = bounds;
  const last = high?.initializer && asBinary(unwrap(high.initializer), ts.SyntaxKind.MinusToken);
  const items = last && numberOf(last.right) === 1 ? lengthOwner(last.left) : undefined;
  if (!start?.initializer || !high || !items || !isPath(items) || numberOf(start.initializer) !== 0)
    return undefined;
  if (start.parent.parent.parent !== statement.parent || start.pos > loop.pos || !holdsUntil(high, statement))
    return undefined;

  const code = [...locals, ...turns.flatMap(({ test }) => test ?? [])];
  const { reads, indexUses, element, alias, body } = elementUseOf(context, items, middle, code);
  const looksAtBounds = code.some((node) =>
    [low, top].some((name) => occurrencesIn(context, name, node).length > 0),
  );
  const outlives = locals.some(({ declarationList }) => declarationList.declarations.some(isVar));
  if (indexUses.length > 0 || looksAtBounds || outlives || (reads.length === 0 && !alias)) return undefined;
  const derivation: Bisection = {
    kind: "bisection",
    bounds,
    locals: locals.filter((local) => body.some((step) => contains(step, local))),
    turns,
    fallback,
    asksOnly: answers === "true false",
  };
  return derived(loop, derivation, items, { reads, element, alias });
}

/** The branches of an if/else chain, in order; one that returns needs no `else`. */
function turnsOf(halves: Halves, [step, ...rest]: readonly ts.Statement[]): Turn[] | undefined {
  if (!step) return undefined;
  if (!ts.isIfStatement(step)) {
    const move = halves.shapeOf(effectOf(step));
    const to = ts.isReturnStatement(step)
      ? "match"
      : move === "L=M+1"
        ? "up"
        : move === "H=M-1"
          ? "down"
          : undefined;
    return to && rest.length === 0 ? [{ to, step }] : undefined;
  }
  const [own, more] = turnsOf(halves, statementsOf(step.thenStatement)) ?? [];
  if (!own || more || (step.elseStatement ? rest.length > 0 : own.to !== "match")) return undefined;
  const others = turnsOf(halves, step.elseStatement ? statementsOf(step.elseStatement) : rest);
  return others && [{ ...own, test: step.expression }, ...others];
}
