import { ts } from "ts-morph";
import { fedBackInto } from "../../../analysis/inference/inference-cycles";
import { matchIsNever } from "../../../analysis/loops/answer";
import { elementMentions, indexMentions, mentionsOf } from "../../../analysis/loops/element";
import type { SearchTerminal } from "../../../analysis/loops/model";
import { pairsOf } from "../../../analysis/loops/pairs";
import { identifiersNamed, isNameVisible } from "../../../analysis/names/scope";
import { libHasMethod } from "../../../analysis/platform";
import { contains, quoted, within } from "../../../analysis/syntax";
import { isAlwaysObject, typeOf } from "../../../analysis/types";
import { elementNames, freeName } from "../../print/names";
import type { Plan } from "../plan";
import { liveLocals } from "../plan/lambda";
import { inventName, misfit, type Planning, planOf, withElementName } from "../plan/planning";
import { circular } from "../plan/result";
import { directed, mayBeNaN, membership, openScan, position, scanWith } from "../plan/scan";
import { binary, word } from "../plan/terms";

const { Null, Undefined } = ts.TypeFlags;

/** A search that does something at the match: the search comes first, and the action follows in an `if`. */
export function actOnMatch(planning: Planning, terminal: SearchTerminal): Plan | undefined {
  const { context } = planning;
  const { source, stages } = planning.model;
  const { outcome } = terminal;
  if (source.until) return undefined;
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
    (name === "has" || libHasMethod(planning.context, "Array", "includes")) &&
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
  const { context, model } = start;
  // The element's name goes to the result, which lives longer, and the test gets another.
  const own = nameForResult(start);
  const planning = own ? withElementName(start, inventName(start, ["candidate", "each"])) : start;
  const name = own ?? blockName(planning, ["match", "found"]);
  const method = directed(planning, "find", stops);
  const flow = openScan(planning, method);
  const mentions = flow.cursor.mentions(outcome);
  const fedBack = fedBackInto(context, model.source.statement, mentions);
  if (fedBack) circular(planning, fedBack);
  const [first] = mentions;
  const isWhole = mentions.every(flow.cursor.is);
  const isTruthy =
    !isWhole ||
    (!!first &&
      isAlwaysObject(context, context.checker.getNonNullableType(typeOf(context, first))) &&
      matchIsNever(context, model, first, Null | Undefined));
  const asserted = (use: ts.Expression): ts.Node =>
    ts.isNonNullExpression(use.parent) && flow.cursor.is(use.parent) ? use.parent : use;
  return planOf(
    planning,
    [method],
    { kind: "constant", name, value: scanWith(planning, flow, model.stages, { method, later: outcome }) },
    {
      kind: "if",
      value: isTruthy ? word(name) : binary(word(name), "!==", word("undefined")),
      prologue: isWhole ? undefined : [...(flow.cursor.parameter(outcome)?.pattern ?? []), " = ", name],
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
  const name = blockName(planning, ["index", "position"]);
  const [named] = mentionsOf(context, source.element, outcome);
  if (named && !source.alias) misfit(planning, `the match needs both ${quoted(named)} and its index`, named);
  return planOf(
    planning,
    value.algorithms,
    { kind: "constant", name, value },
    {
      kind: "if",
      value: binary(word(name), "!==", word(-1)),
      prologue: named && source.alias && [source.alias],
      outcome,
      renames: mentionsOf(context, source.index, [source.bodyNode]).map((node) => ({ node, to: name })),
    },
  );
}

function blockOf({ model: { source } }: Planning): ts.Node {
  const { parent } = source.statement;
  return ts.isCaseOrDefaultClause(parent) ? parent.parent : parent;
}

/** A name for a constant in the block around the loop. */
function blockName(planning: Planning, wishes: readonly string[]): string {
  return freeName(planning.context, wishes, blockOf(planning), [...planning.names.values()]);
}

/** The element's name, if it can stand outside the loop. */
function nameForResult(planning: Planning): string | undefined {
  const { context } = planning;
  const { source } = planning.model;
  const { element, statement, collection } = source;
  if (pairsOf(context, source) || (element && !ts.isIdentifier(element))) return undefined;
  const name = element?.text ?? elementNames(collection)[0] ?? "item";
  const mentions = within(identifiersNamed(context.file, name), blockOf(planning));
  const isFree = mentions.every((use) => element && contains(statement, use) && !contains(collection, use));
  return name !== "item" && isFree && !isNameVisible(context, name, statement.parent) ? name : undefined;
}
