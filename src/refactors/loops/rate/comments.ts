import { ts } from "ts-morph";
import { isBranch } from "../../../analysis/loops/model/stages";
import { enclosingFunction } from "../../../analysis/syntax";
import { commentsIn } from "../../../analysis/syntax/comments";
import { accumulatorsIn, type Plan } from "../plan";
import { type Doubt, hint, type Rating } from "./doubt";

/* Doubts that come from the comments in and around the loop. */

const OUTDATED = /\/[/*].*\b((istanbul|c8|v8) ignore|continue|break)\b/;
const DEFENDS_THE_LOOP =
  /(\/[/*]|^\s*\*).*\b(perf|performan\w+|fast(er|est)|slow(er)?|speed|benchmark\w*|hot (path|loop)|allocat\w+|optimi[sz]\w+|one by one|workaround|(call )?stack (size|overflow)|\d+ ?ms)\b/im;
const FOR_TOOLS = /^\/[/*]\W*(type\b|eslint|oxlint|biome|prettier)/;
const REACH_OF_A_COMMENT = 400;

export function doubtsOfComments({ plan }: Rating): Doubt[] {
  const { model, statements } = plan;
  const { terminal } = model;
  const { statement, loop } = model.source;
  const file = loop.getSourceFile();
  const above = Math.max(enclosingFunction(statement).pos, loop.getStart() - REACH_OF_A_COMMENT);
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
    hint(DEFENDS_THE_LOOP.test(file.text.slice(above, loop.end))),
    // A comment on one outcome, on a jump or for a coverage tool would be false above the whole statement.
    hint(fallback && ts.getLeadingCommentRanges(file.text, fallback.pos)),
    hint(
      [...dissolved, ...skips].some(
        (node) => commentsIn(file, { start: node.pos, end: node.end }, node).length > 0,
      ),
    ),
    hint(OUTDATED.test(loop.getText())),
    // Several statements become one, and their comments a stack.
    hint(commentedIn(plan).length > 1),
  ];
}

/** The statements that dissolve into the new code, and have a comment for people above them. */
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
    ts.getLeadingCommentRanges(text, node.pos)?.some(({ pos, end }) => !FOR_TOOLS.test(text.slice(pos, end))),
  );
}
