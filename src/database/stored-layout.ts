import type { Connection } from "./connection.js";
import { ERROR_NUM, hasErrorNum } from "./database-error.js";
import { isPersistent, kindOfType } from "./server-types.js";
import { type CollectionKind, collectionPath, type GraphDefinition } from "./writer.js";

export interface StoredLayout {
  readonly collections: ReadonlySet<string>;
  readonly graphs: readonly GraphDefinition[];
}

export interface StoredIndex {
  readonly fields: readonly string[];
  readonly unique: boolean;
  readonly sparse: boolean;
}

/** What decides whether a collection takes a document. */
export interface StoredCollection {
  readonly name: string;
  readonly kind: CollectionKind;
  readonly count: number;
  /** Only the persistent ones. */
  readonly indexes: readonly StoredIndex[];
  /** Absent unless it is enforced. */
  readonly schema?: object;
  /** The attributes that the server fills in. */
  readonly computed: readonly string[];
}

interface Properties {
  readonly type: number;
  readonly schema?: { readonly level?: string } | null;
  readonly computedValues?: readonly { readonly name: string }[] | null;
}

/** Nothing if the server has no such database. */
export async function findLayout(connection: Connection): Promise<StoredLayout | undefined> {
  try {
    await connection.ping();
  } catch (error) {
    if (hasErrorNum(error, ERROR_NUM.databaseNotFound)) return undefined;
    throw error;
  }
  const { result } = await connection.request<{ result: { name: string }[] }>({ path: "/_api/collection" });
  const { graphs } = await connection.request<{ graphs: (GraphDefinition & { _key: string })[] }>({
    path: "/_api/gharial",
  });
  return {
    collections: new Set(result.map(({ name }) => name)),
    graphs: graphs.map(({ _key, edgeDefinitions, orphanCollections }) => ({
      name: _key,
      edgeDefinitions,
      orphanCollections,
    })),
  };
}

export async function countDocuments(connection: Connection, name: string): Promise<number> {
  return (await connection.request<{ count: number }>({ path: `${collectionPath(name)}/count` })).count;
}

export async function readStoredCollection(connection: Connection, name: string): Promise<StoredCollection> {
  const { type, schema, computedValues } = await connection.request<Properties>({
    path: `${collectionPath(name)}/properties`,
  });
  const { indexes } = await connection.request<{ indexes: (StoredIndex & { type: string })[] }>({
    path: "/_api/index",
    search: { collection: name },
  });
  return {
    name,
    kind: kindOfType(type),
    count: await countDocuments(connection, name),
    indexes: indexes.filter((index) => isPersistent(index.type)),
    schema: schema && schema.level !== "none" ? schema : undefined,
    computed: (computedValues ?? []).map((value) => value.name),
  };
}
