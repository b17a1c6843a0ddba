import type { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { type Branch, nodesOf } from "../../../analysis/dispatch/chain";
import { isAsDeclared, typeBeforeChain } from "../../../analysis/dispatch/narrowing";
import { movedPartsOf, resultOf, resultsOf } from "../../../analysis/dispatch/outcome";
import { resultTypesOf } from "../../../analysis/dispatch/result-type";
import {
  type Capture,
  capturesOf,
  capturesToPass,
  typeOfCapture,
} from "../../../analysis/extraction/captures";
import { isVisibleBeside } from "../../../analysis/extraction/top-level";
import { contains } from "../../../analysis/syntax";
import { exitsOf } from "../../../analysis/syntax/control-flow";
import { inferredTypeOf, isAny } from "../../../analysis/types";
import { TypeWriter } from "../../extraction/type-writer";
import { type Dispatch, type Home, type Table, unionText } from "./table";

/** Past this many, handing the variables to every entry is more noise than the table saves. */
const MOST_PARAMETERS = 4;

/** A table with one function for each branch, so that only the chosen one runs. */
export function functionTable(dispatch: Dispatch, home: Home): Table | undefined {
  const { context, chain, outcome } = dispatch;
  const roots = chain.branches.flatMap((branch) => movedPartsOf(outcome, branch));
  const captures = capturesOf(context, roots);
  const passed = home.isLocal ? [] : parametersOf(dispatch, captures, home);
  if (passed.length > MOST_PARAMETERS) return undefined;
  const types = new TypeWriter(context, chain.first, home.host);
  types.carry(roots, captures);
  const isAsync = roots.flatMap(exitsOf).some(({ kind }) => kind === "await");
  const parameters = passed.map((capture) => {
    const type =
      typeBeforeChain(context, chain, capture.name) ?? typeOfCapture(context, capture, chain.first);
    return `${capture.name.text}: ${types.write(type, capture.name)}`;
  });
  const results = chain.branches.flatMap((branch) => resultsOf(outcome, branch));
  const hasBareReturn = roots
    .flatMap(exitsOf)
    .some((exit) => exit.kind === "return" && !exit.node.expression);
  const own = outcome.kind === "run" ? [] : resultTypesOf(context, chain, outcome, results);
  const members = isAsync ? own.map((type) => context.checker.getAwaitedType(type) ?? type) : own;
  const given =
    outcome.kind === "run" || (hasBareReturn && results.length === 0)
      ? "void"
      : unionText(types, members, chain.key);
  const result =
    hasBareReturn && !/\b(void|any|unknown|undefined)$/.test(given ?? "") ? `${given} | undefined` : given;
  return {
    holds: "functions",
    home,
    types,
    contents: {
      kind: "branches",
      passed,
      isAsync,
      listsAll: types.notation === "none" && areMixed(context, givenBy(dispatch)),
    },
    entryType: `(${parameters.join(", ")}) => ${isAsync ? `Promise<${outcome.kind === "run" ? "unknown" : result}>` : result}`,
    nouns: ["handler", "action"],
  };
}

/** The most used come first, so that an entry can leave the others out. */
function parametersOf(dispatch: Dispatch, captures: readonly Capture[], home: Home): Capture[] {
  const { context, chain } = dispatch;
  const users = ({ mentions }: Capture): number =>
    chain.branches.filter((branch) => usesAny(branch, mentions)).length;
  return capturesToPass(context, captures, chain.first, home.host)
    .filter(
      ({ declaration, name }) =>
        !isVisibleBeside(declaration, home.host) || !isAsDeclared(context, chain, name),
    )
    .toSorted((a, b) => users(b) - users(a) || a.declaration.pos - b.declaration.pos);
}

export function usesAny(branch: Branch, mentions: readonly ts.Node[]): boolean {
  return nodesOf(branch).some((node) => mentions.some((mention) => contains(node, mention)));
}

function givenBy({ context, chain, outcome }: Dispatch): ts.Type[] {
  return chain.branches.flatMap((branch) => {
    const only = resultOf(outcome, branch);
    const results = only ? [only] : resultsOf(outcome, branch);
    return results.length > 0
      ? results.map((result) => inferredTypeOf(context, result))
      : context.checker.getVoidType();
  });
}

/** The compiler crashes on an untyped Map of functions with such results, if only some of them have parameters. */
export function areMixed({ checker }: FileContext, results: readonly ts.Type[]): boolean {
  return (
    new Set(results.filter((type) => !isAny(type)).map((type) => checker.getBaseTypeOfLiteralType(type)))
      .size > 1
  );
}
