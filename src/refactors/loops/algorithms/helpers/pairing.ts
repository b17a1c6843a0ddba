import { ts } from "ts-morph";
import { HELPERS } from "../../../../analysis/libraries/catalogue";
import type { Library } from "../../../../analysis/libraries/supply";
import { mentionsOf } from "../../../../analysis/loops/element";
import type { LoopModel, Stage } from "../../../../analysis/loops/model";
import { lengthsOf, type Pairing, pairingOf } from "../../../../analysis/loops/terminals/helpers/pairing";
import { isFixed, isVar } from "../../../../analysis/names/scope";
import { contains } from "../../../../analysis/syntax";
import { isTypeChecked, mayBeNullish, typeOf } from "../../../../analysis/types";
import { elementTypeOf } from "../../../../analysis/types/collections";
import { elementNames } from "../../../print/names";
import type { Plan, Rename } from "../../plan";
import { listPattern } from "../../plan/cursor";
import { soleDeclaration } from "../../plan/lambda";
import { inventName, type Planner, type Planning, planOf, startPlanning } from "../../plan/planning";
import { provide } from "../../plan/provision";
import { withProvision } from "../../plan/provision-calls";
import { type Chain, code, codeInLambda, type Lambda, type Operation, type Term } from "../../plan/terms";

/** Their result does not hold the elements or their indexes, so pairs can take the elements' place. */
const TAKE_PAIRS = ["map", "flatMap", "some", "every", "reduce"];

/** The two elements that each round reads, together: one of `planners` plans for the whole array, and one step goes in front. */
export function paired(planners: readonly Planner[]): Planner {
  return (given) => {
    const { context } = given;
    const pairing = pairingOf(context, given.model.source);
    if (!pairing) return undefined;
    const { partner, source, reads, limit } = pairing;
    const [{ expression: other }] = reads;
    const isZip = partner === "other";
    const lengths = isZip ? lengthsOf(context, source, other) : "same";
    // Only remeda stops with the shorter array, and lodash's types say that either may be missing.
    const fits = ({ family }: Library): boolean =>
      family === "remeda" || (lengths !== "shorter" && (family !== "lodash" || !isTypeChecked(context)));
    const provision = provide(given, isZip ? HELPERS.zip : HELPERS.pairwise, fits);
    if (!lengths && !provision.supply) return undefined;
    const { planning, name } = withPartner(given, pairing);
    const call: Operation = {
      form: "function",
      name: provision.name,
      on: "array",
      after: isZip ? [code(other)] : [],
      handles: reads,
    };
    const inPairs = (first: Operation): Operation[] | undefined => {
      const isCount = first.name === "filter" && given.model.terminal.kind === "count";
      const callback =
        (isCount || TAKE_PAIRS.includes(first.name)) &&
        takingPair(first.callback, name, partner === "previous");
      return callback ? [call, { ...first, callback }] : undefined;
    };
    const plan = planners
      .map((planner) =>
        withFirstStep(planner({ ...planning, misfits: [] }), planning.model.source.indexUses, inPairs),
      )
      .find((each) => each?.misfits.length === 0);
    if (!plan) return undefined;
    const { id, algorithms } = planOf(planning, [provision.helper.names[0], ...plan.algorithms]);
    return withProvision(
      { ...plan, id, algorithms, needless: [...(plan.needless ?? []), ...(limit ? [limit] : [])] },
      provision,
    );
  };
}

function replanning(given: Planning, model: LoopModel, renames: readonly Rename[]): Planning {
  const planning = startPlanning(given.context, model, given);
  return { ...planning, model, prefersBare: false, renames: [...planning.renames, ...renames] };
}

/** The partner gets a name, that of its own constant if it has one, and counts as the index while planning. */
function withPartner(
  given: Planning,
  { partner, source, reads }: Pairing,
): { planning: Planning; name: string } {
  const { context, model } = given;
  const [read, more] = reads;
  const holds = (stage: Stage): boolean => {
    const { name, initializer } = soleDeclaration(stage) ?? {};
    return (
      !!name &&
      ts.isIdentifier(name) &&
      !isVar(name.parent) &&
      isFixed(context, name) &&
      !!initializer &&
      (ts.isNonNullExpression(initializer) ? initializer.expression : initializer) === read
    );
  };
  const stage = more
    ? undefined
    : model.stages
        .slice(0, 2)
        .find((each, index, all) => holds(each) && all.slice(0, index).every(({ kind }) => kind === "map"));
  const own = soleDeclaration(stage)?.name;
  const name =
    own?.getText() ??
    inventName(
      given,
      partner === "other"
        ? [...elementNames(read.expression).slice(0, -3), "other", "partner"]
        : [partner, "neighbour"],
    );
  const element = elementTypeOf(context, typeOf(context, read.expression));
  const isAsserted = ({ parent }: ts.Node): boolean =>
    ts.isNonNullExpression(parent) && !!element && !mayBeNullish(context, element);
  const renames = reads.map((node) => ({ node: isAsserted(node) ? node.parent : node, to: name }));
  const indexUses = own ? mentionsOf(context, own, [source.bodyNode]) : source.indexUses;
  const stages = model.stages.filter((each) => each !== stage);
  return {
    planning: replanning(given, { ...model, stages, source: { ...source, indexUses } }, renames),
    name,
  };
}

function takingPair(lambda: Lambda | undefined, partner: string, isBefore: boolean): Lambda | undefined {
  const element = lambda?.parameters.find(({ role }) => role === "element");
  const pattern =
    element &&
    !element.type &&
    listPattern(isBefore ? [[partner], element.pattern] : [element.pattern, [partner]]);
  if (!lambda || !pattern) return undefined;
  return {
    ...lambda,
    parameters: [...lambda.parameters.filter(({ role }) => role === "total"), { role: "element", pattern }],
  };
}

/** Changes the plan's chain over its source, if the first callback there holds all of `uses`. */
function withFirstStep(
  plan: Plan | undefined,
  uses: readonly ts.Node[],
  change: (first: Operation) => Operation[] | undefined,
): Plan | undefined {
  const changed = (term: Term): Term | undefined => {
    if (term.kind === "chain") return term.source === plan?.model.source ? chained(term) : undefined;
    const [key, inner] =
      term.kind === "binary"
        ? term.right.kind === "word"
          ? ["left", term.left]
          : ["right", term.right]
        : "value" in term
          ? ["value", term.value]
          : [];
    const part = inner && changed(inner);
    return part && key ? { ...term, [key]: part } : undefined;
  };
  const chained = (chain: Chain): Chain | undefined => {
    const [first, ...rest] = chain.operations;
    const held = first?.callback && first.form === "method" ? codeInLambda(first.callback) : [];
    const operations =
      first && uses.every((use) => held.some((node) => contains(node, use))) && change(first);
    return operations ? { ...chain, operations: [...operations, ...rest] } : undefined;
  };
  const [statement, more] = plan?.statements ?? [];
  const value =
    statement && !more && statement.kind !== "each" && statement.kind !== "if" && changed(statement.value);
  return plan && value ? { ...plan, statements: [{ ...statement, value }] } : undefined;
}
