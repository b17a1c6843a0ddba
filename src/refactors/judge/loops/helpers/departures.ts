import { ts } from "ts-morph";
import { caveat } from "../../../../analysis/concern";
import type { FileContext } from "../../../../analysis/context";
import { effectsOfEvaluating } from "../../../../analysis/effects";
import { influence } from "../../../../analysis/effects/ordering";
import { elementMentions } from "../../../../analysis/loops/element";
import { stabilityConcerns } from "../../../../analysis/loops/evidence/stability";
import { contestOf, sentinelOf } from "../../../../analysis/loops/terminals/helpers/contest";
import { lengthsOf } from "../../../../analysis/loops/terminals/helpers/pairing";
import { constantValueOf, fixedValueOf } from "../../../../analysis/names/scope";
import { contains, findAll, quoted, unwrap } from "../../../../analysis/syntax";
import { numberOf, sameSyntax } from "../../../../analysis/syntax/expressions";
import { isAny, mayBe, typeOf } from "../../../../analysis/types";
import { collectionOf, elementTypeOf } from "../../../../analysis/types/collections";
import { mayBeProtoKey } from "../../../../analysis/types/keys";
import { isCount } from "../../../../analysis/types/numbers";
import { mayBeAbsent } from "../../../../analysis/types/presence";
import { codeIn, codeInLambda, type Term } from "../../../loops/plan/terms";
import type { Inquiry } from "../../changes";
import { mayBeInherited } from "./keys";
import type { Call } from "./stopping";

type Departure = (context: FileContext, call: Call) => Inquiry;

/** Where a helper, or a library's function of that name, does not do quite what the loop does. */
const DEPARTURES: Readonly<Record<string, Departure>> = {
  minBy: picksOne,
  maxBy: picksOne,
  groupBy: filesByKey,
  groupValuesBy: filesByKey,
  countBy: filesByKey,
  keyBy: filesByKey,
  sumBy: addsUp,
  uniqBy: keepsElements,
  chunk: cutsEvenly,
  zip: readsAhead,
  pairwise: readsAhead,
};

export function departuresOfHelper(context: FileContext, call: Call): Inquiry {
  return DEPARTURES[call.provision.helper.names[0]]?.(context, call) ?? [];
}

function* picksOne(context: FileContext, { plan, provision, walk, operation }: Call): Inquiry {
  const contest = contestOf(context, plan.model);
  if (!contest) return;
  const { algorithm, best, bound, record } = contest;
  const { library, exported = algorithm } = provision.supply ?? {};
  const score = fixedValueOf(context, contest.score) ?? contest.score;
  const scoring = operation.callback ? codeInLambda(operation.callback) : [];
  const certain = walk.source.reads;
  yield { kind: "rerun", code: [best.value], how: "less", because: "it would be read only from the winner" };
  const isElement = elementMentions(context, walk.source, [best.value]).includes(unwrap(best.value));
  const reread = record ? (isElement ? [] : [best.value]) : [score];
  yield influence(context, effectsOfEvaluating(context, walk.code), effectsOfEvaluating(context, reread));
  if (!record || !bound || library?.family === "remeda")
    yield {
      kind: "rerun",
      code: scoring,
      how: "elsewhere",
      because: `${exported} does not score the elements just when the loop does`,
      certain,
    };
  // Like a loop with no bound, remeda lets the first element lead. The others pass over NaN, or stop at it.
  const isExact = bound
    ? !library
    : library?.family === "remeda" && (algorithm === "minBy" || !isAny(typeOf(context, score)));
  const isBeaten = !bound || (sentinelOf(context, algorithm, bound) && numberOf(bound) !== 0);
  if (isExact || (isBeaten && isCount(context, score))) return;
  const limit = bound
    ? `a number ${algorithm === "minBy" ? "below" : "above"} ${quoted(bound)}`
    : "a finite number";
  yield caveat(
    `${exported} and the loop differ on NaN, and on a score that cannot win; this assumes that ${quoted(score)} is always ${limit}`,
    score,
  );
}

function* filesByKey(context: FileContext, { plan, provision: { supply }, operation }: Call): Inquiry {
  const { terminal } = plan.model;
  const [key] = operation.handles ?? [];
  const value = operation.second ? codeInLambda(operation.second) : [];
  const isKeyedLater = (node: ts.Node): node is ts.Node =>
    !!key && value.some(({ end }) => end <= node.pos) && sameSyntax(node, key);
  const storing = terminal.steps.find((step) => value.some((node) => contains(step, node)));
  if (key && terminal.steps.some((step) => step !== storing && findAll(step, isKeyedLater).length > 0))
    yield influence(context, effectsOfEvaluating(context, value), effectsOfEvaluating(context, [key]));
  if (!key || !("into" in terminal) || terminal.into !== "object") return;
  const family = supply?.library?.family;
  const isOwnOnly = terminal.steps.some((step) => /\bhasOwn|\bisArray/.test(step.getText()));
  const isExact =
    terminal.kind === "group"
      ? !family && !isOwnOnly
      : (!family || family === "es-toolkit") && (terminal.kind !== "helper" || terminal.addsToInherited);
  const odd =
    terminal.kind === "keyed" ? '"__proto__"' : 'a name that every object has, such as "constructor"';
  if (!isExact && (terminal.kind === "keyed" ? mayBeProtoKey : mayBeInherited)(context, key))
    yield caveat(`this assumes that ${quoted(key)} is never ${odd}`, key);
  if (family === "remeda" && terminal.kind !== "keyed" && mayBeAbsent(context, key))
    yield caveat(
      `remeda leaves out an element with no key; this assumes that ${quoted(key)} is never undefined`,
      key,
    );
}

/** lodash and remeda start from the first amount, and not from 0. */
function* addsUp(
  context: FileContext,
  { provision: { supply }, operation: { handles: [amount] = [] } }: Call,
): Inquiry {
  const name = supply?.library?.name;
  if (!amount || !name || name === "es-toolkit" || isCount(context, amount)) return;
  if (isAny(typeOf(context, amount)))
    yield caveat(`this assumes that ${quoted(amount)} is always a number`, amount);
  yield caveat(
    `${name} gives -0 where every ${quoted(amount)} is -0; this assumes that 0 and -0 are alike here`,
    amount,
  );
}

function* keepsElements(context: FileContext, { provision, walk: { source, operations } }: Call): Inquiry {
  const isMapped = operations.some(({ name }) => name === "map" || name === "flatMap" || name === "from");
  const element = elementTypeOf(context, typeOf(context, source.collection));
  const isHandedOver = isMapped && operations[0]?.name !== provision.name;
  if (
    provision.supply?.library?.family === "lodash" &&
    (isHandedOver || !element || mayBe(context, element, ts.TypeFlags.NumberLike))
  )
    yield caveat("lodash's uniqBy turns an element that is -0 into 0; this assumes that there is none");
}

function* cutsEvenly(
  context: FileContext,
  { provision, operation: { before = [], after = [] } }: Call,
): Inquiry {
  for (const size of provision.supply?.library ? expressionsIn([...before, ...after]) : []) {
    const known = numberOf(constantValueOf(context, size) ?? size) ?? 0;
    if (!Number.isInteger(known) || known < 1)
      yield caveat(`this assumes that ${quoted(size)} is a whole number above 0`, size);
  }
}

/** The pairs are made before the first round, where the loop read each partner as it came to it. */
function* readsAhead(
  context: FileContext,
  { walk: { source, code }, operation: { after = [], handles = [] } }: Call,
): Inquiry {
  const [other] = expressionsIn(after);
  yield* stabilityConcerns(
    context,
    { ...source, kind: "indexed", collection: other ?? source.collection, reads: handles },
    code,
  );
  if (!other) return;
  if (collectionOf(context, other).kind !== "array")
    yield caveat(`${quoted(other)} has no known type; this assumes an array`, other);
  if (!lengthsOf(context, source, other))
    yield caveat(`this assumes that ${quoted(other)} is just as long as ${quoted(source.collection)}`, other);
}

function expressionsIn(terms: readonly Term[]): ts.Expression[] {
  return terms.flatMap(codeIn).filter(ts.isExpression);
}
