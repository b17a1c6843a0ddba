import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { isConst, isVariableName } from "../../../analysis/names/scope";
import { isLambda, isLoop, statementsOf, unwrap } from "../../../analysis/syntax";
import { type Exit, exitsOf } from "../../../analysis/syntax/control-flow";
import { asMethodCall } from "../../../analysis/syntax/expressions";
import {
  type Algorithm,
  algorithmOf,
  callbackPlaceOf,
  isBindCall,
  type LoopForm,
  loopFormOf,
} from "../../../analysis/syntax/idioms";
import { isAny, typeOf } from "../../../analysis/types";
import { makesArray, receiverOf, withoutOutcome, workOf } from "./passes";
import { nodesIn, outerNodesIn, spellingOf, type Version } from "./versions";
import { declaredName, lastingWrites, type Write } from "./writes";

export interface Step {
  readonly algorithm: Algorithm;
  readonly isLazy: boolean;
  readonly callback?: { readonly kind: "lambda" | "named" | "bound"; readonly node: ts.Expression };
}

/** What can be counted in one version of the code. */
export interface Shape {
  readonly loop?: {
    readonly form: LoopForm;
    readonly node: ts.IterationStatement;
    readonly exits: readonly Exit[];
  };
  /** The calls to standard algorithms, in the order in which they run. */
  readonly steps: readonly Step[];
  readonly passes: number;
  readonly temporaries: number;
  /** The arrays made inside the body or the callbacks. Only the excess over another version is this one's doing. */
  readonly innerArrays: number;
  readonly nesting: number;
  readonly lines: number;
  readonly characters: number;
  /** What changes from one element to the next. */
  readonly writes: readonly Write[];
  /** The variables that are declared once, outside the loop's body and the callbacks. */
  readonly declared: ReadonlyMap<string, "const" | "let">;
  /** Every name and path that is read or written there. */
  readonly mentioned: ReadonlySet<string>;
  /** The names that are declared anew for each element. */
  readonly locals: readonly string[];
  /** The variable that the loop steps by hand. */
  readonly counter?: string;
  /** The function that is handed every element as an argument of its own. */
  readonly spreadsInto?: string;
  readonly usesIteratorHelpers: boolean;
  /** The function that does all the work for an element, if there is one. */
  readonly worker?: string;
}

/** Measures versions of one piece of code. The first is the code as it stands, which alone has types. */
export function shapesOf(context: FileContext, versions: readonly Version[]): Shape[] {
  const expressions = versions.map(({ roots }) => outerNodesIn(roots).filter(ts.isExpression));
  const spellings = expressions.map((nodes) => new Map(nodes.map((node) => [spellingOf(node), node])));
  // What every version spells alike, such as a source that is itself a chain, is no part of the choice.
  const isOwn = (node: ts.Node) =>
    versions.length === 1 || !spellings.every((spelled) => spelled.has(spellingOf(node)));
  const isIterator = (node: ts.Expression): boolean => {
    const original = spellings[0]?.get(spellingOf(node));
    const type = original && typeOf(context, original);
    if (type && !isAny(type)) return type.getProperty("next") !== undefined;
    const call = asMethodCall(node);
    if (call?.name === "from") return call.receiver.getText() === "Iterator";
    return call?.args.length === 0 && ["keys", "values", "entries"].includes(call.name);
  };
  return versions.map((version) => shapeOf(version, isOwn, isIterator));
}

function shapeOf(
  { roots, texts }: Version,
  isOwn: (node: ts.Node) => boolean,
  isIterator: (node: ts.Expression) => boolean,
): Shape {
  const outer = outerNodesIn(roots);
  const runsOnce = new Set(outer);
  const repeated = nodesIn(roots).filter((node) => !runsOnce.has(node));
  const own = withoutOutcome(outer.filter(isOwn));
  const { passes, temporaries, lazySteps } = workOf(own, isIterator);
  const steps = own
    .toSorted((a, b) => a.end - b.end)
    .flatMap((node) => stepAt(node, lazySteps.includes(node)));
  const node = own.find(isLoop);
  const form = node && loopFormOf(node);
  const isElement = node && (ts.isForOfStatement(node) || ts.isForInStatement(node));
  const elementNames = isElement ? nodesIn([node.initializer]).flatMap(declaredName) : [];
  const writes = lastingWrites(repeated, elementNames);
  const spread = own.filter(ts.isCallExpression).find((call) => call.arguments.some(ts.isSpreadElement));
  const receivers = own.filter(algorithmOf).flatMap((call) => receiverOf(call) ?? []);
  return {
    loop: node && form && { form, node, exits: exitsOf(node.statement) },
    steps,
    passes,
    temporaries,
    innerArrays:
      nodesIn(roots).filter((each) => makesArray(each) && !own.includes(each)).length +
      Number(wrapsElements(steps)),
    nesting: Math.max(0, ...roots.map(depthOf)),
    lines: texts.flatMap((text) => text.split("\n")).filter((line) => line.trim() !== "").length,
    characters: texts.join("").replace(/\s/g, "").length,
    writes,
    locals: [...elementNames, ...repeated.flatMap(declaredName)],
    counter: node && counterOf(node, writes),
    spreadsInto: spread?.expression.getText(),
    usesIteratorHelpers: receivers.some(isIterator),
    declared: new Map(outer.filter(ts.isVariableDeclaration).map(declarationEntry)),
    mentioned: new Set(
      outer.filter((each) => isVariableName(each) || ts.isPropertyAccessExpression(each)).map(spellingOf),
    ),
    worker: node ? calleeOf(node.statement) : workerOf(steps),
  };
}

/** A variable that the loop's test reads and that goes up or down by a step. */
function counterOf(loop: ts.IterationStatement, writes: readonly Write[]): string | undefined {
  const test = ts.isForStatement(loop)
    ? loop.condition
    : ts.isWhileStatement(loop)
      ? loop.expression
      : undefined;
  const tested = nodesIn(test ? [test] : []).filter(ts.isIdentifier);
  return writes.find(({ name, steps }) => steps && tested.some(({ text }) => text === name))?.name;
}

function declarationEntry(declaration: ts.VariableDeclaration): [string, "const" | "let"] {
  return [declaration.name.getText(), isConst(declaration) ? "const" : "let"];
}

function stepAt(node: ts.Node, isLazy: boolean): Step[] {
  const algorithm = algorithmOf(node);
  if (!algorithm || !ts.isCallOrNewExpression(node)) return [];
  const argument = node.arguments?.[callbackPlaceOf(algorithm)];
  const given = argument && unwrap(argument);
  const kind = given && isLambda(given) ? "lambda" : given && isBindCall(given) ? "bound" : "named";
  return [{ algorithm, isLazy, callback: given && { kind, node: given } }];
}

/** Each element is put in an array of its own, only for a later step to take it out again. */
function wrapsElements(steps: readonly Step[]): boolean {
  const takesPairs = steps.some(
    ({ algorithm }) => algorithm === "new Map" || algorithm === "Object.fromEntries",
  );
  return steps.some(
    ({ algorithm, callback }) =>
      (takesPairs || algorithm === "flatMap") &&
      callback &&
      nodesIn([callback.node]).some(ts.isArrayLiteralExpression),
  );
}

function workerOf(steps: readonly Step[]): string | undefined {
  const [only, ...others] = steps.flatMap(({ callback }) => callback ?? []);
  if (!only || others.length > 0) return undefined;
  if (isLambda(only.node)) return calleeOf(only.node.body);
  return (
    asMethodCall(only.node)?.name === "bind" ? asMethodCall(only.node)?.receiver : only.node
  )?.getText();
}

/** The function that a body does nothing but call. */
function calleeOf(body: ts.Statement | ts.Expression): string | undefined {
  const [only, ...others] = ts.isExpression(body) ? [body] : statementsOf(body);
  const expression = only && ts.isExpressionStatement(only) ? only.expression : only;
  const call = expression && ts.isAwaitExpression(expression) ? expression.expression : expression;
  const isNamedCall = call && ts.isCallExpression(call) && ts.isIdentifier(call.expression);
  return isNamedCall && others.length === 0 ? call.expression.getText() : undefined;
}

function depthOf(node: ts.Node): number {
  let deepest = 0;
  node.forEachChild((child) => {
    deepest = Math.max(deepest, depthOf(child));
  });
  return deepest + Number(nests(node));
}

function nests(node: ts.Node): boolean {
  if (ts.isIfStatement(node)) return !(ts.isIfStatement(node.parent) && node.parent.elseStatement === node);
  const branches = ts.isConditionalExpression(node) || ts.isSwitchStatement(node) || ts.isTryStatement(node);
  return branches || isLoop(node) || isLambda(node);
}
