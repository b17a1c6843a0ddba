import { ts } from "ts-morph";
import { caveat, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { effectsOfEvaluating } from "../../../analysis/effects";
import { influence } from "../../../analysis/effects/influence";
import { accumulatorOf } from "../../../analysis/loops/accumulator";
import { mentionsOf } from "../../../analysis/loops/element";
import { stabilityConcerns } from "../../../analysis/loops/evidence/stability";
import { type Cursor, machineryOf, type Matches, type Source } from "../../../analysis/loops/model";
import {
  constantValueOf,
  declarationOf,
  isDeclarationName,
  isVisibleOutside,
  occurrencesOf,
} from "../../../analysis/names/scope";
import { holeConcern } from "../../../analysis/objects/holes";
import { contains, findAll, quoted, unwrap } from "../../../analysis/syntax";
import { exitsOf } from "../../../analysis/syntax/control-flow";
import { numberOf } from "../../../analysis/syntax/expressions";
import { globalNameOf, isString } from "../../../analysis/types";
import { collectionOf } from "../../../analysis/types/collections";
import { isCount, isWhole } from "../../../analysis/types/numbers";
import { mayBeAbsent } from "../../../analysis/types/presence";
import type { Plan } from "../../loops/plan";
import { STOPPING } from "../../loops/plan/terms";
import type { Inquiry } from "../changes";
import { hostConcerns } from "../questions/hosts";
import { partedFromVisit } from "./typing";
import type { Walk } from "./walks";

/** Whether a derived source gives what the loop worked out. It stands in for the questions about a collection. */
export function* derivationsOf(context: FileContext, plan: Plan, walks: readonly Walk[]): Inquiry {
  const { source } = plan.model;
  const { derivation, collection, statement: earliest, loop } = source;
  const walk = walks.find((each) => each.source === source);
  const between = walk?.code ?? [];
  const readOnce = (value: ts.Expression): Inquiry => [
    { kind: "rerun", code: [value], how: "less", because: "it would be read once, and not in each round" },
    { kind: "retime", value, earliest: loop, between, because: `${quoted(value)} is now read once` },
  ];
  const again = derivation && mentionsOf(context, source.element, source.body).find(isDeclarationName);
  if (again) yield obstacle(`the body declares ${quoted(again)} again`, again);
  switch (derivation?.kind) {
    case "matches":
      yield* matchesOf(context, source, derivation);
      return yield* readOnce(collection);
    case "batches": {
      const { size } = derivation;
      if (!isCount(context, size) || !numberOf(constantValueOf(context, size) ?? size))
        yield caveat(`this assumes that ${quoted(size)} is a whole number above 0`, size);
      if (collectionOf(context, collection).kind === "array") yield holeConcern(context, collection, loop);
      else yield caveat(`${quoted(collection)} has no known type; this assumes an array`, collection);
      yield* stabilityConcerns(context, { ...source, kind: "indexed", reads: [], alias: undefined }, between);
      return yield* readOnce(size);
    }
    case "padding":
      yield influence(
        context,
        effectsOfEvaluating(context, [source.bodyNode]),
        effectsOfEvaluating(context, [collection]),
      );
      if (!isWhole(context, collection))
        yield caveat(`this assumes that ${quoted(collection)} is a whole number`, collection);
      return yield { kind: "rerun", code: [collection], how: "less", because: "it would be read once" };
    case "cursor":
      yield* cursorOf(context, source, derivation);
      return yield* stabilityConcerns(context, { ...source, kind: "indexed" }, between);
    case "halving":
    case "bisection":
      return yield* stabilityConcerns(context, { ...source, kind: "indexed" }, between);
    case "links":
    case "frontier":
      if (!plan.generator || !walk) return;
      yield { kind: "built-in", syntax: "generator", at: earliest };
      if (derivation.kind === "links") yield partedFromVisit(context, [derivation.next], source.element);
      else yield* [derivation.before, derivation.after].map((code) => partedFromVisit(context, code));
      yield {
        kind: "declare",
        name: plan.generator.name,
        at: plan.generator.host,
        usedAt: earliest,
        isHoisted: true,
      };
      yield* hostConcerns(context, { kind: "move", code: machineryOf(derivation), to: plan.generator.host });
      return yield* pacingOf(plan, walk);
  }
}

/** `exec` keeps its place in the pattern, and `matchAll` in a copy of it. */
function* matchesOf(
  context: FileContext,
  { loop, bodyNode, collection, statement }: Source,
  { pattern }: Matches,
): Inquiry {
  const flags = flagsOf(context, constantValueOf(context, pattern));
  if (flags !== undefined && !flags.includes("g"))
    yield obstacle(`${quoted(pattern)} has no \`g\` flag, which matchAll needs`, pattern);
  if (!isString(context, collection) || mayBeAbsent(context, collection))
    yield caveat(`this assumes that ${quoted(collection)} is a string`, collection);
  const isPeek = ({ name, expression }: ts.PropertyAccessExpression): boolean =>
    name.text === "lastIndex" || globalNameOf(context, expression) === "RegExp";
  const peek = findAll(bodyNode, ts.isPropertyAccessExpression).find(isPeek);
  if (peek) yield obstacle(`matchAll does not keep ${quoted(peek)} up to date`, peek);
  const declaration = declarationOf(context, pattern);
  const others = ts.isIdentifier(pattern)
    ? occurrencesOf(context, pattern).filter((use) => use !== pattern && use.parent !== declaration)
    : [];
  const inside = others.find((use) => contains(loop, use));
  if (inside) yield obstacle(`the body uses ${quoted(inside)}, which keeps the loop's place`, inside);
  if (flags === undefined) yield caveat(`this assumes that ${quoted(pattern)} has the \`g\` flag`, pattern);
  const isPrivate =
    !!declaration &&
    ts.isVariableDeclaration(declaration) &&
    others.length === 0 &&
    !isVisibleOutside(context, declaration);
  const isNew = declaration?.parent.parent.parent === statement.parent;
  const effects = effectsOfEvaluating(context, [bodyNode]);
  const endsAtZero =
    exitsOf(bodyNode).every(({ kind }) => kind === "continue") &&
    effects.unread.length + effects.throws.length === 0 &&
    !effects.mutations.some(({ node }) => contains(pattern.parent.parent, node));
  if (!isPrivate || !(isNew || endsAtZero))
    yield caveat(
      `matchAll leaves \`lastIndex\` alone; this assumes that no other use of ${quoted(pattern)} depends on it`,
      pattern,
    );
}

function flagsOf(context: FileContext, value: ts.Expression | undefined): string | undefined {
  const node = value && unwrap(value);
  if (node && ts.isRegularExpressionLiteral(node)) return node.text.slice(node.text.lastIndexOf("/") + 1);
  const flags =
    node && ts.isCallOrNewExpression(node) && globalNameOf(context, node.expression) === "RegExp"
      ? node.arguments?.[1]
      : undefined;
  return flags && ts.isStringLiteralLike(flags) ? flags.text : undefined;
}

function* cursorOf(context: FileContext, source: Source, { name }: Cursor): Inquiry {
  const { collection, loop } = source;
  const initial = accumulatorOf(context, source, name)?.initial;
  if (!initial || numberOf(initial) !== 0)
    yield caveat(
      `this assumes that ${quoted(name)} is a whole number from 0 to the length of ${quoted(collection)}`,
      name,
    );
  if (collectionOf(context, collection).kind === "array") yield holeConcern(context, collection, loop);
}

/** A generator takes one step for each round, unless the chain runs it to its end first. */
function* pacingOf(
  { model: { source, terminal }, provisions }: Plan,
  { operations, code, each }: Walk,
): Inquiry {
  const machinery = machineryOf(source.derivation);
  const takes = terminal.kind === "helper" && terminal.algorithm === "takeWhile";
  const stops = takes || (terminal.kind === "search" && terminal.stops);
  const isInStep = operations.every(
    ({ on, callback, form }, index) => !callback || on === "iterator" || (form !== "method" && index === 0),
  );
  if (each) return;
  if (!isInStep) yield { kind: "reorder", first: machinery, second: code };
  const stop = operations.find(({ name }) => (takes ? name === provisions?.[0]?.name : STOPPING.has(name)));
  if (stop && !stops)
    yield { kind: "rerun", code: machinery, how: "less", because: `${stop.name} would end the walk early` };
  if (stop && stops && stop.on !== "iterator" && stop.on !== "iterable")
    yield caveat("the whole walk is made before the search starts; this assumes that it ends, and is short");
}
