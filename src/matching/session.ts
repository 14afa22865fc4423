import type { JsonObject } from "../catalog/attribute-path.js";
import { type Catalog, collectionOf } from "../catalog/catalog.js";
import type { CompiledQuery } from "../compiler/aql.js";
import type { Connection } from "../database/connection.js";
import { type QueryResult, type QuerySettings, runQuery } from "../database/run-query.js";
import { GatewayError, type Problem } from "../errors/gateway-error.js";
import type { Limits } from "../pattern/limits.js";
import { Reading } from "../pattern/reading.js";
import { Documents } from "./documents.js";
import { Neighborhoods } from "./neighborhoods.js";
import type { Observer, QueryEvent } from "./observer.js";

/** What all requests to one gateway share. */
export interface Backend {
  readonly connection: Connection;
  readonly catalog: Catalog;
  readonly limits: Limits;
  readonly allowTuning?: boolean;
}

/** What a server knows of one request. */
export interface RequestScope {
  readonly observer?: Observer;
  /** Of the caller's verified token. Without them, the caller is anonymous. */
  readonly claims?: JsonObject;
  /** Aborted when the caller has left. */
  readonly signal?: AbortSignal;
}

export interface Errand extends Pick<QueryEvent, "purpose" | "shape"> {
  readonly settings?: QuerySettings;
}

/** One request's access to the graph. */
export class Session {
  readonly catalog: Catalog;
  readonly limits: Limits;
  readonly documents: Documents;
  readonly neighborhoods: Neighborhoods;

  constructor(
    private readonly backend: Backend,
    private readonly scope: RequestScope,
  ) {
    this.catalog = backend.catalog;
    this.limits = backend.limits;
    const loading = (purpose: "documents" | "neighbors") => ({
      run: async <Row>(query: CompiledQuery) => (await this.run<Row>(query, { purpose })).rows,
      onBatch: (size: number) => scope.observer?.onBatch(purpose, size),
      reading: () => this.reading(),
    });
    this.documents = new Documents(loading("documents"));
    this.neighborhoods = new Neighborhoods(loading("neighbors"));
  }

  async run<Row>(query: CompiledQuery, { settings, ...errand }: Errand): Promise<QueryResult<Row>> {
    const start = performance.now();
    let roundTrips = 0;
    const report = (end: Pick<QueryEvent, "outcome" | "stats">): void =>
      this.scope.observer?.onQuery({
        ...errand,
        ...query,
        ...end,
        roundTrips,
        seconds: (performance.now() - start) / 1000,
      });
    try {
      const { maxRuntime, maxMemory: memoryLimit } = this.limits;
      const result = await runQuery<Row>(this.backend.connection, query, {
        maxRuntime,
        memoryLimit,
        ...settings,
        onRoundTrip: () => roundTrips++,
      });
      report({ outcome: "OK", stats: result.stats });
      return result;
    } catch (error) {
      report({ outcome: error instanceof GatewayError ? error.code : "INTERNAL_SERVER_ERROR" });
      throw error;
    }
  }

  /** For what is not an AQL query. */
  ask<T>(request: (connection: Connection) => Promise<T>): Promise<T> {
    return request(this.backend.connection);
  }

  reading(problems?: readonly Problem[]): Reading {
    return new Reading(this.catalog, this.limits, { tune: this.backend.allowTuning === true }, problems);
  }

  /** Whether an id, which may come from anywhere, is that of a vertex of the served graph. */
  async hasVertex(id: string): Promise<boolean> {
    return this.catalog.get(collectionOf(id))?.kind === "vertex" && (await this.documents.load(id)) !== null;
  }
}
