import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import type { Branch } from "../../../analysis/dispatch/chain";
import { assignmentOf, resultOf } from "../../../analysis/dispatch/outcome";
import type { KeyedComparator, SharedCall } from "../../../analysis/dispatch/sorting";
import type { Capture } from "../../../analysis/extraction/captures";
import { isVariableName } from "../../../analysis/names/scope";
import { findAll, isAccess, skipParentheses, spanOf } from "../../../analysis/syntax";
import { exitsOf } from "../../../analysis/syntax/control-flow";
import { isJavaScript } from "../../../analysis/types";
import type { Edit } from "../../../data/finding";
import { block, copyStatements, parameterList, replacing, startOf } from "../../print/code";
import { arrowBody, BINDS, copyExpr, expr, type Expr, operand } from "../../print/precedence";
import { styleOf } from "../../print/style";
import { usesAny } from "../plan/function-table";
import type { Branches, Dispatch, Table } from "../plan/table";

export interface Entries {
  /** One for each branch. */
  readonly texts: readonly string[];
  readonly fallback?: Expr;
  /** The work of the chosen branch, given its entry; `link` goes before the arguments of a call of it. */
  use(entry: Expr, link?: "?."): Expr;
}

export function entriesOf(dispatch: Dispatch, { contents }: Table): Entries {
  const { context, chain } = dispatch;
  if (contents.kind === "branches") {
    const call = `(${contents.passed.map(({ name }) => name.text).join(", ")})`;
    return {
      texts: chain.branches.map((branch) => entryOf(dispatch, branch, contents)),
      use: (entry, link) => {
        const text = operand(entry, BINDS.member) + (link ?? "") + call;
        return contents.isAsync ? expr(`await ${text}`, BINDS.unary) : expr(text);
      },
    };
  }
  if (contents.kind === "stored") {
    const { values, shared, fallback } = contents;
    return {
      texts: values.map((value) => operand(copyExpr(value))),
      fallback: fallback && copyExpr(fallback, castsOf(dispatch)),
      use: (entry) => (shared ? withArgument(shared, operand(entry)) : entry),
    };
  }
  const { comparators, shared, fallback, parameter } = contents;
  const [{ lambda, keys }] = comparators;
  const calls = (entry: Expr): Edit[] =>
    keys.map(({ node, side }) => ({
      ...spanOf(node),
      text: `${operand(entry, BINDS.member)}(${lambda.parameters[side]?.name.getText()})`,
    }));
  return {
    texts: comparators.map((comparator) => keyLambda(context, comparator, parameter)),
    fallback: fallback && expr(keyLambda(context, fallback, parameter), BINDS.assignment),
    use: (entry) => withArgument(shared, copyExpr(lambda, calls(entry)).text),
  };
}

function withArgument({ call, position }: SharedCall, text: string): Expr {
  return copyExpr(call, [{ ...spanOf(skipParentheses(call.arguments[position] ?? call)), text }]);
}

function keyLambda({ file }: FileContext, { lambda, keys: [key] }: KeyedComparator, name: string): string {
  const parameter = lambda.parameters[key?.side ?? 0]?.name.getText();
  const node = key?.node ?? lambda;
  const renames = findAll(node, isVariableName)
    .filter(({ text }) => text === parameter)
    .map((mention) => replacing(mention, name));
  return `${parameterList([name], styleOf(file))} => ${arrowBody(copyExpr(node, renames))}`;
}

function entryOf(dispatch: Dispatch, branch: Branch, { passed, isAsync, listsAll }: Branches): string {
  const { context, chain, outcome } = dispatch;
  const style = styleOf(context.file);
  const isUsed = ({ mentions }: Capture): boolean => usesAny(branch, mentions);
  const parameters = passed
    .slice(0, listsAll ? undefined : passed.findLastIndex(isUsed) + 1)
    .map((capture) => (isUsed(capture) ? capture.name.text : `_${capture.name.text}`));
  const head = `${isAsync ? "async " : ""}${parameterList(parameters, style)} => `;
  const result = resultOf(outcome, branch);
  // An async arrow would wait for a promise that the statement only started.
  const staysStatement =
    outcome.kind === "run" &&
    result &&
    (isAsync ? !ts.isAwaitExpression(result) : !ts.isCallExpression(result));
  if (result && !staysStatement) return head + arrowBody(copyExpr(result));
  const [first, last] = [branch.statements[0], branch.statements.at(-1)];
  if (!first || !last) return `${head}{}`;
  const assignment = outcome.kind === "assign" ? assignmentOf(last) : undefined;
  const edits: Edit[] = [
    ...(assignment ? [{ start: last.getStart(), end: startOf(assignment.right), text: "return " }] : []),
    ...branch.statements
      .flatMap(exitsOf)
      .filter((exit) => exit.kind === "break" && exit.target === chain.first)
      .map(({ node }) => ({
        start: node.getStart(),
        end: node.end,
        text: `return${node.getText().endsWith(";") ? ";" : ""}`,
      })),
  ];
  return head + block([copyStatements(first, last, edits)], style);
}

/** These keep the checks for `never` compiling, once nothing narrows the key. */
export function castsOf({ context, exhaustionChecks }: Dispatch): Edit[] {
  return exhaustionChecks.map((reference) => castToNever(context, reference));
}

function castToNever({ file }: FileContext, reference: ts.Expression): Edit {
  const { parent } = reference;
  const text = reference.getText();
  if (isJavaScript(file)) return replacing(reference, `/** @type {never} */ (${text})`);
  const standsAlone =
    !isAccess(parent) &&
    !ts.isSatisfiesExpression(parent) &&
    !ts.isAssertionExpression(parent) &&
    !ts.isBinaryExpression(parent) &&
    !ts.isPrefixUnaryExpression(parent);
  return replacing(reference, standsAlone ? `${text} as never` : `(${text} as never)`);
}
