import type { Connection } from "./connection.js";

export interface AqlQuery {
  readonly query: string;
  readonly bindVars: Readonly<Record<string, unknown>>;
}

export interface QueryStats {
  readonly executionTime: number;
  readonly scannedFull: number;
  readonly scannedIndex: number;
  readonly filtered: number;
  readonly peakMemoryUsage: number;
  readonly cached: boolean;
}

export interface QueryResult<Row> {
  readonly rows: Row[];
  readonly stats: QueryStats;
}

interface Batch<Row> {
  readonly result: Row[];
  readonly hasMore: boolean;
  readonly id?: string;
  readonly cached?: boolean;
  readonly extra?: { readonly stats?: Partial<QueryStats> };
}

// Large enough for any page, so that an answer takes one round trip.
const BATCH_SIZE = 1_000_000;

/** Posts to the cursor API itself, since the driver's cursor drops `cached`. */
export async function runQuery<Row>(connection: Connection, { query, bindVars }: AqlQuery): Promise<QueryResult<Row>> {
  // The planner has chosen the order of the loops, so the server need not try others.
  const body = { query, bindVars, batchSize: BATCH_SIZE, options: { maxNumberOfPlans: 1 } };
  const first = await connection.request<Batch<Row>>({ method: "POST", path: "/_api/cursor", body });
  const rows = first.result;
  for (let batch = first; batch.hasMore;) {
    batch = await connection.request<Batch<Row>>({ method: "POST", path: `/_api/cursor/${first.id}` });
    for (const row of batch.result) rows.push(row);
  }
  const {
    executionTime = 0,
    scannedFull = 0,
    scannedIndex = 0,
    filtered = 0,
    peakMemoryUsage = 0,
  } = first.extra?.stats ?? {};
  return {
    rows,
    stats: { executionTime, scannedFull, scannedIndex, filtered, peakMemoryUsage, cached: first.cached ?? false },
  };
}
