import { EngineError } from "../errors.js";
import type { Database } from "../storage/database.js";
import { nextTick } from "../storage/document.js";
import { startTimer } from "../timer.js";
import type { Value } from "../values/value.js";
import { success, type ApiRequest, type Reply, type Routes } from "./route.js";

export interface Result {
  database: Database;
  rows: Value[];
  batchSize: number;
  ttlSeconds: number;
  /** What every batch repeats. */
  fields: object;
}

interface Cursor extends Result {
  id: string;
  batchesSent: number;
  expiry?: NodeJS.Timeout;
}

/** Finished results that clients have yet to read to the end. */
export class Cursors {
  private readonly open = new Map<string, Cursor>();

  readonly routes: Routes = {
    "POST cursor/*": (request) => this.nextBatch(this.find(request), 200),
    "PUT cursor/*": (request) => this.nextBatch(this.find(request), 200),
    "POST cursor/*/*": (request) => {
      const cursor = this.find(request);
      if (request.params[1] !== String(cursor.batchesSent + 1)) throw new EngineError("badRequest", "batch not found");
      return this.nextBatch(cursor, 200);
    },
    "DELETE cursor/*": (request) => {
      const cursor = this.find(request);
      this.drop(cursor);
      return success(202, { id: cursor.id });
    },
  };

  firstBatch(result: Result): Reply {
    return this.nextBatch({ ...result, id: nextTick(), batchesSent: 0 }, 201);
  }

  close(): void {
    for (const cursor of this.open.values()) this.drop(cursor);
  }

  private find({ database, params: [id] }: ApiRequest): Cursor {
    const cursor = this.open.get(id);
    if (cursor?.database !== database) throw new EngineError("cursorNotFound", "cursor not found");
    return cursor;
  }

  private drop(cursor: Cursor): void {
    clearTimeout(cursor.expiry);
    this.open.delete(cursor.id);
  }

  private nextBatch(cursor: Cursor, status: number): Reply {
    const { id, rows, batchSize, fields } = cursor;
    const from = cursor.batchesSent++ * batchSize;
    const hasMore = from + batchSize < rows.length;
    this.drop(cursor);
    if (hasMore) {
      this.open.set(id, cursor);
      cursor.expiry = startTimer(cursor.ttlSeconds, () => this.drop(cursor));
    }
    const continuation = hasMore && { id, nextBatchId: String(cursor.batchesSent + 1) };
    return success(status, { result: rows.slice(from, from + batchSize), hasMore, ...continuation, ...fields });
  }
}
