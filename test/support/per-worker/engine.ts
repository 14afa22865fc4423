import type { Worker } from "node:worker_threads";
import { type RunningEngine, startEngineThread } from "../../../src/embedded/index.js";

let engine: Promise<RunningEngine> | undefined;

async function start(): Promise<RunningEngine> {
  const thread = new Promise<Worker>((resolve) => process.once("worker", resolve));
  // The engine is as strict as a cluster, and keeps no order that AQL does not promise.
  const running = await startEngineThread({ requireWith: true, shuffleSeed: 7 });
  // No test file knows that it is the last, so the thread ends with the process.
  (await thread).unref();
  return running;
}

/** The engine that the test files of one jest worker use in turn. */
export const sharedEngineUrl = async (): Promise<string> => (await (engine ??= start())).url;
