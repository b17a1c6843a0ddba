import { ts } from "ts-morph";
import { alwaysExits } from "../../analysis/syntax/control-flow";
import { isTail, resultOf } from "../../analysis/dispatch/outcome";
import { effectsOfEvaluating, isPure } from "../../analysis/effects";
import { isPath } from "../../analysis/syntax/expressions";
import { enclosingFunction } from "../../analysis/syntax";
import { canUseNullishSyntax, libHasGlobal } from "../../analysis/platform";
import { block, copy, copySpan, copyStatements, startOf } from "../print/code";
import { freeName } from "../print/names";
import { binary, BINDS, conditional, copyExpr, expr, type Expr, not, operand } from "../print/precedence";
import { styleOf } from "../print/style";
import type { Shape } from "./declaration";
import { keyNames } from "./names";
import type { Dispatch, Table } from "./table";

export interface Lookup {
  readonly name: string;
  /** The name at its first use, where Rename starts. */
  readonly firstUse: string;
  readonly shape: Shape;
  /** Every key has an entry, and no fallback is kept. */
  readonly isTotal: boolean;
  /** What goes in front of an assigned result, where the variable's declaration is folded in. */
  readonly declares?: string;
}

/** The chosen entry, and how to tell that there is one. */
interface Found {
  readonly prelude: readonly string[];
  readonly entry: Expr;
  readonly hit?: Expr;
  readonly miss?: Expr;
}

/** With no entry for its key, a look-up with no test does what the chain did: nothing. */
export function missesQuietly({ context, chain, outcome }: Dispatch, table: Table): boolean {
  const givesUndefined = outcome.kind === "return" && isTail(chain.last);
  if (!table.call) return givesUndefined && isTheResult(table);
  return canUseNullishSyntax(context) && (givesUndefined || outcome.kind === "run");
}

function isTheResult(table: Table): boolean {
  const entry = expr("entry");
  return table.use(entry) === entry;
}

/** Writes the statements that take the chain's place. */
export class LookupWriter {
  private readonly semicolon: string;

  constructor(
    private readonly dispatch: Dispatch,
    private readonly table: Table,
    private readonly lookup: Lookup,
  ) {
    this.semicolon = styleOf(dispatch.context.file).semicolon;
  }

  statements(): string[] {
    const { chain, outcome, casts, context } = this.dispatch;
    const { table, lookup } = this;
    const fallback =
      lookup.isTotal || (chain.fallback?.statements.length === 0 && !chain.fallback.value)
        ? undefined
        : chain.fallback;
    if (lookup.shape === "map" && !lookup.isTotal && canUseNullishSyntax(context)) {
      const short = this.inOneExpression(!!fallback);
      if (short) return short;
    }
    const { prelude, entry, hit, miss } = this.find();
    const isOptional =
      !hit && table.call && this.dispatch.domain.isLeaky && missesQuietly(this.dispatch, table);
    const work = isOptional ? expr(`${entry.text}?.${table.call}`) : table.use(entry);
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
    const { table, dispatch } = this;
    const { fallbackEntry, call } = table;
    if (!hasFallback) {
      const isOptionalCall = call && dispatch.outcome.kind === "run";
      return isOptionalCall ? [this.deliver(expr(`${this.get(this.key()).text}?.${call}`))] : undefined;
    }
    if (!fallbackEntry || table.mayHoldNull || table.mayHoldUndefined) return undefined;
    const { prelude, key } = this.keyOnce(false);
    const entry =
      fallbackEntry.text === "undefined" ? this.get(key) : binary(this.get(key), "??", fallbackEntry);
    if (!table.needsVariable) return [...prelude, this.deliver(table.use(entry))];
    const name = this.variable(table.nouns);
    return [...prelude, this.constant(name, entry), this.deliver(table.use(expr(name)))];
  }

  private find(): Found {
    const { table, lookup, dispatch } = this;
    if (lookup.shape === "map" && !lookup.isTotal && !table.mayHoldUndefined) {
      const name = this.variable(table.nouns);
      const [entry, nothing] = [expr(name), expr("undefined")];
      const prelude = [this.constant(name, this.get(this.key()))];
      return table.holds === "values"
        ? { prelude, entry, hit: binary(entry, "!==", nothing), miss: binary(entry, "===", nothing) }
        : { prelude, entry, hit: entry, miss: not(entry) };
    }
    const { prelude, key } = this.keyOnce(!lookup.isTotal);
    const { name, firstUse, isTotal } = lookup;
    const owner = isTotal ? firstUse : name;
    const isSure = isTotal && !table.mayHoldUndefined && table.types.notation === "annotations";
    const entry = expr(
      lookup.shape === "record"
        ? `${owner}[${key.text}]`
        : `${owner}.get(${operand(key)})${isSure ? "!" : ""}`,
    );
    if (isTotal && table.needsVariable) {
      const variable = this.variable(table.nouns);
      return { prelude: [...prelude, this.constant(variable, entry)], entry: expr(variable) };
    }
    if (isTotal) return { prelude, entry };
    const hasOwn = libHasGlobal(dispatch.context, dispatch.chain.first, "Object", "hasOwn")
      ? "Object.hasOwn"
      : "Object.prototype.hasOwnProperty.call";
    const hit = expr(
      lookup.shape === "record"
        ? `${hasOwn}(${firstUse}, ${operand(key)})`
        : `${firstUse}.has(${operand(key)})`,
    );
    if (!table.needsVariable) return { prelude, entry, hit, miss: not(hit) };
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

    const comesFirst =
      (outcome.kind !== "assign" || ts.isIdentifier(outcome.target)) &&
      (isTheResult(this.table) || !!this.table.call);
    const isQuiet = (): boolean =>
      isPure(effectsOfEvaluating(context, [chain.key, ...(this.table.precedes ?? [])]));
    if (isRepeated ? isPath(chain.key) && isQuiet() : comesFirst || isQuiet())
      return { prelude: [], key: this.key() };
    const name = this.variable(keyNames(this.dispatch), this.table.nouns);
    return { prelude: [this.constant(name, this.key())], key: expr(name) };
  }

  private get(key: Expr): Expr {
    return expr(`${this.lookup.firstUse}.get(${operand(key)})`);
  }

  private variable(wishes: readonly string[], taken: readonly string[] = []): string {
    const { context, chain } = this.dispatch;
    const scope = ts.isBlock(chain.first.parent) ? chain.first.parent : enclosingFunction(chain.first);
    return freeName(context, wishes, scope, [this.lookup.name, ...taken]);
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
      if (outcome.kind === "assign") return `${this.lookup.declares ?? copy(outcome.target)} = `;
      if (outcome.kind !== "give") return outcome.kind === "return" ? "return " : "";
      return `${copySpan(chain.first, { start: chain.first.getStart(), end: startOf(chain.head.parent) }).trimEnd()} `;
    };
    return lead() + operand(work) + this.semicolon;
  }
}
