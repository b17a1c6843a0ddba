import { ts } from "ts-morph";
import { isNewTotal } from "../chains/total";
import type { FileContext } from "../context";
import { declarationOf, isFixed, originOf } from "../names/scope";
import { isFreshLocal } from "../objects/freshness";
import { positionOf } from "../project/callers";
import { addTo, contextFor, isInFile, memoizeInProgram } from "../project/files";
import { contains, enclosingFunction, isAccess, isFunctionBoundary, isLambda, unwrap } from "../syntax";
import { isLiteral, rootOf } from "../syntax/expressions";
import { inferredTypeOf } from "../types";
import { Reader } from "./reader";
import { type Effects, type Link, noEffects, type UnreadCall } from "./record";

/** How many functions of other files one question reads. Past that, a call may do anything. */
const MAX_FOREIGN_FUNCTIONS = 32;
const MAX_HOPS = 6;

const read = memoizeInProgram((context, root: ts.Node) => new Reader(contextFor(context, root), root));

/** A value, after the code in which it stands. */
type Passed = [ts.Node, ts.Expression];
type Entry = Link & { readonly from: ts.Node };

/** Some code, and the functions of the project that it may run. */
export class Summary {
  /** Each piece of code, with the place in the asking file that leads to it if it stands in another. */
  readonly reached = new Map<ts.Node, ts.Node | undefined>();
  private readonly entries = new Map<ts.Node, Entry[]>();
  private readonly frames = new Map<ts.Node, ts.Node[]>();
  private readonly passed = new Map<ts.Node, Passed[] | undefined>();
  private readonly ways = new Map<ts.Node, ts.Node>();
  private readonly beyond = new Set<ts.Node>();

  constructor(
    private readonly context: FileContext,
    private readonly roots: readonly ts.Node[],
  ) {
    for (const root of roots) this.reached.set(root, undefined);
    let room = MAX_FOREIGN_FUNCTIONS;
    for (const [from, site] of this.reached) {
      for (const link of read(context, from).links) {
        addTo(this.entries, link.body, { ...link, from });
        if (this.reached.has(link.body)) continue;
        if (!roots.some((root) => contains(root, link.body)))
          this.ways.set(link.body, this.ways.get(from) ?? link.node);
        if (isInFile(context, link.body)) this.reached.set(link.body, undefined);
        else if (room-- > 0) this.reached.set(link.body, site ?? link.node);
        else this.beyond.add(site ?? link.node);
      }
    }
  }

  effects(): Effects {
    const findThrows = (): ts.Node[] =>
      [...this.reached].flatMap(([code, site]) => placed(read(this.context, code).throws, site));
    let throws: ts.Node[] | undefined;
    const total = {
      ...noEffects(),
      ways: this.ways,
      get throws() {
        return (throws ??= findThrows());
      },
    };
    for (const [code, site] of this.reached) {
      const { effects } = read(this.context, code);
      const outlives = (name: ts.Identifier): boolean => !this.isOwnVariable(code, name);
      append(total.assigns, effects.assigns.filter(outlives));
      append(
        total.readsVariables,
        effects.readsVariables.filter((name) => this.roots.includes(code) || outlives(name)),
      );
      append(total.ordered, placed(effects.ordered, site));
      for (const key of ["readsObjects", "readsWhole", "readsElements"] as const)
        append(total[key], effects[key]);
      for (const mutation of effects.mutations) {
        for (const subject of this.subjectsOf(code, mutation.subject))
          total.mutations.push({ ...mutation, subject, node: site ?? mutation.node });
      }
      for (const call of effects.unread) {
        if (!this.callsKnownArgument(code, call)) total.unread.push(this.asSeenFromRoots(code, call));
      }
    }
    for (const node of this.beyond) total.unread.push({ node, handed: [], isValue: true, isBeyond: true });
    return total;
  }

  /** A call that may come back to itself, and so may not end on input that it never had. */
  recursion(): ts.Node | undefined {
    const done = new Set<ts.Node>();
    const search = (code: ts.Node, path: readonly ts.Node[]): boolean => {
      if (path.includes(code)) return true;
      if (done.has(code) || !this.reached.has(code)) return false;
      done.add(code);
      return read(this.context, code).links.some(({ body }) => search(body, [...path, code]));
    };
    return this.roots.flatMap((root) => read(this.context, root).links).find(({ body }) => search(body, []))
      ?.node;
  }

  /** `code`, and the functions around it whose one run makes it and is the only thing to run it. */
  private framesOf(code: ts.Node): ts.Node[] {
    const known = this.frames.get(code);
    if (known) return known;
    const around = enclosingFunction(code);
    const isLocal =
      !this.roots.includes(code) &&
      this.reached.has(around) &&
      !this.roots.some((root) => root !== around && contains(around, root)) &&
      this.entries.get(code)?.every(({ from }) => contains(around, from));
    const frames = isLocal ? [code, ...this.framesOf(around)] : [code];
    this.frames.set(code, frames);
    return frames;
  }

  private isOwnVariable(code: ts.Node, name: ts.Identifier): boolean {
    const declaration = originOf(this.context, name);
    return (
      !!declaration && [...this.roots, ...this.framesOf(code)].some((scope) => contains(scope, declaration))
    );
  }

  /** What the calls in reach pass for a parameter or for `this`, if they all show it. */
  private passedFor(code: ts.Node, expression: ts.Expression): Passed[] | undefined {
    const node = unwrap(expression);
    const parameter = ts.isIdentifier(node) ? declarationOf(this.context, node) : undefined;
    const isPlain = !!parameter && ts.isParameter(parameter) && !parameter.dotDotDotToken;
    const owner = isPlain
      ? parameter.parent
      : node.kind === ts.SyntaxKind.ThisKeyword &&
        ts.findAncestor(node, (up) => isFunctionBoundary(up) && !ts.isArrowFunction(up));
    if (!owner || this.roots.includes(owner) || !this.framesOf(code).includes(owner)) return undefined;
    const key = isPlain ? parameter : owner;
    if (!this.passed.has(key))
      this.passed.set(key, isPlain ? this.argumentsFor(parameter) : this.receiversOf(owner));
    return this.passed.get(key);
  }

  private argumentsFor(parameter: ts.ParameterDeclaration): Passed[] | undefined {
    const { parent: fn, name, initializer } = parameter;
    const index = positionOf(parameter);
    const entries = this.entries.get(fn) ?? [];
    const isShown = entries.every(({ args }) => args && !args.slice(0, index + 1).some(ts.isSpreadElement));
    if (!isShown || !ts.isIdentifier(name) || !isFixed(contextFor(this.context, fn), name)) return undefined;
    const passed = entries.flatMap(({ from, args }): Passed[] =>
      args?.[index] ? [[from, args[index]]] : [],
    );
    return initializer ? [...passed, [fn, initializer]] : passed;
  }

  private receiversOf(method: ts.Node): Passed[] | undefined {
    const entries = this.entries.get(method) ?? [];
    if (!entries.every(({ receiver }) => receiver)) return undefined;
    return entries.flatMap(({ from, receiver }): Passed[] =>
      receiver && receiver !== "new" ? [[from, receiver]] : [],
    );
  }

  /** Whose object a function changes; nobody's, if the code in reach made it. */
  private subjectsOf(code: ts.Node, subject: ts.Expression): ts.Expression[] {
    const subjects: ts.Expression[] = [];
    // Each value is followed once, however many ways lead to it.
    const found = new Map([[subject, { where: code, hops: MAX_HOPS }]]);
    for (const [object, { where, hops }] of found) {
      const home = contextFor(this.context, object);
      if (this.framesOf(where).some((frame) => isFreshLocal(home, object, frame))) continue;
      if (isNewTotal(home, object)) continue;
      const passed = hops > 0 ? this.passedFor(where, object) : undefined;
      if (!passed || passed.length > 8) subjects.push(object);
      else
        for (const [from, value] of passed)
          if (!found.has(value)) found.set(value, { where: from, hops: hops - 1 });
    }
    return subjects;
  }

  /** A function calls its parameter, and each caller hands it one whose effects are counted there. */
  private callsKnownArgument(code: ts.Node, { target }: UnreadCall): boolean {
    const isCounted = ([, value]: Passed): boolean =>
      !ts.isParameter(value.parent) &&
      (isLambda(unwrap(value)) ||
        isLiteral(value) ||
        inferredTypeOf(this.context, value).getCallSignatures().length > 0);
    return (!!target && this.passedFor(code, target)?.every(isCounted)) ?? false;
  }

  private asSeenFromRoots(code: ts.Node, call: UnreadCall): UnreadCall {
    if (this.roots.includes(code)) return call;
    const handed = new Map(call.handed.map((object) => [object, code]));
    for (const [object, where] of handed) {
      // Whoever is handed `a.b` is handed a part of what was passed for `a`.
      const whole = isAccess(unwrap(object)) ? rootOf(object) : object;
      for (const [from, value] of this.passedFor(where, whole) ?? [])
        if (!handed.has(value)) handed.set(value, from);
    }
    return { ...call, handed: [...handed.keys()], node: this.reached.get(code) ?? call.node };
  }
}

function placed(nodes: readonly ts.Node[], site: ts.Node | undefined): readonly ts.Node[] {
  return site && nodes.length > 0 ? [site] : nodes;
}

function append<T>(list: T[], more: readonly T[]): void {
  // no-raw-loops-ignore raw-loop -- a spread takes only so many
  for (const item of more) list.push(item);
}
