import { ts } from "ts-morph";
import { fedBackInto } from "../../../analysis/inference/inference-cycles";
import { matchIsNever } from "../../../analysis/loops/answer";
import { elementMentions, indexMentions, mentionsOf } from "../../../analysis/loops/element";
import type { SearchTerminal } from "../../../analysis/loops/model";
import type { Step } from "../../../analysis/loops/model/source";
import { codeOf } from "../../../analysis/loops/model/stages";
import { pairsOf } from "../../../analysis/loops/pairs";
import { identifiersNamed, isNameVisible } from "../../../analysis/names/scope";
import { contains, quoted, within } from "../../../analysis/syntax";
import { isAlwaysObject, typeOf } from "../../../analysis/types";
import { elementNames } from "../../print/names";
import type { Plan } from "../plan";
import { named } from "../plan/cursor";
import { liveLocals } from "../plan/lambda";
import {
  blockName,
  blockOf,
  hasMethod,
  inventName,
  misfit,
  type Planning,
  planOf,
  withElementName,
} from "../plan/planning";
import { circular } from "../plan/result";
import { directed, mayBeNaN, membership, openScan, position, scanWith, throughLocal } from "../plan/scan";
import type { Flow } from "../plan/state";
import { binary, word } from "../plan/terms";

const { Null, Undefined } = ts.TypeFlags;

/** A search that does something at the match: the search comes first, and the action follows in an `if`. */
export function actOnMatch(planning: Planning, terminal: SearchTerminal): Plan | undefined {
  const { context } = planning;
  const { source, stages } = planning.model;
  const { outcome } = terminal;
  if (source.until) return undefined;
  const mapped = atLocal(planning, terminal);
  if (mapped) return mapped;
  const inner = stages.flatMap((stage) =>
    stage.kind === "flat-map"
      ? [...elementMentions(context, stage.source, outcome), ...indexMentions(stage.source, outcome)]
      : [],
  );
  const { cachedLength } = source;
  const kept =
    cachedLength && contains(source.loop, cachedLength)
      ? mentionsOf(context, cachedLength.name, outcome)
      : [];
  const [local] = [...liveLocals(planning, stages, outcome), ...inner, ...kept];
  if (local) misfit(planning, `the match needs ${quoted(local)}, which only the test works out`, local);
  const usesIndex = indexMentions(source, outcome).length > 0;
  if (usesIndex && !pairsOf(context, source)) return atIndex(planning, terminal);
  return usesIndex || elementMentions(context, source, outcome).length > 0
    ? atElement(planning, terminal)
    : ifAny(planning, terminal);
}

function ifAny(planning: Planning, { outcome }: SearchTerminal): Plan {
  const looked = membership(planning);
  const { name, handles = [] } = looked?.operations.at(-1) ?? {};
  const isExact =
    (name === "has" || hasMethod(planning, "Array", "includes")) &&
    !handles.some((wanted) => mayBeNaN(planning, wanted));
  const value =
    looked && isExact
      ? looked
      : scanWith(planning, openScan(planning, "some"), planning.model.stages, { method: "some" });
  const spareName = blockName(planning, ["found", "hasMatch"]);
  return planOf(planning, value.algorithms, {
    kind: "if",
    value,
    spareName,
    outcome,
    renames: planning.renames,
  });
}

function atElement(start: Planning, { outcome, stops }: SearchTerminal): Plan {
  const { model } = start;
  // The element's name goes to the result, which lives longer, and the test gets another.
  const own = nameForResult(start);
  const planning = own ? withElementName(start, inventName(start, ["candidate", "each"])) : start;
  const name = own ?? blockName(planning, ["match", "found"]);
  const method = directed(planning, "find", stops);
  const flow = openScan(planning, method);
  return withMatch(
    planning,
    name,
    scanWith(planning, flow, model.stages, { method, later: outcome }),
    outcome,
  );
}

/** The outcome needs one local and nothing else of the round, so the search is over that local's values. */
function atLocal(start: Planning, { outcome, stops }: SearchTerminal): Plan | undefined {
  const { context, model } = start;
  const [local] = liveLocals(start, model.stages, outcome);
  if (!local || indexMentions(model.source, outcome).length > 0) return undefined;
  const scanned = throughLocal(start, openScan(start, "find"), outcome, stops);
  if (!scanned || !scanned.flow.cursor.is(local)) return undefined;
  const name = isFreeOutside(start, local.text) ? local.text : blockName(start, ["match", "found"]);
  const candidate = inventName(start, ["candidate", "each"]);
  const tested = name === local.text ? mentionsOf(context, local, scanned.stages.map(codeOf)) : [];
  const planning = {
    ...start,
    renames: [...start.renames, ...tested.map((node) => ({ node, to: candidate }))],
  };
  const cursor =
    name === local.text ? { ...scanned.flow.cursor, parameter: () => named(candidate) } : scanned.flow.cursor;
  return withMatch(
    planning,
    name,
    scanWith(planning, { ...scanned.flow, cursor }, scanned.stages, { method: "find", later: outcome }),
    outcome,
  );
}

function withMatch(planning: Planning, name: string, value: Flow, outcome: readonly Step[]): Plan {
  const { context, model } = planning;
  const { cursor } = value;
  const mentions = cursor.mentions(outcome);
  const fedBack = fedBackInto(context, model.source.statement, mentions);
  if (fedBack) circular(planning, fedBack);
  const [first] = mentions;
  const isWhole = mentions.every(cursor.is);
  const isTruthy =
    !isWhole ||
    (!!first &&
      isAlwaysObject(context, context.checker.getNonNullableType(typeOf(context, first))) &&
      matchIsNever(context, model, first, Null | Undefined));
  const asserted = (use: ts.Expression): ts.Node =>
    ts.isNonNullExpression(use.parent) && cursor.is(use.parent) ? use.parent : use;
  return planOf(
    planning,
    value.algorithms,
    { kind: "constant", name, value },
    {
      kind: "if",
      value: isTruthy ? word(name) : binary(word(name), "!==", word("undefined")),
      prologue: isWhole ? undefined : [...(cursor.parameter(outcome)?.pattern ?? []), " = ", name],
      outcome,
      renames: [
        ...(isWhole ? mentions.map((use) => ({ node: asserted(use), to: name })) : []),
        ...planning.renames,
      ],
      match: { mentions, isWhole },
    },
  );
}

function atIndex(planning: Planning, { outcome, stops }: SearchTerminal): Plan {
  const { context } = planning;
  const { source } = planning.model;
  const value = position(planning, stops);
  const keepsName = source.index?.getText() === "index" && isFreeOutside(planning, "index");
  const name = keepsName ? "index" : blockName(planning, ["index", "position"]);
  const [element] = mentionsOf(context, source.element, outcome);
  if (element && !source.alias)
    misfit(planning, `the match needs both ${quoted(element)} and its index`, element);
  return planOf(
    planning,
    value.algorithms,
    { kind: "constant", name, value },
    {
      kind: "if",
      value: binary(word(name), "!==", word(-1)),
      prologue: element && source.alias && [source.alias],
      outcome,
      renames: mentionsOf(context, source.index, [source.bodyNode]).map((node) => ({ node, to: name })),
    },
  );
}

/** The element's name, if it can stand outside the loop. */
function nameForResult(planning: Planning): string | undefined {
  const { context } = planning;
  const { source } = planning.model;
  const { element, statement, collection } = source;
  if (pairsOf(context, source) || (element && !ts.isIdentifier(element))) return undefined;
  const name = element?.text ?? elementNames(collection)[0] ?? "item";
  const isUnused = element ?? within(identifiersNamed(context.file, name), statement).length === 0;
  return name !== "item" && isUnused && isFreeOutside(planning, name) ? name : undefined;
}

export function isFreeOutside(planning: Planning, name: string): boolean {
  const { context } = planning;
  const { statement, collection } = planning.model.source;
  const mentions = within(identifiersNamed(context.file, name), blockOf(planning));
  return (
    mentions.every((use) => contains(statement, use) && !contains(collection, use)) &&
    !isNameVisible(context, name, statement.parent)
  );
}
