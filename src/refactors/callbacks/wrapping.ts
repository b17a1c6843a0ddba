import { ts } from "ts-morph";
import { type Api, hasFixedDeclaration, hasUnseenCallers, located } from "../../analysis/callbacks/api";
import { type Caller, returnsSink } from "../../analysis/callbacks/callers";
import { contractOf, kinshipOf, ownerTypeOf } from "../../analysis/callbacks/members";
import { emittersOf, type Producer } from "../../analysis/callbacks/producers";
import { boundUsesOf, isPrivate, isStatic, routineOf } from "../../analysis/callbacks/routines";
import { returnedSteps, valuesOf } from "../../analysis/callbacks/stream";
import { projectFilesOf, wordsNamed } from "../../analysis/callbacks/words";
import { isIterable } from "../../analysis/types/collections";
import { caveat, type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { writerOf } from "../../analysis/names/scope";
import { enclosingFunction, hasModifier, quoted, siblingsOf } from "../../analysis/syntax";
import { libHasGlobal } from "../../analysis/platform";
import { isJavaScript } from "../../analysis/types";
import { forwardingConcerns, type Placement, receiverOf } from "./companion";
import { inferenceConcerns } from "./in-place";
import { generatorName } from "./names";

export const ITERATOR = "[Symbol.iterator]";

/** A producer that keeps its signature, and the generator that takes its body. */
export interface Wrapping {
  readonly producer: Producer;
  readonly placement: Placement;
  readonly name: string;
  /** The generator goes above this statement or member. */
  readonly anchor: ts.Node;
}

/** The recursive calls that pass values on through a lambda. */
export function relaysOf({ callers, steps }: Api): Caller[] {
  return callers.filter(({ call }) => steps.some((step) => step.call === call));
}

/** A producer that only the stream itself calls needs no wrapper. */
export function wrappingsOf(context: FileContext, api: Api): Wrapping[] {
  const relays = relaysOf(api);
  const isNeeded = (producer: Producer): boolean => {
    const references = api.references.get(producer);
    const isCalled = api.callers.some((caller) => caller.producer === producer && !relays.includes(caller));
    const isBound = hasFixedDeclaration(producer) || contractOf(context, producer) !== undefined;
    return isCalled || isBound || (!!references && hasUnseenCallers(references));
  };
  const needed = api.group.filter(isNeeded);
  const wrapped =
    needed.length > 0 || context.program.getCompilerOptions().noUnusedLocals ? needed : [api.entry];
  return wrapped.reduce<Wrapping[]>((earlier, producer) => {
    const taken = earlier.map(({ name }) => name);
    const value = valuesOf(context, api, producer)[0]?.name;
    const name = isOnlyStream(context, api, producer)
      ? ITERATOR
      : generatorName(context, producer, api.arity > 1 ? undefined : value, taken);
    return [...earlier, { producer, name, ...placeOf(api, producer) }];
  }, []);
}

function isReentered({ steps }: Api, producer: Producer): boolean {
  return steps.some(
    (step) =>
      (step.role === "delegate" ? step.target.fn : step.role === "relay" && step.producer.fn) === producer.fn,
  );
}

function placeOf(api: Api, producer: Producer): Pick<Wrapping, "placement" | "anchor"> {
  const { form, holder, fn } = producer;
  if (form === "method" || form === "field") return { placement: "method", anchor: holder };
  if (form !== "property") return { placement: form === "prototype" ? form : "function", anchor: holder };
  // A function beside the object leaves its keys as they are.
  const statement = ts.findAncestor(holder, (node) => !!node.parent && siblingsOf(node) !== undefined);
  const isFree = boundUsesOf(fn).length === 0 && !isReentered(api, producer);
  const isInScope =
    statement &&
    enclosingFunction(statement) === enclosingFunction(holder) &&
    !ts.isIterationStatement(statement, true);
  return isFree && isInScope
    ? { placement: "function", anchor: statement }
    : { placement: "property", anchor: holder };
}

/** The class has this one stream, and iterating it can mean nothing else. */
function isOnlyStream(context: FileContext, api: Api, producer: Producer): boolean {
  const { fn, holder, name } = producer;
  const owner = holder.parent;
  if (!ts.isClassLike(owner) || api.kind !== "callback" || api.isAsync || api.group.length > 1) return false;
  if (fn.parameters.length > 1 || ts.getEffectiveTypeParameterDeclarations(fn).length > 0) return false;
  if (isStatic(producer) || isPrivate(producer) || hasModifier(holder, ts.SyntaxKind.ProtectedKeyword))
    return false;
  if (!/^(forEach|each|visit|walk|traverse|iterate)/.test(name.getText())) return false;
  const others = owner.members.flatMap(
    (member) => routineOf(ts.isPropertyDeclaration(member) ? (member.initializer ?? member) : member) ?? [],
  );
  if (
    others.some(
      (other) => other.fn !== fn && emittersOf(other).some(({ sinkKind }) => sinkKind === "callback"),
    )
  )
    return false;
  const type = ownerTypeOf(context, producer);
  const isRival = ({ parent }: ts.Node): boolean =>
    ts.isComputedPropertyName(parent.parent) &&
    kinshipOf(context, producer, parent.parent.parent) !== undefined;
  return (
    libHasGlobal(context, holder, "Symbol", "iterator") &&
    !isIterable(context, type) &&
    !type.getProperty("length") &&
    api.references.get(producer)?.rivals.length === 0 &&
    !projectFilesOf(context.program).some((file) => wordsNamed(file, "iterator").some(isRival))
  );
}

export function wrappingConcerns(
  context: FileContext,
  api: Api,
  { producer, placement }: Wrapping,
): Concern[] {
  const name = quoted(producer.name);
  const { rivals = [], values = [], isOpen = false } = api.references.get(producer) ?? {};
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
  if (
    placement !== "function" &&
    !isBoundField &&
    receiverOf(producer) === "this" &&
    boundUsesOf(producer.fn).length === 0
  ) {
    if (values[0])
      block(`${name} is used without its object, and the wrapper would need \`this\``, values[0]);
    else if (isOpen)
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
