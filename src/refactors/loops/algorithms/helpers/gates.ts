import { HELPERS } from "../../../../analysis/libraries/catalogue";
import { accumulatorOf } from "../../../../analysis/loops/accumulator";
import { codeOf, type CollectTerminal, type Stage } from "../../../../analysis/loops/model";
import type { DistinctTerminal, Gate, WhileTerminal } from "../../../../analysis/loops/model/helpers";
import { quoted } from "../../../../analysis/syntax";
import { sameSyntax } from "../../../../analysis/syntax/expressions";
import type { Plan } from "../../plan";
import { type Flow, withMap } from "../../plan/flow";
import { valueLambda } from "../../plan/lambda";
import { misfit, type Planning, planOf } from "../../plan/planning";
import { provide, type Provision } from "../../plan/provision";
import { withHelper, withProvision } from "../../plan/provision-calls";
import { emptyAccumulator } from "../../plan/result";
import { collectArray, replaceFirstValue } from "../collect";
import { elementsOf, testLambda, unchained } from "./elements";

/** The first element with each key. */
export function uniqBy(planning: Planning, terminal: DistinctTerminal): Plan {
  const { key, target, returned } = terminal;
  const flow = elementsOf(planning, [key], tailOf(terminal), stagesOf(planning, terminal));
  if (!flow) return unchained(planning, "uniqBy");
  const provision = provide(planning, HELPERS.uniqBy);
  const callback = valueLambda(planning, flow, key);
  const value = withHelper(planning, flow, provision, { callback, handles: [key] });
  if (!returned) return gathered(planning, terminal, provision, value);
  const accumulator = emptyAccumulator(planning, target, "map");
  return withProvision(
    planOf(
      planning,
      value.algorithms,
      accumulator && { kind: "return", accumulator, value, replaces: returned },
    ),
    provision,
  );
}

/** Where the keys themselves are kept, a Set does it. */
export function distinctValues(planning: Planning, terminal: DistinctTerminal): Plan | undefined {
  const { context, model } = planning;
  const { key, value, locals, memory, target } = terminal;
  if (
    !memory ||
    locals.length > 0 ||
    !sameSyntax(key, value) ||
    !accumulatorOf(context, model.source, target)
  )
    return undefined;
  const plan = collectArray(
    { ...planning, model: { ...model, stages: stagesOf(planning, terminal) } },
    { ...asCollect(terminal), distinct: true },
  );
  return plan && { ...plan, needless: [memory] };
}

/** The run at the front, or what follows it. */
export function takeOrDrop(planning: Planning, terminal: WhileTerminal): Plan {
  const { algorithm, test } = terminal;
  const tail = tailOf(terminal);
  const flow = elementsOf(planning, [test.condition], tail);
  if (!flow) return unchained(planning, algorithm);
  const provision = provide(planning, HELPERS[algorithm]);
  const callback = testLambda(planning, flow, test, tail, provision.supply?.library);
  if (callback)
    return gathered(planning, terminal, provision, withHelper(planning, flow, provision, { callback }));
  const reason = `the compiler would forget after ${algorithm} what ${quoted(test.condition)} tells it`;
  return planOf(planning, [algorithm], misfit(planning, reason, test.condition));
}

function stagesOf({ model }: Planning, { filter }: DistinctTerminal): readonly Stage[] {
  return filter ? [...model.stages, filter] : model.stages;
}

function tailOf({ locals, value }: Gate): Parameters<typeof elementsOf>[1] {
  return [value, ...locals.map(codeOf)];
}

function asCollect({ steps, target, value }: Gate): CollectTerminal {
  return { kind: "collect", into: "array", steps, target, value };
}

function gathered(planning: Planning, gate: Gate, provision: Provision, passed: Flow): Plan {
  const { locals, value, target, memory } = gate;
  const isWhole = locals.length === 0 && passed.cursor.is(value);
  const flow = isWhole ? passed : withMap(passed, valueLambda(planning, { ...passed, locals }, value), "map");
  const accumulator = emptyAccumulator(planning, target, "array");
  const statement = accumulator && replaceFirstValue(planning, asCollect(gate), accumulator, flow);
  return withProvision(
    { ...planOf(planning, flow.algorithms, statement), needless: memory && [memory] },
    provision,
  );
}
