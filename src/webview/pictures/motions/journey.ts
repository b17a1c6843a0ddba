import type { Motion, PipelinePicture } from "../../../data/picture";

/** A schematic element on its way through a pipeline. */
export interface Element {
  /** Its number in the source; what is made from it keeps the number. */
  readonly origin: number;
  /** Across the flow, from 0 to `LANES - 1`. */
  readonly lane: number;
  readonly form: number;
}

/** What one step does with one element: it becomes none, one or several. */
export interface Passage {
  readonly input: Element;
  readonly outputs: readonly Element[];
}

export const LANES = 7;
const SOURCE_SIZE = 6;
/** How many elements each one fans out to. No run of these from the start needs more than the lanes. */
const FAN_OUT = [2, 1, 0, 3, 0, 1, 0];

export interface Journey {
  /** For each step, what it does with the elements that reach it. */
  readonly steps: readonly (readonly Passage[])[];
  /** The element at which the last step stops, if it stops early. */
  readonly stopper?: Element;
  /** Whether the loop has stopped before this element of the source. */
  isUnread(element: Element): boolean;
}

export function travel({ steps: parts, backward, eager }: PipelinePicture): Journey {
  const motions = parts.map(({ motion }) => motion);
  const numbers = Array.from({ length: SOURCE_SIZE }, (_, index) =>
    backward ? SOURCE_SIZE - index : index + 1,
  );
  let elements: readonly Element[] = numbers.map((origin, index) => ({ origin, lane: index + 0.5, form: 0 }));
  const steps: Passage[][] = [];
  for (const motion of motions) {
    const passages = pass(motion, elements);
    steps.push(passages);
    elements = passages.flatMap(({ outputs }) => outputs);
  }
  const stops = motions.at(-1) === "stop" || motions.at(-1) === "stop-on-miss";
  const stopper = stops ? elements[Math.floor(elements.length / 2)] : undefined;
  const failed = steps[motions.indexOf("take-while")]?.find(({ outputs }) => outputs.length === 0);
  const last = stopper ?? failed?.input;
  const lastRead = last && !eager ? numbers.indexOf(last.origin) : SOURCE_SIZE;
  return { steps, stopper, isUnread: ({ origin }) => numbers.indexOf(origin) > lastRead };
}

/** Which elements a step drops, by their place among those that reach it. */
const DROPS: Partial<Record<Motion, (place: number, count: number) => boolean>> = {
  drop: (place) => place % 3 === 1,
  distinct: (place) => place === 2 || place === 4,
  "take-while": (place, count) => place >= count / 2,
  "drop-while": (place, count) => place < count / 3,
  pairs: (place) => place === 0,
};
const CHANGES: readonly Motion[] = ["change", "zip", "pairs", "scan"];

function pass(motion: Motion, inputs: readonly Element[]): Passage[] {
  if (motion === "fan-out") return fanOut(inputs);
  return inputs.map((input, place) => {
    if (DROPS[motion]?.(place, inputs.length)) return { input, outputs: [] };
    const lane = motion === "pairs" ? (input.lane + (inputs[place - 1]?.lane ?? 0)) / 2 : input.lane;
    return { input, outputs: [{ ...input, lane, form: input.form + Number(CHANGES.includes(motion)) }] };
  });
}

function fanOut(inputs: readonly Element[]): Passage[] {
  const madeBefore = (index: number) => FAN_OUT.slice(0, index).reduce((sum, count) => sum + count, 0);
  const firstLane = (LANES - madeBefore(inputs.length)) / 2;
  return inputs.map((input, index) => ({
    input,
    outputs: Array.from({ length: FAN_OUT[index] ?? 0 }, (_, child) => ({
      origin: input.origin,
      lane: firstLane + madeBefore(index) + child,
      form: input.form + 1,
    })),
  }));
}
