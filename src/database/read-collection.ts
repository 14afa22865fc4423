import { type JsonObject, printAttributePath, valueAt } from "../catalog/attribute-path.js";
import { type Collection, type CollectionKind, type Index, type Link, SYSTEM_ATTRIBUTES } from "../catalog/catalog.js";
import { type Attribute, inferAttributes, leavesOf } from "../catalog/shape.js";
import type { Connection } from "./connection.js";
import { runQuery } from "./run-query.js";

const SAMPLED_DOCUMENTS = 2000;
const SAMPLED_EDGES = 100_000;

// Sorted, so that every gateway on the same data sees the same sample and makes the same types.
const SAMPLE = "FOR d IN @@collection SORT d._key LIMIT @size RETURN d";

const LINKS = `FOR e IN @@collection LIMIT @size
  COLLECT source = PARSE_IDENTIFIER(e._from).collection, target = PARSE_IDENTIFIER(e._to).collection WITH COUNT INTO n
  RETURN [source, target, n]`;

interface ListedIndex {
  readonly type: string;
  readonly fields: readonly string[];
  readonly selectivityEstimate?: number;
}

/** Describes one collection from a sample. Its `from` and `to` are those that its edges were seen to have. */
export async function readCollection(connection: Connection, name: string, kind: CollectionKind): Promise<Collection> {
  const [{ count }, indexes, { rows: sample }] = await Promise.all([
    connection.request<{ count: number }>({ path: `/_api/collection/${encodeURIComponent(name)}/count` }),
    readIndexes(connection, name),
    runQuery<JsonObject>(connection, { query: SAMPLE, bindVars: { "@collection": name, size: SAMPLED_DOCUMENTS } }),
  ]);
  const attributes = inferAttributes(sample).filter((attribute) => !SYSTEM_ATTRIBUTES[kind].includes(attribute.name));
  const links = kind === "edge" ? await readLinks(connection, name, count) : [];
  const ends = (side: "from" | "to"): string[] => [...new Set(links.map((link) => link[side]))].sort();
  const valueShares = valueSharesOf(attributes, sample, count);
  return { name, kind, count, attributes, from: ends("from"), to: ends("to"), indexes, links, valueShares };
}

async function readIndexes(connection: Connection, collection: string): Promise<Index[]> {
  const { indexes } = await connection.request<{ indexes: ListedIndex[] }>({
    path: "/_api/index",
    search: { collection },
  });
  return indexes
    .filter(({ type }) => ["persistent", "hash", "skiplist"].includes(type))
    .map(({ fields, selectivityEstimate }) => ({ fields, selectivity: selectivityEstimate }));
}

async function readLinks(connection: Connection, name: string, count: number): Promise<Link[]> {
  const bindVars = { "@collection": name, size: SAMPLED_EDGES };
  const { rows } = await runQuery<[string, string, number]>(connection, { query: LINKS, bindVars });
  const scale = Math.max(1, count / SAMPLED_EDGES);
  return rows.map(([from, to, sampled]) => ({ from, to, count: sampled * scale }));
}

function valueSharesOf(
  attributes: readonly Attribute[],
  sample: readonly JsonObject[],
  count: number,
): Map<string, number> {
  const shares = new Map<string, number>();
  for (const { path, shape } of leavesOf(attributes)) {
    if (shape.kind === "list" || shape.kind === "mixed") continue;
    const values = sample.map((document) => valueAt(document, path)).filter((value) => value !== null);
    const distinct = new Set(values).size;
    // What hardly repeats in the sample is taken to hardly repeat in the rest either.
    const documents = distinct > 0.9 * values.length ? Math.max(count, sample.length) : sample.length;
    if (distinct > 0) shares.set(printAttributePath(path), values.length / distinct / documents);
  }
  return shares;
}
