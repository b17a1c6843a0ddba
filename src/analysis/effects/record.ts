import { ts } from "ts-morph";
import { type Access, quoted } from "../syntax";

export interface Mutation {
  /** The write; for one in another file, the call of this file that leads to it. */
  readonly node: ts.Node;
  /** The object that changes, as far as possible in the terms of the code that was asked about. */
  readonly subject: ts.Expression;
  /** For an assignment or `delete`, the member that is written. */
  readonly member?: Access;
  readonly resizes: boolean;
}

export interface UnreadCall {
  readonly node: ts.Node;
  /** The receiver and the arguments. */
  readonly handed: readonly ts.Expression[];
  /** It may be any function of the project, and so reach more than it is handed. */
  readonly isValue: boolean;
  /** It is code of the project, but more than one question may read. */
  readonly isBeyond?: boolean;
  /** What is called. */
  readonly target?: ts.Expression;
}

/**
 * What running some code may do, through every function of the project that it calls. Variables, subjects and reads
 * may stand in other files; `ordered`, `throws` and each `node` are in the file that asked.
 */
export interface Effects {
  /** Mentions that assign a variable which outlives the code. */
  readonly assigns: ts.Identifier[];
  readonly mutations: Mutation[];
  readonly unread: UnreadCall[];
  /** Output, clocks and random numbers. */
  readonly ordered: ts.Node[];
  readonly throws: ts.Node[];
  /** Mentions of variables whose value can change. */
  readonly readsVariables: ts.Identifier[];
  /** Places that look inside an object. */
  readonly readsObjects: ts.Node[];
  /** Those of `readsObjects` that stand for an object of which any property may be read, as a spread's does. */
  readonly readsWhole: ts.Node[];
  /** Those of `readsObjects` that stand for a collection whose elements are read. */
  readonly readsElements: ts.Node[];
  /** For each function that is reached, the place in the code that was asked about which leads to it. */
  readonly ways?: ReadonlyMap<ts.Node, ts.Node>;
}

export function noEffects(): Effects {
  return {
    assigns: [],
    mutations: [],
    unread: [],
    ordered: [],
    throws: [],
    readsVariables: [],
    readsObjects: [],
    readsWhole: [],
    readsElements: [],
  };
}

/** A node of these effects, for a message. One that stands in a function which the code calls comes with that call. */
export function cited({ ways }: Effects, node: ts.Node): string {
  const home = ways && ts.findAncestor(node, (above) => ways.has(above));
  const way = home && ways.get(home);
  return way && way !== node ? `${quoted(node)} (through ${quoted(way)})` : quoted(node);
}

/** One piece of code may run a function of the project. */
export interface Link {
  readonly node: ts.Node;
  readonly body: ts.Node;
  /** None where the function is handed on, and so called with who knows what. */
  readonly args?: readonly ts.Expression[];
  /** Its `this`, where that is known: `new` for an object that is being made. */
  readonly receiver?: ts.Expression | "new";
}
