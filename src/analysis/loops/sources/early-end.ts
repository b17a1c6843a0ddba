import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { skipParentheses, unwrap } from "../../syntax";
import {
  asBinary,
  booleanOf,
  isLiteral,
  isNull,
  isUndefined,
  negated,
  numberOf,
} from "../../syntax/expressions";
import { isAlwaysObject, typeOf } from "../../types";
import { mayBeAbsent } from "../../types/presence";
import type { Answer } from "../answer";
import { indexMentions } from "../element";
import type { Source } from "../model";

/** The variable in `ok`, `!found`, `match === null` or `index < 0`. */
function watchedIn(test: ts.Expression): ts.Identifier | undefined {
  const node = unwrap(negated(test) ?? test);
  if (ts.isIdentifier(node)) return node;
  if (node !== unwrap(test) || !ts.isBinaryExpression(node) || !ts.isIdentifier(node.left)) return undefined;
  const operator = node.operatorToken.getText();
  const isWatch = /^===?$/.test(operator)
    ? isLiteral(node.right)
    : operator === "<" && numberOf(node.right) === 0;
  return isWatch ? node.left : undefined;
}

/** `i < n && !found` or `ok && i < n`, as the bound and the test that stands in for a `break`. */
export function splitEarlyEnd(condition: ts.Expression): { test: ts.Expression; until?: ts.Expression } {
  const both = asBinary(condition, ts.SyntaxKind.AmpersandAmpersandToken);
  const until = [both?.right, both?.left].find((part) => part && watchedIn(part));
  return both && until
    ? { test: unwrap(until === both.left ? both.right : both.left), until }
    : { test: unwrap(condition) };
}

/** `until` holds for the answer's first value, and never for a match. */
export function endsAtMatch(
  context: FileContext,
  source: Source,
  until: ts.Expression,
  { accumulator, hit, miss }: Answer,
): boolean {
  if (!accumulator || accumulator.reset || watchedIn(until)?.text !== accumulator.name.text) return false;
  const test = unwrap(until);
  const isMissing = !miss || isNull(miss) || isUndefined(miss);
  const isPresent = (): boolean => !mayBeAbsent(context, hit);
  if (!ts.isBinaryExpression(test)) {
    const goesOn = negated(test) === undefined;
    if (miss && booleanOf(miss) === goesOn) return booleanOf(hit) === !goesOn;
    return !goesOn && isMissing && isPresent() && isAlwaysObject(context, typeOf(context, hit));
  }
  const operator = test.operatorToken.getText();
  const flag = booleanOf(test.right);
  if (flag !== undefined) return !!miss && booleanOf(miss) === flag && booleanOf(hit) === !flag;
  if (operator === "<" || numberOf(test.right) === -1) {
    const isIndex = indexMentions(source, [hit]).some((use) => use === skipParentheses(hit));
    return !!miss && numberOf(miss) === -1 && isIndex && !source.bounds?.from;
  }
  const isAlike = operator === "==" || isNull(test.right) === (!!miss && isNull(miss));
  return (isNull(test.right) || isUndefined(test.right)) && isMissing && isAlike && isPresent();
}
