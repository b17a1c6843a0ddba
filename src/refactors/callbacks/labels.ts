import type { Api } from "../../analysis/callbacks/api";
import { counted } from "../../data/prose";
import type { Label } from "../verdict";
import { ITERATOR, type WrapperPlan } from "./plan/wrapping";

export const GENERATOR = "generator";
export const WRAPPER = "wrapper";
export const ARRAY = "array";
export const CALLBACK = "callback";
export const CALLBACK_LABEL: Label = { id: CALLBACK, title: "Add a callback wrapper over this generator" };

const aGenerator = ({ isAsync }: Api): string => (isAsync ? "an async generator" : "a generator");
const updating = ({ callers }: Api): string =>
  callers.length > 0 ? ` and update ${counted(callers.length, "caller")}` : "";

export function generatorLabel(api: Api): Label {
  return { id: GENERATOR, title: `Convert to ${aGenerator(api)}${updating(api)}` };
}

export function arrayLabel(api: Api): Label {
  return { id: ARRAY, title: `Return an array${updating(api)}` };
}

export function wrapperLabel({ api, wrappings: [first] }: WrapperPlan): Label {
  return {
    id: WRAPPER,
    title: `Add ${first?.name === ITERATOR ? ITERATOR : aGenerator(api)} and keep this as a wrapper`,
  };
}
