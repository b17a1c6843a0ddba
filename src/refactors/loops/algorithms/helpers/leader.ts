import { ts } from "ts-morph";
import { declaredTypeOf, hasEvolvingType, isNarrowed } from "../../../../analysis/inference/narrowing";
import { type Accumulator, accumulatorOf } from "../../../../analysis/loops/accumulator";
import { codeOf } from "../../../../analysis/loops/model";
import type { ExtremeTerminal, Note } from "../../../../analysis/loops/model/helpers";
import { isVisibleOutside, occurrencesIn } from "../../../../analysis/names/scope";
import { quoted } from "../../../../analysis/syntax";
import { isNull, isUndefined } from "../../../../analysis/syntax/expressions";
import { isJavaScript, isTypeChecked, typeOf } from "../../../../analysis/types";
import { typeText } from "../../../print/type-text";
import type { Plan, Statement } from "../../plan";
import { writtenType } from "../../plan/annotation";
import { named } from "../../plan/cursor";
import { asArray, orderedFlow, parametersOf, withMethod } from "../../plan/flow";
import { lambdaOf } from "../../plan/lambda";
import { inventName, misfit, type Planning, planOf } from "../../plan/planning";
import { intoAccumulator } from "../../plan/result";
import { onePass, throughStages } from "../../plan/stages";
import { code, codeIn, codeInLambda, pick, type Spelling, type Term, testOf, word } from "../../plan/terms";
import { unchained } from "./elements";
import { canUnpack } from "./partition";

/** The best score and what goes with it, carried through `reduce` as one object. */
export function leaderFold(planning: Planning, { algorithm, when, notes }: ExtremeTerminal): Plan {
  const { context } = planning;
  const { source, stages } = planning.model;
  const flavour = algorithm === "minBy" ? "min" : "max";
  const fields = notes
    .flatMap((note) => fieldOf(planning, note) ?? [])
    .toSorted((a, b) => a.declaration.pos - b.declaration.pos);
  if (fields.length < notes.length) return planOf(planning, [flavour]);
  if (stages.some(({ kind }) => kind === "flat-map")) return unchained(planning, flavour);
  const total = inventName(planning, ["best", flavour === "min" ? "lowest" : "highest", "leader"]);
  const keys = fields.map(({ name }) => name.text);
  const next: Term = { kind: "record", keys, items: fields.map(({ value }) => code(value)) };
  const step = when.isGuard
    ? pick(testOf(when, true), word(total), next)
    : pick(testOf(when), next, word(total));
  const start = orderedFlow(planning, source, [...stages.map(codeOf), ...codeIn(step)]);
  const ready = throughStages(planning, start, stages, codeIn(step));
  const flow = asArray(planning, ready ?? start);
  const lambda = ready
    ? lambdaOf(planning, flow, flow.locals, step)
    : onePass(planning, flow, stages, step, word(total));
  const call = {
    name: "reduce",
    typeArguments: recordType(planning, fields),
    callback: {
      ...lambda,
      parameters: parametersOf(planning, flow, codeInLambda(lambda), [named(total, "total")]),
    },
    after: [
      {
        kind: "record",
        keys,
        items: fields.map(({ initial }) => (initial ? code(initial) : word("undefined"))),
      } as const,
    ],
  };
  const value = withMethod(flow, call, flavour);
  const renames = fields.flatMap(({ name }) =>
    occurrencesIn(context, name, when.condition).map((node) => ({ node, to: `${total}.${name.text}` })),
  );
  const wanted = fields.filter(({ laterUses }) => laterUses.length > 0);
  const [only, more] = wanted;
  const statement: Statement =
    only && !more
      ? intoAccumulator(planning, only, { kind: "member", value, name: only.name.text })
      : { kind: "unpack", as: "record", accumulators: wanted, value };
  if (!only) misfit(planning, "nothing uses what the loop finds");
  const needless = fields.filter((field) => !wanted.includes(field)).map(({ declaration }) => declaration);
  return {
    ...planOf({ ...planning, renames: [...planning.renames, ...renames] }, value.algorithms, statement),
    needless,
  };
}

type Field = Accumulator & Pick<Note, "value">;

function fieldOf(planning: Planning, { name, value }: Note): Field | undefined {
  const { context, model } = planning;
  const accumulator = accumulatorOf(context, model.source, name);
  if (accumulator && canUnpack(accumulator) && !isVisibleOutside(context, accumulator.declaration))
    return { ...accumulator, value };
  return misfit(planning, `${quoted(name)} is not a plain variable made for this loop`, name);
}

/** The first object says too little where a field starts as null or undefined, or has a declared type. */
function recordType(planning: Planning, fields: readonly Field[]): Spelling | undefined {
  const { context } = planning;
  const isPlain = (field: Field): boolean =>
    !writtenType(field) && !!field.initial && !isNull(field.initial) && !isUndefined(field.initial);
  if (!isTypeChecked(context) || (isJavaScript(context.file) && fields.every(isPlain))) return undefined;
  const members = fields.flatMap((field, index) => {
    const type = isJavaScript(context.file) ? undefined : fieldType(planning, field);
    if (!type)
      misfit(planning, `the compiler would infer another type for ${quoted(field.name)}`, field.name);
    return [index === 0 ? "{ " : "; ", field.name.text, ": ", type ?? ""];
  });
  return [...members, " }"];
}

function fieldType({ context, model }: Planning, field: Field): string | ts.Node | undefined {
  const { declaration, laterUses, name, initial, value } = field;
  const { statement, kind } = model.source;
  const [use] = laterUses;
  const written = writtenType(field);
  const isEvolving = hasEvolvingType(context, declaration);
  if (use && kind !== "for-each" && (isEvolving || isNarrowed(context, use)))
    return field.isReassigned ? undefined : typeText(context, typeOf(context, use), statement);
  if (!isEvolving)
    return written ?? typeText(context, declaredTypeOf(context, name) ?? typeOf(context, name), statement);
  const text = typeText(context, typeOf(context, value), statement);
  return text && `${text} | ${initial && isNull(initial) ? "null" : "undefined"}`;
}
