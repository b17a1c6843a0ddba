import type { ts } from "ts-morph";
import { HELPERS, isInHelper } from "../../../../analysis/libraries/catalogue";
import type { Terminal } from "../../../../analysis/loops/model";
import { collectionOf } from "../../../../analysis/types/collections";
import type { Plan } from "../../plan";
import { hasMethod, type Planning, planOf } from "../../plan/planning";
import { provide, type Provision } from "../../plan/provision";
import { withProvision } from "../../plan/provision-calls";
import { type Chain, type Operation, withChains } from "../../plan/terms";

/** The algorithm with a helper in the place of `flatMap`, for a project whose `lib` or runtimes lack that. */
export function withConcatMap<T extends Terminal>(
  algorithm: (planning: Planning, terminal: T) => Plan | undefined,
): typeof algorithm {
  return (planning, terminal) => {
    const { source } = planning.model;
    // `concat` takes more than iterables, and the helper cannot merge the types of several lists.
    const isOdd = terminal.kind === "collect" && (terminal.byConcat ?? terminal.portions);
    if (isOdd || source.derivation || hasMethod(planning, "Array", "flatMap") || isInHelper(source.loop))
      return undefined;
    const plan = algorithm(planning, terminal);
    const [statement, more] = plan?.statements ?? [];
    if (!plan || !statement || more || plan.misfits.length > 0 || !plan.algorithms.includes("flatMap"))
      return undefined;
    const provision = provide(planning, HELPERS.concatMap);
    const value = withChains(statement.value, (chain) => rewritten(planning, chain, provision));
    if (!value || statement.kind === "each") return undefined;
    const algorithms = plan.algorithms.map((name) => (name === "flatMap" ? "concatMap" : name));
    return withProvision(planOf(planning, algorithms, { ...statement, value }), provision);
  };
}

/** The helper walks any iterable, so neither its input nor what its callback gives has to be copied first. */
function rewritten(planning: Planning, chain: Chain, provision: Provision): Chain | undefined {
  const at = chain.operations.findIndex(({ name }) => name === "flatMap");
  const call = chain.operations[at];
  if (!call?.callback) return chain;
  const { callback, typeArguments, handles = [] } = call;
  const { result, parameters } = callback;
  const isPlain = chain.source.kind !== "range" && parameters.every(({ role }) => role === "element");
  const isMixed = (node: ts.Expression): boolean => collectionOf(planning.context, node).mixed;
  if (!isPlain || typeArguments || call.on !== "array" || handles.some(isMixed)) return undefined;
  const uncopied = (part: Chain): Chain => {
    const isCopy = part.operations.at(-1)?.form === "spread";
    const isFit = provision.takesIterable && !isMixed(part.source.collection);
    return isCopy && isFit ? { ...part, operations: part.operations.slice(0, -1) } : part;
  };
  const inner = result.kind === "chain" ? rewritten(planning, uncopied(result), provision) : result;
  if (!inner) return undefined;
  const input = uncopied({ ...chain, operations: chain.operations.slice(0, at) }).operations;
  const helper: Operation = {
    ...call,
    form: "function",
    name: provision.name,
    callback: { ...callback, result: inner },
  };
  return { ...chain, operations: [...input, helper, ...chain.operations.slice(at + 1)] };
}
