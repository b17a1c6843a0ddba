import { ts } from "ts-morph";
import { HELPERS } from "../../../../analysis/libraries/catalogue";
import type { Accumulator } from "../../../../analysis/loops/accumulator";
import {
  type ForEachTerminal,
  innermostSource,
  type PartitionTerminal,
  resultsOf,
} from "../../../../analysis/loops/model";
import { partitionTerminal } from "../../../../analysis/loops/terminals/partition";
import { isVar } from "../../../../analysis/names/scope";
import { contains, enclosingFunction, hasModifier } from "../../../../analysis/syntax";
import { isTypeChecked, typeOf } from "../../../../analysis/types";
import type { Plan } from "../../plan";
import { arrayAnnotation, writtenType } from "../../plan/annotation";
import { type Planning, planOf } from "../../plan/planning";
import { provide } from "../../plan/provision";
import { withHelper, withProvision } from "../../plan/provision-calls";
import { emptyAccumulator, hasJsDocType } from "../../plan/result";
import type { Spelling } from "../../plan/terms";
import { elementsOf, testLambda } from "./elements";

/** An if/else that puts each element in one of two arrays, in one pass. */
export function partition(planning: Planning, { test, passed, failed }: PartitionTerminal): Plan | undefined {
  const { context } = planning;
  const values = [passed, failed].flatMap(resultsOf);
  const accumulators = [passed, failed].flatMap(
    ({ target }) => emptyAccumulator(planning, target, "array") ?? [],
  );
  const [first, second] = accumulators;
  if (!first || !second || first.declaration === second.declaration || !accumulators.every(canUnpack))
    return undefined;
  const flow = elementsOf(planning, [test.condition], values);
  if (!flow || !values.every(flow.cursor.is)) return undefined;
  const provision = provide(planning, HELPERS.partition);
  const library = provision.supply?.library;
  const callback = testLambda(planning, flow, test, values, library);
  // A library narrows each side by what the test says, which later code may not expect.
  const mayNarrow =
    isTypeChecked(context) &&
    values.some((value) => typeOf(context, value) !== typeOf(context, values[0] ?? value));
  const writtenFor = (accumulator: Accumulator): Spelling | undefined => {
    const written = writtenType(accumulator);
    return written && [written];
  };
  const needed = accumulators.map((each, index) =>
    arrayAnnotation(planning, each, values.slice(index, index + 1), false),
  );
  const isTyped = mayNarrow || needed.some(Boolean);
  const [left, right] = accumulators.map((each, index) => needed[index] ?? writtenFor(each));
  if (!callback || (isTyped && !(left && right))) return undefined;
  const value = withHelper(planning, flow, provision, { callback });
  const type = isTyped && left && right ? ["[", ...left, ", ", ...right, "]"] : undefined;
  return withProvision(
    planOf(planning, value.algorithms, { kind: "unpack", as: "list", accumulators, type, value }),
    provision,
  );
}

/** After a filter or a local, two filters would repeat that work, so the loop has no terminal of its own. */
export function partitionAfterStages(planning: Planning, { steps }: ForEachTerminal): Plan | undefined {
  const { context, model } = planning;
  const terminal = partitionTerminal(context, {
    source: model.source,
    inner: innermostSource(model),
    stages: [],
    steps,
  });
  return terminal && partition(planning, terminal);
}

/** The variable can be declared in a pattern, with others. */
export function canUnpack({ declaration, reset, laterUses, isReassigned }: Accumulator): boolean {
  const statement = declaration.parent.parent;
  const isLikeConst = (): boolean =>
    !isReassigned &&
    !ts.isSourceFile(enclosingFunction(declaration)) &&
    laterUses.every((use) => contains(statement.parent, use));
  return (
    !reset &&
    !hasJsDocType(declaration) &&
    !hasModifier(statement, ts.SyntaxKind.ExportKeyword) &&
    (!isVar(declaration) || isLikeConst())
  );
}
