import { ts } from "ts-morph";
import { collectionOf, elementTypeOf } from "../../../analysis/collections";
import type { FileContext } from "../../../analysis/context";
import { negated } from "../../../analysis/expressions";
import { headerOf } from "../../../analysis/loops/loop-nodes";
import type { FilterStage, MapStage, Source, Stage } from "../../../analysis/loops/model";
import { spanOf } from "../../../analysis/syntax";
import { typeOf } from "../../../analysis/types";
import type { Span } from "../../../data/finding";
import type { PipelineStep } from "../../../data/picture";
import { code, listed } from "../../../data/prose";
import { filterScene, quote, QUOTE_LENGTH, subjectOf, typeLabel, visitScene, type Scene } from "./scenes";

export function sourceStep(context: FileContext, source: Source): PipelineStep {
  const text = source.kind === "range" ? rangeOf(source) : source.collection.getText();
  const what = source.kind === "range" ? "number" : source.kind === "for-in" ? "key" : "element";
  const caption = `Hands over each ${what}${isPartial(source) ? " of a part" : ""}${source.backward ? ", from the end" : " in turn"}`;
  const type = elementLabel(context, source);
  return { name: "source", motion: "emit", code: text, type, span: headerOf(source.loop), caption };
}

export function sourceSubject(context: FileContext, source: Source): string {
  const { collection, bounds, kind } = source;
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
export function filterSpan({ statement, isGuard }: FilterStage): Span {
  const end = isGuard ? statement.thenStatement.end : statement.thenStatement.pos;
  return { start: statement.getStart(), end };
}

export function stageScene(context: FileContext, stage: Stage): Scene {
  switch (stage.kind) {
    case "filter": {
      const { test, holds } = testOf(stage);
      return filterScene(test, holds, filterSpan(stage));
    }
    case "map":
      return localScene(context, stage);
    case "action":
      return visitScene("effect", [stage.statement], "Runs for each on its way");
    case "flat-map": {
      const inner = sourceStep(context, stage.source);
      const walked = stage.source.kind === "range" || stage.source.kind === "for-in";
      return {
        step: { ...inner, name: "flatMap", motion: "fan-out", caption: undefined },
        noun: "a flatMap",
        say: (them) =>
          `go through ${walked ? sourceSubject(context, stage.source) : code(inner.code, QUOTE_LENGTH)} for ${them.each}`,
      };
    }
  }
}

function localScene(context: FileContext, { statement }: MapStage): Scene {
  const { declarations } = statement.declarationList;
  const [only, more] = declarations;
  const type = only && !more ? typeLabel(context, typeOf(context, only.name)) : undefined;
  const text = declarations.map((declaration) => declaration.getText()).join(", ");
  const caption = "Works out a value for each";
  return {
    step: { name: "map", motion: "change", code: text, type, span: spanOf(statement), caption },
    noun: "a map",
    say: (them) => `work out ${listed(declarations.map(({ name }) => quote(name)))} for ${them.each}`,
  };
}
