import { ts } from "ts-morph";
import { commentsIn } from "../../analysis/comments";
import { caveat, type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { functionBoundUses } from "../../analysis/control-flow";
import { asMethodCall, isAssignment, isNull, isUndefined, sameSyntax } from "../../analysis/expressions";
import { lossObstacle } from "../../analysis/extraction/passing";
import {
  type Binding,
  expectedSignature,
  hasRest,
  hiddenArgumentsOf,
  mayUseThis,
  targetSignatures,
  timingConcerns,
} from "../../analysis/functors/binding";
import { algorithmCallOf } from "../../analysis/lambdas/roles";
import { typingLostInFunction } from "../../analysis/narrowing";
import { isAccess, isLambda, quoted, skipParentheses, spanOf, unwrap } from "../../analysis/syntax";
import { isAny, isBuiltInSymbol, isTypeChecked, typeOf } from "../../analysis/types";
import type { Edit } from "../../data/finding";
import { judgeNaming } from "../extraction/placing";
import { type Parameter, printArrow } from "../extraction/routine";
import { TypeWriter } from "../extraction/type-writer";
import { copy, copySpan, place } from "../print/code";
import { freeName } from "../print/names";
import { BINDS, copyExpr, operand } from "../print/precedence";
import { styleOf } from "../print/style";
import { judge, type Verdict } from "../verdict";

const LABEL = { id: "lambda", title: "Replace bind with a lambda" };

/** `target.bind(receiver, ...fixed)`, by syntax alone. */
export function bindingIn(call: ts.CallExpression): Binding | undefined {
  const method = asMethodCall(call);
  const [self, ...fixed] = method?.args ?? [];
  if (method?.name !== "bind" || !self || method.args.some(ts.isSpreadElement)) return undefined;
  const receiver = isNull(self) || isUndefined(self) ? undefined : self;
  return { node: call, target: skipParentheses(method.receiver), receiver, fixed };
}

/** It is the `bind` of functions, and not a socket's or a container's. */
export function isFunctionBind(context: FileContext, { node, target, receiver }: Binding): boolean {
  const member = context.checker.getSymbolAtLocation((node as ts.CallExpression).expression);
  if (member) return isBuiltInSymbol(context, member);
  const isOwner = !!receiver && isAccess(target) && sameSyntax(target.expression, receiver);
  return (
    isAny(typeOf(context, target)) && (!receiver || isOwner || receiver.kind === ts.SyntaxKind.ThisKeyword)
  );
}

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

/** What is left of the target's parameters, as far as the caller can fill them. */
function parametersOf(
  context: FileContext,
  binding: Binding,
  types: TypeWriter,
): { parameters: Parameter[]; concerns: Concern[] } {
  const { checker } = context;
  const { node, target, fixed } = binding;
  const [signature, overload] = targetSignatures(context, binding);
  const hidden = hiddenArgumentsOf(context, binding);
  const everything = { binding: freeName(context, ["args", "values"], node), isRest: true };
  const isChecked = isTypeChecked(context);
  if (!isChecked && (!signature || overload || hidden !== "none"))
    return { parameters: [everything], concerns: [] };
  if (!signature) return { parameters: [{ ...everything, type: "unknown[]" }], concerns: [] };
  if (overload || signature.typeParameters)
    return {
      parameters: [],
      concerns: [
        obstacle(
          `${quoted(target)} is ${overload ? "overloaded" : "generic"}, so its parameters have no one type`,
          target,
        ),
      ],
    };
  const algorithm = algorithmCallOf(node);
  const isStandard =
    !!algorithm && isBuiltInSymbol(context, checker.getSymbolAtLocation(algorithm.call.expression));
  const expected = isStandard && algorithm.job !== "fold" ? expectedSignature(context, node) : undefined;
  const firstLeft = hasRest(signature)
    ? Math.min(fixed.length, signature.parameters.length - 1)
    : fixed.length;
  const left = signature.parameters.slice(
    firstLeft,
    expected && !hasRest(expected) ? firstLeft + expected.parameters.length : undefined,
  );
  const names: string[] = [];
  const parameters = left.map((symbol): Parameter => {
    const declaration = symbol.valueDeclaration;
    const own = declaration && ts.isParameter(declaration) ? declaration : undefined;
    const name = freeName(
      context,
      [...(symbol.name.startsWith("__") ? [] : [symbol.name]), "value", "argument"],
      node,
      names,
    );
    names.push(name);
    const isRest = !!own?.dotDotDotToken;
    if (expected && !isRest) return { binding: name };
    const isOptional = !!own && !isRest && checker.isOptionalParameter(own);
    const type =
      own && (own.questionToken || own.initializer) && own.type
        ? checker.getTypeFromTypeNode(own.type)
        : checker.getTypeOfSymbol(symbol);
    const isGeneric =
      type !== checker.getTypeOfSymbol(symbol) &&
      !checker.isTypeAssignableTo(type, checker.getTypeOfSymbol(symbol));
    return {
      binding: name,
      isRest,
      isOptional,
      type: types.write(isGeneric ? checker.getTypeOfSymbol(symbol) : type, target),
    };
  });
  const concerns = [
    ...(hidden === "certain"
      ? [obstacle(`${quoted(target)} reads \`arguments\`, and a lambda would hand on only some`, target)]
      : []),
    ...(hidden === "possible"
      ? [caveat(`${quoted(target)} must take no more arguments than its type lists`)]
      : []),
    ...(isChecked && !fitsUnchecked(context, binding, signature)
      ? [obstacle("the compiler does not check this `bind`, and a lambda might not pass")]
      : []),
  ];
  return { parameters, concerns };
}

/** Without `strictBindCallApply`, nothing has checked the arguments yet. */
function fitsUnchecked(context: FileContext, { node, fixed }: Binding, signature: ts.Signature): boolean {
  const { checker } = context;
  if (!isAny(typeOf(context, node))) return true;
  if (!checker.getContextualType(node)) return false;
  const expected = expectedSignature(context, node);
  const given = [
    ...fixed.map((value) => typeOf(context, value)),
    ...(expected?.parameters ?? []).map((each) => checker.getTypeOfSymbol(each)),
  ];
  const wanted = expected?.getReturnType();
  const returnsWell =
    !wanted ||
    !!(wanted.flags & ts.TypeFlags.Void) ||
    checker.isTypeAssignableTo(signature.getReturnType(), wanted);
  const count = hasRest(signature) ? given.length : signature.parameters.length;
  const required = signature.parameters.filter(
    ({ valueDeclaration: own }) =>
      own && ts.isParameter(own) && !own.dotDotDotToken && !checker.isOptionalParameter(own),
  );
  return (
    returnsWell &&
    fixed.length <= count &&
    (!expected || hasRest(expected) || required.length <= given.length) &&
    given
      .slice(0, count)
      .every((type, index) => checker.isTypeAssignableTo(type, signature.getTypeParameterAtPosition(index)))
  );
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
  return judge({ ...LABEL, title: "Replace bind with an arrow function" }, concerns, () => {
    const parameters = lambda.parameters
      .filter(({ name }) => name.getText() !== "this")
      .map((parameter) => copy(parameter));
    const head = `${lambda.modifiers ? "async " : ""}(${parameters.join(", ")})${lambda.type ? `: ${copy(lambda.type)}` : ""}`;
    return [replacement(context, node, `${head} => ${copySpan(node, spanOf(lambda.body))}`)];
  });
}
