import type { Span } from "./finding";

/** A part of a picture that stands for some of the user's code. */
export interface Part {
  /** The user's own expression or name. */
  readonly code: string;
  readonly type?: string;
  readonly span?: Span;
}

/** What a step does to the schematic elements that pass through it. */
export type Motion =
  | "emit"
  | "drop"
  | "change"
  | "fan-out"
  | "collect"
  | "group"
  | "fold"
  /** Sees every element and keeps one of them. */
  | "pick"
  /** Stops at the first element that passes its test. */
  | "stop"
  /** Stops at the first element that fails its test. */
  | "stop-on-miss"
  | "visit";

export interface PipelineStep extends Part {
  readonly name: string;
  readonly motion: Motion;
  /** What happens to the elements, where the motion's usual caption would not be exact. */
  readonly caption?: string;
}

export interface PipelinePicture {
  readonly kind: "pipeline";
  readonly steps: readonly PipelineStep[];
  readonly backward?: boolean;
  /** Each step finishes before the next starts, so a search that stops early spares the earlier steps nothing. */
  readonly eager?: boolean;
  readonly blocker?: Part & { readonly reason: string };
}

/** Who holds control: a producer that pushes, against callers that pull. */
export interface ControlPicture {
  readonly kind: "control";
  readonly producer: Part;
  /** The callback or the array parameter. */
  readonly sink: Part;
  readonly emits: readonly Part[];
  readonly callers: readonly Part[];
  readonly stopsEarly: boolean;
}

/** What flows into a function, and what it writes. */
export interface FlowPicture {
  readonly kind: "flow";
  readonly body: Part;
  readonly parameters: readonly Part[];
  readonly reads: readonly Part[];
  readonly writes: readonly Part[];
  readonly result?: Part;
}

/** A functor class or `bind`: values fixed once, and values given on each call. */
export interface ClosurePicture {
  readonly kind: "closure";
  readonly callable: Part;
  readonly fixed: readonly Part[];
  readonly state: readonly Part[];
  readonly perCall: readonly Part[];
}

export interface DispatchPicture {
  readonly kind: "dispatch";
  readonly key: Part;
  readonly branches: readonly (Part & { readonly labels: readonly string[] })[];
  readonly fallback?: Part;
}

export interface ShufflePicture {
  readonly kind: "shuffle";
  readonly shuffle: Part;
  /** The chance of each order of three elements. */
  readonly orders: readonly { readonly order: string; readonly chance: number }[];
  readonly note: string;
}

export type Picture =
  PipelinePicture | ControlPicture | FlowPicture | ClosurePicture | DispatchPicture | ShufflePicture;
