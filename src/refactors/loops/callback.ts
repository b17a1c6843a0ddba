import { ts } from "ts-morph";
import { asBinary, isAssignment, isIncrementOrDecrement } from "../../analysis/syntax/expressions";
import { mentionsOf } from "../../analysis/loops/element";
import { asLoop, effectOf } from "../../analysis/loops/loop-nodes";
import {
  type ActionStage,
  codeOf,
  type FilterStage,
  type MapStage,
  type Stage,
} from "../../analysis/loops/model";
import { isSettled, takesExactly } from "../../analysis/names/plain-functions";
import { isFixed } from "../../analysis/names/scope";
import { contains, enclosingFunction, siblingsOf, skipParentheses, walk } from "../../analysis/syntax";
import { copySpan, copyStatements } from "../print/code";
import {
  binary,
  bindingOfOperator,
  BINDS,
  copyExpr,
  type Expr,
  expr,
  negate,
  operand,
} from "../print/precedence";
import { removeDeclarations } from "../print/statements";
import { type Flow, parametersOf } from "./flow";
import { demote, type Job } from "./job";
import { type Callback, fixed, type Layout } from "./layout";

/** A stage that stays a statement inside a callback. */
export type Local = MapStage | ActionStage;

const MOST_STATEMENTS = 3;
const MOST_ACTIONS = 1;
const MOST_LINES = 14;

export function isLocal(stage: Stage): stage is Local {
  return stage.kind === "map" || stage.kind === "action";
}

/** The one variable that a stage declares, with its value. */
export function soleDeclaration(
  stage: Stage | undefined,
): (ts.VariableDeclaration & { initializer: ts.Expression }) | undefined {
  const [declaration, more] = stage?.kind === "map" ? stage.statement.declarationList.declarations : [];
  const isPlain = declaration?.initializer && !more && !declaration.type && !ts.getJSDocType(declaration);
  return isPlain ? (declaration as ts.VariableDeclaration & { initializer: ts.Expression }) : undefined;
}

/** `const y = f(x); use(y)` needs no `y`. */
export function withoutLastLocal(
  job: Job,
  locals: readonly Local[],
  value: ts.Expression,
): [readonly Local[], ts.Expression] {
  const last = soleDeclaration(locals.at(-1));
  const name = skipParentheses(value);
  const isLast =
    last &&
    ts.isIdentifier(last.name) &&
    ts.isIdentifier(name) &&
    name.text === last.name.text &&
    isFixed(job.context, last.name);
  return isLast ? [locals.slice(0, -1), last.initializer] : [locals, value];
}

/** The statements of stages as they were written; a filter among them becomes an early `return miss`. */
export function printStages(job: Job, flow: Flow, stages: readonly Stage[], miss = ""): string[] {
  const { alias } = flow.source;
  const lines = stages.map((stage) => {
    if (stage.kind === "filter")
      return `if (${testOf(job, stage, true).text}) return ${miss}${job.style.semicolon}`;
    const withoutAlias = alias && contains(stage.statement, alias) ? removeDeclarations([alias]) : [];
    return copyStatements(stage.statement, stage.statement, [...job.edits, ...withoutAlias]);
  });
  // A test or a value that is wanted for its side effects is a loop in disguise.
  if (stages.filter(({ kind }) => kind === "action").length > MOST_ACTIONS) demote(job, "on-request");
  const isPlain = stages.every(({ kind }) => kind === "map");
  if (!isPlain || stages.length > MOST_STATEMENTS || lines.join("\n").split("\n").length > MOST_LINES)
    demote(job);
  return lines;
}

/** A callback that runs `locals` and gives `result`, which is made of the user's `parts`. */
export function callbackOf(
  job: Job,
  flow: Flow,
  locals: readonly Stage[],
  parts: readonly ts.Node[],
  result: Layout,
  miss?: string,
): Callback {
  const statements = printStages(job, flow, locals, miss);
  const lines = parts.reduce((sum, part) => sum + part.getText().split("\n").length, 0);
  if (lines > 2 * MOST_LINES || [...locals.map(codeOf), ...parts].some(writesInPlain)) demote(job);
  const parameters = parametersOf(job, flow, [...locals.map(codeOf), ...parts]);
  return {
    parameters,
    statements: [...statements, ...(statements.length > 0 ? commentsAt(parts[0], locals) : [])],
    result,
  };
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

/** The comments above and behind the statement that holds `part`, which the rewrite dissolves. */
export function commentsAt(part: ts.Node | undefined, kept: readonly Stage[] = []): string[] {
  const statement = part && ts.findAncestor(part, ts.isStatement);
  const isCallback = part && statement && enclosingFunction(part) !== enclosingFunction(statement);
  const effect = statement && effectOf(statement);
  // In `test && action`, they go with the test.
  const isAction = part && effect && isBranching(effect) && part.pos > effect.getChildAt(0).end;
  if (
    !statement ||
    isCallback ||
    isAction ||
    asLoop(statement) ||
    kept.some((stage) => stage.statement === statement)
  )
    return [];
  const { text } = statement.getSourceFile();
  const isBody = !siblingsOf(statement);
  const ranges = [
    ...(ts.getLeadingCommentRanges(text, statement.pos) ?? []),
    ...(isBody ? [] : (ts.getTrailingCommentRanges(text, statement.end) ?? [])),
  ];
  return ranges.map(({ pos, end }) => copySpan(statement, { start: pos, end }));
}

function isBranching(effect: ts.Expression): boolean {
  const { AmpersandAmpersandToken, BarBarToken } = ts.SyntaxKind;
  return ts.isConditionalExpression(effect) || !!asBinary(effect, AmpersandAmpersandToken, BarBarToken);
}

/** A callback that gives one expression of the user's: a bare function where that is the same. */
export function valueCallback(
  job: Job,
  flow: Flow,
  locals: readonly Local[],
  value: ts.Expression,
): Callback | string {
  const [rest, result] = withoutLastLocal(job, locals, value);
  const bare = rest.length === 0 ? bareFunction(job, flow, result) : undefined;
  return bare ?? callbackOf(job, flow, rest, [result], fixed(copyExpr(result, job.edits)));
}

export function bareFunction(
  job: Job,
  flow: Pick<Flow, "cursor" | "shape">,
  value: ts.Expression,
): string | undefined {
  const call = skipParentheses(value);
  if (
    !job.prefersBare ||
    flow.shape === "range" ||
    !ts.isCallExpression(call) ||
    ts.isOptionalChain(call) ||
    call.typeArguments
  )
    return undefined;
  const [argument, more] = call.arguments;
  const callee = call.expression;
  if (!argument || more || !flow.cursor.is(argument) || !ts.isIdentifier(callee)) return undefined;
  if (!isSettled(job.context, callee, job.model.source.statement) || !takesExactly(job.context, callee, 1))
    return undefined;
  job.usedBare = true;
  return callee.text;
}

/** What holds for the elements that a filter keeps, or, `inverted`, for those that it drops. */
export function testOf(job: Job, { condition, isGuard }: FilterStage, inverted = false): Expr {
  return isGuard === inverted ? copyExpr(condition, job.edits) : negate(condition, job.edits);
}

export function joinTests(parts: readonly Expr[], operator: "&&" | "||"): Expr {
  // `a || (b && c)` needs no parentheses, but is read wrongly without them.
  const tests = parts.map((part) =>
    parts.length > 1 && operator === "||" && part.binds === BINDS.and ? expr(`(${part.text})`) : part,
  );
  const broken = tests.map((test) => operand(test, bindingOfOperator(operator))).join(` ${operator}\n`);
  const joined = tests.reduce((all, test) => binary(all, operator, test));
  return tests.length < 2
    ? joined
    : joined.text.includes("\n")
      ? { ...joined, text: broken }
      : { ...joined, broken };
}

/** The variables of `locals` that `code` uses. */
export function liveLocals(job: Job, locals: readonly Stage[], code: readonly ts.Node[]): ts.Identifier[] {
  return locals
    .flatMap((stage) => (stage.kind === "map" ? stage.statement.declarationList.declarations : []))
    .filter((declaration) => declaration !== job.model.source.alias)
    .flatMap(({ name }) => mentionsOf(job.context, name, code));
}
