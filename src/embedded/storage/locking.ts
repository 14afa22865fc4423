import { collectionNotFound, EngineError } from "../errors.js";
import type { Collection } from "./collection.js";
import type { Database } from "./database.js";
import type { LockMode, Release } from "./lock.js";

/** ArangoDB's default. */
export const LOCK_TIMEOUT_SECONDS = 900;

/** Gets all of the locks or none. Everyone takes them in the same order, so nobody can deadlock. */
export async function lockCollections(
  database: Database,
  modes: ReadonlyMap<Collection, LockMode>,
  seconds: number,
): Promise<Release> {
  const held: Release[] = [];
  const releaseAll = (): void => held.forEach((release) => release());
  try {
    for (const [collection, mode] of [...modes].sort(([a], [b]) => Number(a.id) - Number(b.id))) {
      const { name, lock } = collection;
      const release = await lock.acquire(mode, seconds);
      if (!release) {
        const what = `${mode}-lock on collection ${database.name}/${name}`;
        throw new EngineError("lockTimeout", `timed out after ${seconds} s waiting for ${what}`);
      }
      held.push(release);
      if (database.collections.get(name) !== collection) throw collectionNotFound(name);
    }
  } catch (error) {
    releaseAll();
    throw error;
  }
  return releaseAll;
}

/** Does one request's change, outside any transaction. */
export async function whileLocked<Result>(
  database: Database,
  collections: Collection[],
  mode: LockMode,
  change: () => Result,
): Promise<Result> {
  const modes = new Map(collections.map((collection) => [collection, mode]));
  const release = await lockCollections(database, modes, LOCK_TIMEOUT_SECONDS);
  try {
    return change();
  } finally {
    release();
  }
}
