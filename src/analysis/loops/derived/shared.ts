import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { declarationOf, freeVariables, isVisibleOutside, occurrencesOf, writerOf } from "../../names/scope";
import {
  ancestorBelow,
  contains,
  enclosingFunction,
  isFunctionBoundary,
  statementsOf,
  unwrap,
} from "../../syntax";
import { exitsOf, functionBoundUses } from "../../syntax/control-flow";
import { isNull, isUndefined, lengthOwner, numberOf } from "../../syntax/expressions";
import { effectOf, statementOf } from "../loop-nodes";
import type { Derivation, Source } from "../model";

export type TestedLoop = ts.ForStatement | ts.WhileStatement;

export function derived(
  loop: TestedLoop,
  derivation: Derivation,
  collection: ts.Expression,
  rest: Partial<Source> = {},
): Source {
  const common = { loop, statement: statementOf(loop), bodyNode: loop.statement, backward: false };
  return { ...common, kind: "derived", derivation, collection, body: [], reads: [], indexUses: [], ...rest };
}

/** What ends each round: the header's third part, or else the body's last statement. */
export function stepOf(loop: TestedLoop): {
  step?: ts.Expression;
  increment?: ts.Statement;
  body: readonly ts.Statement[];
} {
  const body = statementsOf(loop.statement);
  if (ts.isForStatement(loop) && loop.incrementor) return { step: unwrap(loop.incrementor), body };
  return { step: effectOf(body.at(-1)), increment: body.at(-1), body: body.slice(0, -1) };
}

/** The `value` of a test that it is there: `value`, or `value !== null`. */
export function testedForPresence(test: ts.Expression): ts.Expression {
  const node = unwrap(test);
  if (!ts.isBinaryExpression(node) || !/^!==?$/.test(node.operatorToken.getText())) return node;
  const value =
    isNull(node.right) || isUndefined(node.right) ? node.left : isNull(node.left) ? node.right : node;
  return unwrap(value);
}

/** The `list` of a test that it is not empty: `list.length`, `list.length > 0` or `0 < list.length`. */
export function testedForElements(test: ts.Expression): ts.Expression | undefined {
  const node = unwrap(test);
  if (!ts.isBinaryExpression(node)) return lengthOwner(node);
  const operator = node.operatorToken.getText();
  if (operator === "<" && numberOf(node.left) === 0) return lengthOwner(node.right);
  return /^(>|!==?)$/.test(operator) && numberOf(node.right) === 0 ? lengthOwner(node.left) : undefined;
}

/** The declaration of a variable that only the loop uses, and that only `writer` sets. */
export function ownVariable(
  context: FileContext,
  loop: TestedLoop,
  name: ts.Identifier,
  writer?: ts.Node,
): ts.VariableDeclaration | ts.ParameterDeclaration | undefined {
  const declaration = declarationOf(context, name);
  if (!declaration || !(ts.isVariableDeclaration(declaration) || ts.isParameter(declaration)))
    return undefined;
  if (isVisibleOutside(context, declaration) || enclosingFunction(declaration) !== enclosingFunction(loop))
    return undefined;
  const isOwn = (use: ts.Identifier): boolean =>
    use === declaration.name ||
    (contains(loop, use) &&
      (writerOf(use) ?? writer) === writer &&
      !ancestorBelow(use, loop, isFunctionBoundary));
  return occurrencesOf(context, name).every(isOwn) ? declaration : undefined;
}

/** A `for` header declares or runs nothing but this. */
export function startsOnlyWith(loop: TestedLoop, declaration?: ts.Node): boolean {
  const first = ts.isForStatement(loop) ? loop.initializer : undefined;
  return (
    !first ||
    (ts.isVariableDeclarationList(first) && first.declarations.every((each) => each === declaration))
  );
}

export function skipsRounds(loop: TestedLoop): boolean {
  return exitsOf(loop.statement).some((exit) => exit.kind === "continue" && exit.target === loop);
}

/** The code needs nothing of the function around it but `own`, so that it can stand at the top of the file. */
export function standsAlone(
  context: FileContext,
  code: readonly ts.Node[],
  own: readonly ts.Node[],
): boolean {
  const isAtHand = (name: ts.Identifier): boolean => {
    const declaration = declarationOf(context, name);
    if (!declaration || own.includes(declaration) || declaration.getSourceFile() !== context.file)
      return true;
    const holder = ts.findAncestor(declaration, ts.isStatement);
    return (
      code.some((node) => contains(node, declaration)) ||
      (holder?.parent === context.file && ts.isSourceFile(enclosingFunction(declaration)))
    );
  };
  return code.every(
    (node) =>
      freeVariables(context, node).every(isAtHand) &&
      functionBoundUses(node).length + exitsOf(node).length === 0,
  );
}
