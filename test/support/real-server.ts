// What a test must allow for when it runs on the server at ARANGO_URL, which other tests and other people use too.
import { ResultsCache } from "../../src/database/results-cache.js";
import { onRealServer, type ScratchDatabase } from "./database.js";

/** A figure of the embedded engine's counters. ArangoDB reads ahead and counts lookups in its own way. */
export const engineCount = (count: number) => (onRealServer ? expect.any(Number) : count);

/** For a test whose whole point is a figure of the embedded engine's counters. */
export const itOnEngine = onRealServer ? it.skip : it;

/** Runs a test that changes the results cache's mode, which holds for the whole server, and then sets it back. */
export async function restoringCacheMode({ connection }: ScratchDatabase, test: () => Promise<void>) {
  const cache = await ResultsCache.of(connection);
  const { mode } = await cache.properties();
  try {
    await test();
  } finally {
    await cache.set({ mode });
  }
  expect(await cache.properties()).toMatchObject({ mode });
}
