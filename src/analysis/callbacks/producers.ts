import { ts } from "ts-morph";
import { isDeclarationName, isVariableName } from "../names/scope";
import {
  contains,
  enclosingFunction,
  isLambda,
  type Lambda,
  nodesOfKind,
  outermost,
  within,
} from "../syntax";
import { boundUsesOf, isAsync, parametersOf, type Routine, routineOf } from "./routines";
import { leadsTo, type Slot, slotOf } from "./slots";

export type SinkKind = "callback" | "array";

/**
 * A call through which values reach the sink.
 * - `emit`: `visit(x)` or `out.push(x)`.
 * - `forward`: the sink is an argument.
 * - `lambda`: an argument is a lambda with flows in it.
 * - `helper` and `helper-forward`: a local function with flows in it is called, or handed to `forEach`.
 */
export interface Flow {
  readonly kind: "emit" | "forward" | "lambda" | "helper" | "helper-forward";
  readonly call: ts.CallExpression;
  readonly slot: Slot;
  /** The argument that carries the sink. */
  readonly carrier?: ts.Expression;
  readonly helper?: Routine;
}

/** A function that does nothing with one of its parameters but send values into it. Read by syntax alone. */
export interface Producer extends Routine {
  readonly sink: ts.ParameterDeclaration;
  readonly sinkIndex: number;
  readonly sinkKind: SinkKind;
  readonly flows: readonly Flow[];
  /** Local functions that capture the sink. */
  readonly helpers: readonly Routine[];
  /** Each `return out`. */
  readonly sinkReturns: readonly ts.ReturnStatement[];
}

function callOf(callee: ts.Node): ts.CallExpression | undefined {
  const node = outermost(callee);
  return ts.isCallExpression(node.parent) && node.parent.expression === node ? node.parent : undefined;
}

function pushOf({ parent }: ts.Node): ts.CallExpression | undefined {
  return ts.isPropertyAccessExpression(parent) && parent.name.text === "push" ? callOf(parent) : undefined;
}

/** It is called here, or by the `forEach` that it is handed to. */
function isCalled(mention: ts.Node): boolean {
  const { parent } = mention;
  return !!callOf(mention) || (ts.isCallExpression(parent) && calledName(parent) === "forEach");
}

export function calledName({ expression }: ts.CallExpression): string | undefined {
  if (ts.isPropertyAccessExpression(expression)) return expression.name.text;
  return ts.isIdentifier(expression) ? expression.text : undefined;
}

export function isEmptyArray(node: ts.Node | undefined): boolean {
  return !!node && ts.isArrayLiteralExpression(node) && node.elements.length === 0;
}

function mentionsIn(scope: ts.Node, name: ts.Node): ts.Identifier[] {
  const text = ts.escapeLeadingUnderscores(name.getText());
  // Every file is searched for producers, and an index of all its names would cost more than it saves.
  const all = within(nodesOfKind<ts.Identifier>(scope.getSourceFile(), ts.SyntaxKind.Identifier), scope);
  return all.filter((word) => word.escapedText === text && word !== name && isVariableName(word));
}

/** The producers that a routine is, counting only parameters which it emits into itself. */
export function emittersOf(routine: Routine): Producer[] {
  return parametersOf(routine.fn).flatMap(({ name }, index) => {
    if (!ts.isIdentifier(name)) return [];
    const mentions = mentionsIn(routine.body, name);
    const kind = mentions.some(isCalled) ? "callback" : mentions.some(pushOf) ? "array" : undefined;
    return (kind && readProducer(routine, index, kind)) ?? [];
  });
}

export function readProducer(routine: Routine, sinkIndex: number, sinkKind: SinkKind): Producer | undefined {
  const { fn, name } = routine;
  const sink = parametersOf(fn)[sinkIndex];
  if (!sink || !ts.isIdentifier(sink.name) || sink.dotDotDotToken || sink.modifiers) return undefined;
  // A function that can do without its callback has another purpose than the stream.
  if (sink.questionToken || (sink.initializer && !isEmptyArray(sink.initializer))) return undefined;
  if (fn.asteriskToken || ts.isComputedPropertyName(name) || ts.isLiteralExpression(name)) return undefined;
  const reader = new FlowReader(routine, sinkKind);
  if (!mentionsIn(fn, sink.name).every((mention) => reader.readMention(mention))) return undefined;
  if (boundUsesOf(fn).some((use) => ts.isIdentifier(use) || ts.isMetaProperty(use))) return undefined;
  const flows = reader.flows.toSorted((a, b) => a.call.pos - b.call.pos);
  const { helpers, sinkReturns } = reader;
  return { ...routine, sink, sinkIndex, sinkKind, flows, helpers, sinkReturns };
}

/** Each method says whether what it read is part of a stream. */
class FlowReader {
  readonly flows: Flow[] = [];
  readonly helpers: Routine[] = [];
  readonly sinkReturns: ts.ReturnStatement[] = [];
  private readonly entered = new Set<ts.Node>();

  constructor(
    private readonly routine: Routine,
    private readonly sinkKind: SinkKind,
  ) {}

  readMention(mention: ts.Identifier): boolean {
    const { parent } = mention;
    if (isDeclarationName(mention) || !contains(this.routine.body, mention)) return false;
    const emit = this.sinkKind === "callback" ? callOf(mention) : pushOf(mention);
    if (emit) return emit.arguments.length > 0 && this.add({ kind: "emit", call: emit });
    if (ts.isCallExpression(parent)) return this.add({ kind: "forward", call: parent, carrier: mention });
    if (this.sinkKind === "callback" || !ts.isReturnStatement(parent)) return false;
    this.sinkReturns.push(parent);
    return enclosingFunction(parent) === this.routine.fn;
  }

  private add(flow: Omit<Flow, "slot">): boolean {
    const slot = slotOf(flow.call);
    if (!slot || this.flows.some(({ call }) => call === flow.call)) return false;
    this.flows.push({ ...flow, slot });
    return this.enter(enclosingFunction(flow.call));
  }

  private enter(fn: ts.Node): boolean {
    if (fn === this.routine.fn || this.entered.has(fn)) return true;
    this.entered.add(fn);
    const helper = routineOf(fn);
    if (helper) return this.readHelper(helper);
    return isLambda(fn) && this.readLambda(fn);
  }

  private readLambda(lambda: Lambda): boolean {
    const call = lambda.parent;
    if (!ts.isCallExpression(call) || call.expression === lambda) return false;
    const isWalk = ["forEach", this.routine.name.getText()].includes(calledName(call) ?? "");
    return isWalk && this.add({ kind: "lambda", call, carrier: lambda });
  }

  private readHelper(helper: Routine): boolean {
    const { fn, form, name } = helper;
    if ((form !== "function" && form !== "variable") || fn.asteriskToken) return false;
    if (isAsync(fn) !== isAsync(this.routine.fn) || (ts.isFunctionExpression(fn) && fn.name)) return false;
    this.helpers.push(helper);
    return mentionsIn(this.routine.fn, name).every((mention) => {
      const call = callOf(mention);
      if (call) return this.add({ kind: "helper", call, helper });
      const { parent } = mention;
      const isWalk = ts.isCallExpression(parent) && calledName(parent) === "forEach";
      return isWalk && this.add({ kind: "helper-forward", call: parent, carrier: mention, helper });
    });
  }
}

/** One call may hand over several values, which a continuation never does. */
export function repeats({ flows }: Producer): boolean {
  const calls = flows.map(({ call }) => call);
  return flows.some(({ kind, call, slot }) => {
    const isWalk = kind !== "emit" && calledName(call) === "forEach";
    return isWalk || leadsTo(slot.root, calls);
  });
}
