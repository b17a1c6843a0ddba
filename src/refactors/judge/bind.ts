import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { usesOf } from "../../analysis/dispatch/result-type";
import { capturesOf, startsUnassigned } from "../../analysis/extraction/captures";
import { lossObstacle } from "../../analysis/extraction/passing";
import { boundTypeObstacles, fitsUnchecked } from "../../analysis/functors/bind-typing";
import {
  type Binding,
  expectedSignature,
  hasRest,
  hiddenArgumentsOf,
  isThis,
  partsOf,
  targetSignatures,
} from "../../analysis/functors/binding";
import { typingLostInFunction } from "../../analysis/inference/lost-typing";
import { functionsBehind } from "../../analysis/names/plain-functions";
import { isExported } from "../../analysis/project/callers";
import { isCalled, type Lambda, outermost, quoted, spanOf, unwrap } from "../../analysis/syntax";
import { commentsIn } from "../../analysis/syntax/comments";
import { exitsOf, functionBoundUses } from "../../analysis/syntax/control-flow";
import { isAssignment, isPath, sameSyntax } from "../../analysis/syntax/expressions";
import { isSteady } from "../../analysis/timing/steadiness";
import { isBuiltIn, isBuiltInSymbol, isTypeChecked, typeOf } from "../../analysis/types";
import { mayBeAbsent } from "../../analysis/types/presence";
import { TypeWriter } from "../extraction/type-writer";
import type { LambdaPlan } from "../functors/plan/lambda";
import type { Inquiry } from "./changes";

/** A lambda that only calls a function becomes `bind`. */
export function* toBindInquiry(context: FileContext, binding: Binding, lambda: ts.ArrowFunction): Inquiry {
  const { target } = binding;
  yield* replacing(context, binding, partsOf(binding));
  const type = typeOf(context, unwrap(target));
  const own = context.checker.getApparentType(type).getProperty("bind");
  if (own && !isBuiltInSymbol(context, own))
    yield obstacle(`${quoted(target)} has a \`bind\` of its own`, target);
  if (isTypeChecked(context)) {
    const unset = capturesOf(context, [lambda]).find(startsUnassigned);
    if (unset)
      yield obstacle(`${quoted(unset.name)} may have no value yet where bind would read it`, unset.name);
    yield* boundTypeObstacles(context, binding, lambda);
  }
  yield* retiming(context, binding, false);
  if (mayBeAbsent(context, target) && !functionsBehind(context, target))
    yield caveat(`bind needs ${quoted(target)} at once; this assumes that it is a function by then`, target);
  yield extraArgumentConcern(context, binding, lambda);
  yield lengthConcern(context, binding, lengthOf(lambda), true);
}

/** `bind` becomes a lambda that calls the function. */
export function* toLambdaInquiry(context: FileContext, plan: LambdaPlan): Inquiry {
  const { node, target, parameters } = plan;
  const parts = partsOf(plan);
  const { parent } = outermost(node);
  const [signature] = targetSignatures(context, plan);
  if (isAssignment(parent) && sameSyntax(parent.left, target))
    yield obstacle(`the lambda would replace ${quoted(target)}, and so call itself for ever`, target);
  const isConstructor = typeOf(context, target).getConstructSignatures().length > 0;
  if ((isConstructor && !signature) || (ts.isNewExpression(parent) && parent.expression === outermost(node)))
    yield obstacle(`${quoted(target)} is a class, and a lambda cannot be called with \`new\``, target);
  if (isConstructor) yield caveat("this assumes that the bound function is never called with `new`", target);
  yield* replacing(context, plan, parts);
  const [pause] = parts.flatMap(exitsOf);
  if (pause) yield obstacle(`${quoted(pause.node)} cannot move into a lambda`, pause.node);
  const lost = typingLostInFunction(context, parts, node);
  if (lost) yield lossObstacle(lost);
  yield* retiming(context, plan, true);
  const hidden = parameters.at(-1)?.isRest ? "none" : hiddenArgumentsOf(context, plan);
  if (hidden === "certain")
    yield obstacle(`${quoted(target)} reads \`arguments\`, and a lambda would hand on only some`, target);
  if (hidden === "possible")
    yield caveat(`${quoted(target)} must take no more arguments than its type lists`);
  if (signature && isTypeChecked(context) && !fitsUnchecked(context, plan, signature))
    yield obstacle("the compiler does not check this `bind`, and a lambda might not pass");
  const types = new TypeWriter(context, node, node);
  if (types.notation !== "none" && parameters.some(({ type }) => type && !types.tryWrite(type)))
    yield obstacle(`a parameter of ${quoted(target)} has a type with no name here`, target);
  const named = parameters.filter(({ isRest }) => !isRest).length;
  yield lengthConcern(context, plan, named, named === parameters.length);
}

/** A function expression that is bound to `this` becomes an arrow function. */
export function* toArrowInquiry(context: FileContext, binding: Binding, lambda: Lambda): Inquiry {
  const { receiver, fixed } = binding;
  const uses = [...lambda.parameters, lambda.body].flatMap(functionBoundUses);
  const isPlain =
    ts.isFunctionExpression(lambda) && !(lambda.name ?? lambda.asteriskToken ?? lambda.typeParameters);
  if (!isPlain || !uses.every(isThis) || !receiver || !isThis(receiver) || fixed.length > 0)
    yield obstacle("an arrow function could not take this function's place", lambda);
  if (isTypeChecked(context) && lambda.parameters[0]?.name.getText() !== "this" && uses.length > 0)
    yield obstacle("the compiler has not checked this function's use of `this`", lambda);
  yield* replacing(context, binding, [...lambda.parameters, lambda.body], lambda.body);
}

function* replacing(
  { file }: FileContext,
  { node }: Binding,
  kept: readonly ts.Node[],
  body?: ts.Node,
): Inquiry {
  const comments = commentsIn(file, spanOf(node), node);
  if (comments.some(({ start }) => !body || start < body.getStart() || start >= body.end))
    yield obstacle("a comment inside it would have no place to go", node);
  yield { kind: "replace", removed: [node], kept, keepsLines: true };
}

/** `bind` evaluates its parts once and now; a lambda evaluates them on each call. */
function* retiming(context: FileContext, binding: Binding, later: boolean): Inquiry {
  const { node, target, receiver } = binding;
  const access = unwrap(target);
  const isOwner =
    !!receiver && ts.isPropertyAccessExpression(access) && sameSyntax(access.expression, receiver);
  // A method is read through its owner, so one of the two speaks for both.
  const spared = isOwner && (isSteady(context, receiver, node) ? receiver : target);
  for (const value of partsOf(binding).filter((part) => part !== spared)) {
    const because = isPath(value)
      ? `bind fixes ${quoted(value)} now and a lambda reads it later`
      : `bind evaluates ${quoted(value)} once, and a lambda on every call`;
    if (!isPath(value)) yield { kind: "rerun", code: [value], how: "again", because };
    yield { kind: "retime", value, earliest: node, later, because };
  }
}

/** A lambda drops the arguments that it does not name; a bound function hands them all on. */
function extraArgumentConcern(
  context: FileContext,
  binding: Binding,
  lambda: ts.ArrowFunction,
): Concern | undefined {
  const { target, fixed } = binding;
  const { parameters } = lambda;
  if (parameters.at(-1)?.dotDotDotToken) return undefined;
  const expected = expectedSignature(context, lambda);
  const hidden = hiddenArgumentsOf(context, binding);
  const takesMore =
    hidden === "certain" ||
    targetSignatures(context, binding).some(
      (each) => hasRest(each) || each.parameters.length > fixed.length + parameters.length,
    );
  const givesMore = !!expected && (hasRest(expected) || expected.parameters.length > parameters.length);
  if (takesMore && (givesMore || (!expected && isTypeChecked(context) && isHandedOn(context, lambda))))
    return obstacle(`${quoted(target)} would also get the arguments that the lambda drops`, target);
  const isStandardCaller = !!expected?.declaration && isBuiltIn(context, expected.declaration);
  if ((!takesMore && hidden === "none") || (isStandardCaller && !givesMore)) return undefined;
  return caveat(
    `${quoted(target)} must not be given more arguments than the lambda hands on, or must ignore them`,
  );
}

/** The lambda's variable goes to code that the compiler holds to its parameters. */
function isHandedOn(context: FileContext, { parent }: ts.Node): boolean {
  return (
    ts.isVariableDeclaration(parent) &&
    ts.isIdentifier(parent.name) &&
    !usesOf(context, parent.name).every(isCalled)
  );
}

/** Test runners and servers count a handler's parameters to tell what kind it is. */
function lengthConcern(
  context: FileContext,
  { node, target, fixed }: Binding,
  lambdaLength: number,
  isTrustedUnseen: boolean,
): Concern | undefined {
  const { parent } = outermost(node);
  const isOnlyCalled =
    ts.isVariableDeclaration(parent) &&
    ts.isIdentifier(parent.name) &&
    !isExported(context, parent.name) &&
    !isHandedOn(context, outermost(node));
  const call = ts.isCallOrNewExpression(parent) ? parent : undefined;
  const taker = call && context.checker.getResolvedSignature(call)?.declaration;
  if (
    isOnlyCalled ||
    call?.expression === outermost(node) ||
    ts.isJsxExpression(parent) ||
    (taker && isBuiltIn(context, taker))
  )
    return undefined;
  const keepsLength = (fn: ts.SignatureDeclaration): boolean =>
    Math.max(0, lengthOf(fn) - fixed.length) === lambdaLength;
  return (functionsBehind(context, target)?.every(keepsLength) ?? isTrustedUnseen)
    ? undefined
    : caveat(
        `this assumes that ${call ? `${quoted(call.expression)} does not count` : "nothing counts"} the function's parameters`,
        call ?? node,
      );
}

function lengthOf({ parameters }: ts.SignatureDeclaration): number {
  const own = parameters.filter(({ name }) => name.getText() !== "this");
  const end = own.findIndex(({ initializer, dotDotDotToken }) => initializer ?? dotDotDotToken);
  return end === -1 ? own.length : end;
}
