import { parentPort, workerData } from "node:worker_threads";
import { startEngine } from "./http/server.js";
import type { EngineOptions } from "./options.js";
import type { WorkerReport } from "./thread.js";

function report(message: WorkerReport): void {
  parentPort?.postMessage(message);
}

startEngine(workerData as EngineOptions).then(
  ({ url }) => report({ url }),
  (error: NodeJS.ErrnoException) => report({ failure: { ...error, name: error.name, message: error.message } }),
);
