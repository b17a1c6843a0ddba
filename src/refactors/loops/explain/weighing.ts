import type { FileContext } from "../../../analysis/context";
import type { Algorithm } from "../../../analysis/syntax/idioms";
import type { Remark } from "../../../data/explanation";
import { code, listed } from "../../../data/prose";
import type { Shape, Step } from "./shape";

/** One column of the table, among the others. */
export interface Weighing {
  readonly context: FileContext;
  readonly shape: Shape;
  readonly current: Shape;
  /** Every column, the current one first. */
  readonly all: readonly Shape[];
  /** What the code amounts to, such as "a filter, then a map"; nothing where it only visits each element. */
  readonly purpose: string | undefined;
}

export type Judge = (weighing: Weighing) => (Remark | false | undefined)[];

export function quotedList(names: readonly string[]): string {
  return listed([...new Set(names)].map((name) => code(name)));
}

export function namesOf(steps: readonly Step[]): string {
  return quotedList(steps.map((step) => step.algorithm));
}

/** The verb that agrees with `quotedList` of the same names. */
export function verbFor(names: readonly string[], one: string, many: string): string {
  return new Set(names).size === 1 ? one : many;
}

export function stepAmong({ steps }: Shape, ...algorithms: Algorithm[]): Step | undefined {
  return steps.find((step) => algorithms.includes(step.algorithm));
}

export function callbacksOf({ steps }: Shape, kind?: "lambda" | "named" | "bound"): Step[] {
  return steps.filter(({ callback }) => callback && (kind === undefined || callback.kind === kind));
}

export const SEARCHES: readonly Algorithm[] = [
  "find",
  "findIndex",
  "findLast",
  "findLastIndex",
  "some",
  "every",
  "includes",
  "indexOf",
  "lastIndexOf",
];
