import { ts } from "ts-morph";
import { caveat, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { capturesOf } from "../../analysis/extraction/captures";
import { ownBoundUses } from "../../analysis/extraction/ties";
import { isReference, reliesOnNarrowing } from "../../analysis/inference/narrowing";
import { callInferringFrom, hasJsDoc, mayBeShared, typesAnExport } from "../../analysis/lambdas/callers";
import { localObstacles } from "../../analysis/lambdas/homes";
import { predicateOf } from "../../analysis/lambdas/results";
import { isSource, sourceOf } from "../../analysis/loops/sources";
import { impossibleBranchObstacle } from "../../analysis/loops/typing/impossible-branch";
import { occurrencesIn } from "../../analysis/names/scope";
import {
  ancestorBelow,
  contains,
  findAll,
  isFunctionBoundary,
  isLoop,
  quoted,
  siblingsOf,
} from "../../analysis/syntax";
import { isStrict, isTypeChecked } from "../../analysis/types";
import type { BodyExtraction, Extraction, LambdaExtraction } from "../lambdas/plan";
import type { Inquiry } from "./changes";
import { newFunction, typeConcerns } from "./extraction";

const INTO = { top: "function", local: "arrow", method: "method" } as const;

export function* extractionInquiry(context: FileContext, plan: Extraction): Inquiry {
  const { site, home, passed, use, gaps } = plan;
  if (home.kind === "local") yield* aboveItsStatement(context, plan);
  yield {
    kind: "move",
    code: [site],
    to: home.host,
    into: INTO[home.kind],
    passed,
    isPassedOnce: use === "factory" || use === "bind",
    rewritten: use === "call" ? plan.continues : [],
  };
  yield* use === "call" ? afterTheBody(context, plan) : inPlaceOfTheLambda(context, plan);
  yield* typeConcerns(gaps);
  yield* newFunction(context, home, site, plan.signature);
}

function* aboveItsStatement(context: FileContext, plan: Extraction): Inquiry {
  const { site, home, carried } = plan;
  if (plan.use === "call") {
    const isBare = !siblingsOf(plan.loop) && !ts.isLabeledStatement(plan.loop.parent);
    if (isBare) yield obstacle("no statement can go before the loop");
    return;
  }
  yield* localObstacles(context, site, home.host, capturesOf(context, [site]));
  for (const { name } of carried) yield obstacle(`${quoted(name)} exists only inside this statement`, name);
}

/** What runs right after the body may count on what the body has ruled out by throwing. */
function* afterTheBody(context: FileContext, { loop, site }: BodyExtraction): Inquiry {
  const source = sourceOf(context, loop);
  if (isSource(source)) yield impossibleBranchObstacle(context, source);
  const next = ts.isDoStatement(loop)
    ? loop.expression
    : ts.isForStatement(loop)
      ? loop.incrementor
      : undefined;
  if (!next || !isTypeChecked(context) || findAll(site, ts.isThrowStatement).length === 0) return;
  const reference = findAll(next, isReference).find((each) => reliesOnNarrowing(context, each));
  yield (
    reference && obstacle(`the loop's header relies on the body narrowing ${quoted(reference)}`, reference)
  );
}

/** Whoever was handed the lambda gets another function, and may tell the difference. */
function* inPlaceOfTheLambda(context: FileContext, plan: LambdaExtraction): Inquiry {
  const { site, role, home, use } = plan;
  const [self] = site.name ? occurrencesIn(context, site.name, site.body) : [];
  yield self && obstacle(`it refers to itself as ${quoted(self)}`, self);
  if (typesAnExport(context, site))
    yield obstacle("`isolatedDeclarations` reads an export's type off this lambda");
  const inferring = use === "forwarder" ? undefined : callInferringFrom(context, site);
  yield (
    inferring &&
    obstacle(`${quoted(inferring.expression)} infers its types from this lambda and the ones beside it`, site)
  );
  const repeats = ancestorBelow(site, home.host.parent, (node) => isFunctionBoundary(node) || isLoop(node));
  if (use === "name" && repeats && !mayBeShared(site, role))
    yield caveat("every pass would hand over the same function, not a new one");
  if (use === "name" || use === "factory") return;
  yield* use === "bind" ? lostByBinding(context, plan) : lostByForwarding(context, plan);
  if (role.kind === "test" && site.parameters.some(({ name }) => !ts.isIdentifier(name)))
    yield caveat("a test runner may read its fixtures from the parameter's pattern");
}

function* lostByForwarding(
  context: FileContext,
  { site, role, passed, capturesFirst }: LambdaExtraction,
): Inquiry {
  const early = capturesFirst
    ? undefined
    : passed.find(({ name }) => site.parameters.some((each) => contains(each, name)));
  yield (
    early &&
    obstacle(`a parameter's default reads ${quoted(early.name)}, which would come after it`, early.name)
  );
  // A default goes with the body, and without it the parameter counts towards the lambda's `length`.
  if (role.kind !== "algorithm" && site.parameters.some(({ initializer }) => initializer))
    yield caveat("this assumes that nothing counts the function's parameters");
  const [bound] = ownBoundUses(site);
  yield bound && obstacle(`it has its own ${quoted(bound)}, which a call would not hand on`, bound);
  // The lambda that stays behind has a plain name for each pattern, and needs the context to give it a type.
  const pattern = site.parameters.find(({ name, type }) => !ts.isIdentifier(name) && !type);
  if (!pattern || hasJsDoc(site) || !isTypeChecked(context) || !isStrict(context, "noImplicitAny")) return;
  if (!context.checker.getContextualType(site)?.getNonNullableType().getCallSignatures().length)
    yield obstacle(`nothing gives ${quoted(pattern)} a type`, pattern);
}

function* lostByBinding(context: FileContext, { site, signature }: LambdaExtraction): Inquiry {
  const { strictBindCallApply, strict } = context.program.getCompilerOptions();
  if (ownBoundUses(site).length > 0)
    yield obstacle("it has its own `this` or `arguments`, which bind would change");
  if (signature.typeParameters.length > 0) yield obstacle("bind would erase its type parameters");
  if (!isTypeChecked(context)) return;
  if (predicateOf(context, site)) yield obstacle("bind would erase its type predicate");
  if (!(strictBindCallApply ?? strict ?? true))
    yield obstacle("without `strictBindCallApply`, bind gives `any`");
}
