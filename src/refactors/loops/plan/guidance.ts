import { ts } from "ts-morph";
import { type CollectTerminal, resultsOf } from "../../../analysis/loops/model";
import { findAll, quoted, skipParentheses } from "../../../analysis/syntax";
import { isLiteral } from "../../../analysis/syntax/expressions";
import { isAny, isJavaScript, isTypeChecked, typeOf } from "../../../analysis/types";
import { typeText } from "../../print/type-text";
import { misfit, type Planning } from "./planning";
import { isSelfTyped } from "./self-typed";
import type { Spelling } from "./terms";

/** The expression still fits its place when nothing tells the compiler what is wanted, as inside a spread. */
export function fitsUnguided(planning: Planning, expression: ts.Expression): boolean {
  const { checker } = planning.context;
  const node = skipParentheses(expression);
  const wanted = isTypeChecked(planning.context) ? checker.getContextualType(expression) : undefined;
  if (!wanted || isAny(wanted) || wanted.flags & ts.TypeFlags.Unknown) return true;
  if (isLiteral(node) || ts.isTemplateExpression(node))
    return checker.isTypeAssignableTo(
      checker.getBaseTypeOfLiteralType(typeOf(planning.context, node)),
      wanted,
    );
  if (ts.isArrayLiteralExpression(node) && checker.isArrayType(wanted) && node.elements.length > 0)
    return node.elements.every((element) => !ts.isSpreadElement(element) && fitsUnguided(planning, element));
  if (!ts.isObjectLiteralExpression(node)) return isSelfTyped(planning, node);
  return node.properties.every((property) =>
    ts.isPropertyAssignment(property)
      ? fitsUnguided(planning, property.initializer)
      : !ts.isFunctionLike(property),
  );
}

export function checkUnguided(planning: Planning, terminal: CollectTerminal): void {
  const guided = resultsOf(terminal).find((result) => !fitsUnguided(planning, result));
  if (guided)
    misfit(planning, `inside a spread, ${quoted(guided)} would lose the type that guides it`, guided);
}

/**
 * The result type that the last callback must declare. The array's own type does not reach it through
 * `reverse`. Through `flatMap` a tuple is taken for a list of elements, and there or in a Set a template for
 * any string.
 */
export function guidingType(planning: Planning, terminal: CollectTerminal): Spelling | undefined {
  const { context } = planning;
  const { source, stages } = planning.model;
  const isNested = stages.some(({ kind }) => kind === "flat-map");
  const isCutOff = (result: ts.Expression): boolean =>
    terminal.atFront ??
    ((isNested && findAll(result, ts.isArrayLiteralExpression).length > 0) ||
      ((terminal.into === "set" || !!terminal.several) &&
        findAll(result, ts.isTemplateExpression).length > 0));
  const guided = resultsOf(terminal).find((result) => isCutOff(result) && !fitsUnguided(planning, result));
  if (!guided) return undefined;
  const wanted = context.checker.getContextualType(guided);
  const canDeclare = wanted && !terminal.several && !isJavaScript(context.file);
  const text = canDeclare ? typeText(context, wanted, source.statement) : undefined;
  return text
    ? [text]
    : misfit(planning, `in a chain, ${quoted(guided)} would lose the type that guides it`, guided);
}
