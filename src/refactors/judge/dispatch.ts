import { ts } from "ts-morph";
import { caveat, obstacle } from "../../analysis/concern";
import { labelsOf, nodesOf } from "../../analysis/dispatch/chain";
import { isIdentityUnseen } from "../../analysis/dispatch/identity";
import { keyConcerns, labelConcerns } from "../../analysis/dispatch/keys";
import { hasSpelledKeys, missGivesUndefined } from "../../analysis/dispatch/misses";
import { isAsDeclared } from "../../analysis/dispatch/narrowing";
import { flowObstacles, movedPartsOf } from "../../analysis/dispatch/outcome";
import { isLambda, quoted, siblingsOf, unwrap } from "../../analysis/syntax";
import { type Exit, exitsOf } from "../../analysis/syntax/control-flow";
import { isLiteral } from "../../analysis/syntax/expressions";
import { unreadyPartOf } from "../../analysis/timing/readiness";
import { isSteady } from "../../analysis/timing/steadiness";
import { mayBe } from "../../analysis/types";
import { nameOf } from "../dispatch/plan/names";
import {
  type Branches,
  type Dispatch,
  isTheResult,
  type Table,
  type TablePlan,
} from "../dispatch/plan/table";
import type { Inquiry } from "./changes";
import { typeConcerns } from "./extraction";

/** What any table does to a chain. */
export function* chainInquiry({ context, chain, outcome, inBranch, later }: Dispatch): Inquiry {
  const { first, last, key, branches, fallback } = chain;
  yield* flowObstacles(context, chain);
  yield {
    kind: "replace",
    removed: siblingsOf(first)?.filter(({ pos, end }) => pos >= first.pos && end <= last.end) ?? [first],
    kept: [key, ...labelsOf(chain), ...[...branches, ...(fallback ? [fallback] : [])].flatMap(nodesOf)],
    assigned: outcome.kind === "assign" ? [outcome.target] : [],
  };
  yield* labelConcerns(context, chain);
  yield* keyConcerns(context, chain);
  const narrowed = inBranch ?? later;
  const who = inBranch ? "a branch" : "later code";
  yield (
    narrowed &&
    obstacle(`${who} relies on ${quoted(narrowed)} being narrowed, and a table would not narrow it`, narrowed)
  );
}

/** What it takes to keep these entries in this place. */
export function* tableInquiry(dispatch: Dispatch, table: Table): Inquiry {
  const { context, chain, outcome } = dispatch;
  const { contents, home, types, holds } = table;
  yield* storing(dispatch, table, labelsOf(chain));
  if (contents.kind === "branches") yield* movingBranches(dispatch, table, contents);
  else
    yield* storing(
      dispatch,
      table,
      contents.kind === "stored" ? contents.values : contents.comparators.map(({ lambda }) => lambda),
    );
  const sharesLambdas = contents.kind === "stored" && holds === "functions" && !home.isLocal;
  if (sharesLambdas && !isIdentityUnseen(context, chain, outcome))
    yield caveat("each key will give the same function every time, not a new one");
  yield { kind: "declare", name: nameOf(dispatch, table), at: home.anchor, usedAt: chain.first };
  yield* typeConcerns(types.gaps);
  for (const { name } of types.typeParameters)
    yield obstacle(`the entries would need the type parameter ${quoted(name)}`, name);
}

/** The table evaluates these when it is made, whichever branch is taken. */
function* storing({ context, chain }: Dispatch, { home }: Table, code: readonly ts.Expression[]): Inquiry {
  const { anchor, host } = home;
  const isUnnarrowed = (reference: ts.Expression): boolean => isAsDeclared(context, chain, reference);
  yield { kind: "move", code, to: host, into: "value", site: chain.first, isUnnarrowed };
  const values = code.filter((value) => !isLiteral(value) && !isLambda(unwrap(value)));
  // One caveat speaks for a whole list of constants that are in doubt.
  const [, ...alsoInDoubt] = values.filter((value) => {
    const unready = unreadyPartOf(context, value, anchor);
    return unready ? !unready.isCertain : !isSteady(context, value, anchor);
  });
  const because =
    alsoInDoubt.length > 0
      ? `the table reads ${quoted(values[0] ?? chain.key)} and the like once`
      : undefined;
  for (const value of values)
    if (!alsoInDoubt.includes(value)) yield { kind: "retime", value, earliest: anchor, because };
}

function* movingBranches(
  { context, chain, outcome }: Dispatch,
  { home }: Table,
  { passed }: Branches,
): Inquiry {
  const scopes = new Map(
    chain.branches.flatMap((branch) => movedPartsOf(outcome, branch).map((piece) => [piece, branch.last])),
  );
  const code = [...scopes.keys()];
  const endsBranch = (exit: Exit): boolean =>
    exit.kind === "return" ||
    (exit.kind === "break" && exit.target === chain.first && outcome.kind === "run");
  yield {
    kind: "move",
    code,
    to: home.host,
    into: "arrow",
    site: chain.first,
    scopeOf: (piece) => scopes.get(piece) ?? piece,
    passed,
    rewritten: code
      .flatMap(exitsOf)
      .filter(endsBranch)
      .map(({ node }) => node),
    isUnnarrowed: (reference) => isAsDeclared(context, chain, reference),
  };
}

/** What the Record or the Map needs, and what its look-up does with a key that has no entry. */
export function* lookupInquiry(plan: TablePlan): Inquiry {
  const { dispatch, table, shape, keyType, isTotal, isOptional, dropsPrototype, usesHasOwn, restKeys } = plan;
  const { context, chain, outcome } = dispatch;
  const { key, first } = chain;
  const at = table.home.anchor;
  if (!keyType && table.types.notation !== "none")
    yield obstacle(`the type of ${quoted(key)} has no name where the table would be`, key);
  if (shape === "map") yield { kind: "built-in", owner: "Map", at };
  else if (!isTotal)
    yield { kind: "built-in", owner: "Object", member: usesHasOwn ? "hasOwn" : undefined, at: first };
  if (dropsPrototype) yield { kind: "built-in", owner: "Object", member: "setPrototypeOf", at };
  if (shape === "map") yield { kind: "declare", name: plan.name, at, isTyped: false };
  const hasNumbers = shape === "record" && mayBe(context, dispatch.domain.type, ts.TypeFlags.NumberLike);
  if (hasNumbers && !hasSpelledKeys(context, chain))
    yield caveat(`${quoted(key)} must never be a number's text, which a Record takes for the number`);
  if (!isTotal) return;
  if (shape === "map" && table.types.notation === "jsdoc")
    yield obstacle("the compiler could not see that every key has an entry");
  if (restKeys) yield caveat(`a value outside the type of ${quoted(key)} would no longer get the default`);
  else if (!((isTheResult(table) || isOptional) && missGivesUndefined(context, chain, outcome)))
    yield caveat(
      `${quoted(key)} must be one of the labels, since the look-up would not pass over another value`,
    );
  else if (shape === "record" && !dropsPrototype && !hasSpelledKeys(context, chain))
    yield caveat(`${quoted(key)} must never be a name that every object has, such as "constructor"`);
}
