import type { GraphQLSchema } from "graphql";
import type { Catalog } from "../catalog/catalog.js";
import { explainFailure } from "../database/explain-failure.js";
import { readCatalog } from "../database/read-catalog.js";
import { buildSchema } from "../graphql/build-schema.js";
import { DEFAULT_LIMITS, type Limits } from "../pattern/limits.js";
import { type OpenSource, openSource, type Source } from "./source.js";

export interface GatewaySettings {
  readonly source: Source;
  /** Without one, all of the database's own collections are served. */
  readonly graph?: string;
  readonly limits?: Partial<Limits>;
}

/** A graph, opened and given its GraphQL schema. */
export class Gateway {
  readonly schema: GraphQLSchema;
  readonly #source: OpenSource;

  private constructor(
    source: OpenSource,
    readonly catalog: Catalog,
    settings: GatewaySettings,
  ) {
    this.#source = source;
    this.schema = buildSchema({
      connection: source.connection,
      catalog,
      limits: { ...DEFAULT_LIMITS, ...settings.limits },
    });
  }

  static async open(settings: GatewaySettings): Promise<Gateway> {
    const source = await openSource(settings.source);
    try {
      await source.connection.ping();
      return new Gateway(source, await readCatalog(source.connection, settings.graph), settings);
    } catch (error) {
      await source.close();
      throw explainFailure(source.connection, error);
    }
  }

  /** Whether the database answers now. */
  isReady(): Promise<boolean> {
    return this.#source.connection.ping().then(
      () => true,
      () => false,
    );
  }

  close(): Promise<void> {
    return this.#source.close();
  }
}
