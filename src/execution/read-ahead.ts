import type { CompiledQuery } from "../aql/aql.js";
import type { Connection } from "../database/connection.js";
import { QueryStream } from "../database/query-stream.js";
import type { QuerySettings, ServerWarning } from "../database/run-query.js";

/** The rows that follow a cursor. */
export interface Continuation<Row> {
  /** The position of the cursor. No two rows of an answer have the same position. */
  readonly after: string;
  readonly positionOf: (row: Row) => string;
  /** The query gives all rows after the cursor, in the order of the pages. */
  readonly query: () => Promise<CompiledQuery>;
  readonly size: number;
}

/**
 * Serves the successive pages of one answer from one streamed query, where each would otherwise find all matches anew.
 * The pages and their cursors are the same without it, so a stream that breaks loses nothing.
 */
export class ReadAhead {
  #stream?: QueryStream<unknown>;
  /** These rows follow the position `#after`. They stay until a later page is asked for, as a page may be asked again. */
  #rows: unknown[] = [];
  #after?: string;
  #hasAdvanced = false;
  #hasFailed = false;
  #isUsable = true;

  /** Asks for a page, and asks again if its stream broke: with a new one, or with none if that one got nowhere. */
  async attempt<T>(ask: (readAhead?: ReadAhead) => Promise<T>): Promise<T> {
    for (;;) {
      this.#hasFailed = false;
      try {
        return await ask(this.#isUsable ? this : undefined);
      } catch (error) {
        if (!this.#hasFailed) throw error;
        this.#isUsable = this.#hasAdvanced;
        await this.close();
      }
    }
  }

  async rows<Row>(
    { after, positionOf, query, size }: Continuation<Row>,
    connection: Connection,
    settings: QuerySettings,
  ): Promise<{ rows: Row[]; warnings: ServerWarning[] }> {
    if (after !== this.#after) {
      const passed = (this.#rows as Row[]).findIndex((row) => positionOf(row) === after) + 1;
      if (passed > 0) this.#hasAdvanced = true;
      else await this.close();
      this.#rows = this.#rows.slice(passed);
      this.#after = after;
    }
    const warnings: ServerWarning[] = [];
    // The request's deadline may end the page before the stream's own error arrives.
    this.#hasFailed = true;
    const stream = (this.#stream ??= new QueryStream(connection, await query()));
    while (this.#rows.length < size && stream.hasMore) {
      const batch = await stream.next({ ...settings, batchSize: size });
      this.#rows = this.#rows.concat(batch.rows);
      warnings.push(...batch.warnings);
    }
    this.#hasFailed = false;
    return { rows: this.#rows.slice(0, size) as Row[], warnings };
  }

  async close(): Promise<void> {
    const stream = this.#stream;
    this.#stream = this.#after = undefined;
    this.#rows = [];
    this.#hasAdvanced = false;
    await stream?.close();
  }
}
