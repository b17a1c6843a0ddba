import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { mayWrite, outerWritesOf } from "../../analysis/lambdas/outer-writes";
import { algorithmCallOf, type Role, roleOf } from "../../analysis/lambdas/roles";
import { exceeds, type Size, sizeMeter } from "../../analysis/lambdas/size";
import { type Lambda, nodesOfKind, quoted, spanOf } from "../../analysis/syntax";
import { counted } from "../../data/prose";
import type { LambdaLimits } from "../../data/settings";
import { judgeNaming } from "../extraction/naming";
import type { Candidate, Draft, Finder } from "../finder";
import { judge } from "../judge";
import { extractionInquiry } from "../judge/lambdas";
import { sortVerdicts } from "../verdict";
import { explainExtraction } from "./explain";
import { bodyNames, lambdaNames } from "./names";
import { bodyPlans, type Extraction, lambdaPlans } from "./plan";
import { printExtraction } from "./print";
import { mayPay, ordered, pays } from "./rate";

const { SyntaxKind } = ts;
const RULE = "long-lambda";
const LOOP_KINDS = [
  SyntaxKind.ForOfStatement,
  SyntaxKind.ForInStatement,
  SyntaxKind.ForStatement,
  SyntaxKind.WhileStatement,
  SyntaxKind.DoStatement,
] as const;
const NOUNS = {
  algorithm: "lambda",
  test: "test block",
  handler: "handler",
  component: "component",
} as const;

const findLongLambdas: Finder = (context, { longLambda: limits }) => {
  const sizeOf = sizeMeter(limits);
  const { file } = context;
  const lambdas = [
    ...nodesOfKind<ts.ArrowFunction>(file, SyntaxKind.ArrowFunction),
    ...nodesOfKind<ts.FunctionExpression>(file, SyntaxKind.FunctionExpression),
  ];
  const ofLambdas = lambdas.flatMap((lambda) => {
    const size = ts.isBlock(lambda.body) ? sizeOf(lambda.body) : { statements: 1, depth: 0 };
    if (exceeds(size, limits)) return longLambda(context, lambda, size, limits);
    return algorithmCallOf(lambda)?.job === "test" && mayWrite(lambda)
      ? writingPredicate(context, lambda, size)
      : [];
  });
  const ofLoops = LOOP_KINDS.flatMap((kind) => nodesOfKind<ts.IterationStatement>(file, kind)).flatMap(
    (loop) => {
      const body = loop.statement;
      return ts.isBlock(body) && exceeds(sizeOf(body), limits)
        ? longBody(context, loop, body, sizeOf(body), limits)
        : [];
    },
  );
  return [...ofLambdas, ...ofLoops];
};

export const lambdaFinders: readonly Finder[] = [findLongLambdas];

function excessOf({ statements, depth }: Size, { maxStatements, maxDepth }: LambdaLimits): string {
  return statements > maxStatements
    ? `has ${counted(statements, "statement")} (the limit is ${maxStatements})`
    : `is nested ${depth} deep (the limit is ${maxDepth})`;
}

function placeOf(lambda: Lambda): Pick<Candidate, "rules" | "header" | "extent"> {
  const end = ts.isArrowFunction(lambda) ? lambda.equalsGreaterThanToken.end : lambda.body.pos;
  return { rules: [RULE], header: { start: lambda.getStart(), end }, extent: spanOf(lambda) };
}

/** The draft of an extraction that is offered on request. */
function draftOf(
  context: FileContext,
  about: { site: Lambda | ts.Block; role?: Role; size: Size; message: string },
  plans: readonly Extraction[],
): Draft {
  const { site, role, size, message } = about;
  const verdicts = ordered(plans).map((plan) =>
    judgeNaming(context, plan.label, judge(context, extractionInquiry(context, plan)), () =>
      printExtraction(context, plan),
    ),
  );
  const { choices, refusals } = sortVerdicts(verdicts);
  const explain = () => explainExtraction(context, site, role, size, choices);
  return {
    rule: RULE,
    advice: "on-request",
    message,
    algorithm: "named function",
    choices,
    refusals,
    explain,
  };
}

function longLambda(context: FileContext, lambda: Lambda, size: Size, limits: LambdaLimits): Candidate[] {
  const role = roleOf(lambda);
  if (!role) return [];
  const isReported = role.kind === "algorithm";
  const subject = isReported ? `The lambda handed to \`${role.name}\`` : `This ${NOUNS[role.kind]}`;
  const message = `${subject} ${excessOf(size, limits)}; a name would say what it does`;
  const examine: Candidate["examine"] = (wants) => {
    const isAskedFor = isReported && !!limits.strict;
    const wantsAny = isAskedFor || wants(RULE, "on-request") || (isReported && wants(RULE, "possible"));
    const isPromising = isReported && !isAskedFor && mayPay(context, lambda, role);
    if (!wantsAny && !isPromising) return undefined;
    const { wishes, telling } = lambdaNames(context, lambda, role);
    if (!wantsAny && telling.length === 0) return undefined;
    const plans = lambdaPlans(context, lambda, role, wishes);
    const paying = isPromising
      ? plans.filter((plan) => telling.includes(plan.home.name.replace(/^[_#]/, "")) && pays(context, plan))
      : [];
    if (!wantsAny && paying.length === 0) return undefined;
    const draft = draftOf(context, { site: lambda, role, size, message }, plans);
    const [choice] = draft.choices;
    if (!isAskedFor && !(isReported && choice)) return draft;
    const isAdvised =
      isAskedFor || (choice?.safety === "safe" && paying.some(({ label }) => label.id === choice.id));
    return { ...draft, advice: isAdvised ? "advised" : "possible" };
  };
  return [
    { ...placeOf(lambda), ...(!isReported && { offerTitle: `Extract this ${NOUNS[role.kind]}` }), examine },
  ];
}

/** However short it is, a predicate with a memory is worth a look in the panel. */
function writingPredicate(context: FileContext, lambda: Lambda, size: Size): Candidate[] {
  const examine = (): Draft | undefined => {
    const role = roleOf(lambda);
    const [write] = outerWritesOf(context, lambda);
    if (!role || !write) return undefined;
    const message = `This predicate writes ${quoted(write)}, outside itself`;
    const plans = lambdaPlans(context, lambda, role, lambdaNames(context, lambda, role).wishes);
    return draftOf(context, { site: lambda, role, size, message }, plans);
  };
  return [{ ...placeOf(lambda), offerTitle: "Extract this predicate", examine }];
}

function longBody(
  context: FileContext,
  loop: ts.IterationStatement,
  body: ts.Block,
  size: Size,
  limits: LambdaLimits,
): Candidate {
  const message = `This loop's body ${excessOf(size, limits)}; a name would say what it does`;
  return {
    rules: [RULE],
    header: { start: body.getStart(), end: body.getStart() + 1 },
    extent: spanOf(body),
    offerTitle: "Extract this loop's body",
    examine: () =>
      draftOf(context, { site: body, size, message }, bodyPlans(context, loop, body, bodyNames(loop))),
  };
}
