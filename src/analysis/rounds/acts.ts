import { ts } from "ts-morph";
import { isLoop, unwrap } from "../syntax";
import { alwaysExits } from "../syntax/control-flow";
import { asBinary, negated } from "../syntax/expressions";

/** Something that must be so for an act to run. */
export interface Guard {
  /** A test, a `case`, a `catch` or an inner loop. */
  readonly node: ts.Expression | ts.CaseOrDefaultClause | ts.CatchClause | ts.IterationStatement;
  readonly holds: boolean;
  /** Not around the act, but an earlier `if` that jumps over it. */
  readonly isEarlier?: boolean;
}

/** A statement that holds no others, or what an `if`, a `switch` or an inner loop itself evaluates. */
export interface Act {
  readonly node: ts.Node;
  readonly guards: readonly Guard[];
  readonly isTest?: boolean;
}

/** All that a body does, in source order. */
export function actsOf(node: ts.Node | undefined, guards: readonly Guard[] = []): Act[] {
  if (!node || ts.isEmptyStatement(node) || ts.isDeclarationStatement(node)) return [];
  const under = (guard: Guard, inner: ts.Node | undefined) => actsOf(inner, [...guards, guard]);
  const fork = (test: ts.Expression, whenTrue?: ts.Node, whenFalse?: ts.Node): Act[] => [
    { node: test, guards, isTest: true },
    ...under(guardOf(test, true), whenTrue),
    ...under(guardOf(test, false), whenFalse),
  ];
  if (ts.isBlock(node)) return inSequence(node.statements, guards);
  if (ts.isLabeledStatement(node)) return actsOf(node.statement, guards);
  if (ts.isIfStatement(node)) return fork(node.expression, node.thenStatement, node.elseStatement);
  if (ts.isSwitchStatement(node)) {
    const cases = node.caseBlock.clauses.flatMap((clause) =>
      inSequence(clause.statements, [...guards, { node: clause, holds: true }]),
    );
    return [{ node: node.expression, guards, isTest: true }, ...cases];
  }
  if (ts.isTryStatement(node)) {
    const { tryBlock, catchClause, finallyBlock } = node;
    const caught = catchClause ? under({ node: catchClause, holds: true }, catchClause.block) : [];
    return [...actsOf(tryBlock, guards), ...caught, ...actsOf(finallyBlock, guards)];
  }
  if (isLoop(node)) {
    const header = headerPartsOf(node).map((part) => ({ node: part, guards, isTest: true }));
    return [...header, ...under({ node, holds: true }, node.statement)];
  }
  const effect = ts.isExpressionStatement(node) ? node.expression : ts.isExpression(node) ? node : undefined;
  if (!effect) return [{ node, guards }];
  const choice = unwrap(effect);
  if (ts.isConditionalExpression(choice)) return fork(choice.condition, choice.whenTrue, choice.whenFalse);
  const and = asBinary(effect, ts.SyntaxKind.AmpersandAmpersandToken);
  if (and) return fork(and.left, and.right);
  const or = asBinary(effect, ts.SyntaxKind.BarBarToken);
  return or ? fork(or.left, undefined, or.right) : [{ node: effect, guards }];
}

/** What a loop's header evaluates. */
export function headerPartsOf(loop: ts.IterationStatement): ts.Node[] {
  const parts: ts.Node[] = [];
  loop.forEachChild((part) => void (part !== loop.statement && parts.push(part)));
  return parts;
}

function guardOf(test: ts.Expression, holds: boolean): Guard {
  const inverse = negated(test);
  return inverse ? guardOf(inverse, !holds) : { node: unwrap(test), holds };
}

function inSequence(statements: readonly ts.Statement[], guards: readonly Guard[]): Act[] {
  return statements.flatMap((statement, index) =>
    actsOf(statement, [...guards, ...statements.slice(0, index).flatMap(guardsAfter)]),
  );
}

/** What is known once control has got past an `if` that jumps away. */
function guardsAfter(statement: ts.Statement | undefined): Guard[] {
  if (!statement || !ts.isIfStatement(statement)) return [];
  const { expression, thenStatement, elseStatement } = statement;
  if (alwaysExits(thenStatement))
    return [{ ...guardOf(expression, false), isEarlier: true }, ...guardsAfter(elseStatement)];
  return alwaysExits(elseStatement) ? [{ ...guardOf(expression, true), isEarlier: true }] : [];
}
