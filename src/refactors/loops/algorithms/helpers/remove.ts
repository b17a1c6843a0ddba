import { HELPERS, isInHelper } from "../../../../analysis/libraries/catalogue";
import { codeOf } from "../../../../analysis/loops/model/stages";
import type { RemoveTerminal } from "../../../../analysis/loops/model/terminals";
import { pairsOf } from "../../../../analysis/loops/pairs";
import { canIterateAnything } from "../../../../analysis/platform/syntax";
import type { Plan } from "../../plan";
import { keyAndValueCursors, positional } from "../../plan/cursor";
import { flowFrom, withOperation } from "../../plan/flow";
import { type Planning, planOf } from "../../plan/planning";
import { predicateOf } from "../../plan/predicate";
import { provide } from "../../plan/provision";
import { forHelper, withProvision } from "../../plan/provision-calls";
import type { Flow } from "../../plan/state";
import { code, codeInLambda, type Lambda } from "../../plan/terms";

/** A loop that takes some of its own elements out of the collection that it walks. */
export function removeWhere(planning: Planning, { target, walked }: RemoveTerminal): Plan | undefined {
  const { source, stages } = planning.model;
  if (!walked || planning.isOnePass || source.isOptional || isInHelper(source.loop)) return undefined;
  const helper = { array: HELPERS.removeFromArray, set: HELPERS.removeFromSet, map: HELPERS.removeFromMap }[
    walked
  ];
  if (walked !== "array" && !canIterateAnything(planning.context)) return undefined;
  const provision = provide(planning, helper);
  const flow = { ...flowFrom(planning, source, stages.map(codeOf)), hasIndex: false };
  const callback = forHelper(planning, testOf(planning, flow));
  const value = withOperation(
    { ...flow, head: code(target) },
    { form: "function", name: provision.name, callback },
  );
  return withProvision(planOf(planning, [helper.names[0]], { kind: "run", value }), provision);
}

/** A Map's test is handed the value and then the key, as its `forEach` is. */
function testOf(planning: Planning, flow: Flow): Lambda {
  const { source, stages } = planning.model;
  const pairs = pairsOf(planning.context, source);
  if (!pairs) return predicateOf(planning, flow, stages);
  const [key, cursor] = keyAndValueCursors(planning, source, pairs);
  const lambda = predicateOf({ ...planning, prefersBare: false }, { ...flow, cursor }, stages);
  const used = codeInLambda(lambda);
  const second = key.parameter(used);
  return {
    ...lambda,
    parameters: positional(planning, [cursor.parameter(used), second && { ...second, role: "index" }]),
  };
}
