import { ts } from "ts-morph";
import { caveat, type Concern, isObstacle, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { codeRunBy, effectsOfEvaluating } from "../../../analysis/effects";
import { influence } from "../../../analysis/effects/ordering";
import { isReadLater } from "../../../analysis/loops/evidence/stability";
import { machineryOf } from "../../../analysis/loops/model/derivations";
import { isVariableName } from "../../../analysis/names/scope";
import {
  contains,
  findAll,
  isAccess,
  outermost,
  quoted,
  siblingsOf,
  unwrap,
  within,
} from "../../../analysis/syntax";
import { isLiteral, isPath } from "../../../analysis/syntax/expressions";
import { isStrict } from "../../../analysis/types";
import { accumulatorsIn, extentOf, type Plan, type Statement } from "../../loops/plan";
import { resultTypeOf } from "../../loops/plan/result-type";
import { codeIn } from "../../loops/plan/terms";
import type { Change, Inquiry } from "../changes";
import { builtInsOf, departuresOf } from "./built-ins";
import { derivationsOf } from "./derived";
import { frequencyOf } from "./frequency";
import { helpersOf } from "./helpers";
import { matchOf } from "./matches";
import { orderOf } from "./order";
import { waitingOf } from "./overlap";
import { earlySightOf, lateResultOf } from "./results";
import { splittingOf } from "./split";
import { fitnessOf, stabilityOf, walksOf } from "./walks";

/** What a loop's plan changes, read off its terms; what is cheap to ask comes first. */
export function* changesOf(context: FileContext, plan: Plan): Inquiry {
  if (!plan.split) return yield* changesOfJob(context, plan, replacementOf(plan));
  yield replacementOf(plan);
  yield* splittingOf(context, plan.model.source, plan.split);
  for (const job of plan.split.jobs) yield* changesOfJob(context, job);
}

function* changesOfJob(context: FileContext, plan: Plan, replacement?: Change): Inquiry {
  const misfits = plan.misfits.map(({ reason, node }) => obstacle(reason, node));
  if (plan.statements.length === 0) return yield* misfits;
  const walks = walksOf(plan);
  for (const target of plan.statements.flatMap(targetsOf)) yield* earlySightOf(context, plan, target);
  for (const walk of walks) yield* fitnessOf(context, plan, walk);
  yield* builtInsOf(plan);
  yield capturedName(context, plan);
  yield* misfits;
  yield replacement;
  yield* movedDown(plan);
  for (const walk of walks) yield* waitingOf(context, walk);
  yield* derivationsOf(context, plan, walks);
  yield* helpersOf(context, plan, walks);
  yield* lookedUpOnce(context, plan);
  yield* frequencyOf(context, plan, walks);
  for (const walk of walks) yield* stabilityOf(context, walk);
  for (const walk of walks) yield* orderOf(context, plan, walk);
  for (const walk of walks) yield* departuresOf(context, walk);
  for (const statement of plan.statements)
    yield* statement.kind === "if"
      ? matchOf(context, plan, statement)
      : lateResultOf(context, plan, statement);
  const result = resultTypeOf(context, plan);
  if (result && !result.text && isStrict(context, "noImplicitAny"))
    yield obstacle("the function calls itself, so it would first need a declared result type");
}

function replacementOf(plan: Plan): Change {
  const { statement: loop, counter, derivation } = plan.model.source;
  const { first, last, declarations } = extentOf(plan);
  const holderOf = (declaration: ts.VariableDeclaration): ts.Node =>
    (declaration.parent as ts.VariableDeclarationList).declarations.length === 1
      ? declaration.parent.parent
      : declaration;
  const [only] = plan.statements;
  const keepsLines = only?.kind === "each" && !only.callback;
  const { loop: inner } = plan.model.source;
  const removed =
    only?.kind === "each" && only.as === "for-of"
      ? [inner]
      : [...new Set([...[...declarations, ...(counter ? [counter] : [])].map(holderOf), first, loop, last])];
  return {
    kind: "replace",
    removed,
    kept: [
      ...plan.statements.flatMap(keptBy),
      ...(plan.split?.rest?.code ?? []),
      ...machineryOf(derivation),
    ].filter((node) => removed.some((each) => contains(each, node))),
    renamed: plan.renames.map(({ node }) => node),
    assigned: plan.statements
      .filter((each) => each.kind !== "update" || each.by.endsWith("="))
      .flatMap(targetsOf),
    keepsLines,
  };
}

function keptBy(statement: Statement): readonly ts.Node[] {
  const own =
    statement.kind === "each"
      ? statement.value.source.body
      : statement.kind === "if"
        ? statement.outcome
        : [];
  return [...codeIn(statement.value), ...own, ...(statement.kind === "update" ? [statement.target] : [])];
}

function targetsOf(statement: Statement): ts.Expression[] {
  return statement.kind === "update" ? [statement.target] : accumulatorsIn(statement).map(({ name }) => name);
}

/** The first value of a walk's variable is now worked out where the loop stands, after the declarations in between. */
function* movedDown({ model: { source } }: Plan): Inquiry {
  const { counter, statement } = source;
  const start = counter?.initializer;
  if (!start || isLiteral(start) || isPath(start)) return;
  const between = within(siblingsOf(statement) ?? [], { pos: counter.parent.parent.pos, end: statement.pos })
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .flatMap(({ pos, initializer }) => (pos > counter.pos && initializer) || []);
  if (between.length > 0)
    yield {
      kind: "reorder",
      first: between,
      second: [start],
      because: `${quoted(start)} would run after the declarations below it`,
    };
}

/** A getter on the way to the loop's collection or target may pick it by what the loop itself takes or stores. */
function* lookedUpOnce(context: FileContext, { model: { source, terminal }, statements }: Plan): Inquiry {
  const isAssigned = statements.some((each) => each.kind === "update" && each.by.endsWith("="));
  const target = "target" in terminal ? unwrap(terminal.target) : undefined;
  const holder = target && isAssigned && isAccess(target) ? target.expression : target;
  for (const path of [holder, source.derivation && source.collection]) {
    if (!path || !isAccess(unwrap(path)) || !isPath(path) || codeRunBy(context, [path]).length === 1)
      continue;
    const change = influence(
      context,
      effectsOfEvaluating(context, [source.bodyNode]),
      effectsOfEvaluating(context, [path]),
    );
    if (change)
      yield caveat(
        `${quoted(path)} runs a getter; this assumes that it gives the same object in each round`,
        path,
      );
  }
}

/** Code that takes the place of a name must mean there what it meant where it stood. */
function capturedName(context: FileContext, { renames, model }: Plan): Concern | undefined {
  const meaningAt = (name: string, at: ts.Node): ts.Symbol | undefined =>
    context.checker.resolveName(name, at, ts.SymbolFlags.Value, false);
  for (const { node, to } of renames) {
    const { parent } = outermost(node);
    if (isAccess(node) && ts.isTaggedTemplateExpression(parent))
      return obstacle(`${quoted(node)} is called with its owner as \`this\``, node);
    const names = typeof to === "string" ? [] : codeIn(to).flatMap((code) => findAll(code, isVariableName));
    const hidden = names.find((name) => meaningAt(name.text, name) !== meaningAt(name.text, node));
    if (hidden) return obstacle(`${quoted(hidden)} means something else where ${quoted(node)} stands`, node);
    const [path] = typeof to === "string" ? [] : codeIn(to).flatMap((code) => findAll(code, isAccess));
    const change =
      path &&
      influence(
        context,
        effectsOfEvaluating(context, [model.source.bodyNode]),
        effectsOfEvaluating(context, [path]),
      );
    if (change && isObstacle(change)) return change;
    if (path && isReadLater(context, node, model.source.loop))
      return caveat(
        `a function reads ${quoted(node)} later; this assumes that ${quoted(path)} is still the same then`,
        node,
      );
  }
  return undefined;
}
