import { ts } from "ts-morph";
import { isAssigned } from "../../../analysis/chains/callback";
import { elementPosition, isSearch } from "../../../analysis/chains/chain";
import type { FileContext } from "../../../analysis/context";
import { isLambda } from "../../../analysis/syntax";
import { negated } from "../../../analysis/syntax/expressions";
import { globalNameOf, isAny, isJavaScript } from "../../../analysis/types";
import { collectionOf } from "../../../analysis/types/collections";
import { acceptedBy } from "../../../analysis/callbacks/caller-types";
import type { Edit } from "../../../data/finding";
import { headed, statement } from "../../callbacks/print/lines";
import { Patch } from "../../callbacks/print/patch";
import { block, copy } from "../../print/code";
import { freeName } from "../../print/names";
import { binary, BINDS, copyExpr, type Expr, expr, not, operand } from "../../print/precedence";
import { replaceStatements } from "../../print/statements";
import { styleOf } from "../../print/style";
import { typeText } from "../../print/type-text";
import type { LoopPlan, Pass, Variable } from "../plan";
import type { Result } from "../plan/result";
import { effect, Round } from "./rounds";

const MISSES: Readonly<Record<string, string>> = {
  find: "undefined",
  findIndex: "-1",
  some: "false",
  every: "true",
};

export function printLoop(context: FileContext, plan: LoopPlan): Edit[] {
  const { chain, passes, result } = plan;
  const miss = MISSES[passes.at(-1)?.method ?? ""];
  const lines = [
    ...(result ? declarationOf(context, plan, result, miss) : []),
    new LoopPrinter(context, plan).outerLoop(),
    ...(ts.isReturnStatement(chain.statement)
      ? [statement(chain.call, `return ${result?.name ?? miss}`)]
      : []),
  ];
  return [replaceStatements(chain.statement, chain.statement, lines)];
}

/** The result's type in writing; nothing where it needs none, or has no name at that place. */
export function annotationOf(
  context: FileContext,
  { written, inferred }: Result,
  at: ts.Node,
): string | undefined {
  if (written || !inferred) return written && copy(written);
  return isAny(inferred) ? "any" : typeText(context, inferred, at);
}

function declarationOf(context: FileContext, { chain }: LoopPlan, result: Result, miss?: string): string[] {
  const { name, initial, isConstant } = result;
  const first = initial ? operand(copyExpr(initial)) : chain.counts ? "0" : (miss ?? "[]");
  const type = annotationOf(context, result, chain.statement);
  const isComment = isJavaScript(context.file);
  const head = `${isConstant ? "const" : "let"} ${name}${type && !isComment ? `: ${type}` : ""}`;
  return [
    ...(type && isComment ? [`/** @type {${type}} */`] : []),
    statement(chain.call, first === "undefined" && !isConstant ? head : `${head} = ${first}`),
  ];
}

const textOf = (variable: Variable): string => (typeof variable === "string" ? variable : copy(variable));

/** The start of a chain was broken into lines for the sake of the links that are gone. */
function onOneLine(value: Expr): Expr {
  return /\/[/*]|`/.test(value.text)
    ? value
    : { ...value, text: value.text.replace(/\n\s*(?=\??\.\w)/g, "") };
}

class LoopPrinter {
  private readonly patch = new Patch();

  constructor(
    private readonly context: FileContext,
    private readonly plan: LoopPlan,
  ) {}

  outerLoop(): string {
    const { context, plan } = this;
    const { chain, passes, index } = plan;
    const element = passes[0]?.input;
    const isMap = collectionOf(context, chain.collection).kind === "map";
    const wanted = !index ? "values" : element ? "entries" : "keys";
    const view = wanted === (isMap ? "entries" : "values") ? undefined : wanted;
    const access = passes[0]?.call.expression as ts.PropertyAccessExpression;
    const collection = onOneLine(copyExpr(chain.collection));
    const owner = ts.isOptionalChain(chain.collection) ? collection.text : operand(collection, BINDS.member);
    const source = view ? expr(`${owner}${access.questionDotToken ? "?." : "."}${view}()`) : collection;
    const variable = index && element ? `[${textOf(index)}, ${textOf(element)}]` : (index ?? element);
    return this.loop(
      variable,
      ts.isOptionalChain(chain.call) ? binary(source, "??", expr("[]")) : source,
      passes,
    );
  }

  private loop(
    variable: Variable | undefined,
    source: Expr,
    passes: readonly Pass[],
    body = this.lines(passes),
  ): string {
    const { context, plan } = this;
    const { call } = plan.chain;
    const [first] = passes;
    const parameters =
      first && isLambda(first.callback) ? first.callback.parameters.slice(elementPosition(first)) : [];
    const isWritten = first && parameters.some(({ name }) => isAssigned(context, first, name));
    const isInnermost = passes.every(({ method }) => method !== "flatMap");
    const name = variable ? textOf(variable) : freeName(context, ["_", "_item"], call);
    const label = plan.label && isInnermost ? `${plan.label}: ` : "";
    const head = `${label}for (${isWritten ? "let" : "const"} ${name} of ${operand(source)})`;
    const hadBlock = passes.some(({ method, parts }) => method === "forEach" && parts?.statements.length);
    return hadBlock ? `${head} ${block(body, styleOf(context.file))}` : headed(call, head, body);
  }

  private lines([pass, ...rest]: readonly Pass[]): string[] {
    if (!pass) return [];
    const round = new Round(this.context, this.patch, this.plan, pass);
    return round.lines(this.ending(round, pass, rest));
  }

  private ending(round: Round, pass: Pass, rest: readonly Pass[]): string[] {
    const { patch, plan } = this;
    const { call, method, parts, input } = pass;
    const result = parts?.result;
    const isTest = method === "filter" || isSearch(pass);
    const inner = isTest && result && negated(result);
    const value = result ? patch.expr((inner && negated(inner)) || result) : this.bareCall(pass);
    const opposite = result ? patch.negate(result) : not(value);
    const pushing = (text: string): string[] => [statement(call, `${plan.result?.name}.push(${text})`)];
    const when = ({ text }: Expr, lines: readonly string[]): string[] => [
      headed(call, `if (${text})`, lines),
    ];
    const [next] = rest;
    switch (method) {
      case "filter":
        if (rest.length > 1 || next?.parts?.statements.length)
          return [...when(opposite, [statement(call, "continue")]), ...this.lines(rest)];
        if (next) return when(value, this.lines(rest));
        return when(
          value,
          plan.chain.counts ? [statement(call, `${plan.result?.name}++`)] : pushing(textOf(input ?? "")),
        );
      case "map": {
        if (!next) return pushing(operand(value));
        const type = call.typeArguments?.[0] ?? (isLambda(pass.callback) ? pass.callback.type : undefined);
        const kept =
          next.input && `const ${textOf(next.input)}${type ? `: ${copy(type)}` : ""} = ${operand(value)}`;
        return [kept ? statement(call, kept) : effect(call, value), ...this.lines(rest)];
      }
      case "flatMap": {
        if (next) return [this.loop(next.input, value, rest)];
        const item = freeName(this.context, ["item", "element"], plan.chain.statement, this.namesInUse());
        return [this.loop(item, value, [], pushing(item))];
      }
      case "forEach":
        return parts ? round.finishing(result) : [effect(call, value)];
      case "reduce":
        return parts ? round.finishing(result) : [round.assigning(value)];
      default: {
        const answer = { find: input, findIndex: plan.index, some: "true", every: "false" }[method];
        return when(method === "every" ? opposite : value, this.stopping(textOf(answer ?? "")));
      }
    }
  }

  private namesInUse(): string[] {
    const { passes, index, result } = this.plan;
    return [index, result?.name, ...passes.map(({ input }) => input)].filter(
      (name) => typeof name === "string",
    );
  }

  private stopping(answer: string): string[] {
    const { result, chain } = this.plan;
    const lines = result ? [`${result.name} = ${answer}`, "break"] : [`return ${answer}`];
    return lines.map((line) => statement(chain.call, line));
  }

  private bareCall({ callback, method, input }: Pass): Expr {
    const element = textOf(input ?? "");
    if (globalNameOf(this.context, callback) === "Boolean" && method !== "map") return expr(element);
    const values = method === "reduce" ? [this.plan.result?.name, element] : [element];
    return expr(`${copy(callback)}(${values.slice(0, acceptedBy(this.context, callback)).join(", ")})`);
  }
}
