import { ts } from "ts-morph";
import type { Misfit } from "../../../analysis/chains/callback";
import type { Chain, Link } from "../../../analysis/chains/chain";
import type { FileContext } from "../../../analysis/context";
import { declarationOf, freeVariables, identifiersNamed } from "../../../analysis/names/scope";
import { findAll, quoted, within } from "../../../analysis/syntax";
import { freeName } from "../../print/names";

/** Keeps apart the names of callbacks that come to share one scope. */
export class Names {
  /** The first name that could not be kept apart. */
  clash?: Misfit;
  private readonly taken: Set<string>;

  constructor(
    private readonly context: FileContext,
    private readonly chain: Chain,
  ) {
    this.taken = new Set(freeVariables(context, chain.call).map(({ text }) => text));
    if (chain.declaration) this.taken.add(chain.declaration.name.getText());
  }

  invent(wishes: readonly string[], scope: ts.Node = this.chain.statement): string {
    return this.take(freeName(this.context, wishes, scope, [...this.taken]));
  }

  /** One variable for the parameters of several callbacks: one of the user's names where it can be. */
  share(links: readonly Link[], parameters: readonly ts.BindingName[], wishes: readonly string[]): string {
    const own = parameters
      .filter(ts.isIdentifier)
      .find(({ text }) => !this.taken.has(text) && !this.strayOf(text, links, parameters));
    return own ? this.take(own.text) : this.invent(wishes);
  }

  /** A mention of `name` in the callbacks that is none of `parameters`. */
  strayOf(name: string, links: readonly Link[], parameters: readonly ts.Node[]): ts.Identifier | undefined {
    return links
      .flatMap(({ callback }) => within(identifiersNamed(this.context.file, name), callback))
      .find((use) => !parameters.some(({ parent }) => parent === declarationOf(this.context, use)));
  }

  /** Names that must keep their spelling. */
  claim(names: readonly ts.Identifier[]): void {
    for (const name of names) {
      if (this.taken.has(name.text)) this.reject(name);
      this.take(name.text);
    }
  }

  reject(name: ts.Identifier): void {
    this.clash ??= { reason: `${quoted(name)} would mean two things in one loop`, node: name };
  }

  label(): string {
    const { statement } = this.chain;
    const outermost = ts.findAncestor(statement, ({ parent }) => ts.isSourceFile(parent)) ?? statement;
    const labels = findAll(outermost, ts.isLabeledStatement).map(({ label }) => label.text);
    return ["outer", "next"].find((name) => !labels.includes(name)) ?? `outer${labels.length}`;
  }

  private take(name: string): string {
    this.taken.add(name);
    return name;
  }
}
