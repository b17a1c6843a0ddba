import { ts } from "ts-morph";
import { type CollectionKind, collectionOf } from "../types/collections";
import type { FileContext } from "../context";
import { isLambda, type Lambda } from "../syntax";
import { isAny, typeOf } from "../types";
import { calledName, type Flow, type Producer, readProducer } from "./producers";
import { isMember, originsOf, type Routine, routineOf } from "./routines";

interface Emit {
  readonly role: "emit";
}

/** A call of a producer or a helper, whose values all go on to the sink. */
interface Delegation {
  readonly role: "delegate";
  readonly target: Routine;
  /** The receiver has no type, so only the method's name says that this is recursion. */
  readonly guessed?: boolean;
}

/** A standard `forEach`. */
export interface Walk {
  readonly role: "walk";
  readonly receiver: ts.Expression;
  readonly collection: CollectionKind;
}

/** Recursion with a lambda that passes values on. */
interface Relay {
  readonly role: "relay";
}

/** A flow whose callee is known. */
export type Step = Flow & (Emit | Delegation | Walk | Relay) & { readonly producer: Producer };

export type WalkStep = Step & Walk;

const WALKABLE: readonly CollectionKind[] = ["array", "typed-array", "set", "map", "unknown"];

export function lambdaOf({ carrier }: Flow): Lambda | undefined {
  return carrier && isLambda(carrier) ? carrier : undefined;
}

/** The producers that `entry` reaches, itself first, and all their steps; nothing if the sink gets away. */
export function followSink(
  context: FileContext,
  entry: Producer,
): { group: Producer[]; steps: Step[] } | undefined {
  const group = [entry];
  const join = (routine: Routine, index: number): Producer | undefined => {
    const known = group.find(({ fn }) => fn === routine.fn);
    if (known) return known.sinkIndex === index ? known : undefined;
    const producer = readProducer(routine, index, entry.sinkKind);
    if (producer) group.push(producer);
    return producer;
  };
  const steps: Step[] = [];
  for (const producer of group) {
    for (const flow of producer.flows) {
      const role = roleOf(context, producer, flow, join);
      if (!role) return undefined;
      steps.push({ ...flow, ...role, producer });
    }
  }
  return { group, steps };
}

function roleOf(
  context: FileContext,
  producer: Producer,
  { kind, call, carrier, helper }: Flow,
  join: (routine: Routine, index: number) => Producer | undefined,
): Emit | Delegation | Walk | Relay | undefined {
  if (kind === "emit") return { role: "emit" };
  if (!carrier) return helper && { role: "delegate", target: helper };
  if (call.arguments.some(ts.isSpreadElement)) return undefined;
  const callee = call.expression;
  const index = call.arguments.indexOf(carrier);
  if (ts.isPropertyAccessExpression(callee) && callee.name.text === "forEach") {
    const collection = collectionOf(context, callee.expression).kind;
    const isPlain = call.arguments.length === 1 && (kind !== "forward" || producer.sinkKind === "callback");
    if (WALKABLE.includes(collection))
      return isPlain ? { role: "walk", receiver: callee.expression, collection } : undefined;
  }
  if (helper) return undefined;
  const [routine, other] = new Set(originsOf(context, callee).flatMap((origin) => routineOf(origin) ?? []));
  if (other || (routine && routine.fn.getSourceFile() !== context.file)) return undefined;
  const isSelf = index === producer.sinkIndex;
  if (kind === "lambda") return isSelf && routine?.fn === producer.fn ? { role: "relay" } : undefined;
  if (routine) {
    const target = join(routine, index);
    return target && { role: "delegate", target };
  }
  const isNamesake =
    isMember(producer) &&
    ts.isPropertyAccessExpression(callee) &&
    calledName(call) === producer.name.getText();
  const guessed = isSelf && isNamesake && isAny(typeOf(context, callee));
  return guessed ? { role: "delegate", target: producer, guessed } : undefined;
}
