import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import type { Source } from "../../../analysis/loops/model";
import { machineryOf } from "../../../analysis/loops/model/derivations";
import { contains, statementsOf } from "../../../analysis/syntax";
import { commentsIn } from "../../../analysis/syntax/comments";
import { spanContains } from "../../../data/edits";
import type { Edit } from "../../../data/finding";
import { block, copy, copyStatements, endOf, place } from "../../print/code";
import {
  commentLines,
  lostComments,
  needsLeadingSemicolon,
  removeDeclarations,
  removeStatement,
  replaceStatements,
} from "../../print/statements";
import { styleOf } from "../../print/style";
import { deadSetup, joinTouching, leftoversOf } from "./leftovers";

/** What in the body serves only the old header: the alias, the counter's step, a leading own-key guard. */
function bodyRemovals(source: Source): Edit[] {
  const { alias, increment, ownKeyGuard, body, derivation } = source;
  const leadingGuard =
    ownKeyGuard &&
    !body.some((step) => contains(ownKeyGuard, step)) &&
    !(alias && contains(ownKeyGuard, alias))
      ? [ownKeyGuard]
      : [];
  const removals = [
    ...(alias ? removeDeclarations([alias]) : []),
    ...[
      ...(increment ? [increment] : []),
      ...leadingGuard,
      ...machineryOf(derivation).filter(ts.isStatement),
    ].map(removeStatement),
  ];
  const file = source.loop.getSourceFile();
  return joinTouching(removals).map((edit) => {
    const comments = commentLines(file, commentsIn(file, edit, source.loop));
    return comments.length === 0
      ? edit
      : {
          ...edit,
          text: place(file, edit.start, `\n${comments.join("\n")}\n`).replace(/^\r?\n|[ \t]+$/g, ""),
        };
  });
}

export interface Reheading {
  /** The text before the body. */
  readonly header: string;
  /** The text after it. */
  readonly closer?: string;
  readonly edits: readonly Edit[];
  /** The labels stay where the result is still a loop. */
  readonly keepsLabels: boolean;
  readonly needsBlock: boolean;
}

/** Gives the loop a new header, and leaves its body in place as far as it can. */
export function withHeader(
  context: FileContext,
  source: Source,
  { header, closer = "", edits, keepsLabels, needsBlock }: Reheading,
): Edit[] {
  const { file } = context;
  const { loop, statement, ownKeyGuard, body, alias } = source;
  const bodyNode = source.bodyNode as ts.Statement;
  const removals = bodyRemovals(source);
  const inner = [
    ...removals,
    ...edits.filter((edit) => !removals.some((removal) => spanContains(removal, edit))),
  ];
  const isKept = (use: ts.Identifier): boolean =>
    !contains(statement, use) || contains(bodyNode, use) || header.split(/[^\w$]/).includes(use.text);
  const leftovers = leftoversOf(statement, deadSetup(context, source, isKept));
  const labels = keepsLabels ? file.text.slice(statement.getStart(), loop.getStart()) : "";
  const isWrapped = ownKeyGuard && [...body, alias].some((node) => node && contains(ownKeyGuard, node));
  if (isWrapped || (needsBlock && !ts.isBlock(bodyNode))) {
    const steps = statementsOf(isWrapped ? ownKeyGuard.thenStatement : bodyNode);
    const [first = bodyNode, last = first] = [steps[0], steps.at(-1)];
    const whole =
      isWrapped && ts.isBlock(ownKeyGuard.thenStatement)
        ? copy(ownKeyGuard.thenStatement, inner)
        : block([copyStatements(first, last, inner, endOf(statement))], styleOf(file));
    return joinTouching([
      ...leftovers.edits,
      replaceStatements(
        leftovers.first,
        statement,
        [`${labels}${header} ${whole}${closer}`],
        leftovers.comments,
      ),
    ]);
  }
  const span = { start: leftovers.first.getStart(), end: needsBlock ? bodyNode.getStart() : bodyNode.pos };
  const text = `${labels}${header}${needsBlock ? " " : ""}`;
  const comments = [
    ...leftovers.comments,
    ...commentLines(
      file,
      lostComments(leftovers.first === statement ? statement : statement.parent, span, text),
    ),
  ];
  const guard = needsLeadingSemicolon(leftovers.first, text) ? ";" : "";
  const opening = { ...span, text: place(file, span.start, [...comments, guard + text].join("\n")) };
  const placed = inner.filter(
    (edit) =>
      edit.start >= span.end &&
      !inner.some(
        (other) =>
          other !== edit && spanContains(other, edit) && other.end - other.start > edit.end - edit.start,
      ),
  );
  return [
    ...leftovers.edits,
    opening,
    ...placed,
    ...(closer ? [{ start: bodyNode.end, end: bodyNode.end, text: closer }] : []),
  ];
}
