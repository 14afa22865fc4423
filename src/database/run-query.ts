import type { JsonObject } from "../catalog/attribute-path.js";
import type { Connection } from "./connection.js";

export interface AqlQuery {
  readonly query: string;
  readonly bindVars: Readonly<Record<string, unknown>>;
}

/** How the server is to run a query. */
export interface QuerySettings {
  /** In seconds and in bytes. To the server, 0 means no limit. */
  readonly maxRuntime?: number;
  readonly memoryLimit?: number;
  readonly cache?: boolean;
  readonly failOnWarning?: boolean;
  readonly batchSize?: number;
  readonly optimizerRules?: readonly string[];
  readonly maxPlans?: number;
  readonly profile?: boolean;
  /** Ends the query: it is killed on the server, and the call fails at once with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onRoundTrip?: () => void;
}

export interface QueryStats {
  readonly executionTime: number;
  readonly scannedFull: number;
  readonly scannedIndex: number;
  readonly filtered: number;
  readonly peakMemoryUsage: number;
  readonly cached: boolean;
}

export interface ServerWarning {
  readonly code: number;
  readonly message: string;
}

export interface QueryResult<Row> {
  readonly rows: Row[];
  readonly stats: QueryStats;
  readonly warnings: readonly ServerWarning[];
  /** All that the server said of the run, in its own words. */
  readonly extra: JsonObject;
}

interface Batch<Row> {
  readonly result: Row[];
  readonly hasMore: boolean;
  readonly id?: string;
  readonly cached?: boolean;
  readonly extra?: { readonly stats?: Partial<QueryStats>; readonly warnings?: readonly ServerWarning[] };
}

// Large enough for any page, so that an answer takes one round trip.
const BATCH_SIZE = 1_000_000;

/** The planner has chosen the order of the loops, so by default the server tries no others. */
export function optimizerOptions({ maxPlans = 1, optimizerRules }: QuerySettings): object {
  return { maxNumberOfPlans: maxPlans, optimizer: optimizerRules && { rules: optimizerRules } };
}

/** Posts to the cursor API itself, since the driver's cursor drops `cached`. */
export async function runQuery<Row>(
  connection: Connection,
  { query, bindVars }: AqlQuery,
  settings: QuerySettings = {},
): Promise<QueryResult<Row>> {
  const { maxRuntime, memoryLimit, cache, failOnWarning, batchSize = BATCH_SIZE, profile } = settings;
  const options = { ...optimizerOptions(settings), maxRuntime, cache, failOnWarning, profile: profile ? 2 : undefined };
  const post = (path: string, body?: object): Promise<Batch<Row>> => {
    settings.onRoundTrip?.();
    return connection.request({ method: "POST", path, body });
  };
  const first = await post("/_api/cursor", { query, bindVars, batchSize, memoryLimit, options });
  const rows = first.result;
  for (let batch = first; batch.hasMore;) {
    batch = await post(`/_api/cursor/${first.id}`);
    for (const row of batch.result) rows.push(row);
  }
  const { extra = {}, cached = false } = first;
  const { executionTime = 0, scannedFull = 0, scannedIndex = 0, filtered = 0, peakMemoryUsage = 0 } = extra.stats ?? {};
  const stats = { executionTime, scannedFull, scannedIndex, filtered, peakMemoryUsage, cached };
  return { rows, stats, warnings: extra.warnings ?? [], extra };
}
