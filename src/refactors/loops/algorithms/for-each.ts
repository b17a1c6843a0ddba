import { ts } from "ts-morph";
import { effectOf } from "../../../analysis/loops/loop-nodes";
import { pairsOf } from "../../../analysis/loops/pairs";
import { isSettled, takesExactly } from "../../../analysis/names/plain-functions";
import { quoted } from "../../../analysis/syntax";
import { collectionOf } from "../../../analysis/types/collections";
import type { Plan } from "../plan";
import { keyAndValueCursors, positional } from "../plan/cursor";
import { type Flow, orderedFlow, parametersOf } from "../plan/flow";
import { bareFunction } from "../plan/lambda";
import { misfit, type Planning, planOf } from "../plan/planning";
import { code, type Parameter, type Term, word } from "../plan/terms";

const MOST_BOUND_ARGUMENTS = 4;

export function forEach(planning: Planning): Plan {
  if (planning.model.source.kind === "range")
    return planOf(
      planning,
      ["forEach"],
      misfit(planning, "the loop counts through numbers, and walks no collection"),
    );
  return planOf(planning, ["forEach"], { kind: "each", as: "forEach", ...walkOf(planning) });
}

export function forEachFunction(planning: Planning): Plan | undefined {
  return withCallback(planning, "function", "the bare function", (flow, call) => {
    const bare = bareFunction(planning, flow, call);
    return bare && code(bare);
  });
}

/** `send(text, item)` as `send.bind(null, text)`, where what is bound cannot change. */
export function forEachBind(planning: Planning): Plan | undefined {
  const { context, model } = planning;
  return withCallback(planning, "bind", "bind", (flow, call) => {
    if (!ts.isCallExpression(call) || ts.isOptionalChain(call) || call.typeArguments) return undefined;
    const callee = call.expression;
    const [last, leading] = [call.arguments.at(-1), call.arguments.slice(0, -1)];
    const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
    if (
      !last ||
      !flow.cursor.is(last) ||
      leading.length > MOST_BOUND_ARGUMENTS ||
      (!receiver && leading.length === 0)
    )
      return undefined;
    const isReady = [receiver ?? callee, ...leading].every((part) =>
      isSettled(context, part, model.source.statement),
    );
    if (!isReady || !takesExactly(context, callee, call.arguments.length)) return undefined;
    const items = [receiver ? code(receiver) : word("null"), ...leading.map(code)];
    return { kind: "call", on: code(callee), name: "bind", items };
  });
}

function withCallback(
  planning: Planning,
  id: string,
  title: string,
  callbackOf: (flow: Flow, call: ts.Expression) => Term | undefined,
): Plan | undefined {
  const { kind, body, alias } = planning.model.source;
  const call =
    body.length === 1 && kind !== "range" && alias?.parent.parent !== body[0] ? effectOf(body[0]) : undefined;
  const walk = call && walkOf(planning);
  const callback = call && walk?.parameters.length === 1 ? callbackOf(walk.value, call) : undefined;
  if (!walk || !callback) return undefined;
  const plan = planOf(planning, ["forEach"], { kind: "each", as: "forEach", ...walk, callback });
  return { ...plan, id: `${plan.id}-${id}`, title: `${plan.title}, with ${title}` };
}

function walkOf(planning: Planning): { value: Flow; parameters: Parameter[] } {
  const { context } = planning;
  const { source } = planning.model;
  const { body, collection } = source;
  const flow = orderedFlow(planning, source, body);
  const pairs = pairsOf(context, source);
  if (pairs?.of === "map") {
    const [key, cursor] = keyAndValueCursors(planning, source, pairs);
    const second = key.parameter(body);
    const parameters = positional(planning, [cursor.parameter(body), second && { ...second, role: "index" }]);
    return { value: { ...flow, head: code(pairs.owner), cursor }, parameters };
  }
  const { kind, owner } = collectionOf(context, collection);
  const set = [collection, owner].find(
    (node) =>
      node && collectionOf(context, node).kind === "set" && !collection.getText().endsWith("entries()"),
  );
  if (!set && flow.shape === "iterable") {
    const cause =
      kind === "string"
        ? "a string"
        : kind === "map"
          ? "walked by whole entries"
          : "only known to be iterable";
    misfit(planning, `${quoted(collection)} is ${cause}, so it has no forEach that fits`, collection);
  }
  return { value: set ? { ...flow, head: code(set) } : flow, parameters: parametersOf(planning, flow, body) };
}
