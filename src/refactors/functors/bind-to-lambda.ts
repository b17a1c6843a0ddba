import { ts } from "ts-morph";
import { commentsIn } from "../../analysis/syntax/comments";
import { type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { functionBoundUses } from "../../analysis/syntax/control-flow";
import { isAssignment, sameSyntax } from "../../analysis/syntax/expressions";
import { lossObstacle } from "../../analysis/extraction/passing";
import { type Binding, mayUseThis, targetSignatures, timingConcerns } from "../../analysis/functors/binding";
import { typingLostInFunction } from "../../analysis/inference/lost-typing";
import { isAccess, isLambda, quoted, spanOf, unwrap } from "../../analysis/syntax";
import { isBuiltInSymbol, isTypeChecked, typeOf } from "../../analysis/types";
import type { Edit } from "../../data/finding";
import { judgeNaming } from "../extraction/placing";
import { printArrow } from "../extraction/routine";
import { TypeWriter } from "../extraction/type-writer";
import { copy, copySpan, place } from "../print/code";
import { BINDS, copyExpr, operand } from "../print/precedence";
import { styleOf } from "../print/style";
import { verdictOf, type Verdict } from "../verdict";
import { parametersOf } from "./open-parameters";

const LABEL = { id: "lambda", title: "Replace bind with a lambda" };

export function bindToLambda(context: FileContext, binding: Binding): Verdict {
  const { node, target, receiver, fixed } = binding;
  const inner = unwrap(target);
  if (isLambda(inner)) return toArrow(context, binding, inner);
  const types = new TypeWriter(context, node, node);
  const { parameters, concerns } = parametersOf(context, binding, types);
  const lost = typingLostInFunction(context, [target, ...(receiver ? [receiver] : []), ...fixed], node);
  const all = [
    ...(isAssignment(node.parent) && sameSyntax(node.parent.left, target)
      ? [obstacle(`the lambda would replace ${quoted(target)}, and so call itself for ever`, target)]
      : []),
    ...(typeOf(context, target).getConstructSignatures().length > 0 &&
    targetSignatures(context, binding).length === 0
      ? [obstacle(`${quoted(target)} is a class, and a lambda cannot be called with \`new\``, target)]
      : []),
    ...commentObstacles(context, node),
    ...timingConcerns(context, binding),
    ...concerns,
    ...types.obstacles,
    ...(lost ? [lossObstacle(lost)] : []),
  ];
  return judgeNaming(context, LABEL, all, () => {
    const style = styleOf(context.file);
    const call = callText(
      context,
      binding,
      parameters.map(({ binding: name, isRest }) => (isRest ? `...${name}` : name)),
    );
    const shown = parameters.map((parameter) =>
      types.notation === "jsdoc" && parameter.type
        ? {
            binding: `/** @type {${parameter.type}} */ ${parameter.isRest ? "..." : ""}${parameter.binding}`,
            initializer: parameter.isOptional ? "undefined" : undefined,
          }
        : parameter,
    );
    return [
      replacement(
        context,
        node,
        printArrow("", {
          notation: types.notation,
          style,
          typeParameters: [],
          parameters: shown,
          body: call,
        }),
      ),
    ];
  });
}

export function commentObstacles({ file }: FileContext, node: ts.Node): Concern[] {
  return commentsIn(file, spanOf(node), node).length > 0
    ? [obstacle("a comment inside it would have no place to go", node)]
    : [];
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
  return { ...spanOf(node), text: place(file, node.getStart(), isLoose ? `(${lambda})` : lambda) };
}

function callText(
  context: FileContext,
  { target, receiver, fixed }: Binding,
  passed: readonly string[],
): string {
  const values = [...fixed.map((value) => operand(copyExpr(value))), ...passed];
  const callee = operand(copyExpr(target), BINDS.member);
  const access = unwrap(target);
  const isOwner = (owner: ts.Expression): boolean =>
    !!receiver &&
    (sameSyntax(owner, receiver) ||
      (owner.kind === ts.SyntaxKind.SuperKeyword && receiver.kind === ts.SyntaxKind.ThisKeyword));
  const isStatic = (): boolean =>
    isBuiltInSymbol(context, context.checker.getSymbolAtLocation(access)) &&
    /^(Math|console|JSON)\./.test(callee);
  const isDirect = isAccess(access)
    ? isOwner(access.expression) || (!receiver && isStatic())
    : !receiver && !mayUseThis(context, target);
  return isDirect
    ? `${callee}(${values.join(", ")})`
    : `${callee}.call(${[receiver ? copy(receiver) : "null", ...values].join(", ")})`;
}

/** `function () {}.bind(this)` is how an arrow function used to be written. */
function toArrow(
  context: FileContext,
  { node, receiver, fixed }: Binding,
  lambda: ts.ArrowFunction | ts.FunctionExpression,
): Verdict {
  const uses = functionBoundUses(lambda.body).filter(({ kind }) => kind !== ts.SyntaxKind.ThisKeyword);
  const isPlain =
    ts.isFunctionExpression(lambda) &&
    !lambda.name &&
    !lambda.asteriskToken &&
    !lambda.typeParameters &&
    uses.length === 0;
  const isUntypedThis =
    isTypeChecked(context) &&
    lambda.parameters[0]?.name.getText() !== "this" &&
    functionBoundUses(lambda.body).length > 0;
  const comments = commentsIn(context.file, spanOf(node), node).filter(
    ({ start }) => start < lambda.body.getStart() || start >= lambda.end,
  );
  const concerns = [
    ...(isPlain && receiver?.kind === ts.SyntaxKind.ThisKeyword && fixed.length === 0
      ? []
      : [obstacle("an arrow function could not take this function's place", lambda)]),
    ...(isUntypedThis
      ? [obstacle("the compiler has not checked this function's use of `this`", lambda)]
      : []),
    ...(comments.length > 0 ? [obstacle("a comment inside it would have no place to go", node)] : []),
  ];
  return verdictOf({ ...LABEL, title: "Replace bind with an arrow function" }, concerns, () => {
    const parameters = lambda.parameters
      .filter(({ name }) => name.getText() !== "this")
      .map((parameter) => copy(parameter));
    const head = `${lambda.modifiers ? "async " : ""}(${parameters.join(", ")})${lambda.type ? `: ${copy(lambda.type)}` : ""}`;
    return [replacement(context, node, `${head} => ${copySpan(node, spanOf(lambda.body))}`)];
  });
}
