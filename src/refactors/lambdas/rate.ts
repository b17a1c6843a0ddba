import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { capturesOf, isValue, writeOf } from "../../analysis/extraction/captures";
import { isVisibleBeside, topLevelStatementOf } from "../../analysis/extraction/top-level";
import { outerWritesOf } from "../../analysis/lambdas/outer-writes";
import { resultsOf } from "../../analysis/lambdas/results";
import type { AlgorithmCall } from "../../analysis/lambdas/roles";
import { enclosingFunction, findAll, type Lambda, nodesOfKind, siblingsOf } from "../../analysis/syntax";
import { booleanOf } from "../../analysis/syntax/expressions";
import { isJavaScript } from "../../analysis/types/compiler";
import { styleIn } from "../print/project-style";
import type { Extraction } from "./plan";

/** Past this many, a list of captures is harder to read than the closure that it replaces. */
const MOST_CAPTURES = 4;
const FEW_CAPTURES = 1;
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

/** Before any plan: the lambda works out a value from little, and is not a loop's body in all but name. */
export function mayPay(context: FileContext, lambda: Lambda, { job, call }: AlgorithmCall): boolean {
  const isHook = ({ expression }: ts.CallExpression): boolean => /^use[A-Z]/.test(expression.getText());
  if (job === "visit" || resultsOf(lambda).length === 0) return false;
  if (findAll(lambda, ts.isCallExpression).some(isHook) || leavesWrapper(context, lambda)) return false;
  // A person would hand over what the index looks up, and no one name covers "a value, or false".
  if (job !== "compare" && lambda.parameters.length > 1) return false;
  if (job !== "test" && resultsOf(lambda).some((result) => booleanOf(result) !== undefined)) return false;
  // A function that is nothing but this call already names the lambda.
  const { parent } = call;
  if (
    ts.isReturnStatement(parent) &&
    ts.isFunctionLike(parent.parent.parent) &&
    siblingsOf(parent)?.length === 1 &&
    job !== "compare"
  )
    return false;
  // A text of several lines cannot be indented anew.
  if (hasTwin(lambda) || findAll(lambda, ts.isTemplateLiteralToken).some(({ text }) => text.includes("\n")))
    return false;
  const host = topLevelStatementOf(lambda);
  const handed = capturesOf(context, [lambda]).filter(
    (capture) => isValue(capture) && !isVisibleBeside(capture.declaration, host),
  );
  return handed.length <= FEW_CAPTURES && !handed.some(writeOf);
}

/** Extraction pays where the code leaves its function with few inputs, one output and a signature to read. */
export function pays(context: FileContext, { home, passed, signature, site }: Extraction): boolean {
  const { parameters, returns = "", typeParameters } = signature;
  const isReadable = (type = ""): boolean => type.length <= SHORT_TYPE && !/\n|import\(/.test(type);
  const { prefersArrows, statesResults } = styleIn(context);
  return (
    home.kind !== "local" &&
    // A linter may well enforce what the whole project keeps to.
    !(prefersArrows && home.kind === "top") &&
    !(statesResults && !returns) &&
    passed.length <= FEW_CAPTURES &&
    // `toInvoice` says enough only of a plain conversion, and `updateUser` or `toUserPromise` of nothing.
    (!/^to[A-Z]/.test(home.name) || !isJavaScript(context.file) || passed.length === 0) &&
    !/^[_#]?update|(Promise|[^e]eds?)$/.test(home.name) &&
    (passed.length === 0 || parameters.length <= FEW_PARAMETERS) &&
    typeParameters.length <= 1 &&
    parameters.every(({ type, isSpelledOut }) => !isSpelledOut && isReadable(type)) &&
    (isJavaScript(context.file) || parameters.every(({ type, binding }) => type ?? binding.includes("="))) &&
    // A constant would move along with the code.
    !passed.some(({ name }) => /^[A-Z_]{3,}$/.test(name.text)) &&
    isReadable(returns) &&
    !returns.includes("{") &&
    outerWritesOf(context, site).length === 0
  );
}

/** Another lambda of the file starts and ends alike: they want one function, or two names that tell them apart. */
function hasTwin(lambda: Lambda): boolean {
  const outline = ({ parameters, body }: Lambda): string =>
    ts.isBlock(body) && body.statements.length > 2
      ? [...parameters, body.statements[0], body.statements.at(-1)]
          .map((part) => part?.getText().split("\n")[0])
          .join()
      : "";
  const own = outline(lambda);
  return (
    own !== "" &&
    nodesOfKind<Lambda>(lambda.getSourceFile(), lambda.kind).some(
      (other) => other !== lambda && outline(other) === own,
    )
  );
}

/** A script that wraps its code in a function, or in `define`, means to have no global names. */
function leavesWrapper({ file }: FileContext, site: Lambda): boolean {
  const isModule =
    ts.isExternalModule(file) || /\b(module\.exports|exports\.\w+) *=|= *require\(/.test(file.text);
  return !isModule && ts.isExpressionStatement(topLevelStatementOf(site)) && enclosingFunction(site) !== file;
}
