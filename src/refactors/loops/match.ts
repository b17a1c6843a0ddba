import { ts } from "ts-morph";
import { caveat, obstacle } from "../../analysis/concern";
import { matchIsNever } from "../../analysis/loops/answer";
import { elementMentions, indexMentions, mentionsOf } from "../../analysis/loops/element";
import { codeOf, type SearchTerminal } from "../../analysis/loops/model";
import { pairsOf } from "../../analysis/loops/pairs";
import { staleReads } from "../../analysis/loops/evidence/stability";
import { identifiersNamed, isNameVisible, writerOf } from "../../analysis/names/scope";
import { contains, quoted, within } from "../../analysis/syntax";
import { isAlwaysObject, typeOf } from "../../analysis/types";
import { copy, replacing } from "../print/code";
import { elementNames, freeName } from "../print/names";
import { isChoice } from "../verdict";
import { labelOf } from "./attempts";
import { liveLocals } from "./callback";
import { checkMatchCycle } from "./cycles";
import { demote, inventName, type Job, nameElement, note, type Proposal, startJob } from "./job";
import { type Layout, type Room, shrink } from "./layout";
import { checkClosing, checkNarrowing, checkNote, printIf } from "./outcome";
import { propose, roomAt } from "./result";
import { checkFewerTests, directed, lookup, membership, openScan, scanWith, soughtValue } from "./scan";

const { Null, Undefined, Void } = ts.TypeFlags;
const LONGEST_CLEAR_OUTCOME = 4;

/** A search that does something at the match: the search comes first, and the action follows in an `if`. */
export function actOnMatch(job: Job, terminal: SearchTerminal): Proposal {
  const { context } = job;
  const { source, stages } = job.model;
  const { outcome, stops } = terminal;
  const inner = stages.flatMap((stage) =>
    stage.kind === "flat-map"
      ? [...elementMentions(context, stage.source, outcome), ...indexMentions(stage.source, outcome)]
      : [],
  );
  const kept =
    source.cachedLength && contains(source.loop, source.cachedLength)
      ? mentionsOf(context, source.cachedLength.name, outcome)
      : [];
  const [local] = [...liveLocals(job, stages, outcome), ...inner, ...kept];
  if (local) note(job, obstacle(`the match needs ${quoted(local)}, which only the test works out`, local));
  const write = elementMentions(context, source, outcome).find(writerOf);
  if (write) note(job, obstacle(`the body assigns ${quoted(write)}`, write.parent));
  if (!stops) checkNote(job, outcome);
  const lines = outcome.reduce((sum, step) => sum + step.getText().split("\n").length, 0);
  if (lines > LONGEST_CLEAR_OUTCOME || !stops) demote(job);
  const usesIndex = indexMentions(source, outcome).length > 0;
  if (usesIndex && !pairsOf(context, source)) return atIndex(job, terminal);
  return usesIndex || elementMentions(context, source, outcome).length > 0
    ? atElement(job, terminal)
    : ifAny(job, terminal);
}

function ifAny(job: Job, { outcome, stops }: SearchTerminal): Proposal {
  const { source, stages } = job.model;
  const finish = (own: Job, method: string, test: Layout): Proposal => {
    checkNarrowing(own, outcome);
    if (!stops) checkFewerTests(own, method);
    const statements = (room: Room): string[] => {
      const { text } = test(shrink(room, "if () {"));
      if (!text.includes("\n")) return [printIf(own, text, outcome, room, own.edits)];
      const name = blockName(own, ["found", "hasMatch"]);
      const prefix = `const ${name} = `;
      return [
        prefix + test(shrink(room, prefix)).text + own.style.semicolon,
        printIf(own, name, outcome, room, own.edits),
      ];
    };
    if (test(shrink(roomAt(own, source.statement), "if () {")).text.includes("\n")) demote(own);
    return propose(own, labelOf([method]), [method], { statements, isClosed: true });
  };
  const other = startJob(job.context, job.model);
  note(other, ...job.concerns);
  other.advice = job.advice;
  const looked = membership(other);
  const direct = looked && finish(other, looked.method, looked.value);
  if (direct && isChoice(direct.verdict) && direct.verdict.safety === "safe") return direct;
  const flow = openScan(job, source, stages, "some");
  checkClosing(job, flow.isLazy, outcome);
  return finish(job, "some", scanWith(job, flow, stages, { method: "some" }));
}

/** A name for a constant in the block around the loop. */
function blockName(job: Job, wishes: readonly string[]): string {
  const { statement } = job.model.source;
  const scope = ts.isCaseOrDefaultClause(statement.parent) ? statement.parent.parent : statement.parent;
  return freeName(job.context, wishes, scope, [...job.names.values()]);
}

function isFreeOutsideLoop({ context, model }: Job, name: string): boolean {
  const { statement } = model.source;
  const scope = ts.isCaseOrDefaultClause(statement.parent) ? statement.parent.parent : statement.parent;
  const mentions = within(identifiersNamed(context.file, name), scope);
  return (
    !isNameVisible(context, name, statement.parent) &&
    mentions.every((use) => contains(statement, use) && !contains(model.source.collection, use))
  );
}

function atElement(job: Job, { outcome, stops }: SearchTerminal): Proposal {
  const { context, model } = job;
  const { source, stages } = model;
  const own = source.element && ts.isIdentifier(source.element) ? source.element : undefined;
  const isWhole = !pairsOf(context, source) || (source.kind === "for-of" && !!own);
  const wish = own?.text ?? elementNames(source.collection)[0] ?? "match";
  // The element's name goes to the result, which lives longer, and the test gets another.
  const keepsName =
    isWhole &&
    (own || !source.element) &&
    wish !== "item" &&
    isFreeOutsideLoop(job, wish) &&
    (own || !within(identifiersNamed(context.file, wish), source.statement).length);
  if (keepsName && !pairsOf(context, source))
    nameElement(job, source, inventName(job, ["candidate", "each"]));
  const method = directed(job, "find", stops, []);
  const flow = openScan(job, source, stages, method);
  checkClosing(job, flow.isLazy, outcome);
  note(job, ...staleReads(context, source, [...stages.map(codeOf), ...outcome]));
  const name = keepsName && !pairsOf(context, source) ? wish : blockName(job, ["match", "found"]);
  const mentions = flow.cursor.mentions(outcome);
  checkMatchCycle(job, mentions);
  const [first] = mentions;
  const isPlain = mentions.every(flow.cursor.is);
  if (first && isPlain && !matchIsNever(context, model, first, Undefined | Void)) {
    note(
      job,
      typeOf(context, first).flags & ts.TypeFlags.Any
        ? caveat(`this assumes that the match is never undefined`, first)
        : obstacle(`the match may itself be undefined, which ${method} also gives for no match`, first),
    );
  }
  const isTruthy =
    !isPlain ||
    (!!first &&
      isAlwaysObject(context, context.checker.getNonNullableType(typeOf(context, first))) &&
      matchIsNever(context, model, first, Null | Undefined));
  const prologue = isPlain ? [] : [`const ${flow.cursor.parameter(outcome)} = ${name}${job.style.semicolon}`];
  if (!isPlain || ts.isThrowStatement(outcome.at(-1) ?? source.loop)) demote(job);
  const renames = isPlain
    ? mentions.map((use) =>
        replacing(ts.isNonNullExpression(use.parent) && flow.cursor.is(use.parent) ? use.parent : use, name),
      )
    : [];
  const found = scanWith(job, flow, stages, { method, later: outcome });
  if (found({ first: Infinity, rest: Infinity }).text.includes("\n")) demote(job);
  const prefix = `const ${name} = `;
  const statements = (room: Room): string[] => [
    prefix + found(shrink(room, prefix)).text + job.style.semicolon,
    printIf(
      job,
      isTruthy ? name : `${name} !== undefined`,
      outcome,
      room,
      [...renames, ...job.edits],
      prologue,
    ),
  ];
  return propose(job, labelOf([method]), [method], { statements, isClosed: true, isInferred: true });
}

function atIndex(job: Job, { outcome, stops }: SearchTerminal): Proposal {
  const { context } = job;
  const { source, stages } = job.model;
  const method = directed(job, "findIndex", stops, []);
  const flow = openScan(job, source, stages, method);
  if (!flow.hasIndex)
    note(job, obstacle("the match would not have the same index in the rewrite", source.index));
  checkNarrowing(job, outcome);
  const name = blockName(job, ["index", "position"]);
  const [named] = mentionsOf(context, source.element, outcome);
  const { alias } = source;
  if (named && !alias) note(job, obstacle(`the match needs both ${quoted(named)} and its index`, named));
  if (named) demote(job);
  const renames = mentionsOf(context, source.index, [source.bodyNode]).map((use) => replacing(use, name));
  const prologue = named && alias ? [`const ${copy(alias, renames)}${job.style.semicolon}`] : [];
  const wanted = soughtValue(job, flow);
  const algorithm = !wanted ? method : method === "findIndex" ? "indexOf" : "lastIndexOf";
  const found = wanted ? lookup(job, flow, algorithm, wanted) : scanWith(job, flow, stages, { method });
  const prefix = `const ${name} = `;
  const statements = (room: Room): string[] => [
    prefix + found(shrink(room, prefix)).text + job.style.semicolon,
    printIf(job, `${name} !== -1`, outcome, room, renames, prologue),
  ];
  return propose(job, labelOf([algorithm]), [algorithm], { statements, isClosed: true, isInferred: true });
}
