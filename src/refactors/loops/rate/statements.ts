import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { effectOf } from "../../../analysis/loops/loop-nodes";
import type { Step } from "../../../analysis/loops/model/source";
import { declarationOf } from "../../../analysis/names/scope";
import { findAll, neighbour, statementsOf } from "../../../analysis/syntax";
import { booleanOf, isAssignment } from "../../../analysis/syntax/expressions";
import type { Each, If, Statement } from "../plan";
import { hasJsDocType } from "../plan/result";
import { codeIn, type Spelling, type Term, termsIn } from "../plan/terms";
import { testText } from "../print";
import { roomAt, shrink } from "../print/layout";
import { spelled } from "../print/terms";
import { doubtsOfChain } from "./chains";
import { type Doubt, hint, onRequest, type Rating } from "./doubt";

const LONGEST_CLEAR_LIST = 80;
const MOST_OVERLAPPED_STATEMENTS = 4;
const LONGEST_PREFIX = 24;
const LONGEST_INVENTED_TYPE = 24;
const LONGEST_CLEAR_OUTCOME = 4;

export function doubtsOfStatement(rating: Rating, statement: Statement): Doubt[] {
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
        hint("type" in statement && (addsAny(statement.type) || isUnwieldy(statement.type))),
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
      hint(
        term.operations.some(
          ({ typeArguments }) =>
            (typeArguments && /^any$/.test(spelled(typeArguments))) || addsAny(typeArguments),
        ),
      ),
    ];
  if (term.kind === "binary" && terminal.kind === "join" && term.right.kind === "chain")
    return [
      hint(
        printer.flat(term.left).text.length > LONGEST_PREFIX ||
          (term.right.operations.length > 1 && isBroken(rating, term)),
      ),
    ];
  // At the end of several lines, the property and the fallback are easily missed.
  if (
    term.kind === "binary" &&
    (term.left.kind === "member" ||
      (term.operator === "??" && printer.flat(term.right).text.length > LONGEST_PREFIX))
  )
    return [hint(isBroken(rating, term))];
  if (term.kind !== "list")
    return [hint(term.kind === "template" || (term.kind === "cast" && term.type[0] === "const"))];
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

function isBroken({ plan, printer }: Rating, term: Term): boolean {
  return printer
    .layout(term)(shrink(roomAt(plan.model.source.statement), "return "))
    .text.includes("\n");
}

function addsAny(type: Spelling | undefined): boolean {
  return !!type?.some((part) => typeof part === "string" && /\bany\b/.test(part));
}

/** A type that the compiler spelled, or that takes several lines, where a person would write none. */
function isUnwieldy(type: Spelling | undefined): boolean {
  return !!type?.some((part) =>
    typeof part === "string" ? part.length > LONGEST_INVENTED_TYPE : part.getText().includes("\n"),
  );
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
  const [step, more] = outcome;
  const returned = step && !more && ts.isReturnStatement(step) ? step.expression : undefined;
  const isLastOfFunction = ts.isFunctionLike(around) && !neighbour(source.statement, 1);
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
    // The label would be left with nothing to do.
    hint(outcome.some((step) => ts.isContinueStatement(step) && step.label)),

    hint(
      !more &&
        step &&
        ts.isReturnStatement(step) &&
        !returned &&
        /^return (true|false)\b/.test(neighbour(source.statement, 1)?.getText() ?? ""),
    ),
    // A person would return the search's own answer, and not test it first.
    hint(
      returned &&
        (plan.statements.length > 1 ? ts.isIdentifier(returned) : booleanOf(returned) && isLastOfFunction),
    ),
    hint((plan.statements.length > 1 || outcome.length === 1) && outcome.some(setsVariable)),
    // A callback that is handed in is run for its effect, which a condition would hide.
    hint(callsParameter(context, statement.value)),
  ];
}

export function callsParameter(context: FileContext, value: Term): boolean {
  return codeIn(value)
    .flatMap((node) => findAll(node, ts.isCallExpression))
    .some(
      ({ expression }) =>
        ts.isIdentifier(expression) && ts.isParameter(declarationOf(context, expression) ?? expression),
    );
}

function setsVariable(step: Step): boolean {
  const effect = effectOf(step);
  return !!effect && isAssignment(effect) && ts.isIdentifier(effect.left);
}
