import { ts } from "ts-morph";
import { type FileContext, memoizeInContext } from "../context";
import { boundNames, declarationOf, isFixed, isVariableName, occurrencesIn } from "../names/scope";
import { contains, findAll, statementsOf } from "../syntax";
import { exitsOf } from "../syntax/control-flow";
import { asBinary } from "../syntax/expressions";
import { accumulatorOf } from "./accumulator";
import { mentionsOf } from "./element";
import { isOnlySkip, isSkip } from "./jumps";
import { effectOf } from "./loop-nodes";
import {
  codeOf,
  type FilterStage,
  type LoopModel,
  type MapStage,
  type Source,
  type Stage,
  type Step,
} from "./model";
import { peelAll } from "./stages";

/** A statement that builds one result, as a loop of its own: with the tests and the locals that it depends on. */
export interface Slice {
  readonly model: LoopModel;
  readonly statement: Step;
}

/** The statements of a body that each build a variable which nothing else in the loop mentions. */
export const slicesOf = memoizeInContext((context, source: Source): Slice[] => {
  const leaves = source.body
    .flatMap(exitsOf)
    .some(({ kind, node }) => kind !== "await" && !isSkip(source, node as Step));
  return source.until || source.derivation || source.awaits || leaves
    ? []
    : slicesIn(context, source, source.body, []);
});

function slicesIn(
  context: FileContext,
  source: Source,
  steps: readonly Step[],
  before: readonly Stage[],
): Slice[] {
  const [step, ...rest] = steps;
  if (!step) return [];
  const onward = (...more: Stage[]): Slice[] => slicesIn(context, source, rest, [...before, ...more]);
  if (ts.isVariableStatement(step))
    return step.declarationList.flags & ts.NodeFlags.Using ? [] : onward({ kind: "map", statement: step });
  if (isGuard(source, step)) return onward(filterOf(step, true));
  const own = sliceAt(context, source, step, before);
  const branches = (branch: ts.Statement | undefined, isElse: boolean): Slice[] =>
    branch && ts.isIfStatement(step)
      ? slicesIn(context, source, statementsOf(branch), [...before, filterOf(step, isElse)])
      : [];
  const found = own
    ? [own]
    : ts.isIfStatement(step)
      ? [...branches(step.thenStatement, false), ...branches(step.elseStatement, true)]
      : [];
  // After a statement that may end the round, no test says which elements get further.
  return exitsOf(step).some(({ kind }) => kind !== "await") ? found : [...found, ...onward()];
}

function isGuard(source: Source, step: Step): step is ts.IfStatement & { elseStatement: undefined } {
  return ts.isIfStatement(step) && !step.elseStatement && isOnlySkip(source, step.thenStatement);
}

function filterOf(statement: ts.IfStatement, isGuard: boolean): FilterStage {
  return { kind: "filter", statement, condition: statement.expression, isGuard };
}

function sliceAt(
  context: FileContext,
  source: Source,
  statement: Step,
  before: readonly Stage[],
): Slice | undefined {
  if (exitsOf(statement).length > 0) return undefined;
  const stages = before.reduceRight<Stage[]>(
    (needed, stage) =>
      stage.kind !== "map" || isUsedBy(context, stage, [statement, ...needed.map(codeOf)])
        ? [stage, ...needed]
        : needed,
    [],
  );
  const model = peelAll(context, source, stages, [statement]);
  const { terminal } = model;
  const note = terminal.kind === "search" && effectOf(terminal.steps[0]);
  const target =
    "target" in terminal ? terminal.target : note && asBinary(note, ts.SyntaxKind.EqualsToken)?.left;
  if (!target || !ts.isIdentifier(target) || model.stages.some(({ kind }) => kind === "action"))
    return undefined;
  const isAlone = occurrencesIn(context, target, source.loop).every((use) => contains(statement, use));
  const isSteady = stages.every(
    (stage) => stage.kind !== "map" || namesOf(stage).every((name) => isFixed(context, name)),
  );
  const accumulator = isAlone && isSteady ? accumulatorOf(context, source, target) : undefined;
  if (!accumulator || accumulator.reset) return undefined;
  return needsOtherLocal(context, source, [statement, ...stages.map(codeOf)])
    ? undefined
    : { model, statement };
}

/** The code names a function, a type or a later variable of the body, which would stay behind. */
export function needsOtherLocal(
  context: FileContext,
  { bodyNode, alias }: Source,
  code: readonly ts.Node[],
): boolean {
  const own = alias ? [...code, alias] : code;
  const isLeft = (declaration: ts.Node): boolean =>
    contains(bodyNode, declaration) && !own.some((node) => contains(node, declaration));
  return code
    .flatMap((node) => findAll(node, ts.isIdentifier))
    .some((name) => {
      const declarations = ts.isTypeReferenceNode(name.parent)
        ? context.checker.getSymbolAtLocation(name)?.declarations
        : isVariableName(name)
          ? [declarationOf(context, name)]
          : [];
      return declarations?.some((declaration) => declaration && isLeft(declaration));
    });
}

function namesOf({ statement }: Pick<MapStage, "statement">): ts.Identifier[] {
  return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name));
}

function isUsedBy(
  context: FileContext,
  local: Pick<MapStage, "statement">,
  code: readonly ts.Node[],
): boolean {
  return namesOf(local).some((name) => mentionsOf(context, name, code).length > 0);
}

/** What is left of a body once some slices have left it. */
export interface Remains {
  /** The slices' statements, and the tests and locals that served only them. */
  readonly removed: readonly Step[];
  /** The code that still runs in the loop. */
  readonly code: readonly ts.Node[];
}

/** Nothing where an `if` would be left with an empty branch beside a full one, or a pattern with an unused name. */
export function remainsOf(
  context: FileContext,
  source: Source,
  slices: readonly Slice[],
): Remains | undefined {
  const taken = new Set<ts.Node>(
    slices.flatMap(({ model }) => model.stages.map(({ statement }) => statement)),
  );
  const among = ([step, ...rest]: readonly Step[]): Remains | undefined => {
    if (!step) return { removed: [], code: [] };
    const later = among(rest);
    const own = later && at(step, later.code);
    return own && { removed: [...own.removed, ...later.removed], code: [...own.code, ...later.code] };
  };
  const at = (step: Step, later: readonly ts.Node[]): Remains | undefined => {
    const [gone, kept] = [
      { removed: [step], code: [] },
      { removed: [], code: [step] },
    ];
    if (slices.some(({ statement }) => statement === step)) return gone;
    if (!taken.has(step)) return kept;
    if (ts.isVariableStatement(step)) {
      const used = namesOf({ statement: step }).map((name) => mentionsOf(context, name, later).length > 0);
      return !used.includes(true) ? gone : used.includes(false) ? undefined : kept;
    }
    if (!ts.isIfStatement(step)) return kept;
    if (isOnlySkip(source, step.thenStatement))
      return later.length > 0 ? { removed: [], code: [step.expression] } : gone;
    const branches = [step.thenStatement, step.elseStatement].flatMap((branch) =>
      branch ? [among(statementsOf(branch))] : [],
    );
    if (branches.every((branch) => branch?.code.length === 0)) return gone;
    if (!branches.every((branch) => branch?.code.length)) return undefined;
    return {
      removed: branches.flatMap((branch) => branch?.removed ?? []),
      code: [step.expression, ...branches.flatMap((branch) => branch?.code ?? [])],
    };
  };
  return among(source.body);
}
