import type { CompiledQuery } from "../aql/aql.js";
import type { Connection } from "../database/connection.js";
import { withFallback } from "../database/path-search-fallback.js";
import { QueryStream } from "../database/query-stream.js";
import type { QuerySettings, ServerWarning } from "../database/run-query.js";

/**
 * Serves the rows of one text to successive requests, a page each, from one streamed query. A text has no cursor, so a
 * stream that breaks cannot be taken up again.
 */
export class TableStream {
  #stream?: QueryStream<unknown[]>;
  /** These rows stay until `advance`, as a page may be asked for again in a smaller size. */
  #rows: unknown[][] = [];
  /** The server's warnings stay too, for the same reason. */
  readonly #warnings: ServerWarning[] = [];
  #hasPage = false;

  constructor(
    /** The rows in a page. */
    public size: number,
    /** The query need give no more rows than these. */
    readonly limit: number,
  ) {}

  /** Whether the rows of the current page have come. */
  get hasPage(): boolean {
    return this.#hasPage;
  }

  async page(
    query: () => Promise<CompiledQuery>,
    connection: Connection,
    settings: QuerySettings,
  ): Promise<{ rows: unknown[][]; warnings: readonly ServerWarning[] }> {
    const read = async (stream: QueryStream<unknown[]>): Promise<void> => {
      this.#stream = stream;
      const batch = await stream.next({ ...settings, batchSize: this.size + 1 });
      this.#rows = this.#rows.concat(batch.rows);
      this.#warnings.push(...batch.warnings);
    };
    this.#hasPage = false;
    if (!this.#stream) await withFallback(await query(), (each) => read(new QueryStream(connection, each)));
    // One row beyond the page shows whether there are more.
    while (this.#rows.length <= this.size && this.#stream?.hasMore) await read(this.#stream);
    this.#hasPage = true;
    return { rows: this.#rows.slice(0, this.size), warnings: this.#warnings };
  }

  /** Passes the current page. Returns the number of its rows, and whether any follow. */
  advance(): { count: number; hasMore: boolean } {
    const count = this.#rows.splice(0, this.size).length;
    this.#hasPage = false;
    return { count, hasMore: this.#rows.length > 0 };
  }

  async close(): Promise<void> {
    await this.#stream?.close();
  }
}
