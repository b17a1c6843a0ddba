import { ts } from "ts-morph";
import { HELPERS, isInHelper } from "../../../../analysis/libraries/catalogue";
import { mentionsOf } from "../../../../analysis/loops/element";
import { machineryOf } from "../../../../analysis/loops/model";
import { hasTypeScript } from "../../../../analysis/platform";
import { findAll, quoted } from "../../../../analysis/syntax";
import { isTypeChecked, memberOf } from "../../../../analysis/types";
import type { Plan } from "../../plan";
import { drainFor } from "../../plan/derived";
import { flowFrom } from "../../plan/flow";
import { generatorFor } from "../../plan/generator";
import { misfit, type Planner, type Planning, planOf, withPlainBody } from "../../plan/planning";
import { provide } from "../../plan/provision";
import { withProvision } from "../../plan/provision-calls";

/** The planner, with the function that a derived source needs. */
export function overDerived(planner: Planner): Planner {
  return (planning) => {
    const plan = isInHelper(planning.model.source.loop) ? undefined : planner(planning);
    return plan && completed(planning, plan);
  };
}

/** The body stays as it is, in a for-of over the source. */
export function forOfDerived(start: Planning): Plan | undefined {
  const { source } = start.model;
  if (source.body.length === 0) return undefined;
  const planning = withPlainBody(start);
  const value = flowFrom(planning, source, source.body);
  const element = value.cursor.parameter(source.body);
  const each =
    element && ({ kind: "each", as: "for-of", value, parameters: [element], keyword: "const" } as const);
  return each && planOf(planning, [...value.algorithms, "for-of"], each);
}

function completed(planning: Planning, plan: Plan): Plan {
  const { context, model } = planning;
  const { derivation, element, body } = model.source;
  const misfits = [...plan.misfits];
  const checking = { ...planning, misfits };
  if (derivation?.kind === "batches") return withProvision(plan, provide(planning, HELPERS.chunk));
  if (derivation?.kind === "draining") return withProvision(plan, provide(planning, drainFor(derivation)));
  if (derivation?.kind === "matches" && isTypeChecked(context) && !hasTypeScript(context, 5, 5)) {
    const whole = mentionsOf(context, element, body).find(
      ({ parent }) => !ts.isElementAccessExpression(parent),
    );
    if (whole) misfit(checking, "before TypeScript 5.5, matchAll gives matches of another type", whole);
  }
  const generator = generatorFor(context, model.source);
  if (generator && isTypeChecked(context) && !generator.type)
    misfit(checking, "the nodes' type has no name at the top of the file");
  for (const node of machineryOf(derivation)) {
    const hidden = findAll(node, ts.isPropertyAccessExpression).find((access) => isHidden(planning, access));
    if (hidden) misfit(checking, `${quoted(hidden)} cannot be read outside its class`, hidden);
    if (/\/[/*]/.test(node.getText()))
      misfit(checking, "a comment in the walk would be parted from the visit", node);
  }
  return { ...plan, misfits, generator };
}

function isHidden({ context }: Planning, access: ts.PropertyAccessExpression): boolean {
  const declaration = memberOf(context, access)?.valueDeclaration;
  const flags = declaration ? ts.getCombinedModifierFlags(declaration) : 0;
  return (
    ts.isPrivateIdentifier(access.name) || (flags & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0
  );
}
