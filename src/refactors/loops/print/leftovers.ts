import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import type { Source } from "../../../analysis/loops/model";
import { boundNames, isVisibleOutside, occurrencesOf } from "../../../analysis/names/scope";
import { contains, neighbour, spanOf } from "../../../analysis/syntax";
import { commentsIn } from "../../../analysis/syntax/comments";
import { spanContains } from "../../../data/edits";
import type { Edit } from "../../../data/finding";
import { endOf } from "../../print/code";
import { commentLines, removeDeclarations, removeSpan, removeStatement } from "../../print/statements";
import { lineStartAt } from "../../print/style";
import { extentOf, type Plan } from "../plan";

/** The counter and the cached length before the loop, where `isKept` holds for none of their mentions. */
export function deadSetup(
  context: FileContext,
  source: Source,
  isKept: (mention: ts.Identifier) => boolean,
): ts.VariableDeclaration[] {
  const { counter, cachedLength, loop } = source;
  const name =
    cachedLength && !contains(loop, cachedLength) && ts.isIdentifier(cachedLength.name)
      ? cachedLength.name
      : undefined;
  const isDead =
    name &&
    cachedLength &&
    !isVisibleOutside(context, cachedLength) &&
    !occurrencesOf(context, name).some((use) => use !== name && isKept(use));
  return [...(counter ? [counter] : []), ...(isDead ? [cachedLength] : [])];
}

/** Declarations that go away with the loop. */
export interface Leftovers {
  /** The first of the statements right before the loop that go away whole; else the loop. */
  readonly first: ts.Statement;
  /** What removes the others. */
  readonly edits: readonly Edit[];
  /** Their comments, which move to the new code. */
  readonly comments: readonly string[];
}

export function leftoversOf(statement: ts.Statement, dead: readonly ts.VariableDeclaration[]): Leftovers {
  const file = statement.getSourceFile();
  const isDead = (node: ts.Node | undefined): node is ts.VariableStatement =>
    !!node &&
    ts.isVariableStatement(node) &&
    node.declarationList.declarations.every((declaration) => dead.includes(declaration));
  let first = statement;
  for (let previous = neighbour(first, -1); isDead(previous); previous = neighbour(first, -1))
    first = previous;
  const apart = dead.filter((declaration) => declaration.end <= first.pos);
  const whole = [...new Set(apart.map(({ parent }) => parent.parent))].filter(isDead);
  const edits = joinTouching([
    ...whole.map((each) =>
      headsSection(each, statement) ? removeStatement(each) : removeWithComments(each),
    ),
    ...removeDeclarations(apart.filter(({ parent }) => !isDead(parent.parent))),
  ]);
  const comments = edits.flatMap((edit) => commentLines(file, commentsIn(file, edit)));
  return { first, edits, comments };
}

/** A remark that heads the declaration and the statement below it, which fetches what the loop walks, stays. */
function headsSection(declaration: ts.VariableStatement, loop: ts.Statement): boolean {
  const next = neighbour(declaration, 1);
  const { text } = loop.getSourceFile();
  if (!next || !ts.isVariableStatement(next) || !/^\r?\n[ \t]*$/.test(text.slice(next.pos, next.getStart())))
    return false;
  const isIn = (code: string, { declarationList }: ts.VariableStatement): boolean =>
    declarationList.declarations
      .flatMap(({ name }) => boundNames(name))
      .some((name) => code.split(/[^\w$]+/).includes(name.text));
  const above = text.slice(declaration.pos, declaration.getStart());
  return !/\/\*|@|lint|ignore/.test(above) && !isIn(above, declaration) && isIn(loop.getText(), next);
}

export function removeWithComments(statement: ts.Node): Edit {
  const { text } = statement.getSourceFile();
  const plain = removeStatement(statement);
  if (plain.text !== "") return plain;
  // The comments at the very top of a file are about the file, unless they give a type.
  const above = (ts.getLeadingCommentRanges(text, statement.pos) ?? []).filter(
    ({ pos, end }) => statement.pos > 0 || text.slice(pos, end).includes("@type"),
  );
  const start = above.reduceRight(
    (from, { pos, end }) => (/^[ \t]*(\r?\n)?[ \t]*$/.test(text.slice(end, from)) ? pos : from),
    statement.getStart(),
  );
  const end = ts.getTrailingCommentRanges(text, endOf(statement))?.at(-1)?.end ?? endOf(statement);
  const isOwnLine = text.slice(lineStartAt(text, start), start).trim() === "";
  return isOwnLine && !spanContains(spanOf(statement), { start, end })
    ? removeSpan(text, { start, end })
    : plain;
}

/** Removals that share a blank line become one. */
export function joinTouching(edits: readonly Edit[]): Edit[] {
  const joined: Edit[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last && edit.start < last.end)
      joined[joined.length - 1] = { ...last, end: Math.max(last.end, edit.end), text: last.text + edit.text };
    else joined.push(edit);
  }
  return joined;
}

/** At the top level, new code goes above the variables that the rewrite takes with it. */
export function highestOf(plan: Plan, host: ts.Node): ts.Node {
  const { first, declarations } = extentOf(plan);
  const { counter, cachedLength } = plan.model.source;
  return [
    first,
    ...[...declarations, counter, cachedLength].map((each) => each?.parent.parent),
  ].reduce<ts.Node>(
    (highest, node) => (node && ts.isSourceFile(node.parent) && node.pos < highest.pos ? node : highest),
    host,
  );
}
