import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { EngineOptions, RunningEngine } from "./options.js";

/** An error's `code` does not survive the trip between threads, so it travels as data. */
export type WorkerReport = { url: string } | { failure: NodeJS.ErrnoException };

/** Starts the engine in a worker thread, where its queries cannot hold up the caller's event loop. */
export async function startEngineThread(options: EngineOptions = {}): Promise<RunningEngine> {
  // A host's own flags, such as --input-type, need not suit this thread.
  const worker = new Worker(require.resolve("#engine-worker"), { workerData: options, execArgv: [] });
  const close = async (): Promise<void> => void (await worker.terminate());
  const [report] = (await once(worker, "message")) as [WorkerReport];
  if ("url" in report) return { url: report.url, close };
  await close();
  throw Object.assign(new Error(report.failure.message), report.failure);
}
