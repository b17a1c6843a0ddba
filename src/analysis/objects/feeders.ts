import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { occurrencesOf, originOf, writesOf } from "../names/scope";
import { argumentsFor, callersOf, mentionsInProject, positionOf } from "../project/callers";
import { contextFor, isInProject, wordsNamed } from "../project/files";
import {
  keyOf,
  type MemberWrite,
  memberWritesIn,
  storedBy,
  writesNamed,
  writesOfMember,
} from "../project/members";
import { findAll, isAccess, isLambda, outermost, unwrap } from "../syntax";
import { asMethodCall, isLiteral, isNamed } from "../syntax/expressions";
import { memberOf, typeOf } from "../types";
import { returnedBy, someValues } from "./values";

/** The value that is found in `node` by following `path`. A promise counts as its value. */
export interface Feeder {
  readonly node: ts.Expression;
  readonly path: readonly string[];
}

/** The step of a path that takes any element of a collection, or any value of a dictionary. */
export const ITEM = "[]";

/** The step that takes what a function returns. */
const RESULT = "()";

export interface Search {
  /** Also reads callers and writes in other files, which is slow. */
  readonly isWide: boolean;
  /** Replaces the steps back from a feeder, where the question knows better. */
  readonly steer?: (context: FileContext, feeder: Feeder) => readonly Feeder[] | undefined;
}

const MAX_FEEDERS = { near: 16, wide: 48 };
const MAX_PATH = 4;
/** The callers of a function with a name this common are not searched for what only holds the value. */
const MAX_NAMESAKES = 30;

/**
 * What a value may have come from, nearest first, through all that held it on the way.
 * A library is taken to pass on whatever it was given.
 */
export function* feedersOf(asking: FileContext, value: ts.Expression, search: Search): Generator<Feeder> {
  const found: Feeder[] = [{ node: unwrap(value), path: [] }];
  const most = MAX_FEEDERS[search.isWide ? "wide" : "near"];
  for (const feeder of found) {
    yield feeder;
    if (found.length >= most || !isInProject(asking, feeder.node)) continue;
    const context = contextFor(asking, feeder.node);
    for (const step of search.steer?.(context, feeder) ?? stepsBack({ ...search, context }, feeder)) {
      const [node, path] = [unwrap(step.node), step.path];
      const isKnown = found.some((other) => other.node === node && other.path.join() === path.join());
      if (!isKnown && path.length <= MAX_PATH && found.length < most) found.push({ node, path });
    }
  }
}

interface Walk extends Search {
  readonly context: FileContext;
}
type Path = Feeder["path"];

export function at(path: Path, ...nodes: readonly (ts.Node | undefined)[]): Feeder[] {
  return nodes.flatMap((node) => (node && ts.isExpression(node) ? { node, path } : []));
}

function stepsBack(walk: Walk, { node, path }: Feeder): Feeder[] {
  const [key, ...rest] = path;
  if (isLambda(node)) return resultsOf(node, path);
  if (ts.isConditionalExpression(node)) return at(path, node.whenTrue, node.whenFalse);
  if (ts.isAwaitExpression(node) || ts.isSpreadElement(node)) return at(path, node.expression);
  if (ts.isBinaryExpression(node)) {
    const operator = ts.tokenToString(node.operatorToken.kind) ?? "";
    if (/^[=,]$/.test(operator)) return at(path, node.right);
    return /^(&&|\|\||\?\?)=?$/.test(operator) ? at(path, node.left, node.right) : [];
  }
  if (ts.isArrayLiteralExpression(node)) return key === ITEM ? listed(path, node.elements) : [];
  if (ts.isObjectLiteralExpression(node))
    return node.properties.flatMap((property) => {
      if (ts.isSpreadAssignment(property)) return key ? at(path, property.expression) : [];
      if (!fits(key, keyOf(property))) return [];
      if (ts.isGetAccessor(property)) return at(rest, ...returnedBy(property));
      if (ts.isMethodDeclaration(property)) return resultsOf(property, rest);
      return at(rest, ts.isPropertyAssignment(property) ? property.initializer : property.name);
    });
  if (ts.isCallOrNewExpression(node)) return fromCall(walk, node, path);
  const origin = originOf(walk.context, node);
  if (origin) return fromDeclaration({ ...walk, context: contextFor(walk.context, origin) }, origin, path);
  return isAccess(node)
    ? [
        ...at([keyOf(node) ?? ITEM, ...path], node.expression),
        ...fromMember(walk, node.expression, node, path),
      ]
    : [];
}

function resultsOf(fn: ts.SignatureDeclaration, [key, ...rest]: Path): Feeder[] {
  if (key !== RESULT) return [];
  if (!("asteriskToken" in fn && fn.asteriskToken)) return at(rest, ...returnedBy(fn));
  return findAll(fn, ts.isYieldExpression).flatMap(({ asteriskToken, expression }) =>
    rest[0] === ITEM ? at(asteriskToken ? rest : rest.slice(1), expression) : [],
  );
}

function fits(wanted: string | undefined, key: string | undefined): boolean {
  return !!wanted && (wanted === ITEM || wanted === key || !key || key.startsWith("["));
}

function listed(path: Path, items: readonly ts.Expression[]): Feeder[] {
  return items.flatMap((item) => at(ts.isSpreadElement(item) ? path : path.slice(1), item));
}

/** What is put under a member's name, on whichever object. */
function fromMember({ context, isWide }: Walk, owner: ts.Node, member: ts.Node, path: Path): Feeder[] {
  const name = ts.isBindingElement(member) ? (member.propertyName ?? member.name).getText() : keyOf(member);
  if (!name || name === "length") return [];
  const valuesOf = (value: ts.Node | undefined): Feeder[] =>
    value && ts.isGetAccessor(value)
      ? at(path, ...returnedBy(value))
      : value && ts.isMethodDeclaration(value)
        ? resultsOf(value, path)
        : at(path, value);
  if (!isWide) {
    const declaration = ts.isPropertyAccessExpression(member) && memberOf(context, member)?.valueDeclaration;
    const writes = declaration ? memberWritesIn(declaration.getSourceFile()).get(name) : undefined;
    return (writes ?? []).flatMap(({ node, value }) => (node === declaration ? valuesOf(value) : []));
  }
  // To know whose member is written takes types, so a write that leads nowhere is not asked about.
  const leadsOn = ({ value }: MemberWrite): boolean =>
    valuesOf(value).some(({ node }) => (isLambda(node) ? path[0] === RESULT : !isEmpty(unwrap(node))));
  const writes = writesNamed(context, name).some(leadsOn)
    ? writesOfMember(context, typeOf(context, owner), name, leadsOn)
    : [];
  const uses = wordsNamed(context, name).flatMap(({ parent }): Feeder[] => {
    if (ts.isJsxAttribute(parent) && parent.initializer && ts.isJsxExpression(parent.initializer))
      return at(path, parent.initializer.expression);
    return ts.isPropertyAccessExpression(parent) ? storedIn(parent, path) : [];
  });
  return [...writes.flatMap(({ value }) => valuesOf(value)), ...uses];
}

function isEmpty(value: ts.Expression): boolean {
  if (ts.isArrayLiteralExpression(value)) return value.elements.length === 0;
  if (ts.isObjectLiteralExpression(value)) return value.properties.length === 0;
  return ts.isNewExpression(value) ? !value.arguments?.length : isLiteral(value);
}

/** What this mention of a collection or an object puts into it. */
function storedIn(mention: ts.Node, path: Path): Feeder[] {
  const [key, ...rest] = path;
  const holder = outermost(mention);
  const { parent } = holder;
  if (!key) return [];
  if (ts.isBinaryExpression(parent) && parent.left === holder) return storedIn(parent, path);
  if (!isAccess(parent) || parent.expression !== holder) return [];
  const call = ts.isCallExpression(parent.parent) ? asMethodCall(parent.parent) : undefined;
  if (call?.call.expression !== parent)
    return fits(key, keyOf(parent)) ? [...at(rest, storedBy(parent)), ...storedIn(parent, rest)] : [];
  if (key !== ITEM) return [];
  if (TAKES_ITEM.test(call.name)) return storedIn(call.call, rest);
  // A Map's item is its value to `get`, and a pair to a loop.
  if (call.name === "set")
    return [...at(rest, call.args[1]), ...(rest[0] === ITEM ? at(rest.slice(1), call.args[1]) : [])];
  return /^(push|unshift|add|fill|splice)$/.test(call.name)
    ? listed(path, call.args.slice(call.name === "splice" ? 2 : 0))
    : [];
}

const TAKES_ITEM = /^(get|at|find(Last)?|pop|shift)$/;

function fromDeclaration(walk: Walk, declaration: ts.Node, path: Path): Feeder[] {
  const { context, isWide } = walk;
  if (!isInProject(context, declaration)) return [];
  if (ts.isFunctionDeclaration(declaration)) return resultsOf(declaration, path);
  const isVariable =
    ts.isVariableDeclaration(declaration) || ts.isParameter(declaration) || ts.isBindingElement(declaration);
  if (!isVariable) return ts.isExportAssignment(declaration) ? at(path, declaration.expression) : [];
  const { name, initializer } = declaration;
  const later = ts.isIdentifier(name)
    ? [
        ...at(path, ...writesOf(context, name).map(storedBy)),
        ...(path.length === 0 ? [] : (isWide ? mentionsInProject : occurrencesOf)(context, name)).flatMap(
          (mention) => storedIn(mention, path),
        ),
      ]
    : [];
  return [...at(path, initializer), ...boundTo(walk, declaration, path), ...later];
}

function boundTo(
  walk: Walk,
  declaration: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement,
  path: Path,
): Feeder[] {
  if (ts.isParameter(declaration)) return passedFor(walk, declaration, path);
  if (ts.isVariableDeclaration(declaration)) {
    const loop = declaration.parent.parent;
    return ts.isForOfStatement(loop) ? at([ITEM, ...path], loop.expression) : [];
  }
  const { parent: pattern, propertyName, name, dotDotDotToken } = declaration;
  if (dotDotDotToken) return fromDeclaration(walk, pattern.parent, path);
  if (ts.isArrayBindingPattern(pattern)) return fromDeclaration(walk, pattern.parent, [ITEM, ...path]);
  return [
    ...fromDeclaration(walk, pattern.parent, [(propertyName ?? name).getText(), ...path]),
    ...fromMember(walk, pattern, declaration, path),
  ];
}

function passedFor({ context, isWide }: Walk, parameter: ts.ParameterDeclaration, path: Path): Feeder[] {
  const { parent: fn } = parameter;
  const position = positionOf(parameter);
  const asCallback = (mention: ts.Node): Feeder[] => {
    const callback = outermost(mention);
    const { parent: call } = callback;
    if (!ts.isCallExpression(call)) return [];
    const taker = functionOf(context, call.expression);
    if (taker) {
      const name = taker.parameters[call.arguments.findIndex((each) => each === callback)]?.name;
      const uses = name && ts.isIdentifier(name) ? occurrencesOf(contextFor(context, name), name) : [];
      return uses.flatMap(({ parent }) =>
        ts.isCallExpression(parent) ? at(path, parent.arguments[position]) : [],
      );
    }
    const { name = "", receiver } = asMethodCall(call) ?? {};
    const others = call.arguments.filter((argument) => argument !== callback);
    if (name === "then") return at(path, receiver);
    if (name.startsWith("reduce") && position === 0) return at(path, ...others, ...returnedBy(fn));
    return position < (/^(reduce|sort|toSorted)/.test(name) ? 2 : 1)
      ? at([ITEM, ...path], receiver, ...others)
      : [];
  };
  const name = keyOf(isLambda(fn) ? fn.parent : fn);
  if (!isWide || (path.length > 0 && name && wordsNamed(context, name).length > MAX_NAMESAKES))
    return asCallback(fn);
  const { calls, escapes } = callersOf(context, fn);
  const passed = parameter.dotDotDotToken
    ? calls.flatMap((call) => (path[0] === ITEM ? listed(path, call.arguments?.slice(position) ?? []) : []))
    : at(path, ...argumentsFor(context, parameter).values);
  return [...passed, ...[fn, ...escapes].flatMap(asCallback)];
}

function fromCall(
  { context, isWide }: Walk,
  call: ts.CallExpression | ts.NewExpression,
  path: Path,
): Feeder[] {
  const own = functionOf(context, call.expression);
  if (own && "body" in own && own.body)
    return [...at(path, ...(isWide ? someValues(context, call) : [])), ...resultsOf(own, [RESULT, ...path])];
  if (holderOf(context, call.expression)) return at([RESULT, ...path], call.expression);
  const [key, ...rest] = path;
  const { name = "", receiver } = asMethodCall(call) ?? {};
  const args = call.arguments ?? [];
  const results = args.flatMap((argument) => {
    const fn =
      isLambda(unwrap(argument)) || CALLS_BACK.test(name) ? functionOf(context, argument) : undefined;
    return fn ? returnedBy(fn) : [];
  });
  if (TAKES_ITEM.test(name)) return at([ITEM, ...path], receiver, name === "get" ? undefined : args[0]);
  if (name === "map" || (name === "from" && args.length > 1)) return key === ITEM ? at(rest, ...results) : [];
  if (name === "flatMap") return key === ITEM ? [...at(path, ...results), ...at(rest, ...results)] : [];
  if (name === "then") return at(path, ...results);
  const given = [receiver, ...args.filter((argument) => !isLambda(argument))];
  // A value that is handed to a library comes back whole only from a few; what it holds may come back from any.
  if (!key)
    return at(path, ...(SELECTS.test(name) ? [] : results), ...(isTransparent(call, name) ? args : []));
  if (name === "keys") return [];
  if (name === "entries") return at(rest, ...given);
  const isFlattened = /^(flat|fromEntries)$/.test(name) || isNamed(call.expression, "Map");
  return [
    ...at(path, ...given, ...(SELECTS.test(name) ? [] : results)),
    ...(isFlattened ? at([ITEM, ...path], ...given) : []),
    // `useState(value)` and `ref(value)` wrap what they are given.
    ...(receiver || ts.isNewExpression(call) ? [] : at(rest, ...args, ...results)),
  ];
}

const CALLS_BACK = /^(map|flatMap|from|then|reduce)$/;
const SELECTS = /^(filter|some|every|find\w*|sort|toSorted|replace\w*|forEach)$/;

function isTransparent(call: ts.CallExpression | ts.NewExpression, name: string): boolean {
  return /^(resolve|freeze|reduce)$/.test(name) || isNamed(call.expression, "structuredClone");
}

/** The project's function that a callee or a callback plainly names. */
function functionOf(context: FileContext, target: ts.Expression): ts.SignatureDeclaration | undefined {
  const holder = holderOf(context, target);
  const initializer = holder && (holder as { initializer?: ts.Expression }).initializer;
  const fn = initializer && !ts.isParameter(holder) ? unwrap(initializer) : holder;
  return fn && ts.isFunctionLike(fn) ? fn : undefined;
}

/** Where the project declares it: as a function, or as something that is given one. */
function holderOf(context: FileContext, target: ts.Expression): ts.Node | undefined {
  const node = unwrap(target);
  const holder = isLambda(node)
    ? node
    : (originOf(context, node) ?? (isAccess(node) ? memberOf(context, node)?.valueDeclaration : undefined));
  return holder && isInProject(context, holder) && !ts.findAncestor(holder, ts.isImportDeclaration)
    ? holder
    : undefined;
}
