import type { JsonObject } from "../json/json.js";
import { type Connection, type Exchange, LONG_TIMEOUT } from "./connection.js";
import { hasErrorNum } from "./database-error.js";
import { freeCursor } from "./kill-query.js";
import { type Batch, isBatch } from "./read-cursor.js";
import { runQuery } from "./run-query.js";

const NOT_IMPLEMENTED = 9;
const TEXTS_AT_ONCE = 1000;

const BY_KEYS = "FOR d IN @@collection FILTER d._key IN @keys";

const SCHEMA_BREACH = `LET documents = @documents
  FOR i IN 0..(LENGTH(documents) - 1)
    LET verdict = SCHEMA_VALIDATE(documents[i], @schema)
    FILTER verdict.valid == false
    SORT i LIMIT 1
    RETURN { index: i, reason: verdict.errorMessage }`;

/** By key. */
export async function findDocuments(
  connection: Connection,
  collection: string,
  keys: readonly string[],
): Promise<Map<string, JsonObject>> {
  if (keys.length === 0) return new Map();
  const query = { query: `${BY_KEYS} RETURN d`, bindVars: { "@collection": collection, keys } };
  const { rows } = await runQuery<JsonObject>(connection, query);
  return new Map(rows.map((document) => [document._key as string, document]));
}

/** Those of the keys that are stored. */
export async function findKeys(connection: Connection, collection: string, keys: readonly string[]): Promise<string[]> {
  const query = { query: `${BY_KEYS} RETURN d._key`, bindVars: { "@collection": collection, keys } };
  return (await runQuery<string>(connection, query)).rows;
}

/** The first list of values that a stored document has in these fields. */
export async function findHolder(
  connection: Connection,
  collection: string,
  fields: readonly string[],
  values: readonly (readonly unknown[])[],
): Promise<{ index: number; id: string } | undefined> {
  if (values.length === 0) return undefined;
  // A sparse index is used only where null is ruled out.
  const tests = fields.map((_, f) => {
    const hasNull = values.some((each) => each[f] === null);
    return `d.@field${f} == wanted[${f}]${hasNull ? "" : ` && d.@field${f} != null`}`;
  });
  const query = `LET lists = @values
    FOR i IN 0..(LENGTH(lists) - 1) LET wanted = lists[i]
      FOR d IN @@collection FILTER ${tests.join(" && ")}
        SORT i LIMIT 1 RETURN { index: i, id: d._id }`;
  const paths = Object.fromEntries(fields.map((field, f) => [`field${f}`, field.split(".")]));
  const bindVars = { "@collection": collection, values, ...paths };
  return (await runQuery<{ index: number; id: string }>(connection, { query, bindVars })).rows[0];
}

/** The first of one or more documents that a collection's schema refuses. A server that cannot tell refuses none. */
export async function findSchemaBreach(
  connection: Connection,
  documents: readonly object[],
  schema: object,
): Promise<{ index: number; reason: string } | undefined> {
  const query = { query: SCHEMA_BREACH, bindVars: { documents, schema } };
  try {
    return (await runQuery<{ index: number; reason: string }>(connection, query)).rows[0];
  } catch (error) {
    if (hasErrorNum(error, NOT_IMPLEMENTED)) return undefined;
    throw error;
  }
}

/** Every document as the server's own JSON, in which no large integer is rounded. */
export async function* readAllAsText(connection: Connection, collection: string): AsyncGenerator<string[]> {
  const request = { method: "POST", isWhole: isBatch, timeout: LONG_TIMEOUT } as const;
  const query = { query: "FOR d IN @@collection RETURN TO_STRING(d)", bindVars: { "@collection": collection } };
  const start = (stream?: true): Promise<Exchange<Batch<string>>> =>
    connection.exchange({
      ...request,
      path: "/_api/cursor",
      body: { ...query, batchSize: TEXTS_AT_ONCE, options: { stream } },
    });
  // Unless it streams, the server holds the whole answer in its memory.
  const { body, coordinator } = await start(true).catch((error: unknown) => {
    if (hasErrorNum(error, NOT_IMPLEMENTED)) return start();
    throw error;
  });
  const path = `/_api/cursor/${encodeURIComponent(body.id ?? "")}`;
  let batch = body;
  try {
    for (;;) {
      if (batch.result.length > 0) yield batch.result;
      if (!batch.hasMore) return;
      batch = await connection.request<Batch<string>>({ ...request, path, coordinator });
    }
  } finally {
    if (batch.hasMore) connection.inBackground(freeCursor(connection, coordinator, path));
  }
}
