import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { type Binding, mayUseThis } from "../../../analysis/functors/binding";
import { isAccess, type Lambda, spanOf } from "../../../analysis/syntax";
import { isAssignment } from "../../../analysis/syntax/expressions";
import type { Edit } from "../../../data/finding";
import { type Parameter, printArrow } from "../../extraction/routine";
import { TypeWriter } from "../../extraction/type-writer";
import { copy, copySpan, place } from "../../print/code";
import { BINDS, copyExpr, operand } from "../../print/precedence";
import { needsLeadingSemicolon } from "../../print/statements";
import { styleOf } from "../../print/style";
import type { LambdaPlan, OpenParameter } from "../plan/lambda";

export function printBind(context: FileContext, { node, target, receiver, fixed }: Binding): Edit[] {
  const self = receiver ? copy(receiver) : mayUseThis(context, target) ? "undefined" : "null";
  const text = `${copy(target)}.bind(${[self, ...fixed.map((value) => copy(value))].join(", ")})`;
  return [{ ...spanOf(node), text: place(context.file, node.getStart(), text) }];
}

export function printLambda(context: FileContext, plan: LambdaPlan): Edit[] {
  const { node, target, receiver, fixed, parameters, isDirect } = plan;
  const types = new TypeWriter(context, node, node);
  const values = [
    ...(isDirect ? [] : [receiver ? copy(receiver) : "null"]),
    ...fixed.map((value) => operand(copyExpr(value))),
    ...parameters.map(({ name, isRest }) => (isRest ? `...${name}` : name)),
  ];
  const lambda = printArrow("", {
    notation: types.notation,
    style: styleOf(context.file),
    typeParameters: [],
    parameters: parameters.map((parameter) => printParameter(types, parameter)),
    body: `${operand(copyExpr(target), BINDS.member)}${isDirect ? "" : ".call"}(${values.join(", ")})`,
  });
  return [replacement(context, node, lambda)];
}

function printParameter(
  types: TypeWriter,
  { name, isRest, isOptional, type: given }: OpenParameter,
): Parameter {
  const type = given ? types.tryWrite(given) : isRest && types.notation !== "none" ? "unknown[]" : undefined;
  if (types.notation !== "jsdoc" || !type) return { binding: name, isRest, isOptional, type };
  const binding = `/** @type {${type}} */ ${isRest ? "..." : ""}${name}`;
  return { binding, initializer: isOptional ? "undefined" : undefined };
}

/** `function () {}.bind(this)` is how an arrow function used to be written. */
export function printArrowFunction(context: FileContext, { node }: Binding, lambda: Lambda): Edit[] {
  const parameters = lambda.parameters
    .filter(({ name }) => name.getText() !== "this")
    .map((parameter) => copy(parameter));
  const head = `${lambda.modifiers ? "async " : ""}(${parameters.join(", ")})${lambda.type ? `: ${copy(lambda.type)}` : ""}`;
  return [replacement(context, node, `${head} => ${copySpan(node, spanOf(lambda.body))}`)];
}

function replacement({ file }: FileContext, node: ts.Expression, lambda: string): Edit {
  const { parent } = node;
  const isLoose =
    (ts.isBinaryExpression(parent) && !isAssignment(parent)) ||
    (ts.isConditionalExpression(parent) && parent.condition === node) ||
    ((isAccess(parent) || ts.isCallExpression(parent) || ts.isNewExpression(parent)) &&
      parent.expression === node) ||
    ts.isAssertionExpression(parent) ||
    ts.isSatisfiesExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    ts.isAwaitExpression(parent) ||
    ts.isTypeOfExpression(parent);
  const text = isLoose ? `(${lambda})` : lambda;
  const statement = ts.findAncestor(node, ts.isStatement);
  const guard =
    statement?.getStart() === node.getStart() && needsLeadingSemicolon(statement, text) ? ";" : "";
  return { ...spanOf(node), text: place(file, node.getStart(), guard + text) };
}
