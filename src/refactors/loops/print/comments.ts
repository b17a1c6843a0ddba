import { ts } from "ts-morph";
import { asLoop, effectOf } from "../../../analysis/loops/loop-nodes";
import type { Stage } from "../../../analysis/loops/model";
import { enclosingFunction, siblingsOf } from "../../../analysis/syntax";
import { asBinary } from "../../../analysis/syntax/expressions";
import { copySpan } from "../../print/code";
import { commentLines, lostComments } from "../../print/statements";

/** The comments above and behind the statement that holds `part`, which the rewrite dissolves. */
export function commentsAt(part: ts.Node | undefined, kept: readonly Stage[] = []): string[] {
  const statement = part && ts.findAncestor(part, ts.isStatement);
  const isCallback = part && statement && enclosingFunction(part) !== enclosingFunction(statement);
  const effect = statement && effectOf(statement);
  // In `test && action`, they go with the test.
  const isAction = part && effect && isBranching(effect) && part.pos > effect.getChildAt(0).end;
  if (
    !statement ||
    isCallback ||
    isAction ||
    asLoop(statement) ||
    kept.some((stage) => stage.statement === statement)
  )
    return [];
  const { text } = statement.getSourceFile();
  const isBody = !siblingsOf(statement);
  const ranges = [
    ...(ts.getLeadingCommentRanges(text, statement.pos) ?? []),
    ...(isBody ? [] : (ts.getTrailingCommentRanges(text, statement.end) ?? [])),
  ];
  return ranges.map(({ pos, end }) => copySpan(statement, { start: pos, end }));
}

function isBranching(effect: ts.Expression): boolean {
  const { AmpersandAmpersandToken, BarBarToken } = ts.SyntaxKind;
  return ts.isConditionalExpression(effect) || !!asBinary(effect, AmpersandAmpersandToken, BarBarToken);
}

/** The comments above, in and behind a statement that `code` does not hold. */
export function commentsLostFrom(statement: ts.Node, code: string): string[] {
  const file = statement.getSourceFile();
  const start = ts.getLeadingCommentRanges(file.text, statement.pos)?.[0]?.pos ?? statement.getStart();
  const behind = siblingsOf(statement) ? ts.getTrailingCommentRanges(file.text, statement.end) : undefined;
  return commentLines(file, lostComments(file, { start, end: behind?.at(-1)?.end ?? statement.end }, code));
}
