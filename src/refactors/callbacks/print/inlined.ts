import { ts } from "ts-morph";
import { labelsAround, shadowingNames, varListsOf } from "../../../analysis/callbacks/inlining";
import { isLast, type Signal, stopsOn } from "../../../analysis/callbacks/slots";
import { reachesEnd } from "../../../analysis/callbacks/stops";
import type { FileContext } from "../../../analysis/context";
import { boundNames, occurrencesIn, writerOf } from "../../../analysis/names/scope";
import {
  ancestorBelow,
  findAll,
  isLambda,
  isLoop,
  type Lambda,
  siblingsOf,
  skipParentheses,
  unwrap,
} from "../../../analysis/syntax";
import { booleanOf, isLiteral, isNull, isUndefined, numberOf } from "../../../analysis/syntax/expressions";
import { isAlways, isAny, mayBe, typeOf } from "../../../analysis/types";
import { mayBeAbsent } from "../../../analysis/types/presence";
import { block, indented, replacing } from "../../print/code";
import { freeName } from "../../print/names";
import { binary, BINDS, expr, operand } from "../../print/precedence";
import { styleOf } from "../../print/style";
import { headed, statement } from "./lines";
import type { Patch } from "./patch";

/** What the producer did with the lambda's result. */
export interface Protocol {
  readonly signal?: Signal;
  readonly awaits?: boolean;
}

/** The statements that evaluate an expression for its effects. */
export type Evaluate = (expression: ts.Expression, awaits?: boolean) => string[];

/** A lambda on its way to being the body of a loop. */
export class Inlined {
  private label?: string;
  private readonly endStops: boolean;

  constructor(
    private readonly context: FileContext,
    private readonly patch: Patch,
    readonly lambda: Lambda,
    private readonly protocol: Protocol,
    private readonly evaluate: Evaluate,
  ) {
    const { checker } = context;
    const { signal } = protocol;
    const result = signal && checker.getSignatureFromDeclaration(lambda)?.getReturnType();
    const settled = result && checker.getAwaitedType(result);
    const mayNotAnswer = !!settled && mayBe(context, settled, ts.TypeFlags.Undefined | ts.TypeFlags.Void);
    this.endStops =
      signal === "falsy" && ts.isBlock(lambda.body) && reachesEnd(lambda) && (mayNotAnswer || !lambda.type);
    for (const list of varListsOf(lambda))
      patch.put(list, { start: list.getStart(), end: list.getStart() + 3 }, "let");
    for (const name of shadowingNames(lambda)) this.rename(name);
  }

  private rename(name: ts.Identifier): void {
    const capital = name.text.charAt(0).toUpperCase() + name.text.slice(1);
    const fresh = freeName(this.context, [`current${capital}`], this.lambda.parent);
    for (const use of occurrencesIn(this.context, name, this.lambda))
      this.patch.add(use, replacing(use, fresh));
  }

  /** Each parameter as a loop binds it; nothing for one that is never read. */
  get names(): (string | undefined)[] {
    return this.lambda.parameters.map(({ name }) => {
      const isUsed = !ts.isIdentifier(name) || occurrencesIn(this.context, name, this.lambda.body).length > 0;
      return isUsed ? this.patch.copy(name) : undefined;
    });
  }

  /** The loop's declaration, for one value or for the parts of a tuple. */
  binding(parts: readonly (string | undefined)[], isTuple: boolean): string {
    const { context, lambda } = this;
    const variables = lambda.parameters.flatMap(({ name }) => boundNames(name));
    const isWritten = variables.some((name) => occurrencesIn(context, name, lambda.body).some(writerOf));
    const used = parts.slice(0, parts.findLastIndex(Boolean) + 1);
    const pattern = isTuple ? `[${used.map((part) => part ?? "").join(", ")}]` : used[0];
    return `${isWritten ? "let" : "const"} ${used.length > 0 ? pattern : freeName(context, ["_", "_value"], lambda.parent)}`;
  }

  loop(head: string): string {
    const { lambda, patch } = this;
    const style = styleOf(lambda.getSourceFile());
    const { body } = lambda;
    if (!ts.isBlock(body)) {
      const lines = patch.withComments(lambda, { start: body.pos, end: body.end }, this.answer(body, body));
      return headed(lambda.parent, head, lines);
    }
    const own = patch.copy(body);
    const stop = indented(statement(body, "break"), style.indent);
    const opened = own.includes("\n") ? own : block([own.slice(1, -1).trim()], style);
    const code = this.endStops ? `${opened.slice(0, -1).trimEnd()}\n${stop}\n}` : own;
    return `${this.label ? `${this.label}: ` : ""}${head} ${code}`;
  }

  /** The statements that stand for `return expression` at `from`. */
  answer(expression: ts.Expression | undefined, from: ts.Node): string[] {
    const { signal, awaits } = this.protocol;
    const isKept =
      ts.isStatement(from) && from.parent !== this.lambda.body && (siblingsOf(from)?.length ?? 1) === 1;
    const goOn = (lines: string[]): string[] =>
      isLast(from) && !this.endStops && (lines.length > 0 || !isKept)
        ? lines
        : [...lines, this.jump("continue", from)];
    const stops = signal ? this.certainAnswer(expression, signal) : false;
    if (expression && signal && stops === undefined)
      return goOn([headed(from, `if (${this.stopTest(expression, signal)})`, [this.jump("break", from)])]);
    const effects = expression ? this.evaluate(expression, awaits) : [];
    return stops ? [...effects, this.jump("break", from)] : goOn(effects);
  }

  private answerType(expression: ts.Expression): ts.Type {
    const type = typeOf(this.context, expression);
    return (this.protocol.awaits && this.context.checker.getAwaitedType(type)) || type;
  }

  /** Whether the answer stops the stream, if that is known without running it. */
  private certainAnswer(expression: ts.Expression | undefined, signal: Signal): boolean | undefined {
    if (!expression || isUndefined(expression) || isNull(expression)) return stopsOn(signal, undefined);
    const { checker } = this.context;
    const node = unwrap(expression);
    const value = booleanOf(node) ?? numberOf(node) ?? (ts.isStringLiteralLike(node) ? node.text : undefined);
    if (value !== undefined && isLiteral(node)) return stopsOn(signal, value);
    const type = this.answerType(expression);
    if (isAlways(this.context, type, ts.TypeFlags.Void)) return stopsOn(signal, undefined);
    if (signal === "falsy" || signal === "truthy") return undefined;
    return mayBe(this.context, type, ts.TypeFlags.BooleanLike) ||
      checker.isTypeAssignableTo(checker.getFalseType(), type)
      ? undefined
      : false;
  }

  private stopTest(expression: ts.Expression, signal: Signal): string {
    const { context, patch } = this;
    const choice = skipParentheses(expression);
    if (ts.isConditionalExpression(choice) && isLiteral(choice.whenTrue) && isLiteral(choice.whenFalse)) {
      const [yes, no] = [choice.whenTrue, choice.whenFalse].map((branch) =>
        this.certainAnswer(branch, signal),
      );
      if (yes === !no && no !== undefined)
        return (yes ? patch.expr(choice.condition) : patch.negate(choice.condition)).text;
    }
    const type = this.answerType(expression);
    const isPromised = this.protocol.awaits && (isAny(type) || type !== typeOf(context, expression));
    const answer = isPromised
      ? expr(`await ${operand(patch.expr(expression), BINDS.unary)}`, BINDS.unary)
      : patch.expr(expression);
    const isBoolean =
      isAlways(context, type, ts.TypeFlags.BooleanLike) &&
      !(signal === "false" && mayBeAbsent(context, expression));
    if (signal === "truthy" || (signal === "true" && isBoolean)) return answer.text;
    if (signal !== "falsy" && !isBoolean) return binary(answer, "===", expr(signal)).text;
    return isPromised ? `!(${answer.text})` : patch.negate(expression).text;
  }

  private jump(keyword: "break" | "continue", from: ts.Node): string {
    const catches = (node: ts.Node): boolean =>
      isLoop(node) || (keyword === "break" && ts.isSwitchStatement(node));
    if (!ancestorBelow(from, this.lambda, catches)) return statement(from, keyword);
    this.label ??= freeLabel(this.lambda);
    return statement(from, `${keyword} ${this.label}`);
  }
}

/** A name from the lambda's parameter, numbered by how many lambdas around it could ask for the same. */
function freeLabel(lambda: Lambda): string {
  const stemOf = ({ parameters: [first] }: Lambda): string =>
    `${first && ts.isIdentifier(first.name) ? first.name.text : "value"}Loop`;
  const rankOf = (node: ts.Node): number => {
    const outer = ts.findAncestor(
      node.parent,
      (above) => isLambda(above) && stemOf(above) === stemOf(lambda),
    );
    return outer ? 1 + rankOf(outer) : 1;
  };
  const taken = [
    ...labelsAround(lambda),
    ...findAll(lambda, ts.isLabeledStatement).map(({ label }) => label.text),
  ];
  let label = rankOf(lambda) === 1 ? stemOf(lambda) : stemOf(lambda) + rankOf(lambda);
  while (taken.includes(label)) label += "_";
  return label;
}
