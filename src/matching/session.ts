import { type Catalog, collectionOf } from "../catalog/catalog.js";
import type { CompiledQuery } from "../compiler/aql.js";
import type { Connection } from "../database/connection.js";
import { type QueryResult, runQuery } from "../database/run-query.js";
import type { Problem } from "../errors/gateway-error.js";
import type { Limits } from "../pattern/limits.js";
import { Reading } from "../pattern/reading.js";
import { Documents } from "./documents.js";
import { Neighborhoods } from "./neighborhoods.js";

/** What all requests to one gateway share. */
export interface Backend {
  readonly connection: Connection;
  readonly catalog: Catalog;
  readonly limits: Limits;
}

/** One request's access to the graph. */
export class Session {
  readonly catalog: Catalog;
  readonly limits: Limits;
  readonly documents = new Documents((query) => this.run(query));
  readonly neighborhoods = new Neighborhoods(
    () => this.reading(),
    async <Row>(query: CompiledQuery) => (await this.run<Row>(query)).rows,
  );
  readonly #connection: Connection;

  constructor({ connection, catalog, limits }: Backend) {
    this.#connection = connection;
    this.catalog = catalog;
    this.limits = limits;
  }

  run<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    return runQuery(this.#connection, query);
  }

  reading(problems?: readonly Problem[]): Reading {
    return new Reading(this.catalog, this.limits, problems);
  }

  /** Whether an id, which may come from anywhere, is that of a vertex of the served graph. */
  async hasVertex(id: string): Promise<boolean> {
    return this.catalog.get(collectionOf(id))?.kind === "vertex" && (await this.documents.load(id)) !== null;
  }
}
