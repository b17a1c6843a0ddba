import { HELPERS } from "../../../../analysis/libraries/catalogue";
import type { KeyedTerminal } from "../../../../analysis/loops/model/terminals";
import { typeOf } from "../../../../analysis/types";
import { isAny, isTypeChecked } from "../../../../analysis/types/compiler";
import type { Plan } from "../../plan";
import { fitsUnguided } from "../../plan/guidance";
import { valueLambda } from "../../plan/lambda";
import { type Planning, planOf } from "../../plan/planning";
import { provide } from "../../plan/provision";
import { withHelper, withProvision } from "../../plan/provision-calls";
import { emptyAccumulator } from "../../plan/result";
import { elementsOf } from "./elements";
import { intoObject } from "./keyed";

/** A loop that gives a new object one property for each element, which is its name. */
export function fromKeys(planning: Planning, terminal: KeyedTerminal): Plan | undefined {
  const { target, key, value, into } = terminal;
  const accumulator = into === "object" ? emptyAccumulator(planning, target, into) : undefined;
  const flow = accumulator && elementsOf(planning, [key, value]);
  if (!flow?.cursor.is(key) || !accumulator || !takesAnyKey(planning, terminal)) return undefined;
  const provision = provide(planning, HELPERS.fromKeys);
  const result = withHelper(planning, flow, provision, { callback: valueLambda(planning, flow, value) });
  return withProvision(
    planOf(planning, result.algorithms, intoObject(planning, terminal, accumulator, result)),
    provision,
  );
}

/** The helper gives every key one type, which it takes from the value alone. */
function takesAnyKey(planning: Planning, { target, value }: KeyedTerminal): boolean {
  const { context } = planning;
  const { checker } = context;
  if (!isTypeChecked(context)) return true;
  const object = typeOf(context, target);
  const given = checker.getBaseTypeOfLiteralType(typeOf(context, value));
  const slots = [
    ...object.getProperties().map((property) => checker.getTypeOfSymbol(property)),
    ...checker.getIndexInfosOfType(object).map(({ type }) => type),
  ];
  const fits = slots.length > 0 && slots.every((slot) => checker.isTypeAssignableTo(given, slot));
  return isAny(object) || (fits && !object.isTypeParameter() && fitsUnguided(planning, value));
}
