import type { BatchApi, EngineApi } from "../../data/engine-api";

export type Api = EngineApi & BatchApi;
export type Method = keyof Api;

export interface Request {
  readonly method: Method;
  readonly args: readonly unknown[];
  /** Changes of state are not answered, unless they fail. */
  readonly wantsAnswer: boolean;
}

/** Asks an idle worker to exit in good order. */
export const END = "end";

export type Response =
  | { readonly kind: "result"; readonly result: unknown }
  | { readonly kind: "error" | "log"; readonly message: string; readonly stack?: string };

/** Cells of memory that both threads see, since a busy worker reads no messages. */
export const SIGNAL = {
  /** The worker counts up while it makes progress. */
  pulse: 0,
  /** The client sets it when nobody waits for the running request any more. */
  stale: 1,
} as const;

export interface WorkerData {
  readonly signals: Int32Array;
  readonly maxProjects?: number;
  /** Makes `startRecording` work, at a cost for each look at the disk. */
  readonly recordsReads?: boolean;
}
