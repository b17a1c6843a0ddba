import type { Span } from "./finding";

/** A part of a picture that stands for some of the user's code. */
export interface Part {
  /** The user's own expression or name. */
  readonly code: string;
  readonly type?: string;
  readonly span?: Span;
}

/** How the first step comes by its elements. */
export type Emission =
  | "emit"
  /** Each element leads to the next, as in a linked list or a chain of parents. */
  | "follow"
  | "depth-first"
  | "breadth-first"
  /** The matches of a pattern in a text. */
  | "matches";

/** What a step does to the elements that pass through it. */
export type Motion =
  | Emission
  | "drop"
  /** Drops those whose key has been seen. */
  | "distinct"
  | "take-while"
  | "drop-while"
  | "change"
  | "fan-out"
  /** Joins each with the element at the same place in another collection. */
  | "zip"
  /** Joins each with the one before it. */
  | "pairs"
  /** Gives the running value after each. */
  | "scan"
  | "collect"
  /** Files each under a key of its own. */
  | "index"
  | "group"
  /** Counts how many there are of each key. */
  | "tally"
  | "partition"
  | "chunk"
  | "fold"
  /** Adds the same piece in each round, whatever the element. */
  | "repeat"
  /** Sees every element and keeps one of them. */
  | "pick"
  /** Stops at the first element that passes its test. */
  | "stop"
  /** Stops at the first element that fails its test. */
  | "stop-on-miss"
  /** Tests the middle element, and goes on with one half. */
  | "halve"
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
}

/** Some code of a loop's body, and when it runs. */
export interface GuardedPart extends Part {
  /** Such as "if x > 0"; nothing for code that runs in every round. */
  readonly when?: string;
}

export interface Lane extends GuardedPart {
  /** The result that it works out, or what it does if it has none. */
  readonly name: string;
  readonly motion: Extract<Motion, "collect" | "fold" | "visit" | "stop">;
  /** The tests that decide whether an element comes this way. Other lanes may rest on the same ones. */
  readonly tests: readonly { readonly code: string; readonly holds: boolean }[];
}

/** A loop with several jobs: each element goes down every lane. */
export interface LanesPicture {
  readonly kind: "lanes";
  readonly source: PipelineStep;
  readonly lanes: readonly Lane[];
  readonly backward?: boolean;
}

/** A loop that is no algorithm: what it starts with, what a round does to that, and how it ends. */
export interface StatePicture {
  readonly kind: "state";
  readonly before: readonly Part[];
  readonly reads: readonly Part[];
  readonly header: Part;
  readonly round: readonly GuardedPart[];
  readonly exits: readonly GuardedPart[];
}

/** Rounds that wait in turn, against the same rounds overlapping. */
export interface AwaitingPicture {
  readonly kind: "awaiting";
  readonly header: Part;
  readonly waits: readonly GuardedPart[];
  /** Why the rounds cannot overlap, if they visibly cannot. Text between backticks is code. */
  readonly hindrance?: string;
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
  /** Similar functions made one: what is fixed is what each wrapper hands over. */
  readonly isMerger?: boolean;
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
  | PipelinePicture
  | LanesPicture
  | StatePicture
  | AwaitingPicture
  | ControlPicture
  | FlowPicture
  | ClosurePicture
  | DispatchPicture
  | ShufflePicture;
