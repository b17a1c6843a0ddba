import { ts } from "ts-morph";
import { declaredTypeOf } from "../../../analysis/inference/narrowing";
import type { Accumulator } from "../../../analysis/loops/accumulator";
import { type FoldTerminal, leavesOf } from "../../../analysis/loops/model";
import { quoted, unwrap } from "../../../analysis/syntax";
import { isLiteral, isNull, isUndefined } from "../../../analysis/syntax/expressions";
import { isAny, isJavaScript, isSameType, isStrict, isTypeChecked, typeOf } from "../../../analysis/types";
import { collectionOf, elementTypeOf } from "../../../analysis/types/collections";
import { mayBe } from "../../../analysis/types/compiler";
import { typeText } from "../../print/type-text";
import { writtenType } from "./annotation";
import type { Flow } from "./flow";
import { misfit, type Planning } from "./planning";
import type { Spelling } from "./terms";

const LONGEST_CAST = 40;

/** The type argument of `reduce`, where the compiler would infer another type than the variable has. */
export function totalType(
  planning: Planning,
  { target, value, operator }: FoldTerminal,
  accumulator: Accumulator | undefined,
  flow: Flow,
): Spelling | undefined {
  const { context } = planning;
  const { checker } = context;
  if (!isTypeChecked(context) || flow.isUntyped) return undefined;
  const { collection, statement } = planning.model.source;
  if (collectionOf(context, collection).mixed)
    misfit(
      planning,
      `the compiler cannot call \`reduce\` on the union that ${quoted(collection)} is`,
      collection,
    );
  const first = accumulator ? accumulator.initial : target;
  const whole = declaredTypeOf(context, unwrap(target)) ?? typeOf(context, target);
  // What an operator works on is there, whatever the target may hold at other times.
  const declared = operator ? checker.getNonNullableType(whole) : whole;
  const firstType = first && typeOf(context, first);
  const isMissing = !first || isNull(first) || isUndefined(first);
  const elements = reducedTypes(planning, flow);
  // A first value that could be an element makes the compiler pick the overload where the result is one too.
  const picked = elements.map((element) =>
    firstType && element && checker.isTypeAssignableTo(firstType, element)
      ? element
      : firstType && checker.getBaseTypeOfLiteralType(firstType),
  );
  if (!isMissing && picked.every((type) => type && (isSameType(context, type, declared) || isAny(type))))
    return undefined;
  const written = accumulator && writtenType(accumulator);
  const [leaf] = leavesOf(value);
  const found =
    isAny(declared) && isMissing && leaf && isStrict(context, "noImplicitAny")
      ? typeText(context, typeOf(context, leaf), statement)
      : undefined;
  const none = first && isNull(first) ? "null" : "undefined";
  const hasNone =
    leaf && none === "undefined" && mayBe(context, typeOf(context, leaf), ts.TypeFlags.Undefined);
  const text =
    written ?? (found ? found + (hasNone ? "" : ` | ${none}`) : typeText(context, declared, statement));
  // JavaScript can say it only in a cast of the first value, which has to be short, and no element's type.
  const isCastable =
    typeof text === "string" &&
    text.length <= LONGEST_CAST &&
    !/\b(any|this)\b/.test(text) &&
    (found || !elements.some((element) => element && checker.isTypeAssignableTo(declared, element)));
  if (text && (isCastable || !isJavaScript(context.file))) return [text];
  return misfit(planning, `the compiler would infer another type for ${quoted(target)}`, target);
}

/** The types that the elements may have where `reduce` is called: a filter before it may have narrowed them. */
function reducedTypes({ context, model: { source } }: Planning, flow: Flow): (ts.Type | undefined)[] {
  const mentions = flow.cursor.mentions([source.bodyNode]).filter(flow.cursor.is);
  const [first] = mentions;
  if (!first)
    return [
      elementTypeOf(context, typeOf(context, source.collection)) ??
        (source.element && typeOf(context, source.element)),
    ];
  const isFiltered = flow.operations.some(({ name }) => name === "filter");
  // As a parameter, even `items[i]` is narrowed to what it was compared with.
  const compared = mentions.flatMap(({ parent }) =>
    ts.isBinaryExpression(parent) && /^[!=]==?$/.test(parent.operatorToken.getText())
      ? [parent.left, parent.right].filter(isLiteral)
      : [],
  );
  const narrowed = isFiltered ? [...mentions, ...compared].map((node) => typeOf(context, node)) : [];
  return [declaredTypeOf(context, first) ?? typeOf(context, first), ...narrowed];
}
