import { ts } from "ts-morph";
import { elementTypeOf } from "../../analysis/types/collections";
import { type Concern, isObstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { isBranch, type LoopModel, type Source, type Value } from "../../analysis/loops/model";
import { occurrencesIn } from "../../analysis/names/scope";
import { contains } from "../../analysis/syntax";
import { mayBeNullish, typeOf } from "../../analysis/types";
import type { Edit } from "../../data/finding";
import type { Advice } from "../finder";
import { indented, replacing } from "../print/code";
import { elementNames, freeName } from "../print/names";
import { BINDS, conditional, copyExpr, type Expr, operand } from "../print/precedence";
import { type Style, styleOf } from "../print/style";
import type { Verdict } from "../verdict";

/** A loop to rewrite. A sketch leaves out the costly checks, to learn cheaply whether the result could be advised. */
export interface Brief extends LoopModel {
  readonly isSketch?: boolean;
}

/** One attempt to rewrite a loop. Its parts add to `concerns` and `advice` as they find cause. */
export interface Job {
  readonly context: FileContext;
  readonly model: Brief;
  readonly style: Style;
  /** Pass `f`, and not `(x) => f(x)`, where that is the same. */
  readonly prefersBare: boolean;
  /** What changes in any code that is copied, such as `items[i]` to `item`. */
  readonly edits: Edit[];
  readonly concerns: Concern[];
  readonly names: Map<Source, string>;
  advice: Advice;
  usedBare?: boolean;
}

/** A verdict, with how good an idea it is and the algorithms that it names. */
export interface Proposal {
  readonly verdict: Verdict;
  readonly advice: Advice;
  readonly algorithms: readonly string[];
}

export function startJob(context: FileContext, model: Brief, prefersBare = true): Job {
  return {
    context,
    model,
    style: styleOf(context.file),
    prefersBare,
    edits: [],
    concerns: [],
    names: new Map(),
    advice: "advised",
  };
}

export function note(job: Job, ...concerns: readonly (Concern | undefined)[]): void {
  job.concerns.push(...concerns.filter((concern) => concern !== undefined));
}

export function isWorthChecking({ model, concerns }: Job): boolean {
  return !model.isSketch && !concerns.some(isObstacle);
}

/** The rewrite does not read clearly better than the loop. */
export function demote(job: Job, to: Exclude<Advice, "advised"> = "possible"): void {
  if (job.advice !== "on-request") job.advice = to;
}

export function inventName(job: Job, wishes: readonly string[]): string {
  return freeName(job.context, wishes, job.model.source.statement, [...job.names.values()]);
}

/** The element's own name, or one made for it; from here on, copies use it for `items[i]`. */
export function nameElement(job: Job, source: Source, wanted?: string): string {
  const known = job.names.get(source);
  if (known) return known;
  const { context } = job;
  const { element, collection, reads, cachedLength } = source;
  const type = (): ts.Type | undefined => elementTypeOf(context, typeOf(context, collection));
  const own = element && ts.isIdentifier(element) ? element : undefined;
  const wishes = (): string[] =>
    source.kind === "for-in" ? ["value", "item"] : elementNames(collection, type());
  const name = wanted ?? own?.text ?? inventName(job, wishes());
  job.names.set(source, name);
  for (const read of reads) {
    const elementType = ts.isNonNullExpression(read.parent) ? type() : undefined;
    job.edits.push(replacing(elementType && !mayBeNullish(context, elementType) ? read.parent : read, name));
  }
  if (own && own.text !== name)
    job.edits.push(...occurrencesIn(context, own, source.loop).map((use) => replacing(use, name)));
  if (
    cachedLength?.initializer &&
    ts.isIdentifier(cachedLength.name) &&
    contains(source.loop, cachedLength)
  ) {
    const length = operand(copyExpr(cachedLength.initializer), BINDS.member);
    job.edits.push(
      ...occurrencesIn(context, cachedLength.name, source.bodyNode).map((use) => replacing(use, length)),
    );
  }
  return name;
}

export function printValue(
  job: Job,
  value: Value,
  leaf = (node: ts.Expression): Expr => copyExpr(node, job.edits),
): Expr {
  if (!isBranch(value)) return leaf(value);
  return pick(
    job,
    copyExpr(value.condition, job.edits),
    printValue(job, value.whenTrue, leaf),
    printValue(job, value.whenFalse, leaf),
  );
}

export function pick({ style }: Job, test: Expr, whenTrue: Expr, whenFalse: Expr): Expr {
  const branches = `? ${operand(whenTrue, BINDS.coalesce)}\n: ${whenFalse.broken ?? operand(whenFalse)}`;
  const broken = `${operand(test, BINDS.coalesce)}\n${indented(branches, style.indent)}`;
  const flat = conditional(test, whenTrue, whenFalse);
  return flat.text.includes("\n") ? { ...flat, text: broken } : { ...flat, broken };
}
