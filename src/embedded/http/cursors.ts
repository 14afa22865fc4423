import { EngineError } from "../errors.js";
import type { Database } from "../storage/database.js";
import { nextTick } from "../storage/document.js";
import { startTimer } from "../timer.js";
import type { Value } from "../values/value.js";
import { type ApiRequest, type Reply, type Routes, success } from "./route.js";

/** A cursor's rows, which are either all there or worked out as they are asked for. */
export interface RowSource {
  /** `fields` go into the reply beside the rows. */
  take(count: number): Promise<{ rows: Value[]; hasMore: boolean; fields: object }>;
  close?(): void;
}

/** Every batch of a finished result repeats its `fields`. */
export function finished(rows: Value[], fields: object): RowSource {
  let taken = 0;
  return {
    take: (count) =>
      Promise.resolve({ rows: rows.slice(taken, (taken += count)), hasMore: taken < rows.length, fields }),
  };
}

export interface Result {
  database: Database;
  source: RowSource;
  batchSize: number;
  ttlSeconds: number;
}

interface Cursor extends Result {
  id: string;
  batchesSent: number;
  isBusy?: boolean;
  expiry?: NodeJS.Timeout;
}

/** Results that clients have yet to read to the end. */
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

  firstBatch(result: Result): Promise<Reply> {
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
    cursor.source.close?.();
  }

  private async nextBatch(cursor: Cursor, status: number): Promise<Reply> {
    const { id, source, batchSize } = cursor;
    if (cursor.isBusy) throw new EngineError("cursorBusy", "cursor is busy");
    cursor.isBusy = true;
    clearTimeout(cursor.expiry);
    this.open.set(id, cursor);
    const { rows, hasMore, fields } = await source.take(batchSize).catch((error: unknown) => {
      this.drop(cursor);
      throw error;
    });
    cursor.isBusy = false;
    cursor.batchesSent++;
    if (hasMore && this.open.has(id)) cursor.expiry = startTimer(cursor.ttlSeconds, () => this.drop(cursor));
    else this.drop(cursor);
    const continuation = hasMore && { id, nextBatchId: String(cursor.batchesSent + 1) };
    return success(status, { result: rows, hasMore, ...continuation, ...fields });
  }
}
