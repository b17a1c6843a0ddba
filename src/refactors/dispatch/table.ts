import type { ts } from "ts-morph";
import type { Concern } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import type { Chain } from "../../analysis/dispatch/chain";
import type { Domain } from "../../analysis/dispatch/keys";
import type { Outcome } from "../../analysis/dispatch/outcome";
import type { Edit } from "../../data/finding";
import type { TypeWriter } from "../extraction/type-writer";
import type { Expr } from "../print/precedence";

/** A chain, with what is known of it. */
export interface Dispatch {
  readonly context: FileContext;
  readonly chain: Chain;
  readonly outcome: Outcome;
  readonly domain: Domain;
  /** Keep the fallback's checks for `never` compiling, once nothing narrows the key. */
  readonly casts: readonly Edit[];
}

/** Where a table is declared: once at the top level, or on each pass where the chain stands. */
export interface Home {
  readonly isLocal: boolean;
  /** The statement that the table goes above. */
  readonly anchor: ts.Node;
  /** Whatever is declared inside this is out of the table's sight. */
  readonly host: ts.Node;
}

/** What a table holds, and how an entry does the work of its branch. */
export interface Table {
  readonly holds: "values" | "functions" | "sort keys" | "comparators";
  /** Each branch had a sort of its own, and one is left. */
  readonly mergesSorts?: boolean;
  readonly home: Home;
  readonly types: TypeWriter;
  /** One for each branch. */
  readonly entries: readonly string[];
  /** The fallback as an entry, where it is of the same kind as the others. */
  readonly fallbackEntry?: Expr;
  readonly entryType?: string;
  readonly mayHoldNull?: boolean;
  readonly mayHoldUndefined?: boolean;
  /** The user's expressions that the table evaluates when it is made. */
  readonly evaluated: readonly ts.Node[];
  /** What an entry is called, best first. */
  readonly nouns: readonly string[];
  readonly concerns: readonly Concern[];
  /** The work of the chosen branch, given its entry. */
  use(entry: Expr): Expr;
  /** What `use` evaluates before the entry. */
  readonly precedes?: readonly ts.Node[];
  /** `use` repeats the entry, or puts it in a lambda. */
  readonly needsVariable?: boolean;
  /** `use` only calls the entry, with these arguments. */
  readonly call?: string;
}

/** The text of a union; nothing if a member has no name there. */
export function unionText(
  types: TypeWriter,
  members: readonly ts.Type[],
  subject: ts.Node,
): string | undefined {
  const texts = [...new Set(members.map((member) => types.write(member, subject)))];
  if (texts.includes(undefined)) return undefined;
  const merged =
    texts.includes("true") && texts.includes("false")
      ? texts.map((text) => text?.replace(/^(true|false)$/, "boolean"))
      : texts;
  const unique = [...new Set(merged)];
  return (
    unique.map((text) => (unique.length > 1 && text?.includes("=>") ? `(${text})` : text)).join(" | ") ||
    "never"
  );
}
