import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { occurrencesIn } from "../../names/scope";
import { ancestorBelow, contains, enclosingFunction, isLoop, unwrap } from "../../syntax";
import { asBinary, isNamed } from "../../syntax/expressions";
import { holdsUntil } from "../adjacency";
import { statementOf } from "../loop-nodes";
import type { Source } from "../model";
import {
  derived,
  ownVariable,
  skipsRounds,
  standsAlone,
  startsOnlyWith,
  stepOf,
  testedForPresence,
  type TestedLoop,
} from "./shared";

/** `while (node) { …; node = node.parent; }`, and the same as a `for`. */
export function linksSource(context: FileContext, loop: TestedLoop, test: ts.Expression): Source | undefined {
  const name = testedForPresence(test);
  if (!ts.isIdentifier(name)) return undefined;
  const { step, increment, body } = stepOf(loop);
  const write = step && asBinary(step, ts.SyntaxKind.EqualsToken);
  if (!write || !isNamed(write.left, name.text) || body.length === 0 || (increment && skipsRounds(loop)))
    return undefined;
  const next = write.right;
  const isLink =
    ts.isLeftHandSideExpression(unwrap(next)) || !!asBinary(next, ts.SyntaxKind.QuestionQuestionToken);
  const cursor =
    isLink && occurrencesIn(context, name, next).length > 0
      ? ownVariable(context, loop, name, write)
      : undefined;
  if (!cursor || !startsOnlyWith(loop, cursor) || !standsAlone(context, [test, next], [cursor]))
    return undefined;
  const common = { body, increment, element: cursor.name };
  if (ts.isParameter(cursor)) {
    // In a loop around this one, the parameter would start the second walk where the first ended.
    const isRepeated = ancestorBelow(loop, enclosingFunction(loop), isLoop);
    return isRepeated
      ? undefined
      : derived(loop, { kind: "links", test, next, isParameter: true }, name, common);
  }
  const isInHeader = contains(loop, cursor);
  if (!cursor.initializer || !(isInHeader || holdsUntil(cursor, statementOf(loop)))) return undefined;
  const links = { kind: "links", test, next, isParameter: false } as const;
  return derived(loop, links, cursor.initializer, { ...common, counter: isInHeader ? undefined : cursor });
}
