import type { Connection } from "./connection.js";
import { hasErrorNum } from "./database-error.js";
import { COLLECTION_TYPE } from "./server-types.js";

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

const DOCUMENT_NOT_FOUND = 1202;
const DUPLICATE_NAME = 1207;

export const collectionPath = (name: string): string => `/_api/collection/${encodeURIComponent(name)}`;
const graphPath = (name: string): string => `/_api/gharial/${encodeURIComponent(name)}`;

export async function createDatabase(connection: Connection): Promise<void> {
  await connection.request({
    method: "POST",
    database: "_system",
    path: "/_api/database",
    body: { name: connection.database },
  });
}

/** Says whether it was this call that made it. */
export async function createDatabaseIfMissing(connection: Connection): Promise<boolean> {
  try {
    await createDatabase(connection);
    return true;
  } catch (error) {
    if (hasErrorNum(error, DUPLICATE_NAME)) return false;
    throw error;
  }
}

export async function dropDatabase(connection: Connection): Promise<void> {
  const path = `/_api/database/${encodeURIComponent(connection.database)}`;
  await connection.request({ method: "DELETE", database: "_system", path });
}

export async function createCollection(connection: Connection, name: string, kind: CollectionKind): Promise<void> {
  await connection.request({ method: "POST", path: "/_api/collection", body: { name, type: COLLECTION_TYPE[kind] } });
}

export async function truncateCollection(connection: Connection, name: string): Promise<void> {
  await connection.request({ method: "PUT", path: `${collectionPath(name)}/truncate` });
}

export async function dropCollection(connection: Connection, name: string): Promise<void> {
  await connection.request({ method: "DELETE", path: collectionPath(name) });
}

export async function createGraph(connection: Connection, graph: GraphDefinition): Promise<void> {
  await connection.request({ method: "POST", path: "/_api/gharial", body: graph });
}

/** Its collections stay. */
export async function dropGraph(connection: Connection, name: string): Promise<void> {
  await connection.request({ method: "DELETE", path: graphPath(name) });
}

/** Returns the index's id if it is new. The server leaves an equal one as it is. */
export async function ensureIndex(
  connection: Connection,
  { collection, ...index }: IndexDefinition,
): Promise<string | undefined> {
  const { id, isNewlyCreated } = await connection.request<{ id: string; isNewlyCreated: boolean }>({
    method: "POST",
    path: "/_api/index",
    search: { collection },
    body: { type: "persistent", ...index },
  });
  return isNewlyCreated ? id : undefined;
}

export async function dropIndex(connection: Connection, id: string): Promise<void> {
  await connection.request({
    method: "DELETE",
    path: `/_api/index/${id.split("/").map(encodeURIComponent).join("/")}`,
  });
}

/**
 * Stores documents given as JSON text, and returns a reason if it did not store them all.
 * The server answers 201 even then, so its counts decide.
 */
export async function importBatch(
  connection: Connection,
  collection: string,
  documents: readonly string[],
): Promise<string | undefined> {
  const { created, errors, details } = await connection.request<{
    created: number;
    errors: number;
    details?: string[];
  }>({
    method: "POST",
    path: "/_api/import",
    search: { collection, type: "documents", details: true },
    body: documents.join("\n"),
    isWhole: (reply) => typeof reply.created === "number",
  });
  if (created === documents.length && !errors) return undefined;
  const reason = /^at position \d+: (.*?)(?:, offending (?:document|context)|$)/s.exec(details?.[0] ?? "")?.[1];
  return reason ?? `it stored ${created} of a batch of ${documents.length}, and gave no reason`;
}

/** A key that no document has is passed over. */
export async function removeDocuments(
  connection: Connection,
  collection: string,
  keys: readonly string[],
): Promise<void> {
  const results = await connection.request<{ errorNum?: number; errorMessage?: string }[]>({
    method: "DELETE",
    path: `/_api/document/${encodeURIComponent(collection)}`,
    body: keys,
  });
  const failed = results.findIndex(({ errorNum = DOCUMENT_NOT_FOUND }) => errorNum !== DOCUMENT_NOT_FOUND);
  if (failed >= 0) throw new Error(`${collection}/${keys[failed]} was not removed: ${results[failed]?.errorMessage}`);
}
