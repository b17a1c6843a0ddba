import { ts } from "ts-morph";
import { isLast, type Slot, type SlotRoot } from "../../../analysis/callbacks/slots";
import { returnsOf } from "../../../analysis/callbacks/stops";
import type { FileContext } from "../../../analysis/context";
import { contextFor } from "../../../analysis/project/files";
import { asBinary, isLiteral } from "../../../analysis/syntax/expressions";
import {
  contains,
  enclosingFunction,
  type Lambda,
  siblingsOf,
  skipParentheses,
} from "../../../analysis/syntax";
import { mayBe, membersOf, typeOf } from "../../../analysis/types";
import { block, startOf } from "../../print/code";
import { BINDS, operand } from "../../print/precedence";
import { styleOf } from "../../print/style";
import { Inlined, type Protocol } from "./inlined";
import { headed, statement } from "./lines";
import { Patch } from "./patch";

/** Puts statements where calls stand, however the calls are nested in lambdas, guards and one another. */
export class Rewriter {
  readonly patch = new Patch();
  private readonly sites = new Map<ts.Node, () => string[]>();
  private readonly inlined = new Map<ts.Node, Inlined>();
  private readonly endings = new Map<ts.Node, { readonly exit: string; readonly awaits: boolean }>();
  private readonly tasks = new Map<ts.Node, () => void>();

  constructor(readonly context: FileContext) {}

  /** `build` gives the statements for the call, once everything inside it is rewritten. */
  replaceCall(call: ts.CallExpression, slot: Slot, build: () => string[]): void {
    this.sites.set(call, build);
    const { root, test } = slot;
    if (!test) return this.rewrite(root);
    const { kept } = test;
    if (kept) {
      this.later(root, () => this.patch.replaceStatement(root, []));
      return this.later(kept, () => this.patch.replaceStatement(kept, build()));
    }
    this.later(root, () => {
      const lines = test.guard
        ? [headed(root, `if (${this.patch.expr(test.guard).text})`, build())]
        : build();
      this.patch.replaceStatement(root, lines);
    });
  }

  /** Runs `task` after those of the nodes inside `node`. */
  later(node: ts.Node, task: () => void): void {
    this.tasks.set(node, task);
  }

  /** Rewrites a statement, or the body of an arrow function, with the calls in it replaced. */
  rewrite(root: SlotRoot): void {
    if (ts.isArrowFunction(root)) this.later(root.body, () => this.rewriteBody(root));
    else if (ts.isReturnStatement(root)) this.later(root, () => this.rewriteReturn(root));
    else this.later(root, () => this.patch.replaceStatement(root, this.evaluate(root.expression)));
  }

  /** Rewrites a `return` whose value has no effect and is no longer wanted. */
  dropResult(exit: ts.ReturnStatement): void {
    this.later(exit, () => this.rewriteReturn(exit, false));
  }

  /** From now on every rewritten `return` of `fn` is `exit`; what it returned is evaluated first. */
  endWith(fn: ts.Node, exit: string, awaits: boolean): void {
    this.endings.set(fn, { exit, awaits });
  }

  inline(lambda: Lambda, protocol: Protocol = {}): Inlined {
    const context = contextFor(this.context, lambda);
    const inlined = new Inlined(context, this.patch, lambda, protocol, (node, awaits) =>
      this.evaluate(node, awaits),
    );
    this.inlined.set(lambda, inlined);
    returnsOf(lambda).forEach((exit) => this.rewrite(exit));
    return inlined;
  }

  run(): Patch {
    const innermostFirst = [...this.tasks].toSorted(([a], [b]) => a.end - a.pos - (b.end - b.pos));
    for (const [, task] of innermostFirst) task();
    return this.patch;
  }

  private rewriteReturn(root: ts.ReturnStatement, evaluates = true): void {
    const owner = enclosingFunction(root);
    const inlined = this.inlined.get(owner);
    if (inlined) return this.patch.replaceStatement(root, inlined.answer(root.expression, root));
    const ending = this.endings.get(owner);
    const lines = root.expression && evaluates ? this.evaluate(root.expression, ending?.awaits) : [];
    const isAlone = lines.length === 0 && (siblingsOf(root)?.length ?? 1) === 1;
    const isNeedless = !ending && isLast(root) && !isAlone;
    this.patch.replaceStatement(
      root,
      isNeedless ? lines : [...lines, statement(root, ending?.exit ?? "return")],
    );
  }

  private rewriteBody(arrow: ts.ArrowFunction): void {
    const { body } = arrow;
    if (this.inlined.has(arrow) || ts.isBlock(body)) return;
    const span = { start: startOf(body), end: body.end };
    const lines = this.patch.withComments(arrow, span, this.evaluate(body, this.endings.get(arrow)?.awaits));
    const isOnNextLine = /^\s*\n\s*$/.test(arrow.getSourceFile().text.slice(body.pos, span.start));
    const code = block(lines, styleOf(arrow.getSourceFile()));
    if (isOnNextLine) this.patch.put(arrow, { start: body.pos, end: body.end }, ` ${code}`);
    else this.patch.put(arrow, span, code);
  }

  private evaluate(expression: ts.Expression, awaits = false): string[] {
    const node = skipParentheses(expression);
    const site = this.sites.get(ts.isAwaitExpression(node) ? skipParentheses(node.expression) : node);
    if (site) return site();
    const branched = this.branch(node, awaits);
    if (branched) return [branched];
    if (isLiteral(node)) return [];
    const value = this.patch.expr(ts.isVoidExpression(node) ? node.expression : node);
    if (awaits && this.mayBePromise(node)) return [statement(node, `await ${operand(value, BINDS.unary)}`)];
    return [
      statement(
        node,
        /^(\{|(async )?function\b|class\b|let\b)/.test(value.text) ? `(${value.text})` : value.text,
      ),
    ];
  }

  /** An `if` for `a && b`, `a || b` or `a ? b : c`, where a branch needs statements or stands for one. */
  private branch(node: ts.Expression, awaits: boolean): string | undefined {
    const { patch } = this;
    const logical = asBinary(node, ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.BarBarToken);
    if (logical === node && !(awaits && this.hasThen(logical.left))) {
      const isAnd = logical.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;
      const test = isAnd ? patch.expr(logical.left) : patch.negate(logical.left);
      return headed(node, `if (${test.text})`, this.evaluate(logical.right, awaits));
    }
    if (!ts.isConditionalExpression(node)) return undefined;
    if (
      ![...this.sites.keys()].some(
        (call) => call.getSourceFile() === node.getSourceFile() && contains(node, call),
      )
    )
      return undefined;
    const style = styleOf(node.getSourceFile());
    const [yes, no] = [this.evaluate(node.whenTrue, awaits), this.evaluate(node.whenFalse, awaits)];
    if (yes.length === 0) return headed(node, `if (${patch.negate(node.condition).text})`, no);
    const head = `if (${patch.expr(node.condition).text})`;
    return no.length === 0
      ? headed(node, head, yes)
      : `${head} ${block(yes, style)} else ${block(no, style)}`;
  }

  private hasThen(node: ts.Expression): boolean {
    const context = contextFor(this.context, node);
    return membersOf(context, typeOf(context, node)).some((member) => member.getProperty("then"));
  }

  private mayBePromise(node: ts.Expression): boolean {
    const context = contextFor(this.context, node);
    if (ts.isAwaitExpression(node)) return false;
    return this.hasThen(node) || mayBe(context, typeOf(context, node), ts.TypeFlags.Any);
  }
}
