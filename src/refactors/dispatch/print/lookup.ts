import { ts } from "ts-morph";
import { alwaysExits } from "../../../analysis/syntax/control-flow";
import { resultOf } from "../../../analysis/dispatch/outcome";
import { precedingParts } from "../../../analysis/dispatch/sorting";
import { effectsOfEvaluating, isPure } from "../../../analysis/effects";
import { isPath } from "../../../analysis/syntax/expressions";
import { enclosingFunction } from "../../../analysis/syntax";
import { canUseNullishSyntax } from "../../../analysis/platform";
import { toRename } from "../../extraction/marks";
import { block, copy, copySpan, copyStatements, startOf } from "../../print/code";
import { freeName } from "../../print/names";
import { binary, BINDS, conditional, copyExpr, expr, type Expr, not, operand } from "../../print/precedence";
import { styleOf } from "../../print/style";
import { keyNames } from "../plan/names";
import { type Dispatch, isCalled, isTheResult, type Table, type TablePlan } from "../plan/table";
import { castsOf, type Entries } from "./entries";

/** The chosen entry, and how to tell that there is one. */
interface Found {
  readonly prelude: readonly string[];
  readonly entry: Expr;
  readonly hit?: Expr;
  readonly miss?: Expr;
}

/** Writes the statements that take the chain's place. */
export class LookupWriter {
  private readonly dispatch: Dispatch;
  private readonly table: Table;
  private readonly semicolon: string;
  /** The entry would be repeated, or stand in a lambda or beside one. */
  private readonly needsVariable: boolean;

  /** `declares` goes in front of an assigned result, where the variable's declaration is folded in. */
  constructor(
    private readonly plan: TablePlan,
    private readonly entries: Entries,
    private readonly declares?: string,
  ) {
    this.dispatch = plan.dispatch;
    this.table = plan.table;
    this.semicolon = styleOf(plan.dispatch.context.file).semicolon;
    this.needsVariable =
      plan.table.contents.kind === "keys" || (!!plan.table.mergesSorts && !!entries.fallback);
  }

  statements(): string[] {
    const { chain, outcome, context } = this.dispatch;
    const { plan } = this;
    const casts = castsOf(this.dispatch);
    const fallback =
      plan.isTotal || (chain.fallback?.statements.length === 0 && !chain.fallback.value)
        ? undefined
        : chain.fallback;
    if (plan.shape === "map" && !plan.isTotal && canUseNullishSyntax(context)) {
      const short = this.inOneExpression(!!fallback);
      if (short) return short;
    }
    const { prelude, entry, hit, miss } = this.find();
    const work = this.entries.use(entry, plan.isOptional ? "?." : undefined);
    if (!hit || !miss) return [...prelude, this.deliver(work)];
    if (!fallback) return [...prelude, `if (${hit.text}) ${this.deliver(work)}`];
    const value = outcome.kind === "run" ? undefined : resultOf(outcome, fallback);
    if (value) return [...prelude, this.deliverEither(hit, work, copyExpr(value, casts))];
    const style = styleOf(context.file);
    const [first = chain.last, last = first] = [fallback.statements[0], fallback.statements.at(-1)];
    const otherwise = block([copyStatements(first, last, casts)], style);
    return alwaysExits(fallback.statements.at(-1))
      ? [...prelude, `if (${miss.text}) ${otherwise}`, this.deliver(work)]
      : [...prelude, `if (${hit.text}) ${block([this.deliver(work)], style)} else ${otherwise}`];
  }

  /** `table.get(key) ?? fallback`, or `table.get(key)?.()`. */
  private inOneExpression(hasFallback: boolean): string[] | undefined {
    const { table, dispatch, entries } = this;
    const fallbackEntry = entries.fallback;
    if (!hasFallback) {
      const isOptionalCall = isCalled(table) && dispatch.outcome.kind === "run";
      return isOptionalCall ? [this.deliver(entries.use(this.get(this.key()), "?."))] : undefined;
    }
    if (!fallbackEntry || table.mayHoldNull || table.mayHoldUndefined) return undefined;
    const { prelude, key } = this.keyOnce(false);
    const entry =
      fallbackEntry.text === "undefined" ? this.get(key) : binary(this.get(key), "??", fallbackEntry);
    if (!this.needsVariable) return [...prelude, this.deliver(entries.use(entry))];
    const name = this.variable(table.nouns);
    return [...prelude, this.constant(name, entry), this.deliver(entries.use(expr(name)))];
  }

  private find(): Found {
    const { table, plan } = this;
    if (plan.shape === "map" && !plan.isTotal && !table.mayHoldUndefined) {
      const name = this.variable(table.nouns);
      const [entry, nothing] = [expr(name), expr("undefined")];
      const prelude = [this.constant(name, this.get(this.key()))];
      return table.holds === "values"
        ? { prelude, entry, hit: binary(entry, "!==", nothing), miss: binary(entry, "===", nothing) }
        : { prelude, entry, hit: entry, miss: not(entry) };
    }
    const { prelude, key } = this.keyOnce(!plan.isTotal);
    const { name, isTotal } = plan;
    const firstUse = toRename(name);
    const owner = isTotal ? firstUse : name;
    const isSure = isTotal && !table.mayHoldUndefined && table.types.notation === "annotations";
    const entry = expr(
      plan.shape === "record" ? `${owner}[${key.text}]` : `${owner}.get(${operand(key)})${isSure ? "!" : ""}`,
    );
    if (isTotal && this.needsVariable) {
      const variable = this.variable(table.nouns);
      return { prelude: [...prelude, this.constant(variable, entry)], entry: expr(variable) };
    }
    if (isTotal) return { prelude, entry };
    const hasOwn = plan.usesHasOwn ? "Object.hasOwn" : "Object.prototype.hasOwnProperty.call";
    const hit = expr(
      plan.shape === "record"
        ? `${hasOwn}(${firstUse}, ${operand(key)})`
        : `${firstUse}.has(${operand(key)})`,
    );
    if (!this.needsVariable) return { prelude, entry, hit, miss: not(hit) };
    const variable = this.variable(table.nouns);
    const found = conditional(hit, entry, expr("undefined"));
    return {
      prelude: [...prelude, this.constant(variable, found)],
      entry: expr(variable),
      hit: expr(variable),
      miss: not(expr(variable)),
    };
  }

  private key(): Expr {
    return copyExpr(this.dispatch.chain.key);
  }

  /** The key goes into a variable if it is needed twice, or if code that now follows it would run first. */
  private keyOnce(isRepeated: boolean): { prelude: string[]; key: Expr } {
    const { context, chain, outcome } = this.dispatch;
    const { contents } = this.table;
    const shared = contents.kind === "branches" ? undefined : contents.shared;
    const comesFirst =
      (outcome.kind !== "assign" || ts.isIdentifier(outcome.target)) &&
      (isTheResult(this.table) || isCalled(this.table));
    const isQuiet = (): boolean =>
      isPure(effectsOfEvaluating(context, [chain.key, ...(shared ? precedingParts(shared) : [])]));
    if (isRepeated ? isPath(chain.key) && isQuiet() : comesFirst || isQuiet())
      return { prelude: [], key: this.key() };
    const name = this.variable(keyNames(this.dispatch), this.table.nouns);
    return { prelude: [this.constant(name, this.key())], key: expr(name) };
  }

  private get(key: Expr): Expr {
    return expr(`${toRename(this.plan.name)}.get(${operand(key)})`);
  }

  private variable(wishes: readonly string[], taken: readonly string[] = []): string {
    const { context, chain } = this.dispatch;
    const scope = ts.isBlock(chain.first.parent) ? chain.first.parent : enclosingFunction(chain.first);
    return freeName(context, wishes, scope, [this.plan.name, ...taken]);
  }

  private constant(name: string, value: Expr): string {
    return `const ${name} = ${operand(value)}${this.semicolon}`;
  }

  private deliverEither(test: Expr, whenFound: Expr, otherwise: Expr): string {
    const { context, chain } = this.dispatch;
    const style = styleOf(context.file);
    const line = this.deliver(conditional(test, whenFound, otherwise));
    const column = context.file.getLineAndCharacterOfPosition(chain.first.getStart()).character;
    if (column + line.length <= style.width) return line;
    const parts = [
      operand(test, BINDS.coalesce),
      `? ${operand(whenFound, BINDS.coalesce)}`,
      `: ${operand(otherwise)}`,
    ];
    return this.deliver(expr(parts.join(`\n${style.indent}`), BINDS.conditional));
  }

  private deliver(work: Expr): string {
    const { chain, outcome } = this.dispatch;
    const lead = (): string => {
      if (outcome.kind === "assign") return `${this.declares ?? copy(outcome.target)} = `;
      if (outcome.kind !== "give") return outcome.kind === "return" ? "return " : "";
      return `${copySpan(chain.first, { start: chain.first.getStart(), end: startOf(chain.head.parent) }).trimEnd()} `;
    };
    return lead() + operand(work) + this.semicolon;
  }
}
