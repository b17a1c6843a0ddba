import { ts } from "ts-morph";
import { type FileContext, memoize } from "../context";
import { callbackPlaceIn, helperCalledBy, type HelperName } from "../libraries/calls";

export const LOOP_FORMS = ["for-of", "for-in", "for", "while"] as const;
export type LoopForm = (typeof LOOP_FORMS)[number];

/** Built-ins that take a function of the element. */
const WITH_CALLBACK = [
  "forEach",
  "map",
  "filter",
  "flatMap",
  "find",
  "findIndex",
  "findLast",
  "findLastIndex",
  "some",
  "every",
  "reduce",
  "reduceRight",
] as const;
const OTHER_METHODS = [
  "includes",
  "indexOf",
  "lastIndexOf",
  "join",
  "fill",
  "flat",
  "slice",
  "concat",
  "reverse",
  "toReversed",
  "toArray",
  "matchAll",
  "padStart",
  "padEnd",
  "repeat",
] as const;
const FUNCTIONS = [
  "Array.from",
  "Array.fromAsync",
  "Promise.all",
  "Object.keys",
  "Object.values",
  "Object.entries",
  "Object.fromEntries",
  "Object.assign",
  "Object.groupBy",
  "Map.groupBy",
  "Math.max",
  "Math.min",
  "new Set",
  "new Map",
] as const;

export type Algorithm = (typeof WITH_CALLBACK | typeof OTHER_METHODS | typeof FUNCTIONS)[number] | HelperName;
export type Idiom = LoopForm | Algorithm | "bind";
export type Census = ReadonlyMap<Idiom, number>;

const METHODS = [...WITH_CALLBACK, ...OTHER_METHODS];

export function loopFormOf(node: ts.Node): LoopForm | undefined {
  if (ts.isForOfStatement(node)) return "for-of";
  if (ts.isForInStatement(node)) return "for-in";
  if (ts.isForStatement(node)) return "for";
  return ts.isWhileStatement(node) || ts.isDoStatement(node) ? "while" : undefined;
}

/** Goes by name alone: typing every call in a project would cost as much as compiling it. */
export function algorithmOf(node: ts.Node): Algorithm | undefined {
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return undefined;
  const callee = node.expression;
  if (ts.isNewExpression(node)) {
    const built = ts.isIdentifier(callee) && node.arguments?.length ? `new ${callee.text}` : undefined;
    return FUNCTIONS.find((name) => name === built);
  }
  const helper = helperCalledBy(node);
  if (helper || !ts.isPropertyAccessExpression(callee)) return helper;
  const method = callee.name.text;
  const qualified = ts.isIdentifier(callee.expression) ? `${callee.expression.text}.${method}` : undefined;
  return FUNCTIONS.find((name) => name === qualified) ?? METHODS.find((name) => name === method);
}

export function takesCallback(algorithm: Algorithm): boolean {
  return WITH_CALLBACK.some((name) => name === algorithm);
}

/** Which argument is the function of the element, or -1. */
export function callbackPlaceOf(algorithm: Algorithm): number {
  if (takesCallback(algorithm)) return 0;
  return /^Array\.from|\.groupBy$/.test(algorithm) ? 1 : callbackPlaceIn(algorithm);
}

export function isBindCall(node: ts.Node): node is ts.CallExpression {
  return (
    ts.isCallExpression(node) &&
    ts.isPropertyAccessExpression(node.expression) &&
    node.expression.name.text === "bind"
  );
}

/** A source file outlives the programs that share it, so an edit recounts one file only. */
const censusOfFile = memoize((file: ts.SourceFile): Census => {
  const counts = new Map<Idiom, number>();
  const pending: ts.Node[] = [file];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const idiom = loopFormOf(node) ?? algorithmOf(node) ?? (isBindCall(node) ? "bind" : undefined);
    if (idiom) counts.set(idiom, (counts.get(idiom) ?? 0) + 1);
    node.forEachChild((child) => void pending.push(child));
  }
  return counts;
});

/** How often the project's own files use an idiom. */
export function usesOf({ program }: FileContext, idiom: Idiom): number {
  return program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file))
    .reduce((total, file) => total + (censusOfFile(file).get(idiom) ?? 0), 0);
}
