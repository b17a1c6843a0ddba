import type { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import type { Chain } from "../../../analysis/dispatch/chain";
import type { Domain } from "../../../analysis/dispatch/keys";
import type { Narrowing } from "../../../analysis/dispatch/narrowing";
import type { Outcome } from "../../../analysis/dispatch/outcome";
import type { KeyedComparator, SharedCall } from "../../../analysis/dispatch/sorting";
import type { Capture } from "../../../analysis/extraction/captures";
import type { TypeWriter } from "../../extraction/type-writer";
import type { Label } from "../../verdict";

/** A chain, with what is known of it. */
export interface Dispatch extends Narrowing {
  readonly context: FileContext;
  readonly chain: Chain;
  readonly outcome: Outcome;
  readonly domain: Domain;
}

/** Where a table is declared: once at the top level, or on each pass where the chain stands. */
export interface Home {
  readonly isLocal: boolean;
  /** The statement that the table goes above. */
  readonly anchor: ts.Node;
  /** Whatever is declared inside this is out of the table's sight. */
  readonly host: ts.Node;
}

/** The user's own expressions, one for each branch: its result, or its argument in a call that all branches make. */
interface Stored {
  readonly kind: "stored";
  readonly values: readonly ts.Expression[];
  readonly shared?: SharedCall;
  /** The fallback's, where it is of the same kind as the others. */
  readonly fallback?: ts.Expression;
}

/** The key that each branch's comparator takes from an element. The first comparator stays, and calls the entry. */
interface Keys {
  readonly kind: "keys";
  readonly comparators: readonly [KeyedComparator, ...KeyedComparator[]];
  readonly shared: SharedCall;
  readonly fallback?: KeyedComparator;
  readonly parameter: string;
}

/** One function for each branch, so that only the chosen one runs. */
export interface Branches {
  readonly kind: "branches";
  readonly passed: readonly Capture[];
  readonly isAsync: boolean;
  /** Every entry lists every parameter, used or not. */
  readonly listsAll: boolean;
}

export interface Table {
  readonly holds: "values" | "functions" | "sort keys" | "comparators";
  readonly contents: Stored | Keys | Branches;
  /** Each branch had a sort of its own, and one is left. */
  readonly mergesSorts?: boolean;
  readonly home: Home;
  readonly types: Pick<TypeWriter, "notation" | "gaps" | "typeParameters">;
  readonly entryType?: string;
  readonly mayHoldNull?: boolean;
  readonly mayHoldUndefined?: boolean;
  /** What an entry is called, best first. */
  readonly nouns: readonly string[];
}

export type Shape = "record" | "map";

export interface TablePlan {
  readonly label: Label;
  readonly dispatch: Dispatch;
  readonly table: Table;
  readonly name: string;
  readonly shape: Shape;
  readonly keyType?: string;
  /** Every key of the type has an entry, and nothing guards the look-up. */
  readonly isTotal: boolean;
  /** An unguarded call is skipped, with `?.`, where there is no entry. */
  readonly isOptional: boolean;
  /** An unguarded Record loses its prototype, so that a key such as "constructor" finds nothing. */
  readonly dropsPrototype?: boolean;
  /** A Record is guarded by `Object.hasOwn`, and not by its older spelling. */
  readonly usesHasOwn: boolean;
  /** The keys of the last branch, where that was the fallback. */
  readonly restKeys?: readonly string[];
}

/** The entry is the branch's result, with no call around it. */
export function isTheResult({ contents }: Table): boolean {
  return contents.kind === "stored" && !contents.shared;
}

/** The branch's work is one call of the entry. */
export function isCalled({ contents }: Table): boolean {
  return contents.kind === "branches" && !contents.isAsync;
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
