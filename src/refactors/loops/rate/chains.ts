import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { indexMentions } from "../../../analysis/loops/element";
import { extraRunConcern } from "../../../analysis/loops/evidence/extra-runs";
import { isLazySource } from "../../../analysis/loops/evidence/late-update";
import { pairsOf } from "../../../analysis/loops/pairs";
import { runtimeLacking } from "../../../analysis/platform/package";
import { findAll, unwrap, walk } from "../../../analysis/syntax";
import {
  asMethodCall,
  isAssignment,
  isIncrementOrDecrement,
  numberOf,
  sameSyntax,
} from "../../../analysis/syntax/expressions";
import { collectionOf } from "../../../analysis/types/collections";
import { negate } from "../../print/precedence";
import type { Plan } from "../plan";
import {
  type Chain,
  codeIn,
  codeInLambda,
  type Lambda,
  type Operation,
  outerTermsIn,
  STOPPING,
  type Term,
  termsIn,
} from "../plan/terms";
import { spelled, type TermPrinter } from "../print/terms";
import { leansOnUnseenType } from "./untyped";

const MOST_ACTIONS = 1;
const MOST_LAMBDAS = 2;
const MOST_LINES = 14;
const LONGEST_INNER_CHAIN = 80;
const LONGEST_CLEAR_STEP = 70;

export interface Rating {
  readonly context: FileContext;
  readonly plan: Plan;
  readonly printer: TermPrinter;
}

/** How far a feature of the new code lowers the advice, if the code has it. */
export type Doubt = "possible" | "on-request" | undefined;

export const hint = (holds: unknown): Doubt => (holds ? "possible" : undefined);
export const onRequest = (holds: unknown): Doubt => (holds ? "on-request" : undefined);

export function doubtsOfChain(rating: Rating, chain: Chain): Doubt[] {
  const { source, operations } = chain;
  const has = (...names: string[]): boolean => operations.some(({ name }) => names.includes(name));
  const callbacks = operations.filter(({ callback }) => callback);
  const stop = operations.findIndex(({ name }) => STOPPING.has(name));
  const early = operations.slice(0, Math.max(stop, 0)).filter(({ on }) => on !== "iterator");
  const mapped = early.flatMap(({ callback }) => (callback ? codeInLambda(callback) : []));
  const { terminal, stages } = rating.plan.model;
  const isCopied = operations.some(({ on }) => on !== "array");
  return [
    hint(
      has("slice", "fill") &&
        [source.bounds?.from, source.bounds?.to].some((bound) => bound && numberOf(bound) === undefined) &&
        source.kind !== "range",
    ),
    // Working in turn is often meant.
    hint(has("all", "fromAsync")),
    onRequest(operations.some(({ owner = "Array", name }) => runtimeLacking(rating.context, owner, name))),
    hint(source.backward && has("reverse", "toReversed")),
    hint(source.kind === "range" && (callbacks.length > 1 || has("join", "flat"))),
    // A copy of the whole collection, to look at a part of it or to count it.
    hint(early.some(({ name, callback }) => ["...", "from", "toArray"].includes(name) && !callback)),
    hint(
      terminal.kind === "count" && source === rating.plan.model.source && callbacks.length === 0 && isCopied,
    ),
    // The loop stopped calling at the match.
    hint(mapped.some((node) => findAll(node, ts.isCallExpression).length > 0)),
    hint(mapped.length > 0 && extraRunConcern(rating.context, source, mapped, "")),
    hint(has("fromEntries") && callbacks.length === 0),
    hint(callbacks.filter(({ callback }) => !callback?.bare).length > MOST_LAMBDAS),
    // It was made lazy so that no array is built.
    hint(has("...") && callbacks.length > 0 && isLazySource(rating.context, source)),
    // Of an untyped value, `Array.from` is needless if it is an array, and `map` fails if a call gave a generator.
    hint(
      source.kind === "for-of" &&
        (has("from") || ts.isCallExpression(source.collection)) &&
        collectionOf(rating.context, source.collection).kind === "unknown",
    ),
    // Much that has a `forEach` is not iterable.
    hint(
      source.kind === "for-each" &&
        has("...", "from") &&
        collectionOf(rating.context, source.collection).kind === "unknown",
    ),
    // Were it known to be an array, `map` would give the index.
    hint(
      has("from") && asMethodCall(source.collection)?.name === "entries" && !pairsOf(rating.context, source),
    ),
    hint(
      has("reduce") && stages.some(({ kind }) => kind === "flat-map") && (stages.length > 1 || has("...")),
    ),
    hint(leansOnUnseenType(rating.context, chain)),
    ...callbacks.flatMap((operation, index) =>
      operation.callback && !operation.callback.bare
        ? [
            ...doubtsOfLambda(chain, operation.callback),
            ...doubtsOfUse(rating, operation, operation.callback, index > 0),
          ]
        : [],
    ),
  ];
}

function doubtsOfLambda({ source }: Chain, lambda: Lambda): Doubt[] {
  const { stages, result, parameters, returns, isOnePass } = lambda;
  const linesOf = (nodes: readonly ts.Node[]): number =>
    nodes.reduce((sum, node) => sum + node.getText().split("\n").length, 0);
  const used = codeInLambda(lambda);
  const isIndexing = (use: ts.Node): boolean => {
    const { parent } = ts.isBinaryExpression(use.parent) ? use.parent : use;
    const isNeighbour = parent !== use.parent;
    return (
      (isNeighbour || !parameters.some(({ role }) => role === "element")) &&
      ts.isElementAccessExpression(parent) &&
      sameSyntax(parent.expression, source.collection)
    );
  };
  return [
    hint(isOnePass || parameters.some(({ type }) => type?.[0] === "any")),
    // A test or a value that is wanted for its side effects is a loop in disguise.
    onRequest(stages.filter(({ kind }) => kind === "action").length > MOST_ACTIONS),
    hint(stages.length > 0 || used.some(writesInPlain) || termsIn(result).some(isNegatedComparison)),
    hint(linesOf(codeIn(result)) > MOST_LINES),
    hint(result.kind === "pick" && linesOf(codeIn(result)) > codeIn(result).length),
    // So plain a type is the function's to declare, and so long a test cannot vouch for one.
    hint(returns && /^(string|number|boolean)$/.test(spelled(returns))),
    hint(returns?.includes(" is ") && linesOf(used) > 1),
    // `(_, i) => items[i]()` and `(item, i) => items[i + 1]` are still indexed loops.
    hint(indexMentions(source, used).some(isIndexing)),
  ];
}

/** What reads badly in the callback of this operation, though it would not in another's. */
function doubtsOfUse(
  { plan, printer }: Rating,
  { name }: Operation,
  lambda: Lambda,
  isLater: boolean,
): Doubt[] {
  const { stages, result, parameters } = lambda;
  const { terminal } = plan.model;
  if (name.startsWith("reduce")) {
    const step = lambda.isOnePass ? "" : printer.flat(result).text;
    return [
      hint(stages.length > 0 || step.length > LONGEST_CLEAR_STEP),
      onRequest(plan.model.stages.some(({ kind }) => kind === "action")),
    ];
  }
  // It would be `includes`, were it sure that NaN is not sought.
  if (name === "some" && plan.model.stages.length === 1) return [hint(isEqualityWith(lambda, printer))];
  if (STOPPING.has(name) || name === "filter" || name === "groupBy") return [];
  const inner = outerTermsIn(result).filter((term) => term.kind === "chain");
  const asserted =
    result.kind === "code" && stages.length === 0 && unwrap(result.node) !== result.node
      ? unwrap(result.node)
      : undefined;
  const onlyAsserts =
    asserted &&
    (asserted.getText() === parameters[0]?.pattern[0] || plan.renames.some(({ node }) => node === asserted));
  return [
    hint(inner.some((chain) => !isSmall(printer, chain))),
    hint(onlyAsserts),
    // It hands on the pair that it was given.
    hint(
      (result.kind === "list" || (result.kind === "code" && ts.isArrayLiteralExpression(result.node))) &&
        squashed(printer.flat(result).text) === squashed(spelled(parameters[0]?.pattern ?? [])),
    ),
    hint(name !== "flatMap" && isLater && parameters.length === 0),
    hint(terminal.kind === "keyed" && (stages.length > 0 || terminal.value.getText().includes("\n"))),
  ];
}

const squashed = (text: string): string => text.replace(/\s/g, "");

function isEqualityWith({ parameters: [element, more], result }: Lambda, printer: TermPrinter): boolean {
  const sides = printer.flat(result).text.split(" === ");
  return (
    !more &&
    sides.length === 2 &&
    sides.some((side) => side === element?.pattern[0]) &&
    !/ (&&|\|\|)/.test(sides.join())
  );
}

/** A chain inside a callback reads well only while it is one short step. */
function isSmall(printer: TermPrinter, chain: Chain): boolean {
  const { text } = printer.flat(chain);
  const { operations } = chain;
  const isOneStep =
    operations.filter(({ callback }) => callback).length <= 2 &&
    !operations.some(({ name }) => name === "flatMap" || name === "from");
  return isOneStep && text.length <= LONGEST_INNER_CHAIN && !text.includes("\n");
}

/** `!(a <= b)`, which cannot become `a > b` because of NaN. */
function isNegatedComparison(term: Term): boolean {
  return term.kind === "code" && !!term.isNegated && /(^|[^!])!\(/.test(negate(term.node).text);
}

/** An assignment in a test or a value is easier to miss in a callback than in a loop. */
function writesInPlain(code: ts.Node): boolean {
  let writes = false;
  walk(code, (node) => {
    writes ||= isAssignment(node) || isIncrementOrDecrement(node);
    return ts.isFunctionLike(node) ? "skip" : undefined;
  });
  return writes;
}
