import { ts } from "ts-morph";
import { isAssigned, parameterOf, usesOf } from "../../../analysis/chains/callback";
import { givesTotalBack } from "../../../analysis/chains/total";
import type { FileContext } from "../../../analysis/context";
import { ancestorBelow, isLoop, siblingsOf, skipParentheses, unwrap } from "../../../analysis/syntax";
import { isLast } from "../../../analysis/callbacks/slots";
import { asBinary, isLiteral } from "../../../analysis/syntax/expressions";
import { headed, statement } from "../../callbacks/print/lines";
import type { Patch } from "../../callbacks/print/patch";
import { block, copy, copySpan, endOf, replacing } from "../../print/code";
import { type Expr, operand } from "../../print/precedence";
import { styleOf } from "../../print/style";
import type { LoopPlan, Pass } from "../plan";

const { SyntaxKind } = ts;

/** Prints the code of one callback, to stand in the loop. */
export class Round {
  constructor(
    private readonly context: FileContext,
    private readonly patch: Patch,
    private readonly plan: LoopPlan,
    private readonly pass: Pass,
  ) {
    for (const [binding, name] of pass.bindings) {
      const uses = ts.isIdentifier(binding) && binding.text !== name ? usesOf(context, pass, binding) : [];
      for (const use of uses) patch.add(use, replacing(use, name));
    }
    for (const skip of pass.parts?.skips ?? []) patch.replaceStatement(skip, this.skipping(skip));
  }

  /** The callback's statements, then `ending`, which takes the place and the comments of its closing `return`. */
  lines(ending: readonly string[]): string[] {
    const { context, pass, plan, patch } = this;
    const { statements = [], closing } = pass.parts ?? {};
    const declare = (binding: ts.BindingName | undefined, target: string, value?: string): string =>
      statement(pass.call, `${isAssigned(context, pass, binding) ? "let" : "const"} ${target} = ${value}`);
    const declared = [...pass.bindings].flatMap(([binding, name]) => {
      if (name === pass.snapshot) return declare(binding, name, plan.result?.name);
      return ts.isIdentifier(binding) ? [] : declare(binding, copy(binding), name);
    });
    const [first, last] = [statements[0], statements.at(-1)];
    const own = first && last ? [patch.copyStatements(first, last)] : [];
    return [...declared, ...own, ...(closing ? withCommentsOf(closing, ending) : ending)];
  }

  /** The statements that do what `forEach` or `reduce` does with a callback's result. */
  finishing(expression: ts.Expression | undefined, isTotal = this.pass.method === "reduce"): string[] {
    const { context, patch, pass } = this;
    if (!expression) return [];
    const node = skipParentheses(expression);
    const comma = asBinary(node, SyntaxKind.CommaToken);
    if (comma === node)
      return [...this.finishing(comma.left, false), ...this.finishing(comma.right, isTotal)];
    const isDetached = !!pass.snapshot && isAssigned(context, pass, parameterOf(context, pass, 0));
    const isKept = (part: ts.Expression): boolean =>
      !isTotal || (!isDetached && givesTotalBack(context, pass, part));
    if (ts.isConditionalExpression(node) && [node.whenTrue, node.whenFalse].some(isKept))
      return this.choosing(
        node.condition,
        this.finishing(node.whenTrue, isTotal),
        this.finishing(node.whenFalse, isTotal),
      );
    if (!isKept(node)) return [this.assigning(patch.expr(node), node)];
    if (ts.isVoidExpression(node)) return this.finishing(node.expression, false);
    if (isLiteral(node) || ts.isIdentifier(unwrap(node))) return [];
    const logical = asBinary(node, SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken);
    if (logical !== node) return [effect(node, patch.expr(node))];
    const rest = this.finishing(logical.right, false);
    const isAnd = logical.operatorToken.kind === SyntaxKind.AmpersandAmpersandToken;
    return this.choosing(logical.left, isAnd ? rest : [], isAnd ? [] : rest);
  }

  /** `sum += x` where the callback gave `sum + x`. */
  assigning(value: Expr, node?: ts.Expression): string {
    const name = this.plan.result?.name;
    const sum = node && ts.isBinaryExpression(node) && this.patch.copy(node.left) === name ? node : undefined;
    const operator = sum?.operatorToken.getText() ?? "";
    const code =
      sum && /^[-+*]$/.test(operator)
        ? `${operator}= ${operand(this.patch.expr(sum.right))}`
        : `= ${operand(value)}`;
    return statement(this.pass.call, `${name} ${code}`);
  }

  private choosing(test: ts.Expression, yes: readonly string[], no: readonly string[]): string[] {
    const { patch } = this;
    if (yes.length === 0 && no.length === 0) return this.finishing(test, false);
    if (yes.length === 0) return [headed(test, `if (${patch.negate(test).text})`, no)];
    const head = `if (${patch.expr(test).text})`;
    const style = styleOf(this.context.file);
    return [
      no.length === 0 ? headed(test, head, yes) : `${head} ${block(yes, style)} else ${block(no, style)}`,
    ];
  }

  private skipping(skip: ts.ReturnStatement): string[] {
    const lines = this.finishing(skip.expression);
    const isAlone = lines.length === 0 && (siblingsOf(skip)?.length ?? 1) === 1;
    if (isLast(skip) && !isAlone) return lines;
    const label = ancestorBelow(skip, this.pass.callback, isLoop) ? ` ${this.plan.label}` : "";
    return [...lines, statement(skip, `continue${label}`)];
  }
}

/** An expression as a statement, which can stand even after a line with no semicolon. */
export function effect(where: ts.Node, { text }: Expr): string {
  const code = /^(\{|(async )?function\b|class\b|let\b)/.test(text) ? `(${text})` : text;
  const needsGuard = !styleOf(where.getSourceFile()).semicolon && /^[([`+\-/<]/.test(code);
  return statement(where, needsGuard ? `void (${text})` : code);
}

function withCommentsOf(closing: ts.Node, lines: readonly string[]): string[] {
  const { text } = closing.getSourceFile();
  const copyOf = ({ pos, end }: ts.CommentRange): string => copySpan(closing.parent, { start: pos, end });
  const above = (ts.getLeadingCommentRanges(text, closing.pos) ?? []).map(copyOf);
  const behind = (ts.getTrailingCommentRanges(text, endOf(closing)) ?? []).map(copyOf);
  const [first, ...rest] = lines;
  return first && !first.includes("\n")
    ? [...above, [first, ...behind].join(" "), ...rest]
    : [...above, ...behind, ...lines];
}
