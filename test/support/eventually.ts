import { setTimeout as pause } from "node:timers/promises";

/** Generous, since it is only ever spent on a failure. */
export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 90_000);

/** Tries `attempt` until it stops throwing, and gives its result. Past the deadline, its last error stands. */
export async function eventually<Result>(
  attempt: () => Result | PromiseLike<Result>,
  patience = PATIENCE_MS,
): Promise<Result> {
  const deadline = Date.now() + patience;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(100);
    }
  }
}
