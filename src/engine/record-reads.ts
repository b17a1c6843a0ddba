import { workerData } from "node:worker_threads";
import type { WorkerData } from "./client/protocol";
import { recorder } from "./files/reads";

if ((workerData as WorkerData).recordsReads) recorder.install();
