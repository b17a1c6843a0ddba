import type { Span } from "./finding";
import type { Picture } from "./picture";

/** How to get at a value without running any code of the program's: by a name, then through plain properties. */
export type Reading =
  /** What a compiler may have renamed the variable to comes after its own name. */
  { readonly names: readonly string[] } | { readonly of: Reading; readonly key: string | Reading };

export interface Variable {
  readonly name: string;
  /**
   * - `given`: only read.
   * - `element`: what the header hands to a round.
   * - `local`: worked out within a round.
   * - `lasting`: changed from round to round.
   * - `detail`: for the picture alone.
   * - `list`: a collection, element by element.
   */
  readonly role: "given" | "element" | "local" | "lasting" | "detail" | "list";
  readonly reading: Reading;
}

/** A place where the debugger looks at some variables, and goes on. */
export interface Probe {
  /**
   * - `start` and `end`: before a run, and wherever control goes after it. `caught` is an end by an exception.
   * - `tick`: between two rounds.
   * - `statement`: before a statement of the body, or of a chain's callback.
   * - `return`: where a callback returns. It alone pauses, since only a pause shows what is returned.
   */
  readonly kind: "start" | "tick" | "statement" | "return" | "end" | "caught";
  readonly at: number;
  /** What to light when it has run. */
  readonly span: Span;
  /** These and other numbers are indexes into the plan's lists. */
  readonly reads: readonly number[];
  readonly writes?: readonly number[];
  /** Set for a statement that ends its round. */
  readonly jump?: { readonly code: string; readonly leaves: boolean; readonly value?: number };
}

/** An `if`, a `switch` or a `try`, and the probes that show which way it went. */
export interface Decision {
  readonly code: string;
  readonly probe: number;
  readonly arms: readonly { readonly label: string; readonly probes: readonly number[] }[];
  /** The way that it went if no arm's probe ran, where only one way has none. */
  readonly otherwise?: string;
}

/** What shows the doings of one step or lane of the picture. */
export interface Tap {
  /** The probes that run if an element gets this far. */
  readonly reach: readonly number[];
  /** The probes that run if the step's test is met. */
  readonly outcome: readonly number[];
  readonly values: readonly number[];
  readonly results: readonly number[];
}

export interface Link {
  readonly method: string;
  readonly span: Span;
  /** The probe in its callback; none where the callback is written elsewhere. */
  readonly probe?: number;
  readonly element: readonly number[];
  /** The callback takes the element apart, so `element` is only some parts of it. */
  readonly isPattern?: boolean;
  readonly accumulator?: number;
  /** A `reduce` with no first value, whose callback is not called for the first element. */
  readonly isSeedless?: boolean;
  /** The callback gives a promise, whatever it returns later. */
  readonly isAsync?: boolean;
  /** What the callback returns, where that is a plain path. */
  readonly answer?: number;
}

interface Plan {
  readonly extent: Span;
  readonly sentence: string;
  readonly picture: Picture;
  readonly variables: readonly Variable[];
  readonly probes: readonly Probe[];
}

export interface LoopPlan extends Plan {
  readonly kind: "loop";
  readonly decisions: readonly Decision[];
  /** One for each step of a pipeline, or for the source and each lane. */
  readonly taps: readonly Tap[];
  /** How it ends when nothing leaves it. */
  readonly exhausted: string;
  /** Its body is a callback, which runs deeper in the stack than its start. */
  readonly isCallback: boolean;
  /** Set for a loop that awaits or yields: the values that tell one call of its function from another. */
  readonly identity?: readonly Reading[];
}

export interface ChainPlan extends Plan {
  readonly kind: "chain";
  readonly links: readonly Link[];
  /** The variables that hold its source and its result, if any do. */
  readonly source?: number;
  readonly result?: number;
}

export type WatchPlan = LoopPlan | ChainPlan;
