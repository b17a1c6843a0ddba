import { ts } from "ts-morph";
import type { Misfit } from "../../analysis/chains/callback";
import type { FileContext } from "../../analysis/context";
import { identifiersNamed, isVariableName, writerOf } from "../../analysis/names/scope";
import { type BiasedSwaps, fairSideOf } from "../../analysis/shuffles/biased-swaps";
import type { RandomSort } from "../../analysis/shuffles/random-sort";
import { isStandardDraw } from "../../analysis/shuffles/randomness";
import { findAll, outermost } from "../../analysis/syntax";
import { isPath } from "../../analysis/syntax/expressions";
import { freeName } from "../print/names";
import type { Label } from "../verdict";
import { helper } from "./print/code";

export const FISHER_YATES: Label = { id: "fisher-yates", title: "Shuffle with Fisher–Yates" };
export const HELPER: Label = { id: "shuffle-function", title: "Shuffle with a Fisher–Yates function" };

const NAMES = ["shuffle", "shuffleInPlace", "fisherYates"];

/** A call of a function, which can stand wherever the sort does. */
export interface HelperPlan {
  readonly sort: RandomSort;
  readonly name: string;
  readonly isNew: boolean;
  /** `sort` gives back its receiver's own type, which `T[]` would lose. */
  readonly keepsType: boolean;
}

/** A narrower range to pick from, which makes the loop a Fisher–Yates shuffle as it stands. */
export interface PickPlan {
  readonly shuffle: BiasedSwaps;
  readonly picksBelow: boolean;
  /** Where the index steps down between the pick and the swap. */
  readonly step?: ts.Node;
}

/** A loop can take the place of a sort that is a statement on a named array. */
export function fitsLoop({ call, receiver, copies, collection }: RandomSort): boolean {
  const isPlain = ts.isExpressionStatement(call.parent) && isPath(receiver) && !ts.isOptionalChain(call);
  return isPlain && !copies && !collection.mixed;
}

export function planHelper(context: FileContext, sort: RandomSort): HelperPlan | Misfit {
  const { call, draw, collection } = sort;
  if (ts.isOptionalChain(call))
    return { reason: "the sort is part of an optional chain, and a function call cannot be", node: call };
  const keepsType = collection.kind !== "unknown" && !context.checker.isArrayType(collection.type);
  const existing = NAMES.find((wish) =>
    isDeclaredAs(context, call, wish, helper(context, wish, keepsType, !isStandardDraw(draw))),
  );
  const taken = NAMES.filter((wish) => isTaken(context, wish));
  return { sort, name: existing ?? freeName(context, NAMES, call, taken), isNew: !existing, keepsType };
}

export function planPick(shuffle: BiasedSwaps): PickPlan | Misfit {
  const { loop, index, pick, picking, swapping } = shuffle;
  const side = fairSideOf(shuffle);
  if (!side) return { reason: "the loop does not visit the indexes that Fisher–Yates needs", node: loop };
  const [step, more] = findAll(loop, isVariableName)
    .filter(({ text }) => text === index.text)
    .flatMap((name) => writerOf(name) ?? [])
    .filter((writer) => writer.end > picking.pos && writer.pos < swapping.end);
  if (more ?? (step && (side !== "below" || !/--|-= *1$/.test(step.getText()))))
    return { reason: "the index moves between the pick and the swap", node: more ?? step };
  if (ts.isElementAccessExpression(outermost(pick).parent))
    return { reason: "the index is drawn more than once in one swap, which loses elements", node: pick };
  if (ts.isForInStatement(loop))
    return { reason: "for-in gives its indexes as strings, which cannot be added to", node: loop };
  return { shuffle, picksBelow: side === "below", step };
}

/** In a script, a top-level function shares its name with every other script. */
function isTaken({ file, checker }: FileContext, name: string): boolean {
  return (
    identifiersNamed(file, name).length > 0 || !!checker.resolveName(name, file, ts.SymbolFlags.Value, false)
  );
}

/** An earlier fix has left this very function in the file. */
function isDeclaredAs(
  { file, checker }: FileContext,
  location: ts.Node,
  name: string,
  code: string,
): boolean {
  const symbol = checker.resolveName(name, location, ts.SymbolFlags.Value, false);
  const declaration = symbol && checker.getExportSymbolOfSymbol(symbol).valueDeclaration;
  const squash = (text: string): string => text.slice(text.indexOf("function")).replace(/\s/g, "");
  return declaration?.getSourceFile() === file && squash(declaration.getText()) === squash(code);
}
