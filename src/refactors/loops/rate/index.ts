import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { effectOf } from "../../../analysis/loops/loop-nodes";
import { isBranch } from "../../../analysis/loops/model";
import type { Source, Step } from "../../../analysis/loops/model/source";
import { codeOf } from "../../../analysis/loops/model/stages";
import { declarationOf } from "../../../analysis/names/scope";
import { findAll, statementsOf } from "../../../analysis/syntax";
import { isAssignment, numberOf } from "../../../analysis/syntax/expressions";
import { collectionOf } from "../../../analysis/types/collections";
import type { Advice } from "../../finder";
import { styleOf } from "../../print/style";
import { accumulatorsIn, type Each, type If, type Plan, type Split, type Statement } from "../plan";
import { hasJsDocType } from "../plan/result";
import { chainsIn, codeIn, type Spelling, type Term, termsIn } from "../plan/terms";
import { testText } from "../print";
import { roomAt } from "../print/layout";
import { TermPrinter } from "../print/terms";
import { type Doubt, doubtsOfChain, hint, onRequest, type Rating } from "./chains";
import { doubtsOfDerived } from "./derived";
import { doubtsOfHelpers } from "./helpers";
import { doubtsOfSetting } from "./setting";

const OF_PAGES = /\b(document\.|querySelector|classList)|\$\(/;
const ARRAY_METHODS = ["push", "splice", "map", "sort", "join", "indexOf"];
const POSITION = /^([ijn_]|ix|pos|position|\w*([iI]dx|[iI]ndex))$/;
const LONGEST_CLEAR_LIST = 80;
const MOST_CLEAR_JOBS = 3;
const MOST_OVERLAPPED_STATEMENTS = 4;
const LONGEST_PREFIX = 24;
const LONGEST_CLEAR_OUTCOME = 4;

/** Whether a plan reads better than its loop. Safety has no part in this. */
export function rate(context: FileContext, plan: Plan): Advice {
  if (plan.split) return rateSplit(context, plan.split);
  const rating = { context, plan, printer: new TermPrinter(plan, styleOf(context.file)) };
  const doubts = [
    ...doubtsOfHelpers(rating),
    ...doubtsOfDerived(rating),
    ...doubtsOfPlan(rating),
    ...doubtsOfSetting(plan),
    ...plan.statements.flatMap((statement) => doubtsOfStatement(rating, statement)),
  ];
  const advice = doubts.includes("on-request")
    ? "on-request"
    : doubts.includes("possible")
      ? "possible"
      : "advised";
  const pushed = plan.statements.find((statement) => statement.kind === "update" && statement.by === "push");
  if (!pushed) return advice;
  // Unless it only appends one list to another, a spread into an existing array has little to gain.
  if (advice !== "advised") return "on-request";
  return isWholeList(rating, pushed.value) ? "advised" : "possible";
}

function isWholeList({ context, printer }: Rating, value: Term): boolean {
  return (
    value.kind === "chain" &&
    value.operations.length === 0 &&
    // What a call gives may be of any length.
    !ts.isCallExpression(value.source.collection) &&
    value.source.body.length === 1 &&
    !value.source.alias &&
    !value.source.derivation &&
    !printer.flat(value).text.includes("\n") &&
    collectionOf(context, value.source.collection).kind === "array"
  );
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
  // A person would work the collection out once.
  const isComputed = jobs.some(({ model }) => ts.isCallExpression(model.source.collection));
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

/** For-in over an array, `forEach` over a Map, or an index into a list of the DOM. With no type, names tell. */
function isMistaken(context: FileContext, { kind, collection, index }: Source): boolean {
  if (kind === "indexed") {
    const { text } = context.file;
    const isUsedAsArray = (): boolean =>
      ARRAY_METHODS.some((name) => text.includes(`${collection.getText()}.${name}(`));
    return collectionOf(context, collection).kind === "unknown" && OF_PAGES.test(text) && !isUsedAsArray();
  }
  if (!index || (kind !== "for-in" && kind !== "for-each")) return false;
  const walked = collectionOf(context, collection).kind;
  if (walked !== "unknown") return kind === "for-in" && walked === "array";
  return POSITION.test(index.getText()) === (kind === "for-in");
}

function isComparedWithZero({ parent }: ts.Identifier): boolean {
  return (
    ts.isBinaryExpression(parent) &&
    /^([!=]==?|>)$/.test(parent.operatorToken.getText()) &&
    numberOf(parent.right) === 0
  );
}

function doubtsOfStatement(rating: Rating, statement: Statement): Doubt[] {
  const { terminal } = rating.plan.model;
  const own = termsIn(statement.value).flatMap((term) => doubtsOfTerm(rating, term));
  switch (statement.kind) {
    case "each":
      return [...own, ...doubtsOfEach(statement)];
    case "if":
      return [...own, ...doubtsOfIf(rating, statement)];
    case "constant":
      return own;
    case "update": {
      const hasSeparator = terminal.kind === "join" && terminal.separator !== undefined;
      return [...own, hint(statement.by !== "push" && !statement.replaces && !hasSeparator)];
    }
    default:
      return [
        ...own,
        hint("type" in statement && addsAny(statement.type)),
        // A variable that is declared only to be returned.
        hint(
          statement.kind === "declare" &&
            statement.accumulator.returned &&
            rating.plan.statements.length === 1 &&
            !hasJsDocType(statement.accumulator.declaration),
        ),
      ];
  }
}

function doubtsOfTerm(rating: Rating, term: Term): Doubt[] {
  const { printer, plan } = rating;
  const { terminal } = plan.model;
  if (term.kind === "chain")
    return [
      ...doubtsOfChain(rating, term),
      hint(term.operations.some(({ typeArguments, form }) => form === "new" && addsAny(typeArguments))),
    ];
  if (term.kind === "binary" && terminal.kind === "join" && term.right.kind === "chain")
    return [hint(printer.flat(term.left).text.length > LONGEST_PREFIX)];
  if (term.kind !== "list") return [hint(term.kind === "cast" && term.type[0] === "const")];
  const last = term.items.at(-1);
  if (last?.kind === "spread" && last.value.kind === "chain")
    return [
      hint(
        printer.flat(term).text.includes("\n") ||
          last.value.operations.length > 1 ||
          last.value.source.kind === "range",
      ),
    ];
  const isSeveral = terminal.kind === "collect" && terminal.several !== undefined;
  const text = isSeveral ? printer.flat(term).text : "";
  return [onRequest(text.includes("\n") || text.length > LONGEST_CLEAR_LIST)];
}

function addsAny(type: Spelling | undefined): boolean {
  return !!type?.some((part) => typeof part === "string" && /\bany\b/.test(part));
}

function doubtsOfEach({ as, value: { source }, parameters }: Each): Doubt[] {
  const has = (role: string): boolean => parameters.some((parameter) => parameter.role === role);
  if (as === "Promise.all") return ["possible", onRequest(source.body.length > MOST_OVERLAPPED_STATEMENTS)];
  return [
    onRequest(source.backward || source.bounds?.to || (as === "for-of" ? has("index") : !has("element"))),
  ];
}

function doubtsOfIf({ context, plan, printer }: Rating, statement: If): Doubt[] {
  const { source, terminal } = plan.model;
  const { outcome, prologue, match } = statement;
  const { parent } = source.statement;
  const around = ts.isBlock(parent) ? parent.parent : parent;
  const lines = outcome.reduce((sum, step) => sum + step.getText().split("\n").length, 0);
  return [
    // It needs two names where the loop had one, and is no shorter.
    hint(match),
    hint(lines > LONGEST_CLEAR_OUTCOME || prologue),
    hint(terminal.kind === "search" && !terminal.stops),
    hint(testText(printer, statement, roomAt(source.statement)).includes("\n")),
    // A person would join the two tests, or let the index stand for the variable.
    hint(
      ts.isIfStatement(around) && !around.elseStatement && statementsOf(around.thenStatement).length === 1,
    ),
    hint(outcome.length === 1 && outcome.every(ts.isIfStatement)),
    hint((plan.statements.length > 1 || outcome.length === 1) && outcome.some(setsVariable)),
    // A callback that is handed in is run for its effect, which a condition would hide.
    hint(
      codeIn(statement.value)
        .flatMap((node) => findAll(node, ts.isCallExpression))
        .some(
          ({ expression }) =>
            ts.isIdentifier(expression) && ts.isParameter(declarationOf(context, expression) ?? expression),
        ),
    ),
  ];
}

function setsVariable(step: Step): boolean {
  const effect = effectOf(step);
  return !!effect && isAssignment(effect) && ts.isIdentifier(effect.left);
}
