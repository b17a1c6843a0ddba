import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { isBranch } from "../../../analysis/loops/model";
import { codeOf, leavesOf } from "../../../analysis/loops/model/stages";
import { findAll, isLambda, unwrap } from "../../../analysis/syntax";
import { numberOf } from "../../../analysis/syntax/expressions";
import { isString } from "../../../analysis/types";
import { type CollectionKind, collectionOf } from "../../../analysis/types/collections";
import type { Advice } from "../../finder";
import { styleOf } from "../../print/style";
import { accumulatorsIn, type Plan, type Split } from "../plan";
import { chainsIn, type Term } from "../plan/terms";
import { TermPrinter } from "../print/terms";
import { doubtsOfComments } from "./comments";
import { doubtsOfDerived } from "./derived";
import { type Doubt, hint, onRequest, type Rating } from "./doubt";
import { doubtsOfHelpers } from "./helpers";
import { doubtsOfSetting } from "./setting";
import { callsParameter, doubtsOfStatement } from "./statements";
import { isMistaken } from "./untyped";

const MOST_CLEAR_JOBS = 3;

/** The cheapest come first. */
const DOUBTS: readonly ((rating: Rating) => Doubt[])[] = [
  doubtsOfSetting,
  doubtsOfComments,
  doubtsOfHelpers,
  doubtsOfDerived,
  doubtsOfPlan,
  (rating) => rating.plan.statements.flatMap((statement) => doubtsOfStatement(rating, statement)),
];

/** Whether a plan reads better than its loop. Safety has no part in this. With `isAllOrNothing`, any doubt ends it. */
export function rate(context: FileContext, plan: Plan, isAllOrNothing = false): Advice {
  if (plan.split) return rateSplit(context, plan.split);
  const rating = { context, plan, printer: new TermPrinter(plan, styleOf(context.file)) };
  let advice: Advice = "advised";
  for (const doubtsOf of DOUBTS) {
    const doubts = doubtsOf(rating);
    if (doubts.includes("on-request")) return "on-request";
    if (doubts.includes("possible")) advice = "possible";
    if (advice !== "advised" && isAllOrNothing) return advice;
  }
  const pushed = plan.statements.find((statement) => statement.kind === "update" && statement.by === "push");
  if (!pushed) return advice;
  // Unless it only appends one list to another, a spread into an existing array has little to gain.
  const appended = appendedWhole(rating, pushed.value);
  if (appended === "array") return advice;
  if (appended === "set") return "possible";

  return advice === "advised" ? "possible" : "on-request";
}

function appendedWhole({ context, printer }: Rating, value: Term): CollectionKind | undefined {
  const isWhole =
    value.kind === "chain" &&
    value.operations.length === 0 &&
    // What a call gives may be of any length.
    !ts.isCallExpression(value.source.collection) &&
    value.source.body.length === 1 &&
    !value.source.alias &&
    !value.source.derivation &&
    !printer.flat(value).text.includes("\n");
  return isWhole ? collectionOf(context, value.source.collection).kind : undefined;
}

/** A few short statements beat one loop; a loop that stays, or code that is written twice, makes it a matter of taste. */
function rateSplit(context: FileContext, { jobs, rest }: Split): Advice {
  const advices = jobs.map((job) => rate(context, job));
  const stages = jobs.flatMap(({ model }) => model.stages.map(codeOf));
  const repeated = [...stages, ...(rest?.code ?? [])].filter(
    (node, index, all) => all.indexOf(node) < index,
  ).length;
  const doubtful = advices.filter((advice) => advice !== "advised").length;
  if (advices.includes("on-request") || repeated + doubtful > jobs.length) return "on-request";
  // A person would work the collection out, or copy it, once.
  const isComputed = jobs.some(
    ({ model: { source } }) =>
      ts.isCallExpression(source.collection) ||
      !["array", "unknown"].includes(collectionOf(context, source.collection).kind),
  );
  return rest || isComputed || repeated + doubtful > 0 || jobs.length > MOST_CLEAR_JOBS
    ? "possible"
    : "advised";
}

function doubtsOfPlan({ context, plan: { model, statements, renames } }: Rating): Doubt[] {
  const { source, terminal } = model;
  const accumulators = statements.flatMap(accumulatorsIn);
  const walks = statements.flatMap(({ value }) => chainsIn(value)).filter((chain) => chain.source === source);
  return [
    hint(walks.length > 1),
    hint(isMistaken(context, source)),
    // With no `break` the last match wins, though it is seldom meant to.
    hint(
      walks.some(({ operations }) => operations.some(({ name }) => /last/i.test(name))) && !source.backward,
    ),
    // "From 1 to n" is plainer than `i + 1`.
    hint(source.kind === "range" && renames.some(({ to }) => typeof to !== "string" && to.kind === "binary")),
    hint(terminal.kind === "collect" && terminal.portions),
    hint(source.kind === "indexed" && source.bounds?.from && source.indexUses.length > 0),
    onRequest(source.kind === "range" && terminal.kind === "search" && model.stages.length > 1),
    onRequest(terminal.kind === "collect" && terminal.atFront && source.backward),
    hint(
      terminal.kind === "fold" &&
        (terminal.flavour === "reduce" || terminal.when || isBranch(terminal.value)),
    ),
    // A utility that is handed its test was written to do without the array in between.
    hint(
      walks.some(({ operations }) =>
        operations.some(({ name }, at) => name === "filter" && (at > 0 || terminal.kind === "count")),
      ) && statements.some(({ kind, value }) => kind === "return" && callsParameter(context, value)),
    ),
    hint(terminal.kind === "fold" && leavesOf(terminal.value).some(isCountInDisguise)),
    // A name that explains several lines would be lost, or stand in a callback of its own.
    hint(model.stages.some((stage) => stage.kind === "map" && hasBlockLambda(stage.statement))),

    // Text is joined, and not added up.

    hint(terminal.kind === "fold" && leavesOf(terminal.value).some((value) => isString(context, value))),
    // If it had a length, nobody would have counted.
    hint(
      terminal.kind === "count" &&
        model.stages.length === 0 &&
        collectionOf(context, source.collection).kind === "unknown" &&
        source.kind !== "for-in",
    ),
    // A text that is built in sections would be built in two styles.
    hint(terminal.kind === "join" && accumulators.some(({ isReassigned }) => isReassigned)),
    // Whether there is any is a search, which a count is not free to become.
    hint(
      terminal.kind === "count" && accumulators.some(({ laterUses }) => laterUses.every(isComparedWithZero)),
    ),
    hint(
      terminal.kind === "join" &&
        (terminal.steps.length > (terminal.separator ? 3 : 2) || terminal.pieces.some(isBranch)),
    ),
  ];
}

function isComparedWithZero({ parent }: ts.Identifier): boolean {
  return (
    ts.isBinaryExpression(parent) &&
    /^([!=]==?|>)$/.test(parent.operatorToken.getText()) &&
    numberOf(parent.right) === 0
  );
}

/** A constant, or one against zero. */
function isCountInDisguise(value: ts.Expression): boolean {
  const step = unwrap(value);
  return ts.isConditionalExpression(step)
    ? numberOf(step.whenTrue) === 1 && numberOf(step.whenFalse) === 0
    : numberOf(step) !== undefined;
}

function hasBlockLambda(node: ts.Node): boolean {
  return findAll(node, isLambda).some(({ body }) => ts.isBlock(body));
}
