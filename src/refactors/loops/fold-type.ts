import { collectionOf, elementTypeOf } from "../../analysis/types/collections";
import { obstacle } from "../../analysis/concern";
import { isNull, isUndefined } from "../../analysis/syntax/expressions";
import { type Accumulator } from "../../analysis/loops/accumulator";
import { type FoldTerminal, leavesOf } from "../../analysis/loops/model";
import { declaredTypeOf } from "../../analysis/inference/narrowing";
import { quoted, unwrap } from "../../analysis/syntax";
import { isAny, isJavaScript, isSameType, isStrict, isTypeChecked, typeOf } from "../../analysis/types";
import { copy } from "../print/code";
import { typeText } from "../print/type-text";
import { writtenType } from "./annotation";
import { type Flow } from "./flow";
import { type Job, note } from "./job";

/** The type argument of `reduce`, where the compiler would infer another type than the variable has. */
export function totalType(
  job: Job,
  { target, value }: FoldTerminal,
  accumulator: Accumulator | undefined,
  flow: Flow,
): string | undefined {
  const { context } = job;
  const { checker } = context;
  if (!isTypeChecked(context)) return undefined;
  const { collection, statement } = job.model.source;
  if (collectionOf(context, collection).mixed)
    note(
      job,
      obstacle(`the compiler cannot call \`reduce\` on the union that ${quoted(collection)} is`, collection),
    );
  const first = accumulator ? accumulator.initial : target;
  const declared = declaredTypeOf(context, unwrap(target)) ?? typeOf(context, target);
  const firstType = first && typeOf(context, first);
  const isMissing = !first || isNull(first) || isUndefined(first);
  const [mention] = flow.cursor.mentions([job.model.source.bodyNode]).filter(flow.cursor.is);
  const element = mention
    ? (declaredTypeOf(context, mention) ?? typeOf(context, mention))
    : elementTypeOf(context, typeOf(context, collection));
  // A first value that could be an element makes the compiler pick the overload where the result is one too.
  const picksElement = !!firstType && !!element && checker.isTypeAssignableTo(firstType, element);
  const inferred = picksElement ? element : firstType && checker.getBaseTypeOfLiteralType(firstType);
  if (!isMissing && inferred && (isSameType(context, inferred, declared) || isAny(inferred)))
    return undefined;
  const written = accumulator && writtenType(accumulator);
  const [leaf] = leavesOf(value);
  const found =
    isAny(declared) && isMissing && leaf && isStrict(context, "noImplicitAny")
      ? typeText(context, typeOf(context, leaf), statement)
      : undefined;
  const text = written
    ? copy(written)
    : found
      ? `${found} | ${first && isNull(first) ? "null" : "undefined"}`
      : typeText(context, declared, statement);
  if (text && !isJavaScript(context.file)) return text;
  note(job, obstacle(`the compiler would infer another type for ${quoted(target)}`, target));
  return undefined;
}
