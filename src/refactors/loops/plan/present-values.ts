import { ts } from "ts-morph";
import { effectsOfEvaluating, isPure } from "../../../analysis/effects";
import { codeOf, type Stage } from "../../../analysis/loops/model";
import { sameExpression } from "../../../analysis/names/scope";
import { skipParentheses } from "../../../analysis/syntax";
import { isNull, isPath, isUndefined, negated } from "../../../analysis/syntax/expressions";
import { placesCursor } from "./cursor";
import { type Flow, withMap } from "./flow";
import { valueLambda } from "./lambda";
import { inventName, type Planning } from "./planning";
import { throughStages } from "./stages";

/** `if (item.id) ids.push(item.id)` maps first, and then drops what is missing: the value is spelled once. */
export function presentValues(
  planning: Planning,
  start: Flow,
  stages: readonly Stage[],
  value: ts.Expression,
  setsType: boolean,
): Flow | undefined {
  const { context } = planning;
  const filter = stages.at(-1);
  const subject = filter?.kind === "filter" ? subjectOf(filter.condition) : undefined;
  const own = ts.isPropertyAccessExpression(value) ? value.name : value;
  if (!filter || !subject || !ts.isIdentifier(own) || !isPath(value)) return undefined;
  if (!sameExpression(context, subject, value) || !isPure(effectsOfEvaluating(context, [value])))
    return undefined;
  const ready = throughStages(planning, start, stages.slice(0, -1), [codeOf(filter), value]);
  if (!ready || ready.locals.length > 0 || ready.cursor.is(value)) return undefined;
  if (ready.cursor.mentions([value]).length === 0) return undefined;
  const name = own === value ? own.text : inventName(planning, [own.text, "value"]);
  const cursor = placesCursor([subject, value], name);
  const mapped = { ...withMap(ready, valueLambda(planning, ready, value), "map"), cursor };
  const present = throughStages(planning, mapped, [filter], [value], setsType ? value : undefined);
  const last = present?.operations.at(-1);
  if (!present || !last?.callback) return undefined;
  const callback = { ...last.callback, held: { node: subject, name } };
  return { ...present, operations: present.operations.with(-1, { ...last, callback }) };
}

/** What a test asks to be there. */
function subjectOf(condition: ts.Expression): ts.Expression {
  const test = skipParentheses(negated(condition) ?? condition);
  const isAbsence =
    ts.isBinaryExpression(test) &&
    /^[!=]==?$/.test(test.operatorToken.getText()) &&
    (isNull(test.right) || isUndefined(test.right));
  return isAbsence ? test.left : test;
}
