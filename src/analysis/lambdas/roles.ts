import { ts } from "ts-morph";
import { isAssignment, rootOf } from "../syntax/expressions";
import { type Lambda, outermost, unwrap, walk } from "../syntax";

/** What an algorithm wants of its lambda, by the names that the standard library and the common toolkits use. */
const NAMES_BY_JOB = {
  test: `filter reject find findIndex findLast findLastIndex findKey some every partition remove pickBy omitBy
    takeWhile dropWhile`,
  transform: "map flatMap mapValues mapKeys from times replace replaceAll",
  key: "groupBy keyBy countBy sortBy orderBy uniqBy minBy maxBy sumBy",
  compare: "sort toSorted",
  fold: "reduce reduceRight scan",
  visit: "forEach each forOwn forIn",
} as const;

export type Job = keyof typeof NAMES_BY_JOB;

const JOBS = new Map(
  Object.entries(NAMES_BY_JOB).flatMap(([job, names]) =>
    names.split(/\s+/).map((name) => [name, job as Job]),
  ),
);
const TOOLKITS = /^(_|R|\$|jQuery|lodash|utils?|Array|Object|Map|\w+\d+(Clamped)?Array|Children|React)$/;
const TEST_BLOCKS = /^([fx]?(describe|it|test)|suite|context|specify|bench|(before|after)(Each|All)?)$/;

export interface AlgorithmCall {
  readonly call: ts.CallExpression;
  readonly name: string;
  readonly job: Job;
  /** What it runs over, where the call shows that. */
  readonly source?: ts.Expression;
}

export type Role =
  | ({ readonly kind: "algorithm" } & AlgorithmCall)
  /** `topic` is the title of the test, or the name of the event or the property. */
  | { readonly kind: "test" | "handler" | "component"; readonly topic?: string };

export function calleeName({ expression }: ts.CallExpression | ts.NewExpression): string | undefined {
  const callee = unwrap(expression);
  if (ts.isPropertyAccessExpression(callee)) return callee.name.text;
  return ts.isIdentifier(callee) ? callee.text : undefined;
}

/** The algorithm that a function is handed to, going by name and position. */
export function algorithmCallOf(handed: ts.Expression): AlgorithmCall | undefined {
  const argument = outermost(handed);
  const call = argument.parent;
  if (!ts.isCallExpression(call)) return undefined;
  const name = calleeName(call) ?? "";
  const job = JOBS.get(name);
  const position = call.arguments.findIndex((other) => other === argument);
  if (!job || position === -1 || position > 1) return undefined;
  const callee = unwrap(call.expression);
  const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
  if (name.startsWith("replace")) return receiver && position === 1 ? { call, name, job } : undefined;
  if (position === 0) return name === "from" ? undefined : { call, name, job, source: receiver };
  // `users.find(query, done)` hands over a continuation, not a predicate.
  const isToolkit = !receiver || TOOLKITS.test(rootOf(receiver).getText());
  return isToolkit ? { call, name, job, source: call.arguments[0] } : undefined;
}

/** The parameters that stand for elements of the algorithm's source. */
export function elementParametersOf(lambda: Lambda): ts.ParameterDeclaration[] {
  const job = algorithmCallOf(lambda)?.job;
  const start = job === "fold" ? 1 : 0;
  const parameters = lambda.parameters.filter(({ name }) => name.getText() !== "this");
  return job ? parameters.slice(start, job === "compare" ? 2 : start + 1) : [];
}

function isTestBlock(node: ts.Node): boolean {
  if (!ts.isCallExpression(node)) return false;
  const callee = rootOf(node.expression);
  return ts.isIdentifier(callee) ? TEST_BLOCKS.test(callee.text) : isTestBlock(callee);
}

/** `cases.forEach((each) => { it(...) })` is a test block in all but name. */
function declaresTests({ body }: Lambda): boolean {
  let found = false;
  walk(body, (node) => {
    found ||= isTestBlock(node) && (node as ts.CallExpression).arguments.some(ts.isFunctionLike);
    return found || ts.isFunctionLike(node) ? "skip" : undefined;
  });
  return found;
}

/** What a lambda is for; nothing where it has a name already, or is called on the spot. */
export function roleOf(lambda: Lambda): Role | undefined {
  const node = outermost(lambda);
  const { parent } = node;
  const algorithm = algorithmCallOf(lambda);
  if (algorithm) return declaresTests(lambda) ? { kind: "test" } : { kind: "algorithm", ...algorithm };
  if ((ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression !== node) {
    const title = parent.arguments?.find(ts.isStringLiteralLike)?.text;
    if (isTestBlock(parent)) return { kind: "test", topic: title ?? calleeName(parent) };
    const name = calleeName(parent);
    return /^(memo|forwardRef|observer)$/.test(name ?? "")
      ? { kind: "component" }
      : { kind: "handler", topic: title ?? name };
  }
  if (ts.isJsxExpression(parent))
    return {
      kind: "handler",
      topic: ts.isJsxAttribute(parent.parent) ? parent.parent.name.getText() : "render",
    };
  if (ts.isPropertyAssignment(parent)) return { kind: "handler", topic: parent.name.getText() };
  if (ts.isReturnStatement(parent) || ts.isExportAssignment(parent) || ts.isArrowFunction(parent))
    return { kind: "handler" };
  const target = isAssignment(parent) && ts.isPropertyAccessExpression(parent.left) && parent.left.name.text;
  return target && target.startsWith("on") ? { kind: "handler", topic: target } : undefined;
}
