import { ts } from "ts-morph";
import { type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { exitsOf } from "../../analysis/syntax/control-flow";
import { isLiteral } from "../../analysis/syntax/expressions";
import { type Chain, type Inlinable, inlinableOf, type Link } from "../../analysis/chains/chain";
import { mentionsOf } from "../../analysis/loops/element";
import { isSettled, takesExactly } from "../../analysis/names/plain-functions";
import { boundNames, freeVariables, isVariableName, writerOf } from "../../analysis/names/scope";
import { ancestorBelow, findAll, isLoop, quoted, siblingsOf, spanOf } from "../../analysis/syntax";
import { globalNameOf } from "../../analysis/types";
import type { Edit } from "../../data/finding";
import { copy, copyStatements, endOf, replacing } from "../print/code";
import { freeName } from "../print/names";
import { copyExpr, type Expr, expr, negate, not } from "../print/precedence";
import { type Style, styleOf } from "../print/style";

/** A callback's code, ready to stand in the loop. */
export interface Inlined {
  readonly statements: readonly string[];
  readonly result: Expr;
  readonly negated: Expr;
}

/** Moves callbacks into one scope, and keeps their names apart. */
export class Inliner {
  readonly concerns: Concern[] = [];
  readonly style: Style;
  /** Set once a `return` in an inner loop needs it. */
  label?: string;
  private readonly taken: Set<string>;

  constructor(
    private readonly context: FileContext,
    private readonly chain: Chain,
  ) {
    this.style = styleOf(context.file);
    this.taken = new Set(freeVariables(context, chain.call).map(({ text }) => text));
    if (chain.declaration) this.taken.add(chain.declaration.name.getText());
  }

  invent(wishes: readonly string[], scope: ts.Node = this.chain.statement): string {
    const name = freeName(this.context, wishes, scope, [...this.taken]);
    this.taken.add(name);
    return name;
  }

  parts(link: Link): Inlinable | undefined {
    const parts = inlinableOf(link);
    if (!parts || !("kind" in parts)) return parts;
    this.concerns.push(parts);
    return undefined;
  }

  /** The parameter at `position`, if the callback uses it. */
  parameter(link: Link, position: number): ts.BindingName | undefined {
    const name = this.parts(link)?.parameters[position]?.name;
    return mentionsOf(this.context, name, [link.callback]).length > 0 ? name : undefined;
  }

  isAssigned(link: Link, binding: ts.BindingName | undefined): boolean {
    return mentionsOf(this.context, binding, [link.callback]).some(writerOf);
  }

  /** The user's name for a value where it is free, else one of `wishes`. */
  nameFor(binding: ts.BindingName | undefined, wishes: readonly string[]): string {
    if (!binding || !ts.isIdentifier(binding) || this.taken.has(binding.text)) return this.invent(wishes);
    this.taken.add(binding.text);
    return binding.text;
  }

  /** A pattern or a callback's local, which keeps its names. */
  claim(binding: ts.BindingName): string {
    for (const name of boundNames(binding)) {
      if (this.taken.has(name.text))
        this.concerns.push(obstacle(`${quoted(name)} would mean two things in one loop`, name));
      this.taken.add(name.text);
    }
    return copy(binding);
  }

  /** `values` holds a variable for each parameter; an empty string where its pattern is declared already. */
  inline(link: Link, values: readonly (string | undefined)[]): Inlined {
    const parts = this.parts(link);
    if (!parts) return this.bare(link, values);
    const edits: Edit[] = [];
    const patterns: string[] = [];
    parts.parameters.forEach((_, position) => {
      const [binding, value] = [this.parameter(link, position), values[position]];
      if (!binding || value === "") return;
      if (value === undefined)
        this.concerns.push(obstacle(`${quoted(binding)} would not be the same index in a loop`, binding));
      else if (ts.isIdentifier(binding)) edits.push(...this.renames(link, binding, value));
      else
        patterns.push(
          `${this.isAssigned(link, binding) ? "let" : "const"} ${this.claim(binding)} = ${value}${this.style.semicolon}`,
        );
    });
    for (const statement of parts.statements.filter(ts.isVariableStatement)) {
      for (const { name } of statement.declarationList.declarations) this.claim(name);
    }
    const [first, last] = [parts.statements[0], parts.statements.at(-1)];
    const body =
      first && last
        ? [copyStatements(first, last, [...edits, ...this.continues(link, parts.statements, edits)])]
        : [];
    const { result } = parts;
    return {
      statements: [...patterns, ...body],
      result: result ? copyExpr(result, edits) : expr(""),
      negated: result ? negate(result, edits) : expr(""),
    };
  }

  private renames({ callback }: Link, binding: ts.Identifier, name: string): Edit[] {
    if (binding.text === name) return [];
    const clash = findAll(callback, isVariableName).find(({ text }) => text === name);
    if (clash) this.concerns.push(obstacle(`${quoted(clash)} would mean two things in one loop`, clash));
    return mentionsOf(this.context, binding, [callback]).map((use) => replacing(use, name));
  }

  private bare({ callback, method }: Link, values: readonly (string | undefined)[]): Inlined {
    const { context, chain } = this;
    const given = values.slice(0, method === "reduce" ? 2 : 1);
    const isPlain =
      ts.isIdentifier(callback) &&
      isSettled(context, callback, chain.statement) &&
      takesExactly(context, callback, given.length);
    if (!isPlain)
      this.concerns.push(
        obstacle(`${quoted(callback)} may use the index and the array that ${method} hands it`, callback),
      );
    const isTruthiness = globalNameOf(context, callback) === "Boolean" && method !== "map";
    const result = expr(isTruthiness ? given.join("") : `${copy(callback)}(${given.join(", ")})`);
    return { statements: [], result, negated: not(result) };
  }

  /** In a forEach callback, `return` means "next element". */
  private continues(
    { callback }: Link,
    statements: readonly ts.Statement[],
    renames: readonly Edit[],
  ): Edit[] {
    return statements
      .flatMap(exitsOf)
      .flatMap((exit) => (exit.kind === "return" ? [exit.node] : []))
      .map((node) => ({
        ...spanOf(node),
        end: endOf(node),
        text: this.continueFor(node, callback, renames, node === statements.at(-1)),
      }));
  }

  private continueFor(
    node: ts.ReturnStatement,
    callback: ts.Node,
    renames: readonly Edit[],
    isLast: boolean,
  ): string {
    const { semicolon } = this.style;
    const jump = ancestorBelow(node, callback, isLoop)
      ? `continue ${(this.label ??= this.freeLabel())}`
      : "continue";
    if (!node.expression || isLiteral(node.expression))
      return jump + (node.getText().endsWith(";") ? ";" : "");
    const effect = asStatement(copyExpr(node.expression, renames));
    if (isLast) return effect + semicolon;
    return siblingsOf(node) ? `${effect}; ${jump}${semicolon}` : `{ ${effect}; ${jump}${semicolon} }`;
  }

  private freeLabel(): string {
    const outermost =
      ts.findAncestor(this.chain.statement, ({ parent }) => ts.isSourceFile(parent)) ?? this.chain.statement;
    const labels = findAll(outermost, ts.isLabeledStatement).map(({ label }) => label.text);
    return ["outer", "next"].find((name) => !labels.includes(name)) ?? `outer${labels.length}`;
  }
}

/** An expression that can open a statement, even after a line with no semicolon. */
export function asStatement({ text }: Expr): string {
  return /^(\{|function\b|class\b|[([`+\-/])/.test(text) ? `void (${text})` : text;
}
