import type { Picture } from "./picture";

/** The ids are stored with the workspace when a user marks a criterion, so they never change. */
export const CRITERIA = {
  intent: "States the intent",
  change: "Ease of change",
  locality: "Together or split",
  testing: "Testing the body alone",
  debugging: "Stepping in a debugger",
  errors: "Compiler errors",
  familiarity: "How common the idiom is",
  nesting: "Nesting",
  boilerplate: "Boilerplate",
  state: "Mutable state",
  exits: "Early exit and await",
  passes: "Passes and temporary arrays",
  language: "Language level",
  consistency: "Consistency with this project",
  stop: "Stopping early",
  laziness: "Laziness",
  algorithms: "Use with standard algorithms",
  misuse: "Room for misuse",
  cost: "Run-time cost",
  callers: "Callers touched",
  exhaustiveness: "Exhaustiveness",
  binding: "When values are read",
  fairness: "Fairness",
} as const;
export type Criterion = keyof typeof CRITERIA;

/** The column of the code as it stands; every other column has its choice's id. */
export const CURRENT = "current";

export interface Remark {
  readonly tone: "pro" | "con" | "neutral";
  /** Text between backticks is code; quote it with `code` of ./prose. */
  readonly text: string;
}

/** What can be said of one way to write the code. */
export type Assessment = Readonly<Partial<Record<Criterion, readonly Remark[]>>>;

export interface Explanation {
  /** The problem in one sentence. Text between backticks is code. */
  readonly sentence: string;
  readonly picture: Picture;
  /** By column: `CURRENT` and each choice's id. */
  readonly assessments: Readonly<Record<string, Assessment>>;
}

export const pro = (text: string): Remark => ({ tone: "pro", text });
export const con = (text: string): Remark => ({ tone: "con", text });
export const neutral = (text: string): Remark => ({ tone: "neutral", text });
