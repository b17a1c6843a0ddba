import { ts } from "ts-morph";
import { commentsIn } from "../../../analysis/syntax/comments";
import { resultOf } from "../../../analysis/dispatch/outcome";
import { declarationOf, occurrencesOf, writesOf } from "../../../analysis/names/scope";
import { neighbour, siblingsOf, spanOf } from "../../../analysis/syntax";
import { spanContains } from "../../../data/edits";
import type { Edit } from "../../../data/finding";
import { insertAbove, roomAt, startWithComments } from "../../extraction/placing";
import { block, copy, endOf, place } from "../../print/code";
import { commentLines, lostComments, needsLeadingSemicolon, terminatorAt } from "../../print/statements";
import { styleOf } from "../../print/style";
import type { Dispatch, TablePlan } from "../plan/table";
import { printTable, rowsOf } from "./declaration";
import { castsOf, entriesOf } from "./entries";
import { LookupWriter } from "./lookup";

/** The table's declaration, and the look-up in the chain's place. */
export function tableEdits(plan: TablePlan): Edit[] {
  const { dispatch, table, name, shape, isTotal, keyType, restKeys } = plan;
  const { context, chain } = dispatch;
  const { file } = context;
  const style = styleOf(file);
  const entries = entriesOf(dispatch, table);
  const rows = rowsOf(dispatch, entries.texts, shape).map((row, index, all) =>
    restKeys && index === all.length - 1 ? { ...row, keys: restKeys } : row,
  );
  const literal = printTable({ name, shape, keyType, rows }, table, style, roomAt(table.home.anchor, style));
  const declaration = plan.dropsPrototype
    ? `${literal}\nObject.setPrototypeOf(${name}, null)${style.semicolon}`
    : literal;
  const isInline = table.home.isLocal || table.home.anchor === chain.first;
  const variable = foldableDeclaration(dispatch, isTotal);
  const declares = variable && `const ${copy(variable)}`;
  const lookup = new LookupWriter(plan, entries, declares).statements();
  const first = variable?.parent.parent ?? chain.first;
  const trailing = ts.getTrailingCommentRanges(file.text, chain.last.end)?.at(-1)?.end;
  // The comment above a declaration belongs to it, and not to what now comes first.
  const isDeclaration = chain.form === "conditional";
  const span = {
    start: isDeclaration ? startWithComments(first) : first.getStart(),
    end: trailing ?? endOf(chain.last),
  };
  const lost = lostComments(first.parent, span, `${declaration}\n${lookup.join("\n")}`);
  const statements = [
    ...(isInline ? [declaration] : []),
    ...lookup.toSpliced(isDeclaration ? -1 : 0, 0, ...commentLines(first.parent, lost)),
  ];
  const code = statements.join("\n");
  const guard = needsLeadingSemicolon(first, code) ? ";" : "";
  const end = /[;}]$/.test(code) && style.semicolon ? "" : terminatorAt(chain.last);
  const needsBraces = !siblingsOf(first) && (statements.length > 1 || code.startsWith("if"));
  return [
    ...(isInline ? [] : [insertAbove(table.home.anchor, declaration)]),
    { ...span, text: place(file, span.start, needsBraces ? block([code], style) : guard + code + end) },
    ...castsOf(dispatch).filter((cast) => !spanContains(span, cast)),
  ];
}

/** The `let` right above a chain that alone assigns it, and always does. */
function foldableDeclaration(
  { context, chain, outcome }: Dispatch,
  isTotal: boolean,
): ts.VariableDeclaration | undefined {
  const previous = neighbour(chain.first, -1);
  if (
    outcome.kind !== "assign" ||
    !ts.isIdentifier(outcome.target) ||
    !previous ||
    !ts.isVariableStatement(previous)
  )
    return undefined;
  const { declarations, flags } = previous.declarationList;
  const [variable] = declarations;
  if (!variable || declarations.length > 1 || variable.initializer || variable.exclamationToken)
    return undefined;
  if (
    previous.modifiers ||
    !(flags & ts.NodeFlags.Let) ||
    variable !== declarationOf(context, outcome.target)
  )
    return undefined;
  const last = chain.fallback?.statements.at(-1);
  const isAlways =
    isTotal ||
    (!!chain.fallback && (!!resultOf(outcome, chain.fallback) || (!!last && ts.isThrowStatement(last))));
  const inChain = (node: ts.Node): boolean => node.pos >= chain.first.pos && node.end <= chain.last.end;
  const assignments = chain.branches.length + (chain.fallback && resultOf(outcome, chain.fallback) ? 1 : 0);
  const isOnlyAssigned = occurrencesOf(context, outcome.target).filter(inChain).length === assignments;
  const hasComments =
    commentsIn(context.file, { start: previous.pos, end: spanOf(chain.first).start }, previous.parent)
      .length > 0;
  return isAlways && isOnlyAssigned && !hasComments && writesOf(context, outcome.target).every(inChain)
    ? variable
    : undefined;
}
