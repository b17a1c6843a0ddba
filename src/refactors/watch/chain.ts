import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { boundNames } from "../../analysis/names/scope";
import {
  contains,
  hasModifier,
  isLambda,
  isLoop,
  outermost,
  spanOf,
  unwrap,
  type Lambda,
} from "../../analysis/syntax";
import { exitsOf } from "../../analysis/syntax/control-flow";
import { algorithmOf } from "../../analysis/syntax/idioms";
import { entryOf, handlerOf, opensFile, pointAt, pointsAfter, type Point } from "../../analysis/watch/points";
import { hostOf, linksOf, receiverOf } from "../../analysis/watch/subject";
import type { ChainPlan, Link, Probe } from "../../data/watch-plan";
import { Variables } from "./variables";

/** What a link gives shows in what the next one is handed, so a callback is seen returning only where that falls short. */
export function chainProbes(
  context: FileContext,
  last: ts.CallExpression,
): Omit<ChainPlan, "extent" | "sentence" | "picture"> {
  const variables = new Variables(context);
  const probes: Probe[] = [];
  const add = (kind: Probe["kind"], point: Point, among: readonly number[] = []) =>
    probes.push({ kind, at: point.at, span: spanOf(last), reads: variables.readableAt(point, among) }) - 1;

  const calls = linksOf(last);
  const links = calls.map((call, index): Link => {
    const name = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression;
    const link = { method: name.getText(), span: { start: name.getStart(), end: call.end }, element: [] };
    const callback = unwrap(call.arguments[0] ?? call);
    const entry = isLambda(callback) && firstPointOf(callback);
    if (!entry || !isLambda(callback)) return link;
    const [first = [], second = []] = callback.parameters
      .slice(0, 2)
      .map((parameter) => boundNames(parameter.name).flatMap((each) => variables.add(each, "element")));
    const [element, accumulator] = link.method.startsWith("reduce") ? [second, first[0]] : [first];
    const [answer] = ts.isBlock(callback.body) ? [] : variables.add(callback.body, "detail");
    const probe = add("statement", entry, [
      ...element,
      ...[accumulator, answer].flatMap((each) => each ?? []),
    ]);
    const mustReturn =
      link.method === "flatMap" ||
      (link.method !== "forEach" && (takesApart(callback) || !seesAll(calls[index + 1])));
    const isAsync = hasModifier(callback, ts.SyntaxKind.AsyncKeyword);
    if (mustReturn && !isAsync && !callback.asteriskToken)
      returnsOf(callback).forEach((point) => add("return", point));
    const isSeedless = link.method.startsWith("reduce") && call.arguments.length === 1;
    return {
      ...link,
      probe,
      element,
      isPattern: takesApart(callback),
      accumulator,
      isSeedless,
      isAsync,
      answer,
    };
  });

  const host = hostOf(last);
  const source = variables.add(receiverOf(calls[0] ?? last), "list");
  const { parent } = outermost(last);
  const isNamed = ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name);
  const result = isNamed ? variables.add(parent.name as ts.Identifier, "list") : [];
  if (!opensFile(host)) add("start", pointAt(isLoop(host) ? last : host), source);
  const inner = ts.isIfStatement(host) ? entryOf(host.thenStatement) : undefined;
  const handler = handlerOf(host);
  [...pointsAfter(host), ...(inner ? [inner] : [])].forEach((point) => add("end", point, result));
  if (handler) add("caught", handler);
  return { kind: "chain", variables: variables.list, probes, links, source: source[0], result: result[0] };
}

/** The link is handed every element, in a callback that is in sight. */
function seesAll(call: ts.CallExpression | undefined): boolean {
  const isSearch = call && /^(find|some|every)/.test(algorithmOf(call) ?? "");
  const callback = call && unwrap(call.arguments[0] ?? call);
  if (!callback || isSearch || !isLambda(callback)) return false;
  return callback.parameters.length > 0 && !takesApart(callback);
}

function takesApart({ parameters }: Lambda): boolean {
  return parameters.some(({ name }) => !ts.isIdentifier(name));
}

/** None where the first thing that the callback does is done again and again. */
function firstPointOf({ body }: Lambda): Point | undefined {
  const entry = entryOf(body);
  const loop = entry && ts.findAncestor(entry.node, isLoop);
  const repeats = loop && contains(body, loop) && (ts.isWhileStatement(loop) || ts.isDoStatement(loop));
  return repeats ? undefined : entry;
}

function returnsOf({ body }: Lambda): Point[] {
  const returns = exitsOf(body).flatMap(({ kind, node }) => (kind === "return" ? [node] : []));
  return (ts.isBlock(body) ? returns : [body]).flatMap(pointsAfter);
}
