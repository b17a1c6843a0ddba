import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { boundNames, identifiersNamed } from "../../names/scope";
import { statementsOf, within } from "../../syntax";
import { exitsOf } from "../../syntax/control-flow";
import { asMethodCall, sameSyntax } from "../../syntax/expressions";
import { effectOf } from "../loop-nodes";
import type { CollectTerminal, Portion, Stage, Step } from "../model";
import type { Remainder } from "./remainder";

/** Pushes to one array, some of which happen only for some elements. */
export function portionsTerminal(context: FileContext, { steps }: Remainder): CollectTerminal | undefined {
  const [first, second] = steps;
  const isFilter = first && !second && (!ts.isIfStatement(first) || !first.elseStatement);
  const lead = leadOf(context, steps);
  const reader = new Pushes();
  const portions = isFilter
    ? undefined
    : reader.portionsOf(lead ? [...lead.pushes, ...steps.slice(1)] : steps);
  const [value] = reader.values;
  if (!portions || !reader.target || !value || (!lead && portions.every((portion) => "kind" in portion)))
    return undefined;
  const always = lead && new Pushes().portionsOf(steps.slice(1));
  const extra = lead && always && { stages: lead.stages, always };
  return {
    kind: "collect",
    into: "array",
    steps,
    target: reader.target,
    value,
    several: reader.values,
    portions,
    extra,
  };
}

/** An opening `if` that works something out before it pushes, followed by pushes for every element. */
function leadOf(
  { file }: FileContext,
  [first, ...rest]: readonly Step[],
): { stages: Stage[]; pushes: Step[] } | undefined {
  if (!first || !ts.isIfStatement(first) || first.elseStatement || rest.length === 0) return undefined;
  const inner = statementsOf(first.thenStatement);
  const cut = inner.findLastIndex((step) => !pushOf(step)) + 1;
  const [setup, pushes] = [inner.slice(0, cut), inner.slice(cut)];
  const names = setup
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations.flatMap(({ name }) => boundNames(name)));
  const isRepeatable = (step: Step): boolean =>
    !!pushOf(step) &&
    !/\/[/*]/.test(step.getFullText()) &&
    names.every(({ text }) => within(identifiersNamed(file, text), step).length === 0);
  const isPlain = (step: ts.Statement): boolean =>
    exitsOf(step).length === 0 &&
    (ts.isExpressionStatement(step) ||
      (ts.isVariableStatement(step) && !(step.declarationList.flags & ts.NodeFlags.Using)));
  if (names.length === 0 || pushes.length === 0 || !setup.every(isPlain) || !rest.every(isRepeatable))
    return undefined;
  const locals = setup.map((statement): Stage =>
    ts.isVariableStatement(statement) ? { kind: "map", statement } : { kind: "action", statement },
  );
  return {
    stages: [{ kind: "filter", statement: first, condition: first.expression, isGuard: false }, ...locals],
    pushes,
  };
}

function pushOf(step: Step): ReturnType<typeof asMethodCall> {
  const effect = effectOf(step);
  const call = effect && asMethodCall(effect);
  return call?.name === "push" && call.args.length > 0 ? call : undefined;
}

class Pushes {
  target?: ts.Expression;
  readonly values: ts.Expression[] = [];

  portionsOf(steps: readonly Step[]): Portion[] | undefined {
    const found = steps.map((step) => this.portionsAt(step));
    return found.includes(undefined) ? undefined : found.flatMap((portions) => portions ?? []);
  }

  private portionsAt(step: Step): readonly Portion[] | undefined {
    if (ts.isIfStatement(step)) {
      const [whenTrue, whenFalse] = [step.thenStatement, step.elseStatement].map((branch) =>
        this.portionsOf(branch ? statementsOf(branch) : []),
      );
      return whenTrue && whenFalse && [{ condition: step.expression, whenTrue, whenFalse }];
    }
    const push = pushOf(step);
    if (!push || !sameSyntax(push.receiver, (this.target ??= push.receiver))) return undefined;
    this.values.push(...push.args);
    return push.args;
  }
}
