import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { occurrencesIn, sameExpression } from "../../names/scope";
import { ancestorBelow, contains } from "../../syntax";
import { asBinary, asMethodCall, isNamed, isPath, lengthOwner } from "../../syntax/expressions";
import { isString } from "../../types";
import type { Source } from "../model/source";
import { moveOf } from "../sources/counter-syntax";
import { derived, startsOnlyWith, stepOf, type TestedLoop } from "./shared";

const { AmpersandAmpersandToken, ExclamationEqualsEqualsToken, LessThanToken } = ts.SyntaxKind;

/** `while (isDigit(text[at])) at++;`, also by `charCodeAt`, and with `at < text.length` as its first test. */
export function skippingSource(
  context: FileContext,
  loop: TestedLoop,
  condition: ts.Expression,
): Source | undefined {
  const { step, body } = stepOf(loop);
  const move = step && body.every(ts.isEmptyStatement) && startsOnlyWith(loop) ? moveOf(step) : undefined;
  if (move?.step !== 1) return undefined;
  const { name } = move;
  const both = asBinary(condition, AmpersandAmpersandToken);
  const bound = both && asBinary(both.left, LessThanToken);
  const bounded = bound && isNamed(bound.left, name.text) ? lengthOwner(bound.right) : undefined;
  const test = both && bounded ? both.right : condition;
  const uses = occurrencesIn(context, name, test);
  const reads = uses.flatMap((use) => readAt(use) ?? []);
  const [first] = reads;
  if (!first || reads.length < uses.length) return undefined;
  const { text, byCode } = first;
  const isAlike = reads.every((read) => read.byCode === byCode && sameExpression(context, read.text, text));
  if (!isAlike || !isPath(text) || (bounded && !sameExpression(context, bounded, text))) return undefined;
  // The helper looks at the text before anything else, so no test before the first read may vouch for it.
  if (ancestorBelow(first.node, test.parent, (node) => mayPassOver(node, first.node))) return undefined;
  // A scan for one character is an `indexOf`.
  const isLookup = bounded && !byCode && asBinary(test, ExclamationEqualsEqualsToken);
  if (isLookup || !isString(context, text)) return undefined;
  const skipping = { kind: "skipping", name, uses, test, byCode, isBounded: !!bounded } as const;
  return derived(loop, skipping, text, { reads: reads.map(({ node }) => node), bodyNode: test });
}

/** The `text[at]` or `text.charCodeAt(at)` in which the index stands. */
function readAt(
  use: ts.Identifier,
): { node: ts.Expression; text: ts.Expression; byCode: boolean } | undefined {
  const { parent: node } = use;
  if (ts.isElementAccessExpression(node) && node.argumentExpression === use && !ts.isOptionalChain(node))
    return { node, text: node.expression, byCode: false };
  const call = ts.isCallExpression(node) ? asMethodCall(node) : undefined;
  return call?.name === "charCodeAt" && call.args.length === 1
    ? { node: call.call, text: call.receiver, byCode: true }
    : undefined;
}

function mayPassOver(node: ts.Node, read: ts.Node): boolean {
  if (ts.isConditionalExpression(node)) return !contains(node.condition, read);
  const isLazy = ts.isBinaryExpression(node) && ["&&", "||", "??"].includes(node.operatorToken.getText());
  return isLazy ? contains(node.right, read) : ts.isOptionalChain(node) || ts.isFunctionLike(node);
}
