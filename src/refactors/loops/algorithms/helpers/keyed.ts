import { ts } from "ts-morph";
import { HELPERS } from "../../../../analysis/libraries/catalogue";
import type { Helper } from "../../../../analysis/libraries/helper";
import type { Accumulator } from "../../../../analysis/loops/accumulator";
import type { KeyedTerminal } from "../../../../analysis/loops/model";
import type { TallyTerminal } from "../../../../analysis/loops/model/helpers";
import { libHasGlobal, runtimeLacking } from "../../../../analysis/platform";
import { quoted } from "../../../../analysis/syntax";
import { isTypeChecked, typeOf } from "../../../../analysis/types";
import type { Plan, Statement } from "../../plan";
import { typeArgumentsOf, writtenType } from "../../plan/annotation";
import { valueLambda } from "../../plan/lambda";
import { misfit, type Planning, planOf } from "../../plan/planning";
import { provide } from "../../plan/provision";
import { withHelper, withProvision } from "../../plan/provision-calls";
import { emptyAccumulator, hasJsDocType, intoAccumulator } from "../../plan/result";
import { isSelfTyped } from "../../plan/self-typed";
import type { Term } from "../../plan/terms";
import { mapType } from "../group";
import { elementsOf, unchained } from "./elements";

type ByKey = KeyedTerminal | TallyTerminal;

/** A loop that groups, counts or files its elements by a key. */
export function byKey(planning: Planning, terminal: ByKey): Plan | undefined {
  const { target, key, into } = terminal;
  const value = "value" in terminal ? terminal.value : undefined;
  const accumulator = emptyAccumulator(planning, target, into);
  if (!accumulator) return planOf(planning, ["countBy"]);
  const flow = elementsOf(planning, [key], value && [value]);
  if (!flow) return unchained(planning, "countBy");
  const mapped = value && !flow.cursor.is(value) ? value : undefined;
  const helper = helperFor(planning, terminal, !!mapped);
  if (!helper) return undefined;
  const provision = provide(planning, helper);
  const result = withHelper(planning, flow, provision, {
    callback: valueLambda(planning, flow, key),
    second: mapped && valueLambda(planning, { ...flow, locals: [] }, mapped),
    handles: [key],
  });
  const statement = (into === "map" ? intoMap : intoObject)(planning, terminal, accumulator, result);
  return withProvision(planOf(planning, result.algorithms, statement), provision);
}

/** Nothing where a built-in does the job as well. */
function helperFor(
  { context, model }: Planning,
  { kind, into }: ByKey,
  isMapped: boolean,
): Helper | undefined {
  const isMap = into === "map";
  if (kind === "helper") return isMap ? HELPERS.countToMap : HELPERS.countToObject;
  if (kind === "keyed") return isMap || isMapped ? undefined : HELPERS.keyBy;
  if (isMapped) return isMap ? HELPERS.groupValuesToMap : HELPERS.groupValuesToObject;
  if (!isMap) return HELPERS.groupToObject;
  const isBuiltIn =
    libHasGlobal(context, model.source.statement, "Map", "groupBy") &&
    !runtimeLacking(context, "Map", "groupBy");
  return isBuiltIn && !model.stages.some((stage) => stage.kind === "flat-map")
    ? undefined
    : HELPERS.groupToMap;
}

function intoMap(planning: Planning, terminal: ByKey, accumulator: Accumulator, result: Term): Statement {
  const { context } = planning;
  const { key } = terminal;
  const [keyType, valueType] = typeArgumentsOf(accumulator);
  const isInferred =
    terminal.kind === "helper" &&
    !writtenType(accumulator) &&
    valueType?.kind === ts.SyntaxKind.NumberKeyword &&
    keyType &&
    context.checker.getTypeFromTypeNode(keyType) === typeOf(context, key) &&
    isSelfTyped(planning, key);
  const type = isInferred
    ? undefined
    : mapType(planning, { value: key, ...terminal, kind: "group" }, accumulator);
  return intoAccumulator(planning, accumulator, result, type);
}

/** A cast on the first value stays a cast: the keys that turn up need not be all that it promises. */
export function intoObject(
  planning: Planning,
  { target }: ByKey,
  accumulator: Accumulator,
  result: Term,
): Statement {
  const { context } = planning;
  const { declaration, reset } = accumulator;
  const written = writtenType(accumulator);
  if (isTypeChecked(context) && !written && !reset && !hasJsDocType(declaration))
    misfit(planning, `${quoted(target)} has no declared type, and later code may lean on that`, target);
  if (written && written !== declaration.type)
    return intoAccumulator(planning, accumulator, { kind: "cast", value: result, type: [written] });
  return intoAccumulator(planning, accumulator, result, written && [written]);
}
