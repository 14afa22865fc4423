import type { ApiRequest, Connection, Exchange } from "./connection.js";
import { brokenReply } from "./database-error.js";
import { freeCursor } from "./kill-query.js";

export interface Batch<Row> {
  readonly result: Row[];
  readonly hasMore: boolean;
  readonly id?: string;
  /** The count covers the rows of all batches. */
  readonly count?: number;
}

export function isBatch({ result, hasMore, id }: Readonly<Record<string, unknown>>): boolean {
  return Array.isArray(result) && (hasMore === false || (hasMore === true && typeof id === "string"));
}

/** Returns all rows, or fails. A batch is never asked for twice, since the server would send the one after it. */
export async function readCursor<Row>(
  connection: Connection,
  { body: first, coordinator }: Exchange<Batch<Row>>,
  request: Omit<ApiRequest, "path">,
): Promise<Row[]> {
  const path = `/_api/cursor/${encodeURIComponent(first.id ?? "")}`;
  const rows = first.result;
  try {
    for (let batch = first; batch.hasMore;) {
      batch = await connection.request<Batch<Row>>({ ...request, path, coordinator });
      for (const row of batch.result) rows.push(row);
    }
  } catch (error) {
    connection.inBackground(freeCursor(connection, coordinator, path));
    throw error;
  }
  if (rows.length !== (first.count ?? rows.length)) throw brokenReply();
  return rows;
}
