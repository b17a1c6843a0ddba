import { ts } from "ts-morph";
import { type Api, hasFixedDeclaration, located } from "../../../analysis/callbacks/api";
import { returnsSink } from "../../../analysis/callbacks/callers";
import { implementerOf } from "../../../analysis/callbacks/generators";
import type { Producer } from "../../../analysis/callbacks/producers";
import {
  boundUsesOf,
  isAsync,
  isMember,
  isNamedExport,
  isPrivate,
  isStatic,
  overloadsOf,
  parametersOf,
  type Routine,
} from "../../../analysis/callbacks/routines";
import { returnedSteps, writtenTypeOf } from "../../../analysis/callbacks/stream";
import { caveat, type Concern, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { writerOf } from "../../../analysis/names/scope";
import { isCalled, quoted } from "../../../analysis/syntax";
import { isJavaScript, isTypeChecked } from "../../../analysis/types";
import type { CallbackPlan } from "../../callbacks/plan/callback";
import {
  isReentered,
  ITERATOR,
  type Placement,
  type WrapperPlan,
  type Wrapping,
} from "../../callbacks/plan/wrapping";
import { elementOf } from "../../callbacks/print/callback";
import { receiverOf } from "../../callbacks/print/companion";
import type { Inquiry } from "../changes";
import { callerConcerns, inferenceConcerns, separationInquiry, yieldingInquiry } from ".";

/** A new generator takes each body, and the old function loops over it. */
export function* wrapperInquiry(
  context: FileContext,
  { api, wrappings, inPlace, relays }: WrapperPlan,
): Inquiry {
  yield* separationInquiry(context, api);
  yield* yieldingInquiry(context, api, inPlace);
  if (wrappings.length === 0) yield obstacle("nothing calls the function, so a wrapper would be unused");
  for (const wrapping of wrappings) {
    const { producer, name, placement, anchor } = wrapping;
    yield* wrappingConcerns(context, api, wrapping);
    if (name === ITERATOR) yield { kind: "built-in", owner: "Symbol", member: "iterator", at: anchor };
    yield* declaring(producer, name, placement, anchor, producer.body);
  }
  yield* inPlace.flatMap(inferenceConcerns);
  for (const relay of relays) yield* callerConcerns(context, api, relay, "generator");
}

/** A new function loops over a generator. */
export function* callbackInquiry(context: FileContext, plan: CallbackPlan): Inquiry {
  const { source, name, placement, hasTypes, mustExport } = plan;
  const { answered, holder, fn } = source;
  if (answered)
    yield obstacle(`${quoted(answered)} expects an answer, which a callback loop does not send`, answered);
  yield { kind: "built-in", syntax: isAsync(fn) ? "for-await" : "iteration", at: holder };
  if (overloadsOf(source).length > 0) yield obstacle(`${quoted(source.name)} has overloads`, source.name);
  const implementer = implementerOf(context, source);
  if (implementer)
    yield located(
      context,
      obstacle("another object has the same members, and would lack the wrapper", implementer),
    );
  if (source.isEndless) yield caveat("the generator may have no end, and the callback cannot stop it");
  yield* forwardingConcerns(context, source, placement);
  if (hasTypes && !elementOf(context, source))
    yield obstacle("the type of the values has no name here", source.name);
  const canExport = ts.isSourceFile(holder.parent) && ts.isExternalModule(holder.parent) && !context.embedded;
  if (mustExport && (isMember(source) ? isPrivate(source) : !canExport))
    yield obstacle("the project forbids unused functions, and nothing would call the wrapper yet");
  yield* declaring(source, name, placement, holder);
}

function* declaring(
  beside: Routine,
  name: string,
  placement: Placement,
  at: ts.Node,
  usedAt?: ts.Node,
): Inquiry {
  if (placement !== "function" && placement !== "method") return;
  const modifiers = {
    isStatic: isStatic(beside),
    isPrivate: isPrivate(beside),
    isExported: isNamedExport(beside),
  };
  yield { kind: "declare", name, at, usedAt, isHoisted: true, ...modifiers };
}

function wrappingConcerns(context: FileContext, api: Api, { producer, placement }: Wrapping): Concern[] {
  const name = quoted(producer.name);
  const { rivals = [], values = [], doubtful = [], isOpen = false } = api.references.get(producer) ?? {};
  const concerns = forwardingConcerns(context, producer, placement);
  const block = (text: string, node: ts.Node): number =>
    concerns.push(located(context, obstacle(text, node)));
  const imitation = rivals.find(({ kinship }) => kinship === "imitates");
  if (imitation && placement !== "function")
    block(`another object has the same members, and would lack the generator`, imitation.node);
  if (isReentered(api, producer)) {
    const replaced = rivals[0]?.node ?? values.find(writerOf);
    if (replaced) block(`${name} calls itself, and the generator would bypass what replaces it`, replaced);
    if (hasFixedDeclaration(producer))
      block(`${name} calls itself through overloads or decorators`, producer.name);
  }
  if (isReentered(api, producer) || isJavaScript(context.file)) concerns.push(...inferenceConcerns(producer));
  const isBoundField = producer.form === "field" && ts.isArrowFunction(producer.fn);
  if (placement !== "function" && !isBoundField && receiverOf(producer) === "this") {
    const isThisNew = boundUsesOf(producer.fn).length === 0;
    const isTaken = [...values, ...doubtful].some(
      (node) => !ts.isStringLiteral(node) && !isCalled(node) && !writerOf(node),
    );
    if (isThisNew && values[0])
      block(`${name} is used without its object, and the wrapper would need \`this\``, values[0]);
    else if (isTaken || (isThisNew && isOpen))
      concerns.push(
        caveat(`the wrapper needs \`this\`; this assumes that ${name} is always called on its object`),
      );
  }
  if (placement === "property") concerns.push(...literalConcerns(context, producer));
  return [...concerns, ...resultConcerns(api, producer)];
}

function literalConcerns(context: FileContext, { fn, holder }: Producer): Concern[] {
  const literal = holder.parent as ts.ObjectLiteralExpression;
  const wanted = context.checker.getContextualType(literal);
  if (ts.isArrowFunction(fn))
    return [obstacle("an arrow function cannot reach a generator on its own object", fn)];
  const isClosed = wanted && !isJavaScript(context.file) && wanted.getSymbol()?.valueDeclaration !== literal;
  return [
    isClosed
      ? obstacle("the object's type has no room for a generator", holder)
      : caveat("the object gains a key"),
  ];
}

/** The wrapper can give back only what does not depend on the way that the body took. */
function resultConcerns(api: Api, producer: Producer): Concern[] {
  const passesResult = returnedSteps(api).some(
    (step) => step.producer === producer && step.kind === "forward",
  );
  const mayReturnSink = (passesResult ? api.group : [producer]).some(
    ({ sinkReturns }) => sinkReturns.length > 0,
  );
  const varies = (mayReturnSink && !returnsSink(api, producer)) || (api.stop?.finished.length ?? 0) > 1;
  return varies
    ? [
        obstacle(
          `what ${quoted(producer.name)} returns depends on where it ends, which a wrapper cannot see`,
          producer.name,
        ),
      ]
    : [];
}

/** What stands against calling one function with the parameters of another. */
function forwardingConcerns(context: FileContext, routine: Routine, placement: Placement): Concern[] {
  const { fn, name } = routine;
  const { parameters } = fn;
  const [bound] =
    placement === "function"
      ? [...boundUsesOf(fn), ...parameters.filter((own) => !parametersOf(fn).includes(own))]
      : [];
  const awkward = parameters.find(
    (parameter, index) =>
      parameter.modifiers ??
      (!ts.isIdentifier(parameter.name) &&
        ((isTypeChecked(context) && !writtenTypeOf(parameter)) ||
          parameters
            .slice(index + 1)
            .some(
              ({ initializer }) =>
                initializer &&
                !ts.isLiteralExpression(initializer) &&
                !ts.isArrayLiteralExpression(initializer),
            ))),
  );
  return [
    ...(bound
      ? [obstacle(`${quoted(name)} uses ${quoted(bound)}, which a second function would not share`, bound)]
      : []),
    ...(awkward ? [obstacle(`the parameter ${quoted(awkward)} cannot be passed on as it is`, awkward)] : []),
  ];
}
