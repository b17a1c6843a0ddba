import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { type Capture, capturesOf, capturesToPass } from "../../../analysis/extraction/captures";
import { fixingObstacles, passingObstacles, wrappingObstacles } from "../../../analysis/extraction/passing";
import { binderOf, strictModeCaveats, tiesOf, unnamedTieOf } from "../../../analysis/extraction/ties";
import { isVisibleBeside } from "../../../analysis/extraction/top-level";
import { statementAround } from "../../../analysis/lambdas/homes";
import { contains, quoted } from "../../../analysis/syntax";
import { exitsOf, functionBoundUses } from "../../../analysis/syntax/control-flow";

/** Code leaves its place for another scope. */
export interface Move {
  readonly kind: "move";
  readonly code: readonly ts.Node[];
  /** The statement or class member beside which it will stand. */
  readonly to: ts.Node;
  /** The kind of function that it becomes, or whose body it becomes; a `value` stands as it is written. */
  readonly into?: "arrow" | "function" | "method" | "value";
  /** Where it stands now, and where `passed` will be read; by default, the first of `code`. */
  readonly site?: ts.Node;
  /** For code that becomes several functions: the node whose declarations move along with each piece. */
  readonly scopeOf?: (piece: ts.Node) => ts.Node;
  /** Parts of the code that stay behind. */
  readonly staying?: readonly ts.Node[];
  /** The captures that become parameters. */
  readonly passed?: readonly Capture[];
  /** They are handed over once, and not on each call. */
  readonly isPassedOnce?: boolean;
  /** The jumps that the new code spells another way. */
  readonly rewritten?: readonly ts.Node[];
  /** References that are narrowed where they stand, and are known not to need it. */
  readonly isUnnarrowed?: (reference: ts.Expression) => boolean;
}

type Settled = Required<Move>;

export function* movingConcerns(context: FileContext, given: Move): Iterable<Concern | undefined> {
  const { code, to, site = code[0] } = given;
  if (!site) return;
  const move: Settled = {
    ...given,
    into: given.into ?? (ts.isClassElement(to) ? "method" : "arrow"),
    site,
    scopeOf: given.scopeOf ?? (() => site),
    staying: given.staying ?? [],
    passed: given.passed ?? [],
    isPassedOnce: given.isPassedOnce ?? false,
    rewritten: given.rewritten ?? [],
    isUnnarrowed: given.isUnnarrowed ?? (() => false),
  };
  yield* jumpConcerns(move);
  yield* tieConcerns(context, move);
  yield* captureConcerns(context, move);
  yield code.flatMap((root) => strictModeCaveats(context, root, to))[0];
}

function* jumpConcerns({ code, rewritten }: Settled): Iterable<Concern> {
  for (const { kind, node } of code.flatMap(exitsOf)) {
    if (rewritten.includes(node)) continue;
    yield kind === "await"
      ? caveat("awaiting the new function lets other tasks run a little earlier")
      : obstacle(`${quoted(node)} cannot leave a function`, node);
  }
}

function* tieConcerns(context: FileContext, move: Settled): Iterable<Concern | undefined> {
  const { code, to, into, site } = move;
  const bound = code.flatMap(functionBoundUses);
  const keepsMeaning = (tie: ts.Node): boolean => {
    if (stays(move, tie)) return true;
    if (!bound.includes(tie)) {
      const owner = ts.findAncestor(site.parent, ts.isClassLike);
      return !!owner && owner !== to && contains(owner, to) && !!ts.findAncestor(to.parent, ts.isClassLike);
    }
    if (into !== "method") return into !== "function" && binderOf(tie) === binderOf(to);
    const isSuperCall = ts.isCallExpression(tie.parent) && tie.parent.expression === tie;
    return binderOf(tie) === to && !ts.isIdentifier(tie) && !ts.isMetaProperty(tie) && !isSuperCall;
  };
  for (const root of code) {
    const tie = tiesOf(context, root).find((each) => !keepsMeaning(each)) ?? unnamedTieOf(context, root, to);
    yield tie && obstacle(`it uses ${quoted(tie)}, which would mean something else there`, tie);
  }
}

function* captureConcerns(context: FileContext, move: Settled): Iterable<Concern> {
  const { code, to, into, site, scopeOf, passed, isUnnarrowed } = move;
  const captures = capturesOf(context, code).filter(
    ({ mentions }) => !mentions.every((name) => stays(move, name)),
  );
  const isPassed = ({ declaration }: Capture): boolean =>
    passed.some((each) => each.declaration === declaration);
  const forgetsNarrowing =
    into === "function" ||
    into === "method" ||
    (to !== site && (ts.isStatement(site) || to !== statementAround(site)));
  const left = captures.filter((capture) => !isPassed(capture));
  for (const { declaration, name } of capturesToPass(context, left, site, to)) {
    if (!isVisibleBeside(declaration, to)) yield obstacle(`${quoted(name)} is out of sight there`, name);
    else if (forgetsNarrowing && !isUnnarrowed(name))
      yield obstacle(`${quoted(name)} is narrowed here, and would not be there`, name);
  }
  yield* passingObstacles(context, passed, { roots: code, site });
  if (move.isPassedOnce) yield* fixingObstacles(context, passed, site);
  if (into === "value" || code.every(ts.isFunctionLike)) return;
  const handed = new Set<ts.Node>(captures.filter(isPassed).flatMap(({ mentions }) => mentions));
  const isHandled = (reference: ts.Expression): boolean =>
    handed.has(reference) || stays(move, reference) || isUnnarrowed(reference);
  for (const scope of new Set(code.map(scopeOf))) {
    const pieces = code.filter((piece) => scopeOf(piece) === scope);
    yield* wrappingObstacles(context, pieces, scope, captures, isHandled);
  }
}

function stays({ staying }: Settled, node: ts.Node): boolean {
  return staying.some((part) => contains(part, node));
}
