import { ts } from "ts-morph";
import type { Accumulator } from "../../../analysis/loops/accumulator";
import { asLoop } from "../../../analysis/loops/loop-nodes";
import { isBranch } from "../../../analysis/loops/model/stages";
import { neighbour, siblingsOf, within } from "../../../analysis/syntax";
import { commentsIn } from "../../../analysis/syntax/comments";
import { accumulatorsIn, type Plan } from "../plan";
import { type Doubt, hint, type Rating } from "./doubt";

/* Doubts that come from the comments in and around the loop. */

const OUTDATED = /\/[/*].*\b((istanbul|c8|v8) ignore|continue|break)\b/;
const OF_SPEED =
  /(\/[/*]|^\s*\*).*\b(perf|performan\w+|fast(er|est)|slow(er)?|speed|overhead|benchmark\w*|hot (path|loop)|allocat\w+|optimi[sz]\w+|one by one|workaround|(call )?stack (size|overflow)|\d+ ?ms)\b/im;
/** It asks for this very change, or says why it was not made. */
const OF_ALGORITHMS = /\/\/.*\s([._](map|filter|reduce|forEach)\b|(map|filter|reduce|forEach)\(\))/;
const FOR_TOOLS = /^\/[/*]\W*(type\b|eslint|oxlint|biome|prettier)/;
const REACH_OF_A_COMMENT = 600;

export function doubtsOfComments({ plan }: Rating): Doubt[] {
  const { model, statements } = plan;
  const { terminal } = model;
  const { statement, loop } = model.source;
  const file = loop.getSourceFile();
  const above = Math.max(topLevelMemberOf(statement).pos, loop.getStart() - REACH_OF_A_COMMENT);
  const near = file.text.slice(above, loop.end);
  const [only, more] = statements;
  const fallback = only?.kind === "return" && !only.accumulator ? only.replaces : undefined;
  const isBranching = "value" in terminal && !!terminal.value && isBranch(terminal.value);
  const dissolved =
    isBranching || (terminal.kind === "search" && only?.kind !== "if" && !more) ? terminal.steps : [];
  const skips = model.stages.flatMap((stage) =>
    stage.kind === "filter" && stage.isGuard && ts.isIfStatement(stage.statement)
      ? stage.statement.thenStatement
      : [],
  );
  return [
    hint(OF_SPEED.test(near) || OF_ALGORITHMS.test(near)),
    // A comment on one outcome, on a jump or for a coverage tool would be false above the whole statement.
    hint(fallback && ts.getLeadingCommentRanges(file.text, fallback.pos)),
    hint(
      [...dissolved, ...skips].some(
        (node) => commentsIn(file, { start: node.pos, end: node.end }, node).length > 0,
      ),
    ),
    hint(OUTDATED.test(loop.getText())),
    hint(statements.flatMap(accumulatorsIn).some((accumulator) => headsOthers(accumulator, statement))),
    // Several statements become one, and their comments a stack.
    hint(commentedIn(plan).length > 1),
  ];
}

/** The statements that dissolve into the new code, and have a comment for people. */
function commentedIn({ model: { source, stages, terminal }, statements }: Plan): ts.Node[] {
  const { text } = source.loop.getSourceFile();
  const accumulators = statements.flatMap(accumulatorsIn);
  const dissolved = [
    source.statement,
    ...accumulators.map(({ reset, declaration }) => reset ?? declaration.parent.parent),
    ...stages.map(({ statement }) => statement),
    ...(statements.some(({ kind }) => kind === "if" || kind === "each") ? [] : terminal.steps),
  ];
  return [...new Set(dissolved)].filter((node) =>
    [
      ...(ts.getLeadingCommentRanges(text, node.pos) ?? []),
      ...(ts.getTrailingCommentRanges(text, node.end) ?? []),
    ].some(({ pos, end }) => !FOR_TOOLS.test(text.slice(pos, end))),
  );
}

/** The comment above the variable speaks of those below it too, and would move down past a loop that fills them. */
function headsOthers({ declaration: { parent: list }, reset }: Accumulator, loop: ts.Statement): boolean {
  const next = neighbour(list.parent as ts.Statement, 1);
  const between = within(siblingsOf(loop) ?? [], { pos: list.parent.end, end: loop.pos });
  const isCommented = !!ts.getLeadingCommentRanges(list.getSourceFile().text, list.parent.pos);
  return (
    !reset &&
    isCommented &&
    !!next &&
    ts.isVariableStatement(next) &&
    !/\n\s*\n|\/[/*]/.test(next.getFullText().slice(0, next.getLeadingTriviaWidth())) &&
    between.some((each) => asLoop(each))
  );
}

/** The function or method that holds the loop, whatever lambdas lie between. */
function topLevelMemberOf(statement: ts.Statement): ts.Node {
  return (
    ts.findAncestor(statement, ({ parent }) => ts.isSourceFile(parent) || ts.isClassLike(parent)) ?? statement
  );
}
