import { ts } from "ts-morph";
import { type Concern, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { effectsOfEvaluating } from "../../../analysis/effects";
import { influence, skippingConcern } from "../../../analysis/effects/ordering";
import type { Effects } from "../../../analysis/effects/record";
import { mentionsOf } from "../../../analysis/loops/element";
import { isLazySource } from "../../../analysis/loops/evidence/late-update";
import { stabilityConcerns } from "../../../analysis/loops/evidence/stability";
import { codeOf, type Source, type Stage } from "../../../analysis/loops/model";
import { boundNames, declarationOf, writerOf } from "../../../analysis/names/scope";
import { newIdentityIn } from "../../../analysis/objects/identity";
import { contains, findAll, quoted, spanOf } from "../../../analysis/syntax";
import { commentsIn } from "../../../analysis/syntax/comments";
import { asMethodCall, isLiteral, isPath, rootOf } from "../../../analysis/syntax/expressions";
import { globalNameOf } from "../../../analysis/types";
import { collectionOf } from "../../../analysis/types/collections";
import { accumulatorsIn, extentOf, type Plan, type Split } from "../../loops/plan";
import { codeIn } from "../../loops/plan/terms";
import type { Inquiry } from "../changes";
import { partedFromBody } from "./typing";
import { patternsIn } from "./walks";

/** The jobs took turns in one walk. Now each has a walk of its own, and what stays in the loop comes last. */
export function* splittingOf(context: FileContext, source: Source, { jobs, origins, rest }: Split): Inquiry {
  yield* walkedAgain(context, source);
  const write = mentionsOf(context, source.element, [source.bodyNode]).find(writerOf);
  if (write) yield obstacle(`the body assigns ${quoted(write)}`, write.parent);
  const stages = jobs.flatMap(({ model }) => model.stages);
  const isShared = (stage: Stage, index: number): boolean =>
    stages.findIndex((other) => codeOf(other) === codeOf(stage)) < index ||
    !!rest?.code.includes(codeOf(stage));
  const shared = stages.filter(isShared);
  for (const stage of shared) yield* workedOutAgain(context, stage);
  yield {
    kind: "rerun",
    code: shared.map(codeOf),
    how: "again",
    because: "each job would work it out for itself",
  };
  const parts = [
    ...jobs.map(({ statements }) =>
      statements
        .flatMap(({ value }) => [...patternsIn(value), ...codeIn(value)])
        .filter((node) => contains(source.bodyNode, node)),
    ),
    ...(rest ? [rest.code] : []),
  ];
  yield sharedByPattern(context, source.element, parts);
  for (const code of parts.slice(0, jobs.length)) yield partedFromBody(context, source, code);
  for (const [index, job] of jobs.slice(1).entries())
    yield* startedLater(context, job, parts.slice(0, index + 1).flat());
  const pattern = source.element && !ts.isIdentifier(source.element) ? [source.element] : [];
  for (const [index, first] of parts.entries()) {
    for (const second of parts.slice(index + 1))
      yield { kind: "reorder", first: [...pattern, ...first], second: [...pattern, ...second] };
    if (
      rest &&
      first !== rest.code &&
      rest.code.some((node) => findAll(node, ts.isThrowStatement).length > 0)
    )
      yield {
        kind: "rerun",
        code: first,
        how: "elsewhere",
        because: "the job would go on past a `throw`",
        certain: source.reads,
      };
  }
  for (const [index, job] of jobs.entries()) {
    const others = effectsOfEvaluating(context, parts.toSpliced(index, 1).flat());
    if (others.mutations.length + others.unread.length > 0)
      yield influence(context, others, readsOf(context, job, origins.slice(index, index + 1)));
  }
  // The loop worked its collection out once; now each pass does, after the passes before it.
  const earlier = effectsOfEvaluating(context, parts.slice(0, -1).flat());
  yield influence(context, earlier, effectsOfEvaluating(context, [source.collection]));
  yield* stabilityConcerns(context, source, parts.flat());
}

/** What a job read as the loop spelled it, its own result aside. A built-in may now do the reading, with no code to show. */
function readsOf(context: FileContext, { model, statements }: Plan, origin: readonly ts.Node[]): Effects {
  const effects = effectsOfEvaluating(context, [...model.stages.map(codeOf), ...origin]);
  const results = statements.flatMap(accumulatorsIn).map(({ declaration }) => declaration);
  const isOther = (node: ts.Node): boolean =>
    !ts.isExpression(node) || !results.some((result) => result === declarationOf(context, rootOf(node)));
  return {
    ...effects,
    readsVariables: effects.readsVariables.filter(isOther),
    readsObjects: effects.readsObjects.filter(isOther),
    readsWhole: effects.readsWhole.filter(isOther),
    readsElements: effects.readsElements.filter(isOther),
  };
}

/** A job's first value was worked out before the loop, and now after the jobs before it. */
function* startedLater(context: FileContext, job: Plan, earlier: readonly ts.Node[]): Inquiry {
  for (const { initializer } of extentOf(job).declarations) {
    if (!initializer || isLiteral(initializer)) continue;
    const effects = effectsOfEvaluating(context, [initializer]);
    yield skippingConcern(effects, "it would run after another job");
    yield influence(context, effectsOfEvaluating(context, earlier), effects);
  }
}

/** The source must give the same elements a second time. */
export function* walkedAgain(context: FileContext, source: Source): Inquiry {
  const { collection, element, bounds } = source;
  const call = asMethodCall(collection);
  const isView = call && ["keys", "values", "entries"].includes(call.name);
  const owners = !isView
    ? [collection]
    : globalNameOf(context, call.receiver) === "Object"
      ? call.args
      : [call.receiver];
  const isPlain = source.kind === "range" || owners.every(isPath);
  if (!isPlain || isLazySource(context, source))
    yield obstacle(`${quoted(collection)} cannot be walked twice`, collection);
  const isPaired =
    (isView ? call.name === "entries" : collectionOf(context, collection).kind === "map") &&
    source.kind === "for-of";
  const made =
    isPaired && element && ts.isIdentifier(element)
      ? element
      : source.kind === "range"
        ? undefined
        : owners.find((owner) => newIdentityIn(context, owner));
  if (made) yield obstacle(`each pass would get its own ${quoted(made)}`, made);
  yield* [collection, element].map((node) => node && repeatedComment(context, node));
  const code = [collection, bounds?.from, bounds?.to].filter((node) => node !== undefined);
  yield {
    kind: "rerun",
    code,
    how: "again",
    because: `the rewrite reads ${quoted(collection)} more than once`,
  };
}

function* workedOutAgain(context: FileContext, stage: Stage): Inquiry {
  if (stage.kind !== "map") return yield repeatedComment(context, codeOf(stage));
  const { pos, end } = stage.statement;
  const { text } = context.file;
  if (/\/[/*]/.test(text.slice(pos, text.indexOf("\n", end) >>> 0)))
    yield obstacle("two passes would repeat a comment", stage.statement);
  for (const { name, initializer } of stage.statement.declarationList.declarations) {
    const [own] = initializer && newIdentityIn(context, initializer) ? [name] : madeByPattern(context, name);
    if (own) yield obstacle(`the jobs share ${quoted(own)}, and each would make its own`, own);
  }
}

/** The names that get a new object each time the pattern is taken apart. */
function madeByPattern(context: FileContext, pattern: ts.Node): ts.Identifier[] {
  return findAll(pattern, ts.isBindingElement)
    .filter(
      ({ dotDotDotToken, initializer }) =>
        dotDotDotToken ?? (initializer && newIdentityIn(context, initializer)),
    )
    .flatMap(({ name }) => boundNames(name));
}

/** Several passes use an object that the loop made once in each round. */
export function sharedByPattern(
  context: FileContext,
  pattern: ts.Node | undefined,
  passes: readonly (readonly ts.Node[])[],
): Concern | undefined {
  const shared = (pattern ? madeByPattern(context, pattern) : []).find(
    (name) => passes.filter((pass) => mentionsOf(context, name, pass).length > 0).length > 1,
  );
  return shared && obstacle(`each pass would make its own ${quoted(shared)}`, shared);
}

export function repeatedComment({ file }: FileContext, node: ts.Node): Concern | undefined {
  return commentsIn(file, spanOf(node), node).length > 0
    ? obstacle("two passes would repeat a comment", node)
    : undefined;
}
