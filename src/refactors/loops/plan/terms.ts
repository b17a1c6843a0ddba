import type { ts } from "ts-morph";
import {
  codeOf,
  type FilterStage,
  isBranch,
  type Source,
  type Stage,
  type Value,
} from "../../../analysis/loops/model";

/** A type or a pattern: words, and the user's own nodes. */
export type Spelling = readonly (string | ts.Node)[];

/** An expression of the new code. */
export type Term =
  | { readonly kind: "code"; readonly node: ts.Expression; readonly isNegated?: boolean }
  /** An invented name, a number or a keyword. */
  | { readonly kind: "word"; readonly text: string }
  | { readonly kind: "string"; readonly text: string }
  | { readonly kind: "not" | "spread" | "template"; readonly value: Term }
  | { readonly kind: "cast"; readonly value: Term; readonly type: Spelling }
  | { readonly kind: "member"; readonly value: Term; readonly name: string; readonly isOptional?: boolean }
  | { readonly kind: "binary"; readonly left: Term; readonly operator: string; readonly right: Term }
  | { readonly kind: "tests"; readonly operator: "&&" | "||"; readonly items: readonly Term[] }
  | { readonly kind: "pick"; readonly test: Term; readonly whenTrue: Term; readonly whenFalse: Term }
  | { readonly kind: "list"; readonly items: readonly Term[] }
  | { readonly kind: "record"; readonly keys: readonly string[]; readonly items: readonly Term[] }
  /** A call with no callback; `on` is a value, the name of a global, or none for a function. */
  | {
      readonly kind: "call";
      readonly on?: Term | string;
      /** The standard interface that the method belongs to, where not every `lib` has it. */
      readonly owner?: string;
      readonly name: string;
      readonly items: readonly Term[];
    }
  | { readonly kind: "index"; readonly value: Term; readonly key: Term }
  | Chain;

/**
 * What an operation is applied to.
 * - `iterable` has no methods, and becomes an array first.
 * - `iterator` has the lazy helpers.
 * - `range` is `{ length: n }`, waiting for its `Array.from`.
 */
export type Shape = "array" | "typed" | "iterable" | "iterator" | "range";

/** A walk over one source of the loop. */
export interface Chain {
  readonly kind: "chain";
  readonly source: Source;
  readonly head: Term;
  readonly operations: readonly Operation[];
}

export interface Operation {
  /** `values.name()`, `owner.name(values)`, `name(values)`, `new name(values)`, `[...values]` or `await values`. */
  readonly form: "await" | "method" | "static" | "function" | "new" | "spread";
  readonly owner?: string;
  readonly name: string;
  readonly on: Shape;
  readonly typeArguments?: Spelling;
  readonly before?: readonly Term[];
  readonly callback?: Lambda;
  /** Runs right after `callback` for each element; it has no statements. */
  readonly second?: Lambda;
  readonly after?: readonly Term[];
  /** The user's expressions whose values it joins, flattens, compares or takes as keys. */
  readonly handles?: readonly ts.Expression[];
  /** Code whose statement is dissolved, so that its comments go above this operation. */
  readonly commented?: readonly ts.Node[];
}

export interface Parameter {
  readonly role: "element" | "index" | "total" | "unused";
  readonly pattern: Spelling;
  readonly type?: Spelling;
}

export interface Lambda {
  readonly parameters: readonly Parameter[];
  /** A pattern of the user's, which is taken apart again in this callback. */
  readonly pattern?: ts.Node;
  /** Code in the result whose value the parameter already holds. */
  readonly held?: { readonly node: ts.Node; readonly name: string };
  /** The statements before the result; a filter among them returns `miss` early. */
  readonly stages: readonly Stage[];
  readonly miss?: Term;
  readonly result: Term;
  readonly isAsync?: boolean;
  /** The declared result: a type or a type predicate. */
  readonly returns?: Spelling;
  /** The function that can be passed in its place. */
  readonly bare?: Pick<ts.Identifier, "text">;
  /** It does the work of several operations, so that they still take turns. */
  readonly isOnePass?: boolean;
  /** As an operation's, above the `return`. */
  readonly commented?: ts.Node;
}

export const code = (node: ts.Expression): Term => ({ kind: "code", node });
export const word = (text: string | number | boolean): Term => ({ kind: "word", text: String(text) });
export const not = (value: Term): Term => ({ kind: "not", value });
export const list = (items: readonly Term[]): Term => ({ kind: "list", items });
export const binary = (left: Term, operator: string, right: Term): Term => ({
  kind: "binary",
  left,
  operator,
  right,
});
export const pick = (test: Term, whenTrue: Term, whenFalse: Term): Term => ({
  kind: "pick",
  test,
  whenTrue,
  whenFalse,
});
export const tests = (items: readonly Term[], operator: "&&" | "||"): Term => ({
  kind: "tests",
  operator,
  items,
});

export function valueTerm(value: Value, leaf: (node: ts.Expression) => Term = code): Term {
  if (!isBranch(value)) return leaf(value);
  return pick(code(value.condition), valueTerm(value.whenTrue, leaf), valueTerm(value.whenFalse, leaf));
}

/** What holds for the elements that a filter keeps, or, `inverted`, for those that it drops. */
export function testOf({ condition, isGuard }: FilterStage, inverted = false): Term {
  return { kind: "code", node: condition, isNegated: isGuard !== inverted };
}

/** The terms that are worked out as part of this one, in that order; callbacks are left out. */
export function partsOf(term: Term): readonly Term[] {
  switch (term.kind) {
    case "chain":
      return [term.head, ...term.operations.flatMap(({ before = [], after = [] }) => [...before, ...after])];
    case "binary":
      return [term.left, term.right];
    case "index":
      return [term.value, term.key];
    case "pick":
      return [term.test, term.whenTrue, term.whenFalse];
    case "call":
      return typeof term.on === "object" ? [term.on, ...term.items] : term.items;
    default:
      return "items" in term ? term.items : "value" in term ? [term.value] : [];
  }
}

/** The term and all its parts, outside callbacks. */
export function outerTermsIn(term: Term): Term[] {
  return [term, ...partsOf(term).flatMap(outerTermsIn)];
}

/** The term with another chain for each of its own; nothing if `change` gives none for one of them. */
export function withChains(term: Term, change: (chain: Chain) => Chain | undefined): Term | undefined {
  if (term.kind === "chain") return change(term);
  if ("value" in term) {
    const value = withChains(term.value, change);
    return value && { ...term, value };
  }
  if (term.kind !== "list") return outerTermsIn(term).some(({ kind }) => kind === "chain") ? undefined : term;
  const items = term.items.flatMap((item) => withChains(item, change) ?? []);
  return items.length === term.items.length ? { ...term, items } : undefined;
}

export function callbacksOf(term: Term): Lambda[] {
  return term.kind === "chain"
    ? term.operations.flatMap(({ callback, second }) =>
        [callback, second].filter((each) => each !== undefined),
      )
    : [];
}

/** The term and all its parts, those in callbacks too. */
export function termsIn(term: Term): Term[] {
  return outerTermsIn(term).flatMap((part) => [
    part,
    ...callbacksOf(part).flatMap(({ result }) => termsIn(result)),
  ]);
}

export function chainsIn(term: Term): Chain[] {
  return termsIn(term).filter((part) => part.kind === "chain");
}

/** The user's code in a term, that of its callbacks included. */
export function codeIn(term: Term): ts.Node[] {
  return outerTermsIn(term).flatMap((part) =>
    part.kind === "code" ? [part.node] : callbacksOf(part).flatMap(codeInLambda),
  );
}

export function codeInLambda({ stages, result }: Pick<Lambda, "stages" | "result">): ts.Node[] {
  return [...stages.map(codeOf), ...codeIn(result)];
}

/** The operations that end at the element that decides. */
export const STOPPING: ReadonlySet<string> = new Set(
  "some every includes has find findIndex findLast findLastIndex indexOf lastIndexOf".split(" "),
);
