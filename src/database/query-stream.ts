import { unlessAborted } from "./aborting.js";
import type { Connection } from "./connection.js";
import type { Coordinator } from "./coordinator.js";
import { freeCursor } from "./kill-query.js";
import {
  type AqlQuery,
  batchRequestFor,
  type FirstBatch,
  postQuery,
  type QuerySettings,
  type ServerWarning,
} from "./run-query.js";

/** A query whose rows the server works out as they are read. It holds a snapshot until it ends, is closed or expires. */
export class QueryStream<Row> {
  hasMore = true;
  #cursor?: { readonly coordinator: Coordinator; readonly path: string };

  constructor(
    private readonly connection: Connection,
    private readonly query: AqlQuery,
  ) {}

  /** The first call sends the query with these settings. The server's warnings come with the last batch. */
  async next(settings: QuerySettings): Promise<{ rows: Row[]; warnings: readonly ServerWarning[] }> {
    const batch = this.#cursor
      ? this.connection.request<FirstBatch<Row>>({ ...batchRequestFor(settings), ...this.#cursor })
      : this.#open(settings);
    const { result, hasMore, extra } = await unlessAborted(batch, settings.signal);
    this.hasMore = hasMore;
    return { rows: result, warnings: extra?.warnings ?? [] };
  }

  /** A cursor that cannot be freed expires by itself. */
  async close(): Promise<void> {
    const cursor = this.hasMore ? this.#cursor : undefined;
    this.hasMore = false;
    if (cursor) await freeCursor(this.connection, cursor.coordinator, cursor.path).catch(() => undefined);
  }

  async #open(settings: QuerySettings): Promise<FirstBatch<Row>> {
    const { body, coordinator } = await postQuery<Row>(
      this.connection,
      this.query,
      { ...settings, cache: false },
      true,
    );
    this.#cursor = { coordinator, path: `/_api/cursor/${encodeURIComponent(body.id ?? "")}` };
    return body;
  }
}
