import type { Connection } from "./connection.js";
import { ERROR_NUM, hasErrorNum } from "./database-error.js";

export type CollectionKind = "vertex" | "edge";

export interface EdgeDefinition {
  readonly collection: string;
  readonly from: readonly string[];
  readonly to: readonly string[];
}

export interface GraphDefinition {
  readonly name: string;
  readonly edgeDefinitions: readonly EdgeDefinition[];
  readonly orphanCollections: readonly string[];
}

export interface IndexDefinition {
  readonly collection: string;
  readonly fields: readonly string[];
}

/** The first document of a batch that the server did not store. */
export interface Refusal {
  /** Its place in the batch, from 0, if the server said. */
  readonly index?: number;
  readonly reason: string;
}

const COLLECTION_TYPE = { vertex: 2, edge: 3 } as const;
const DUPLICATE_NAME = 1207;

const collectionPath = (name: string): string => `/_api/collection/${encodeURIComponent(name)}`;
const graphPath = (name: string): string => `/_api/gharial/${encodeURIComponent(name)}`;

export async function createDatabase(connection: Connection): Promise<void> {
  await connection.request({
    method: "POST",
    database: "_system",
    path: "/_api/database",
    body: { name: connection.database },
  });
}

/** Asks first, since the user of an existing database may have no right on `_system`. */
export async function ensureDatabase(connection: Connection): Promise<void> {
  try {
    await connection.ping();
  } catch (error) {
    if (!hasErrorNum(error, ERROR_NUM.databaseNotFound)) throw error;
    await createDatabase(connection).catch((failure: unknown) => {
      if (!hasErrorNum(failure, DUPLICATE_NAME)) throw failure;
    });
  }
}

export async function findCollection(
  connection: Connection,
  name: string,
): Promise<{ kind: CollectionKind; count: number } | undefined> {
  try {
    const path = `${collectionPath(name)}/count`;
    const { type, count } = await connection.request<{ type: number; count: number }>({ path });
    return { kind: type === COLLECTION_TYPE.edge ? "edge" : "vertex", count };
  } catch (error) {
    if (hasErrorNum(error, ERROR_NUM.collectionNotFound)) return undefined;
    throw error;
  }
}

export async function createCollection(connection: Connection, name: string, kind: CollectionKind): Promise<void> {
  await connection.request({ method: "POST", path: "/_api/collection", body: { name, type: COLLECTION_TYPE[kind] } });
}

export async function truncateCollection(connection: Connection, name: string): Promise<void> {
  await connection.request({ method: "PUT", path: `${collectionPath(name)}/truncate` });
}

export async function findGraph(connection: Connection, name: string): Promise<GraphDefinition | undefined> {
  try {
    return (await connection.request<{ graph: GraphDefinition }>({ path: graphPath(name) })).graph;
  } catch (error) {
    if (hasErrorNum(error, ERROR_NUM.graphNotFound)) return undefined;
    throw error;
  }
}

export async function createGraph(connection: Connection, graph: GraphDefinition): Promise<void> {
  await connection.request({ method: "POST", path: "/_api/gharial", body: graph });
}

/** Its collections stay. */
export async function dropGraph(connection: Connection, name: string): Promise<void> {
  await connection.request({ method: "DELETE", path: graphPath(name) });
}

/** The server leaves an equal index as it is. */
export async function ensureIndex(connection: Connection, { collection, fields }: IndexDefinition): Promise<void> {
  const body = { type: "persistent", fields };
  await connection.request({ method: "POST", path: "/_api/index", search: { collection }, body });
}

/** Stores documents given as JSON text. The server answers 201 even when some failed, so its counts decide. */
export async function importBatch(
  connection: Connection,
  collection: string,
  documents: readonly string[],
): Promise<Refusal | undefined> {
  const { created, details } = await connection.request<{ created: number; details?: string[] }>({
    method: "POST",
    path: "/_api/import",
    search: { collection, type: "documents", details: true },
    body: documents.join("\n"),
  });
  if (created === documents.length) return undefined;
  const [, position, reason] = /^at position (\d+): (.*?)(?:, offending document|$)/s.exec(details?.[0] ?? "") ?? [];
  return reason === undefined
    ? { reason: `only ${created} of a batch of ${documents.length} were stored` }
    : { index: Number(position) - 1, reason };
}
