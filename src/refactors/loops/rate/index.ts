import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { elementMentions } from "../../../analysis/loops/element";
import { isBranch, type LoopModel } from "../../../analysis/loops/model";
import { codeOf } from "../../../analysis/loops/model/stages";
import { contains, isLoop, neighbour, statementsOf } from "../../../analysis/syntax";
import { asBinary, isAssignment } from "../../../analysis/syntax/expressions";
import { collectionOf } from "../../../analysis/types/collections";
import type { Advice } from "../../finder";
import { accumulatorsIn, type Each, type If, type Plan, type Split, type Statement } from "../plan";
import { hasJsDocType } from "../plan/result";
import { chainsIn, type Spelling, type Term, termsIn } from "../plan/terms";
import { testText } from "../print";
import { roomAt } from "../print/layout";
import { TermPrinter } from "../print/terms";
import { type Doubt, doubtsOfChain, hint, onRequest, type Rating } from "./chains";
import { doubtsOfDerived } from "./derived";
import { doubtsOfHelpers } from "./helpers";

const LONGEST_CLEAR_LIST = 80;
const MOST_CLEAR_JOBS = 3;
const MOST_OVERLAPPED_STATEMENTS = 4;
const LONGEST_PREFIX = 24;
const LONGEST_CLEAR_OUTCOME = 4;

/** Whether a plan reads better than its loop. Safety has no part in this. */
export function rate(context: FileContext, plan: Plan): Advice {
  if (plan.split) return rateSplit(context, plan.split);
  const rating = { context, plan, printer: new TermPrinter(plan) };
  const doubts = [
    ...doubtsOfHelpers(rating),
    ...doubtsOfDerived(rating),
    ...doubtsOfPlan(rating),
    ...plan.statements.flatMap((statement) => doubtsOfStatement(rating, statement)),
  ];
  const advice = doubts.includes("on-request")
    ? "on-request"
    : doubts.includes("possible")
      ? "possible"
      : "advised";
  // A spread into an existing array has little to gain, so one doubt is too many.
  const isAppended = plan.statements.some(
    (statement) => statement.kind === "update" && statement.by === "push",
  );
  return !isAppended ? advice : advice === "advised" ? "possible" : "on-request";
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
  return rest || repeated + doubtful > 0 || jobs.length > MOST_CLEAR_JOBS ? "possible" : "advised";
}

function doubtsOfPlan({ context, plan: { model, statements, renames } }: Rating): Doubt[] {
  const { source, terminal } = model;
  const next = neighbour(source.statement, 1);
  const walks = statements.flatMap(({ value }) => chainsIn(value)).filter((chain) => chain.source === source);
  return [
    hint(walks.length > 1),
    // Of two loops that fill one result, only the first would change.
    hint(
      next &&
        isLoop(next) &&
        statements
          .flatMap(accumulatorsIn)
          .some(({ laterUses }) => laterUses.some((use) => contains(next, use) && isFilled(use))),
    ),
    hint(source.kind === "for-in" && collectionOf(context, source.collection).kind === "array"),
    // "From 1 to n" is plainer than `i + 1`.
    hint(source.kind === "range" && renames.some(({ to }) => typeof to !== "string" && to.kind === "binary")),
    hint(terminal.kind === "collect" && terminal.portions),
    hint(source.kind === "indexed" && source.bounds?.from && source.indexUses.length > 0),
    onRequest(source.kind === "range" && terminal.kind === "search" && model.stages.length > 1),
    onRequest(terminal.kind === "collect" && terminal.atFront && source.backward),
    hint(terminal.kind === "fold" && (terminal.flavour === "reduce" || isBranch(terminal.value))),
    hint(
      terminal.kind === "join" &&
        (terminal.steps.length > (terminal.separator ? 3 : 2) || terminal.pieces.some(isBranch)),
    ),
  ];
}

function isFilled({ parent }: ts.Identifier): boolean {
  return ts.isPropertyAccessExpression(parent) && ["push", "add", "set"].includes(parent.name.text);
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
      return [
        ...own,
        hint(
          rating.printer.flat(statement.value).text.includes("\n") &&
            rating.plan.statements.some((other) => other.kind === "if" && other.match),
        ),
      ];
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
    return [
      hint(printer.flat(term.left).text.length > LONGEST_PREFIX),
      // A text that is built in sections would be built in two styles.
      hint(plan.statements.flatMap(accumulatorsIn).some(({ isReassigned }) => isReassigned)),
    ];
  if (term.kind !== "list") return [];
  const last = term.items.at(-1);
  if (last?.kind === "spread" && last.value.kind === "chain") {
    const [first] = term.items;
    return [hint(first?.kind === "code" && first.node.parent.getText().includes("\n"))];
  }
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
    hint(lines > LONGEST_CLEAR_OUTCOME || prologue),
    hint(terminal.kind === "search" && !terminal.stops),
    hint(match && ts.isThrowStatement(outcome.at(-1) ?? source.loop)),
    hint(testText(printer, statement, roomAt(source.statement)).includes("\n")),
    // The match has no good name, or gets a second one, or was known before the search.
    hint(match && (source.kind === "for-in" || source.element?.getText().length === 1)),
    hint(
      match?.mentions.some(
        (use) => isAssignment(use.parent) && use.parent.right === use && ts.isIdentifier(use.parent.left),
      ),
    ),
    hint(match && seeksKnownValue(context, plan.model)),
    // A person would join the two tests.
    hint(
      ts.isIfStatement(around) && !around.elseStatement && statementsOf(around.thenStatement).length === 1,
    ),
  ];
}

function seeksKnownValue(context: FileContext, { source, stages: [filter, more] }: LoopModel): boolean {
  if (filter?.kind !== "filter" || more) return false;
  const test = asBinary(filter.condition, ts.SyntaxKind.EqualsEqualsEqualsToken);
  return !!test && elementMentions(context, source, [test]).some(({ parent }) => parent === test);
}
