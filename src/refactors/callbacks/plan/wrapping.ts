import { ts } from "ts-morph";
import { type Api, hasFixedDeclaration, hasUnseenCallers } from "../../../analysis/callbacks/api";
import type { Caller } from "../../../analysis/callbacks/callers";
import { mayReachUnseenCode } from "../../../analysis/callbacks/instances";
import { contractOf, kinshipOf, ownerTypeOf } from "../../../analysis/callbacks/members";
import { emittersOf, type Producer } from "../../../analysis/callbacks/producers";
import { boundUsesOf, isPrivate, isStatic, routineOf } from "../../../analysis/callbacks/routines";
import { valuesOf } from "../../../analysis/callbacks/stream";
import { wordsNamed } from "../../../analysis/callbacks/words";
import { isIterable } from "../../../analysis/types/collections";
import type { FileContext } from "../../../analysis/context";
import { projectFiles } from "../../../analysis/project/files";
import { enclosingFunction, hasModifier, siblingsOf } from "../../../analysis/syntax";
import { libHasGlobal } from "../../../analysis/platform";
import { generatorName } from "./names";

export const ITERATOR = "[Symbol.iterator]";

/** How a new function that stands beside an old one is declared. */
export type Placement = "function" | "method" | "property" | "prototype";

/** A producer that keeps its signature, and the generator that takes its body. */
export interface Wrapping {
  readonly producer: Producer;
  readonly placement: Placement;
  readonly name: string;
  /** The generator goes above this statement or member. */
  readonly anchor: ts.Node;
}

/** A generator takes the producer's body, and the producer stays as a loop over it, so no caller changes. */
export interface WrapperPlan {
  readonly api: Api;
  readonly wrappings: readonly Wrapping[];
  /** The producers that only the stream itself calls, which need no wrapper. */
  readonly inPlace: readonly Producer[];
  /** The recursive calls that pass values on through a lambda. */
  readonly relays: readonly Caller[];
}

export function planWrapper(context: FileContext, api: Api): WrapperPlan {
  const relays = api.callers.filter(({ call }) => api.steps.some((step) => step.call === call));
  const wrappings = wrappingsOf(context, api, relays);
  const inPlace = api.group.filter((producer) => !wrappings.some((each) => each.producer === producer));
  return { api, wrappings, inPlace, relays };
}

function wrappingsOf(context: FileContext, api: Api, relays: readonly Caller[]): Wrapping[] {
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

export function isReentered({ steps }: Api, producer: Producer): boolean {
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
  // A subclass may have an iterator of its own, and code that tests for one would treat the object differently.
  const isRival = ({ parent }: ts.Node): boolean =>
    ts.isComputedPropertyName(parent.parent)
      ? kinshipOf(context, producer, parent.parent.parent) !== undefined
      : parent.getText() === "Symbol.iterator" &&
        !(ts.isElementAccessExpression(parent.parent) && ts.isCallExpression(parent.parent.parent));
  return (
    libHasGlobal(context, holder, "Symbol", "iterator") &&
    !isIterable(context, type) &&
    !type.getProperty("length") &&
    api.references.get(producer)?.rivals.length === 0 &&
    !projectFiles(context).some((file) => wordsNamed(file, "iterator").some(isRival)) &&
    !mayReachUnseenCode(context, owner)
  );
}
