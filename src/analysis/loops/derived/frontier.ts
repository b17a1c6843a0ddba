import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { isVariableName, occurrencesIn } from "../../names/scope";
import { findAll, statementsOf } from "../../syntax";
import { asMethodCall } from "../../syntax/expressions";
import { holdsUntil } from "../adjacency";
import { mentionsOf } from "../element";
import { statementOf } from "../loop-nodes";
import type { Source } from "../model";
import { derived, ownVariable, skipsRounds, standsAlone, testedForElements, type TestedLoop } from "./shared";

/** `const stack = [root]; while (stack.length) { const node = stack.pop(); …; stack.push(...node.children); }`. */
export function frontierSource(
  context: FileContext,
  loop: TestedLoop,
  test: ts.Expression,
): Source | undefined {
  const name = testedForElements(test);
  if (!name || !ts.isIdentifier(name) || !ts.isWhileStatement(loop)) return undefined;
  const [take, ...rest] = statementsOf(loop.statement);
  const [taken, more] = take && ts.isVariableStatement(take) ? take.declarationList.declarations : [];
  const call =
    taken?.initializer && !more && taken.parent.flags & ts.NodeFlags.Const
      ? asMethodCall(taken.initializer)
      : undefined;
  if (
    !take ||
    !taken ||
    !call ||
    !["pop", "shift"].includes(call.name) ||
    call.receiver.getText() !== name.text
  )
    return undefined;
  const list = ownVariable(context, loop, name);
  const [root, second] =
    list?.initializer && ts.isArrayLiteralExpression(list.initializer) ? list.initializer.elements : [];
  if (
    !list ||
    !ts.isVariableDeclaration(list) ||
    !root ||
    second ||
    ts.isSpreadElement(root) ||
    !ts.isIdentifier(taken.name)
  )
    return undefined;
  // In `for (const node of walk(node))`, the root would be the new variable.
  if (findAll(root, isVariableName).some(({ text }) => text === taken.name.getText())) return undefined;
  const isVisit = (statement: ts.Statement): boolean => occurrencesIn(context, name, statement).length === 0;
  const [from, to] = [rest.findIndex(isVisit), rest.findLastIndex(isVisit) + 1];
  const [before, body, after] = [[take, ...rest.slice(0, from)], rest.slice(from, to), rest.slice(to)];
  const isApart =
    from >= 0 && body.length < rest.length && body.every(isVisit) && !(after.length > 0 && skipsRounds(loop));
  const locals = [...before, ...after].flatMap((statement) => findAll(statement, ts.isVariableDeclaration));
  if (locals.some((local) => local !== taken && mentionsOf(context, local.name, body).length > 0))
    return undefined;
  if (
    !isApart ||
    !holdsUntil(list, statementOf(loop)) ||
    !standsAlone(context, [test, ...before, ...after], [list])
  )
    return undefined;
  const order = call.name === "pop" ? "depth-first" : "breadth-first";
  return derived(loop, { kind: "frontier", order, list, test, before, after }, root, {
    body,
    element: taken.name,
    counter: list,
  });
}
