import { ts } from "ts-morph";
import { type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { alwaysExits, exitsOf } from "../syntax/control-flow";
import { asBinary, isPath, sameSyntax } from "../syntax/expressions";
import { isDeclarationName, isVariableName, occurrencesOf } from "../names/scope";
import { contains, enclosingFunction, findAll, neighbour, quoted } from "../syntax";
import { type Branch, type Chain, nodesOf } from "./chain";

/**
 * What the chosen branch does for the code around it.
 * - `return`: it leaves the function.
 * - `assign`: it ends by assigning `target`.
 * - `give`: it is a value in a chain of conditional expressions.
 * - `run`: it only has effects.
 */
export type Outcome =
  { readonly kind: "return" | "give" | "run" } | { readonly kind: "assign"; readonly target: ts.Expression };

export function assignmentOf(statement: ts.Statement | undefined): ts.BinaryExpression | undefined {
  const isPlain =
    statement && ts.isExpressionStatement(statement) && ts.isBinaryExpression(statement.expression);
  return isPlain ? asBinary(statement.expression, ts.SyntaxKind.EqualsToken) : undefined;
}

const throws = ({ statements }: Branch): boolean => statements.slice(-1).some(ts.isThrowStatement);

function returnsOf(branch: Branch): ts.ReturnStatement[] {
  return branch.statements.flatMap(exitsOf).flatMap((exit) => (exit.kind === "return" ? exit.node : []));
}

/** Nothing runs between the end of the statement and the end of its function. */
export function isTail(statement: ts.Node): boolean {
  const { parent } = statement;
  return ts.isBlock(parent) && ts.isFunctionLike(parent.parent) && !neighbour(statement, 1);
}

/** The variable or property that every branch assigns as its last act, and mentions nowhere else. */
function commonTarget({ branches }: Chain): ts.Expression | undefined {
  const live = branches.filter((branch) => !throws(branch));
  const target = assignmentOf(live[0]?.statements.at(-1))?.left;
  if (!target || !isPath(target)) return undefined;
  const assignsIt = ({ statements }: Branch): boolean => {
    const left = assignmentOf(statements.at(-1))?.left;
    // A property's owner is evaluated before the value, so other statements could change which it is.
    return !!left && sameSyntax(left, target) && (statements.length === 1 || ts.isIdentifier(target));
  };
  return live.every(assignsIt) ? target : undefined;
}

/** The outcome that the branches share, or why they have none. */
export function outcomeOf(chain: Chain): Outcome | { readonly reason: string; readonly node: ts.Node } {
  if (chain.form === "conditional") return { kind: "give" };
  const returns = chain.branches.flatMap(returnsOf);
  const [first] = returns;
  const home = enclosingFunction(chain.first);
  const canReturn = ts.isFunctionLike(home) && !ts.isConstructorDeclaration(home) && !ts.isSetAccessor(home);
  const allLeave = chain.branches.every(({ statements }) => alwaysExits(statements.at(-1)));
  if (first && isTail(chain.last) && returns.every(({ expression }) => !expression)) {
    if (!chain.fallback || returnsOf(chain.fallback).every(({ expression }) => !expression))
      return { kind: "run" };
  }
  if (allLeave && canReturn && (first || chain.branches.every(throws))) return { kind: "return" };
  if (first)
    return { reason: "some branches return and others go on, which one table cannot say", node: first };
  const target = chain.branches
    .flatMap(({ statements }) => statements.flatMap(exitsOf))
    .some(({ kind }) => kind === "break")
    ? undefined
    : commonTarget(chain);
  return target ? { kind: "assign", target } : { kind: "run" };
}

/** The one expression that a branch comes down to. */
export function resultOf(outcome: Outcome, { statements, value }: Branch): ts.Expression | undefined {
  const [only, second] = statements;
  if (!only || second) return value;
  if (outcome.kind === "return") return ts.isReturnStatement(only) ? only.expression : undefined;
  if (outcome.kind === "run") return ts.isExpressionStatement(only) ? only.expression : undefined;
  const assignment = assignmentOf(only);
  return outcome.kind === "assign" && assignment && sameSyntax(assignment.left, outcome.target)
    ? assignment.right
    : undefined;
}

/** Every expression that a branch may deliver. */
export function resultsOf(outcome: Outcome, branch: Branch): ts.Expression[] {
  if (outcome.kind === "return") return returnsOf(branch).flatMap(({ expression }) => expression ?? []);
  const result = outcome.kind === "assign" ? assignmentOf(branch.statements.at(-1))?.right : branch.value;
  return result ? [result] : [];
}

/** A `return` right behind a chain whose branches all return is its fallback. */
export function withTrailingReturn(chain: Chain, outcome: Outcome): Chain {
  const next = neighbour(chain.last, 1);
  if (chain.fallback || outcome.kind !== "return" || !next || !ts.isReturnStatement(next) || !next.expression)
    return chain;
  return { ...chain, last: next, fallback: { labels: [], statements: [next], last: next } };
}

/** The code that goes into an entry; the target of a closing assignment stays behind. */
export function movedPartsOf(outcome: Outcome, branch: Branch): readonly ts.Node[] {
  const assignment = outcome.kind === "assign" ? assignmentOf(branch.statements.at(-1)) : undefined;
  return assignment ? [...branch.statements.slice(0, -1), assignment.right] : nodesOf(branch);
}

/** Jumps, and declarations shared between branches, that hold the chain together as it is. */
export function flowObstacles(context: FileContext, chain: Chain): Concern[] {
  const leavesChain = (target: ts.Node): boolean => chain.form === "switch" && target === chain.first;
  const breaks = (chain.fallback?.statements ?? [])
    .flatMap(exitsOf)
    .filter((exit) => "target" in exit && leavesChain(exit.target))
    .map(({ node }) =>
      obstacle("the default breaks out halfway, and there would be no switch to leave", node),
    );
  const shared = [...chain.branches, ...(chain.fallback ? [chain.fallback] : [])].flatMap((branch) =>
    branch.statements
      .flatMap((statement) => findAll(statement, isVariableName).filter(isDeclarationName))
      .filter((name) => branch !== chain.fallback || contains(chain.first, name))
      .filter((name) =>
        occurrencesOf(context, name).some(
          (other) => !branch.statements.some((each) => contains(each, other)),
        ),
      )
      .map((name) => obstacle(`${quoted(name)} is declared in one branch and used outside it`, name)),
  );
  return [...chain.flaws, ...breaks, ...shared];
}
