import type { Worker } from "node:worker_threads";
import { type RunningEngine, startEngineThread } from "../../../src/embedded/index.js";

const engines = new Map<boolean, Promise<RunningEngine>>();

async function start(sharded: boolean): Promise<RunningEngine> {
  const thread = new Promise<Worker>((resolve) => process.once("worker", resolve));
  // The engine is as strict as a cluster, and keeps no order that AQL does not promise.
  const running = await startEngineThread({ requireWith: true, sharded, shuffleSeed: 7 });
  // No test file knows that it is the last, so the thread ends with the process.
  (await thread).unref();
  return running;
}

/** The engine that the test files of one jest worker use in turn. */
export async function sharedEngineUrl(sharded = false): Promise<string> {
  // One starts after the other, so that each is told of its own thread.
  if (!engines.has(sharded))
    engines.set(
      sharded,
      Promise.all(engines.values()).then(() => start(sharded)),
    );
  return (await engines.get(sharded)!).url;
}
