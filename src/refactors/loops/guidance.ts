import { ts } from "ts-morph";
import { obstacle } from "../../analysis/concern";
import { isLiteral } from "../../analysis/syntax/expressions";
import { type CollectTerminal, resultsOf } from "../../analysis/loops/model";
import { findAll, quoted, skipParentheses } from "../../analysis/syntax";
import { isAny, isJavaScript, isTypeChecked, typeOf } from "../../analysis/types";
import { typeText } from "../print/type-text";
import { isSelfTyped } from "./annotation";
import { type Job, note } from "./job";

/** The expression still fits its place when nothing tells the compiler what is wanted, as inside a spread. */
function fitsUnguided(job: Job, expression: ts.Expression): boolean {
  const { checker } = job.context;
  const node = skipParentheses(expression);
  const wanted = isTypeChecked(job.context) ? checker.getContextualType(expression) : undefined;
  if (!wanted || isAny(wanted) || wanted.flags & ts.TypeFlags.Unknown) return true;
  if (isLiteral(node) || ts.isTemplateExpression(node))
    return checker.isTypeAssignableTo(checker.getBaseTypeOfLiteralType(typeOf(job.context, node)), wanted);
  if (ts.isArrayLiteralExpression(node) && checker.isArrayType(wanted) && node.elements.length > 0)
    return node.elements.every((element) => !ts.isSpreadElement(element) && fitsUnguided(job, element));
  if (!ts.isObjectLiteralExpression(node)) return isSelfTyped(job, node);
  return node.properties.every((property) =>
    ts.isPropertyAssignment(property)
      ? fitsUnguided(job, property.initializer)
      : !ts.isFunctionLike(property),
  );
}

export function checkUnguided(job: Job, terminal: CollectTerminal): void {
  const guided = resultsOf(terminal).find((result) => !fitsUnguided(job, result));
  if (guided)
    note(job, obstacle(`inside a spread, ${quoted(guided)} would lose the type that guides it`, guided));
}

/**
 * The result type that the last callback must declare. The array's own type does not reach it through
 * `reverse`, and through `flatMap` a tuple is taken for a list of elements.
 */
export function guidingType(job: Job, terminal: CollectTerminal): string | undefined {
  const { context } = job;
  const { source, stages } = job.model;
  const isNested = stages.some(({ kind }) => kind === "flat-map");
  const isCutOff = (result: ts.Expression): boolean =>
    terminal.atFront ?? (isNested && findAll(result, ts.isArrayLiteralExpression).length > 0);
  const guided = resultsOf(terminal).find((result) => isCutOff(result) && !fitsUnguided(job, result));
  if (!guided) return undefined;
  const wanted = context.checker.getContextualType(guided);
  const canDeclare = wanted && !terminal.several && !isJavaScript(context.file);
  const text = canDeclare ? typeText(context, wanted, source.statement) : undefined;
  if (!text) note(job, obstacle(`in a chain, ${quoted(guided)} would lose the type that guides it`, guided));
  return text;
}
