import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { headerOf } from "../../../analysis/loops/loop-nodes";
import type { FilterStage, Source, Stage } from "../../../analysis/loops/model";
import { spanOf } from "../../../analysis/syntax";
import { negated } from "../../../analysis/syntax/expressions";
import { typeOf } from "../../../analysis/types";
import { collectionOf, elementTypeOf } from "../../../analysis/types/collections";
import type { Span } from "../../../data/finding";
import type { PipelineStep } from "../../../data/picture";
import { counted, listed } from "../../../data/prose";
import { derivedOpening } from "./derived";
import { filterScene, quote, type Scene, spanOfAll, subjectOf, typeLabel, visitScene } from "./scenes";

export function sourceStep(context: FileContext, source: Source): PipelineStep {
  if (source.derivation) return derivedOpening(source, source.derivation).step;
  const text = source.kind === "range" ? rangeOf(source) : source.collection.getText();
  const what = source.kind === "range" ? "number" : source.kind === "for-in" ? "key" : "element";
  const caption = `Hands over each ${what}${isPartial(source) ? " of a part" : ""}${source.backward ? ", from the end" : " in turn"}`;
  const type = elementLabel(context, source);
  return { name: "source", motion: "emit", code: text, type, span: headerOf(source.loop), caption };
}

export function sourceSubject(context: FileContext, source: Source): string {
  const { collection, bounds, kind, derivation } = source;
  if (derivation) return derivedOpening(source, derivation).subject;
  if (kind === "range") {
    const from = bounds?.from ? quote(bounds.from) : "0";
    return `the numbers from ${from} ${bounds?.inclusive ? "to" : "to just below"} ${quote(bounds?.to ?? collection)}`;
  }
  if (kind === "for-in") return subjectOf(collection, "keys");
  if (isPartial(source)) return `the elements in a part of ${quote(collection)}`;
  const { kind: collectionKind } = collectionOf(context, collection);
  const members =
    collectionKind === "map" ? "entries" : collectionKind === "string" ? "characters" : undefined;
  return subjectOf(collection, members);
}

function isPartial({ kind, bounds }: Source): boolean {
  return kind !== "range" && bounds !== undefined && Boolean(bounds.from ?? bounds.to ?? bounds.dropLast);
}

function rangeOf({ bounds, collection, element }: Source): string {
  const upper = `${bounds?.inclusive ? "≤" : "<"} ${(bounds?.to ?? collection).getText()}`;
  return `${bounds?.from?.getText() ?? "0"} ≤ ${element?.getText() ?? "i"} ${upper}`;
}

/** "person: Person", or as much of that as is known. */
function elementLabel(context: FileContext, source: Source): string | undefined {
  const element = source.kind === "for-in" ? source.index : (source.element ?? source.reads[0]);
  const type = element
    ? typeOf(context, element)
    : elementTypeOf(context, typeOf(context, source.collection));
  const name = element && !ts.isObjectBindingPattern(element) ? element.getText() : undefined;
  return [name, typeLabel(context, type)].filter((part) => part !== undefined).join(": ") || undefined;
}

/** The test that an element must meet to go on, with a leading `!` read as "does not hold". */
export function testOf({ condition, isGuard }: FilterStage): { test: ts.Expression; holds: boolean } {
  const inverse = negated(condition);
  return inverse ? { test: inverse, holds: isGuard } : { test: condition, holds: !isGuard };
}

/** A guard as a whole; of any other `if`, only its head, since its body belongs to later steps. */
function filterSpan({ statement, condition, isGuard, decides }: FilterStage): Span {
  if (!ts.isIfStatement(statement)) return spanOf(condition);
  const end = isGuard || decides ? statement.thenStatement.end : statement.thenStatement.pos;
  return { start: statement.getStart(), end };
}

const isPlainStatement = (stage: Stage | undefined): boolean =>
  stage?.kind === "map" || stage?.kind === "action";

/** Statements in a row make one step, or a long body would be a picture of nothing but locals. */
export function stageScenes(context: FileContext, stages: readonly Stage[]): Scene[] {
  return stages.flatMap((stage, index) => {
    if (stage.kind === "flat-map") return [innerLoopScene(context, stage.source)];
    if (stage.kind === "filter") return [ifScene(stage)];
    return isPlainStatement(stages[index - 1]) ? [] : [statementsScene(context, stages.slice(index))];
  });
}

function ifScene(stage: FilterStage): Scene {
  const { test, holds } = testOf(stage);
  const span = filterSpan(stage);
  if (!stage.decides) return filterScene(test, holds, span);
  return {
    step: { name: "stop", motion: holds ? "stop" : "stop-on-miss", code: test.getText(), span },
    skips: true,
    say: (them) => `stop at any of ${them.all} where ${quote(test)}${holds ? "" : " does not hold"}`,
  };
}

/** The plain statements with which `stages` starts. */
function statementsScene(context: FileContext, stages: readonly Stage[]): Scene {
  const end = stages.findIndex((stage) => !isPlainStatement(stage));
  const statements = stages.slice(0, end < 0 ? undefined : end).map(({ statement }) => statement);
  return statements.every(ts.isVariableStatement)
    ? localsScene(context, statements)
    : effectScene(statements);
}

function innerLoopScene(context: FileContext, source: Source): Scene {
  const inner = sourceStep(context, source);
  const isPlain = source.kind !== "range" && source.kind !== "for-in" && !isPartial(source);
  return {
    step: { ...inner, name: "flatMap", motion: "fan-out", caption: undefined },
    noun: "a flatMap",
    say: (them) =>
      `go through ${isPlain ? quote(inner.code) : sourceSubject(context, source)} for ${them.each}`,
  };
}

function effectScene(statements: readonly ts.Node[]): Scene {
  const [only, more] = statements;
  const what =
    only && !more && ts.isExpressionStatement(only) ? quote(only) : counted(statements.length, "statement");
  return {
    ...visitScene("effect", statements, "Runs for each on its way"),
    say: (them) => `run ${what} for ${them.each}`,
  };
}

function localsScene(context: FileContext, statements: readonly ts.VariableStatement[]): Scene {
  const declarations = statements.flatMap(({ declarationList }) => [...declarationList.declarations]);
  const [only, more] = declarations;
  const type = only && !more ? typeLabel(context, typeOf(context, only.name)) : undefined;
  const text = declarations
    .map((declaration) => (more ? declaration.name : declaration).getText())
    .join(", ");
  const caption = `Works out ${more ? "these" : "a value"} for each`;
  const names =
    declarations.length > 3
      ? `${declarations.length} values`
      : listed(declarations.map(({ name }) => quote(name)));
  return {
    step: { name: "map", motion: "change", code: text, type, span: spanOfAll(statements), caption },
    noun: "a map",
    say: (them) => `work out ${names} for ${them.each}`,
  };
}
