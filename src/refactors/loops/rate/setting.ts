import { ts } from "ts-morph";
import { memoize } from "../../../analysis/context";
import { enclosingLoop } from "../../../analysis/loops/loop-nodes";
import { codeOf, isBranch } from "../../../analysis/loops/model/stages";
import { isFilled } from "../../../analysis/loops/prospects";
import { isVar } from "../../../analysis/names/scope";
import {
  contains,
  enclosingFunction,
  isLoop,
  neighbour,
  nodesOfKind,
  statementsOf,
  isCalled,
} from "../../../analysis/syntax";
import { commentsIn } from "../../../analysis/syntax/comments";
import { isJavaScript } from "../../../analysis/types";
import type { Edit } from "../../../data/finding";
import { lineStartAt } from "../../print/style";
import { accumulatorsIn, type Plan } from "../plan";
import { type Doubt, hint, onRequest } from "./chains";

/* Doubts that come from where the loop stands, and not from what it becomes. */

const LONGEST_WRITTEN_LINE = 400;
const OUTDATED_COMMENT = /\/[/*].*\b((istanbul|c8|v8) ignore|continue|break)\b/;
const FEW_LINES = 4;
const FEW_VARIABLES = 5;

export function doubtsOfSetting({ model, statements }: Plan): Doubt[] {
  const { statement, loop } = model.source;
  const file = loop.getSourceFile();
  const [only, more] = statements;
  const fallback = only?.kind === "return" && !only.accumulator ? only.replaces : undefined;
  const { terminal } = model;
  const isBranching = "value" in terminal && !!terminal.value && isBranch(terminal.value);
  const dissolved =
    isBranching || (terminal.kind === "search" && only?.kind !== "if" && !more) ? terminal.steps : [];
  const skips = model.stages.flatMap((stage) =>
    stage.kind === "filter" && stage.isGuard && ts.isIfStatement(stage.statement)
      ? stage.statement.thenStatement
      : [],
  );
  const next = neighbour(statement, 1);
  const home = enclosingFunction(statement);
  return [
    // Someone else's minified code, pasted in.
    onRequest(loop.end - lineStartAt(file.text, loop.end) > LONGEST_WRITTEN_LINE),
    hint(keepsToOldSyntax(file)),
    // A person would drop the function that is called at once, and the test that every own key passes.
    hint(only?.kind === "return" && home !== file && isCalled(home)),
    hint(
      /^Object\.(keys|entries)\(/.test(model.source.collection.getText()) &&
        model.stages.some((stage) => /\.hasOwn(Property\.call)?\(/.test(codeOf(stage).getText())),
    ),
    // An array for each round of the loop around it, only to be counted.
    hint(terminal.kind === "count" && enclosingLoop(loop)),
    // Of two searches in a row, only the last would change.
    hint(fallback && isLoop(neighbour(statement, -1) ?? file)),
    // A comment on one outcome, on a jump or for a coverage tool would be false above the whole statement.
    hint(fallback && ts.getLeadingCommentRanges(file.text, fallback.pos)),
    hint(
      [...dissolved, ...skips].some(
        (node) => commentsIn(file, { start: node.pos, end: node.end }, node).length > 0,
      ),
    ),
    // The tests become one, and their comments a stack.
    hint(
      model.stages.filter((stage) => ts.getLeadingCommentRanges(file.text, stage.statement.pos)).length > 1,
    ),
    hint(OUTDATED_COMMENT.test(loop.getText())),
    // The loop around it would be the next to go, and a person would do both.
    hint(only?.kind === "if" && !more && isWholeBodyOfLoop(statement)),
    // Of two loops that fill one result, only the first would change.
    hint(
      next &&
        isLoop(next) &&
        statements
          .flatMap(accumulatorsIn)
          .some(({ laterUses }) => laterUses.some((use) => contains(next, use) && isFilled(use))),
    ),
  ];
}

/** The new code takes more lines than the old, and more than a glance. */
export function grows({ text }: ts.SourceFile, edits: readonly Edit[]): boolean {
  const linesOf = (parts: readonly string[]): number =>
    parts.flatMap((part) => part.match(/\S.*/g) ?? []).length;
  const before = linesOf(edits.map(({ start, end }) => text.slice(start, end)));
  return linesOf(edits.map((edit) => edit.text)) > Math.max(before, FEW_LINES);
}

/** A script with only `var` and `function`, and not for Node.js, may have to run where there is nothing else. */
const keepsToOldSyntax = memoize((file: ts.SourceFile): boolean => {
  if (
    !isJavaScript(file) ||
    /= *require\(/.test(file.text) ||
    nodesOfKind(file, ts.SyntaxKind.ArrowFunction).length > 0
  )
    return false;
  const lists = nodesOfKind<ts.VariableDeclarationList>(file, ts.SyntaxKind.VariableDeclarationList);
  return lists.length > FEW_VARIABLES && lists.every(({ declarations }) => declarations.every(isVar));
});

function isWholeBodyOfLoop(statement: ts.Statement): boolean {
  const body = ts.isBlock(statement.parent) ? statement.parent : statement;
  return isLoop(body.parent) && statementsOf(body).length === 1;
}
