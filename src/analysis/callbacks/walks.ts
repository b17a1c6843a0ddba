import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { type Effects, effectsOf } from "../effects";
import { rootOf } from "../expressions";
import { isUnshared, makesFreshObject } from "../freshness";
import { declarationOf, fixedValueOf } from "../scope";
import { contains, isLambda, nodesOfKind, quoted, unwrap } from "../syntax";
import { isAny, libHasMethod, typeOf } from "../types";
import { calleeOf } from "../callees";
import { collectionOf, elementTypeOf } from "../collections";
import type { Api } from "./api";
import type { Caller } from "./callers";
import { inliningConcerns } from "./inlining";
import { contextAt, isAsync, parametersOf } from "./routines";
import { lambdaOf, type Step, type Walk } from "./steps";

export type WalkStep = Step & Walk;

export function walksOf({ steps }: Api): WalkStep[] {
  return steps.filter((step): step is WalkStep => step.role === "walk");
}

/** How many of the element and its key the function that `forEach` gets takes. */
export function takenBy(api: Api, step: WalkStep): number {
  const fn = lambdaOf(step) ?? step.helper?.fn;
  return fn ? parametersOf(fn).length : api.arity;
}

/** What stands against turning a `forEach` into for-of; `isOpen` says that some callbacks are out of sight. */
export function walkConcerns(context: FileContext, api: Api, step: WalkStep, isOpen: boolean): Concern[] {
  const { receiver, collection, call, helper } = step;
  const lambda = lambdaOf(step);
  const most = collection === "set" ? 1 : 2;
  const taken = takenBy(api, step);
  const takesAll = helper?.fn.parameters.some(({ dotDotDotToken }) => dotDotDotToken);
  if (taken > most || takesAll)
    return [obstacle(`${quoted(call)} uses more of what forEach passes than for-of gives`, call)];
  if (lambda && isAsync(lambda))
    return [obstacle("forEach does not wait for its `async` lambda, and a loop would", lambda)];
  if (taken > 1 && !libHasMethod(context, "Array", "entries"))
    return [obstacle("the project's `lib` has no `entries`", call)];
  const isArray = collection === "array" || collection === "unknown";
  return [
    ...(lambda ? inliningConcerns(context, lambda, most) : []),
    ...(collection === "unknown"
      ? [caveat(`${quoted(receiver)} has no known type; this assumes an array`, receiver)]
      : []),
    ...(step.kind === "forward" &&
    (isOpen || api.callers.some((caller) => takesMore(context, caller, api.arity)))
      ? [
          caveat(
            `${quoted(call)} also passes the ${isArray ? "index" : "key"} and the collection; this assumes that no callback reads them`,
            call,
          ),
        ]
      : []),
    ...(isArray && mayHaveHoles(context)
      ? [
          caveat(
            `forEach skips holes and for-of does not; this assumes that ${quoted(receiver)} has none`,
            receiver,
          ),
        ]
      : []),
    ...(isArray && mayGrow(context, api, step, isOpen)
      ? [
          caveat(
            `for-of also visits what is added meanwhile; this assumes that ${quoted(receiver)} does not grow`,
            receiver,
          ),
        ]
      : []),
  ];
}

function takesMore(home: FileContext, { call, use }: Caller, arity: number): boolean {
  if (use?.kind !== "named") return use?.kind !== "lambda" || use.lambda.parameters.length > arity;
  const context = contextAt(home, call);
  const [body, other] = calleeOf(context, use.target).bodies;
  if (!body || other || !ts.isFunctionLike(body) || /\barguments\b/.test(body.getText())) return true;
  return body.parameters.length > arity || body.parameters.some(({ dotDotDotToken }) => dotDotDotToken);
}

function mayHaveHoles(context: FileContext): boolean {
  const { file } = context;
  const { OmittedExpression, DeleteExpression } = ts.SyntaxKind;
  const deletes = ({ expression }: ts.DeleteExpression): boolean =>
    ts.isElementAccessExpression(expression) && collectionOf(context, expression.expression).kind === "array";
  return (
    /\bArray(<.*>)?\((?!\))(?!.*\.fill\()|\.length\s*(\+=|=\s*[^=0\s])/.test(file.text) ||
    nodesOfKind(file, OmittedExpression).some(({ parent }) => ts.isArrayLiteralExpression(parent)) ||
    nodesOfKind<ts.DeleteExpression>(file, DeleteExpression).some(deletes)
  );
}

/** The effects of the callback that a caller hands over, in the caller's own file. */
export function consumerEffects(home: FileContext, { call, use }: Caller): Effects | undefined {
  const context = contextAt(home, call);
  if (use?.kind === "lambda") return effectsOf(context, use.lambda);
  if (use?.kind !== "named") return undefined;
  const { bodies, unread, conduct } = calleeOf(context, use.target);
  return unread || conduct === "resizes" ? undefined : effectsOf(context, ...bodies);
}

function mayGrow(
  context: FileContext,
  api: Api,
  { receiver, producer, call }: WalkStep,
  isOpen: boolean,
): boolean {
  if (makesFreshObject(context, receiver)) return false;
  const element = elementTypeOf(context, typeOf(context, receiver));
  const resizes = (where: FileContext, during: ts.Node, { mutations }: Effects): boolean =>
    mutations.some(({ subject, resizes }) => {
      if (!resizes || !["array", "unknown"].includes(collectionOf(where, subject).kind)) return false;
      const isSink = api.group.some(({ sink }) => sink === declarationOf(where, subject));
      if (isSink || (isUnshared(where, subject, during) && subject.getText() !== receiver.getText()))
        return false;
      return mayOverlap(where, element, elementTypeOf(where, typeOf(where, subject)));
    });
  const inside = call.arguments.filter(isLambda);
  if (resizes(context, call, effectsOf(context, ...inside, ...api.routines.map(({ fn }) => fn)))) return true;
  if (api.kind === "array") return api.callers.some((caller) => mayFill(context, caller, element));
  const isShared = isSharedState(context, receiver, producer.fn);
  if (isShared && isOpen) return true;
  return api.callers.some((caller) => {
    const effects = consumerEffects(context, caller);
    if (!effects) return isShared;
    const unread = effects.unread.filter(({ node }) => !api.steps.some((step) => step.call === node));
    const where = contextAt(context, caller.call);
    const handsArray = unread.some(({ handed }) =>
      handed.some(
        (value) =>
          collectionOf(where, value).kind === "array" &&
          mayOverlap(where, element, elementTypeOf(where, typeOf(where, value))),
      ),
    );
    return resizes(where, caller.call, effects) || handsArray || (isShared && unread.length > 0);
  });
}

/** The array that a caller has filled may be the one that is walked. */
function mayFill(home: FileContext, { call, use }: Caller, element: ts.Type | undefined): boolean {
  if (use && use.kind !== "named") return false;
  const context = contextAt(home, call);
  return !use || mayOverlap(context, element, elementTypeOf(context, typeOf(context, use.target)));
}

function mayOverlap({ checker }: FileContext, a: ts.Type | undefined, b: ts.Type | undefined): boolean {
  if (!a || !b || isAny(a) || isAny(b)) return true;
  const isGeneric =
    /\b[A-Z]\b|\bT[A-Z]/.test(checker.typeToString(a)) || (a.flags & ts.TypeFlags.Instantiable) !== 0;
  return isGeneric || checker.isTypeAssignableTo(a, b) || checker.isTypeAssignableTo(b, a);
}

/** It is reached from `this` or an outer variable, and not from the function's own parameters. */
function isSharedState(context: FileContext, expression: ts.Expression, fn: ts.Node): boolean {
  const root = rootOf(expression);
  if (!ts.isIdentifier(root)) return !makesFreshObject(context, unwrap(root));
  const declaration = declarationOf(context, root);
  if (declaration?.getSourceFile() !== context.file || !contains(fn, declaration)) return true;
  const value = fixedValueOf(context, root);
  return !!value && !contains(value, expression) && isSharedState(context, value, fn);
}
