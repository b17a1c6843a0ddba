import { parentPort, workerData } from "node:worker_threads";
import { Engine, type EngineOptions } from ".";
import { END, type Request, type Response, SIGNAL, type WorkerData } from "./client/protocol";
import { causeOf } from "./files/errors";

const IDLE_CHECK_MS = 30_000;

class StaleRequest extends Error {}

/** Answers the requests of the `EngineClient` that started this thread. */
export function serve(options: Pick<EngineOptions, "finders"> = {}): void {
  const { signals, maxProjects } = workerData as WorkerData;
  const pulse = (): void => void Atomics.add(signals, SIGNAL.pulse, 1);
  const checkpoint = (): void => {
    pulse();
    if (Atomics.load(signals, SIGNAL.stale) !== 0) throw new StaleRequest();
  };
  const engine = new Engine({ ...options, maxProjects, pulse, checkpoint });
  const send = (response: Response): void => parentPort?.postMessage(response);

  parentPort?.on("message", (request: Request | typeof END) => {
    if (request === END) process.exit();
    const { method, args, wantsAnswer } = request;
    pulse();
    try {
      const result: unknown = Reflect.apply(engine[method], engine, args);
      if (wantsAnswer) send({ kind: "result", result });
    } catch (error) {
      const stack = error instanceof Error && !(error instanceof StaleRequest) ? error.stack : undefined;
      send({ kind: wantsAnswer ? "error" : "log", message: causeOf(error), stack });
    }
  });
  setInterval(() => engine.session.releaseIdle(Date.now()), IDLE_CHECK_MS).unref();
}
