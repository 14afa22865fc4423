import { GatewayError } from "../errors/gateway-error.js";
import type { Connection } from "./connection.js";
import { DatabaseError } from "./database-error.js";
import { isCluster } from "./server-facts.js";

export const CACHE_MODES = ["off", "on", "demand"] as const;

export interface CacheProperties {
  readonly mode: (typeof CACHE_MODES)[number];
  readonly maxResults: number;
  readonly maxResultsSize: number;
  readonly maxEntrySize: number;
}

export interface CacheEntry {
  readonly size: number;
  readonly hits: number;
}

const PATH = "/_api/query-cache";

/**
 * This class manages ArangoDB's results cache. Its properties hold for the whole server; its entries are those of one
 * database.
 */
export class ResultsCache {
  private constructor(private readonly connection: Connection) {}

  /** A coordinator takes the settings and then caches nothing, so it is refused here. */
  static async of(connection: Connection): Promise<ResultsCache> {
    if (!(await isCluster(connection))) return new ResultsCache(connection);
    throw new GatewayError(
      "BAD_USER_INPUT",
      "This is a cluster. ArangoDB has a results cache only on a single server.",
    );
  }

  properties(): Promise<CacheProperties> {
    return this.connection.request({ path: `${PATH}/properties` });
  }

  entries(): Promise<CacheEntry[]> {
    return this.connection.request({ path: `${PATH}/entries` });
  }

  async set(body: Partial<CacheProperties>): Promise<void> {
    await this.connection.request({ method: "PUT", path: `${PATH}/properties`, body }).catch(needsAdministrator);
  }

  async clear(): Promise<void> {
    await this.connection.request({ method: "DELETE", path: PATH }).catch(needsAdministrator);
  }
}

function needsAdministrator(error: unknown): never {
  if (!(error instanceof DatabaseError && error.report.status === 403)) throw error;
  throw new GatewayError(
    "FORBIDDEN",
    "The server does not let this user change its cache. Log in as an administrator.",
  );
}
