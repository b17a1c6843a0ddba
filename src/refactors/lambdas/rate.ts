import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { outerWritesOf } from "../../analysis/lambdas/outer-writes";
import { resultsOf } from "../../analysis/lambdas/results";
import type { AlgorithmCall } from "../../analysis/lambdas/roles";
import { enclosingFunction, findAll, type Lambda } from "../../analysis/syntax";
import type { Choice } from "../../data/finding";
import type { Advice } from "../finder";
import type { Extraction } from "./plan";

/** Past this many, a list of captures is harder to read than the closure that it replaces. */
const MOST_CAPTURES = 4;
const FEW_CAPTURES = 2;
const FEW_PARAMETERS = 4;
const SHORT_TYPE = 60;

/** Best first. The local function leads where the others would need a signature that nobody would write. */
export function ordered<Plan extends Extraction>(plans: readonly Plan[]): Plan[] {
  const [{ passed = [], signature = undefined } = {}] = plans;
  const isUnwieldy =
    passed.length > MOST_CAPTURES ||
    !!signature?.parameters.some(
      ({ binding, isSpelledOut }) => isSpelledOut && passed.some(({ name }) => name.text === binding),
    );
  const leads = ({ home }: Plan): number => Number(isUnwieldy && home.kind === "local");
  return plans.toSorted((a, b) => leads(b) - leads(a));
}

/** By syntax alone: the lambda works out a value, and is not a loop's body in all but name. */
export function computesValue(lambda: Lambda, { job }: AlgorithmCall): boolean {
  const callsHook = findAll(lambda, ts.isCallExpression).some(({ expression }) =>
    /^use[A-Z]/.test(expression.getText()),
  );
  return job !== "visit" && resultsOf(lambda).length > 0 && !callsHook;
}

/** Extraction pays where the code leaves its function under a telling name, with few inputs and one output. */
export function rate(context: FileContext, plan: Extraction, choice: Choice, isWellNamed: boolean): Advice {
  const { home, passed, signature, site } = plan;
  const { parameters, returns = "", typeParameters } = signature;
  const isReadable = (type = ""): boolean => type.length <= SHORT_TYPE && !/\n|import\(/.test(type);
  const pays =
    choice.safety === "safe" &&
    home.kind !== "local" &&
    !leavesWrapper(context, plan) &&
    isWellNamed &&
    !/\d$/.test(home.name) &&
    passed.length <= FEW_CAPTURES &&
    (passed.length === 0 || parameters.length <= FEW_PARAMETERS) &&
    typeParameters.length <= 1 &&
    parameters.every(({ type, isSpelledOut }) => !isSpelledOut && isReadable(type)) &&
    isReadable(returns) &&
    !returns.includes("{") &&
    outerWritesOf(context, site).length === 0;
  return pays ? "advised" : "possible";
}

/** A script that wraps its code in a function, or in `define`, means to have no global names. */
function leavesWrapper({ file }: FileContext, { home, site }: Extraction): boolean {
  const isModule =
    ts.isExternalModule(file) || /\b(module\.exports|exports\.\w+) *=|= *require\(/.test(file.text);
  return !isModule && ts.isExpressionStatement(home.host) && enclosingFunction(site) !== file;
}
