import { mentionsOf } from "../../../analysis/loops/element";
import { hoistingObstacle } from "../../../analysis/loops/typing/callback-fitness";
import { isVar, writerOf } from "../../../analysis/names/scope";
import { canIterateAnything } from "../../../analysis/platform";
import { quoted } from "../../../analysis/syntax";
import type { Plan } from "../plan";
import { indexParameter, orderedFlow, withMethod } from "../plan/flow";
import { misfit, type Planning, planOf } from "../plan/planning";

/** An indexed loop or a for-in as for-of. */
export function forOf(planning: Planning): Plan | undefined {
  const { source } = planning.model;
  const { body, collection, kind } = source;
  if (kind !== "indexed" && kind !== "for-in") return undefined;
  const flow = orderedFlow(planning, source, body);
  const index = indexParameter(planning, flow, body);
  const element = flow.cursor.parameter(body);
  if (!element) misfit(planning, `the body reads no element of ${quoted(collection)}`, collection);
  if ((index || flow.shape !== "array") && !canIterateAnything(planning.context))
    misfit(planning, "the project's `target` allows for-of on arrays only");
  if (index && flow.shape === "iterable")
    misfit(planning, `${quoted(collection)} has no \`entries\``, collection);
  const plan = planOf(planning, ["for-of"], {
    kind: "each",
    as: "for-of",
    value: index ? withMethod(flow, { name: "entries" }) : flow,
    parameters: [index, element].filter((parameter) => parameter !== undefined),
    keyword: keywordOf(planning),
  });
  const view = flow.head.kind === "call" ? `Object.${flow.head.name}` : index && "entries()";
  return view ? { ...plan, title: `${plan.title} over ${view}` } : plan;
}

function keywordOf({ context, model: { source } }: Planning): string {
  const { alias, element, body } = source;
  if (alias && isVar(alias) && hoistingObstacle(context, source)) return "var";
  return mentionsOf(context, element, body).some(writerOf) ? "let" : "const";
}
