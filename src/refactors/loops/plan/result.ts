import { ts } from "ts-morph";
import { fedBackInto } from "../../../analysis/inference/inference-cycles";
import { declaredTypeOf, hasEvolvingType } from "../../../analysis/inference/narrowing";
import { type Accumulator, accumulatorOf, isEmptyCollection } from "../../../analysis/loops/accumulator";
import { needsWrittenType } from "../../../analysis/platform/options";
import { quoted, unwrap } from "../../../analysis/syntax";
import { globalNameOf, isJavaScript } from "../../../analysis/types";
import { typeText } from "../../print/type-text";
import type { Statement } from ".";
import { withOwnType } from "./own-type";
import { misfit, type Planning } from "./planning";
import type { Spelling, Term } from "./terms";

const KINDS = { array: "array", set: "Set", map: "Map", object: "object" } as const;

/** The accumulator, if it starts as an empty collection of this kind. */
export function emptyAccumulator(
  planning: Planning,
  target: ts.Expression,
  into: keyof typeof KINDS,
): Accumulator | undefined {
  const { context, model } = planning;
  const accumulator = accumulatorOf(context, model.source, target);
  const initial = accumulator?.initial && unwrap(accumulator.initial);
  const isStandard =
    initial && (!ts.isCallOrNewExpression(initial) || globalNameOf(context, initial.expression));
  if (isStandard && isEmptyCollection(initial) === into) return accumulator;
  return misfit(
    planning,
    `${quoted(target)} does not start as an empty ${KINDS[into]} made for this loop`,
    target,
  );
}

/** The value takes the place of the accumulator's first value, or goes straight into the `return` after the loop. */
export function intoAccumulator(
  planning: Planning,
  accumulator: Accumulator,
  value: Term,
  needed?: Spelling,
): Statement {
  const { declaration, reset, returned } = accumulator;
  if (reset) return { kind: "declare", accumulator, value };
  const isDocumented = hasJsDocType(declaration);
  const kept =
    needsWrittenType(planning.context, declaration) && declaration.type ? [declaration.type] : undefined;
  const type = needed ?? kept ?? (isDocumented ? undefined : cycleBreaker(planning, accumulator));
  const direct =
    !returned || planning.isJob || isDocumented
      ? undefined
      : type
        ? withOwnType(planning, accumulator, value, type)
        : value;
  if (direct) return { kind: "return", accumulator, value: direct, replaces: returned };
  if (isDocumented && (declaration.parent as ts.VariableDeclarationList).declarations.length > 1)
    misfit(planning, "the type comment of the result covers other variables too", declaration);
  return { kind: "declare", accumulator, value, type };
}

export function hasJsDocType(declaration: ts.VariableDeclaration): boolean {
  return /@type\b/.test(
    declaration.getSourceFile().text.slice(declaration.parent.parent.pos, declaration.end),
  );
}

/** The annotation for a result that the next round of an outer loop starts from. */
function cycleBreaker(
  planning: Planning,
  { name, declaration, laterUses }: Accumulator,
): Spelling | undefined {
  const { context, model } = planning;
  const target = fedBackInto(context, model.source.statement, laterUses);
  if (!target) return undefined;
  if (declaration.type) return [declaration.type];
  const declared = hasEvolvingType(context, declaration) ? undefined : declaredTypeOf(context, name);
  const text = declared && !isJavaScript(context.file) ? typeText(context, declared, declaration) : undefined;
  return text ? [text] : circular(planning, target);
}

export function circular(planning: Planning, target: ts.Expression): undefined {
  return misfit(
    planning,
    `the result goes back into ${quoted(target)}, so the compiler could not infer its type`,
    target,
  );
}
