import { setTimeout as sleep } from "node:timers/promises";
import { unlessAborted, waitAtMost } from "./aborting.js";
import { type Connection, URGENT_TIMEOUT } from "./connection.js";
import type { Coordinator } from "./coordinator.js";
import { DatabaseError } from "./database-error.js";
import type { QueryTag } from "./query-tag.js";

/** A sent query is on its way to the server, or running on it. */
export interface SentQuery {
  readonly tag: QueryTag;
  /** The list has one entry for each try so far. */
  readonly sentTo: readonly Coordinator[];
  readonly firstBatch: Promise<unknown>;
}

interface RunningQuery {
  readonly id: string;
  readonly query: string;
}

const URGENTLY = { isUrgent: true, timeout: URGENT_TIMEOUT } as const;
/** The pauses are in milliseconds. A query that waits in the server's queue is not yet in its list. */
const PAUSES = [25, 50, 100, 200, 400, 800, 1600, 3200, 6400, 12_800];
const SECOND_LOOK_AFTER = 100;

/** Many queries end at one deadline. They share a listing, which is as long as they are many. */
const listings = new WeakMap<Coordinator, Promise<RunningQuery[]>>();

function listRunning(connection: Connection, coordinator: Coordinator): Promise<RunningQuery[]> {
  const listing =
    listings.get(coordinator) ??
    connection
      .request<RunningQuery[]>({ ...URGENTLY, coordinator, path: "/_api/query/current" })
      .finally(() => listings.delete(coordinator));
  listings.set(coordinator, listing);
  return listing;
}

/** No failure matters: the query has ended (1591), or the next look finds it again. */
async function killListed(connection: Connection, { tag, sentTo }: SentQuery): Promise<void> {
  const killOn = async (coordinator: Coordinator): Promise<void> => {
    for (const { id, query } of await listRunning(connection, coordinator)) {
      if (!query.startsWith(tag.text)) continue;
      const path = `/_api/query/${encodeURIComponent(id)}`;
      await connection.request({ ...URGENTLY, coordinator, method: "DELETE", path }).catch(() => undefined);
    }
  };
  await Promise.allSettled([...new Set(sentTo)].map(killOn));
}

/**
 * Follows a query to its end, and then releases its tag.
 * It kills the query if nobody is left to hear the answer, since closing a socket stops nothing.
 */
export async function killIfAbandoned(connection: Connection, sent: SentQuery, signal?: AbortSignal): Promise<void> {
  let hasEnded = false;
  const isUnanswered = sent.firstBatch
    .then(
      () => false,
      (error: unknown) => error instanceof DatabaseError && error.report.errorNum === undefined,
    )
    .finally(() => (hasEnded = true));
  await unlessAborted(isUnanswered, signal).catch(() => undefined);
  for (const pause of PAUSES) {
    if (hasEnded) break;
    await killListed(connection, sent);
    await waitAtMost(pause, isUnanswered);
  }
  // A try that broke off may have left its query running.
  const answeredTries = (await isUnanswered) ? 0 : 1;
  if (sent.sentTo.length > answeredTries) {
    await killListed(connection, sent);
    await sleep(SECOND_LOOK_AFTER);
    await killListed(connection, sent);
  }
  sent.tag.release();
}

export async function freeCursor(connection: Connection, coordinator: Coordinator, path: string): Promise<void> {
  await connection.request({ ...URGENTLY, coordinator, method: "DELETE", path, isRepeatable: true });
}
