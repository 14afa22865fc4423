// Loaded into a measured process, to report its CPU time and memory to the script that started it.
import { setTimeout as sleep } from "node:timers/promises";
import { GCProfiler, getHeapStatistics } from "node:v8";

const profiler = new GCProfiler();
let start;

const commands = {
  begin() {
    start = { cpu: process.cpuUsage(), heap: getHeapStatistics().used_heap_size };
    profiler.start();
    return {};
  },
  /** What was used since `begin`. The bytes allocated, garbage included, are a bound on the peak. */
  end() {
    const { user, system } = process.cpuUsage(start.cpu);
    const heap = getHeapStatistics().used_heap_size;
    const freed = profiler
      .stop()
      .statistics.map(
        ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
      )
      .reduce((sum, bytes) => sum + bytes, 0);
    return { cpuMs: (user + system) / 1000, allocated: heap - start.heap + freed };
  },
  async memory() {
    // What `fetch` has registered for finalization goes only in a second collection, after its callbacks have run.
    globalThis.gc();
    await sleep(100);
    globalThis.gc();
    return process.memoryUsage();
  },
};

process.on("message", async (command) => process.send(await commands[command]()));
process.channel.unref();
