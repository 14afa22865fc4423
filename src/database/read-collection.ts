import { type JsonObject, printAttributePath, valueAt } from "../catalog/attribute-path.js";
import { type Collection, type CollectionKind, type Index, type Link, SYSTEM_ATTRIBUTES } from "../catalog/catalog.js";
import { inferAttributes } from "../catalog/infer-attributes.js";
import { sampleFactsOf } from "../catalog/sample-facts.js";
import { type Attribute, leavesOf } from "../catalog/shape.js";
import type { Connection } from "./connection.js";
import { runQuery } from "./run-query.js";
import { isPersistent } from "./server-types.js";

const SAMPLED_DOCUMENTS = 2000;
/** Up to this size, a collection is worth one pass at start-up. */
const MOST_SCANNED = 1_000_000;
/** A reading that hung would hold up every later one. */
const BOUNDED = { maxRuntime: 120 };

// The order of keys depends on the plan, the shards and the server's collation; that of their hex digests does not.
// So every copy of the same data gives the same sample, and with it the same types.
const SAMPLE = `LET chosen = (FOR d IN @@collection SORT MD5(d._key) LIMIT @size RETURN d._key)
  FOR d IN @@collection FILTER d._key IN chosen RETURN d`;

// The primary index spares the pass. The sample is still the same for all gateways on one database.
const SAMPLE_OF_HUGE = "FOR d IN @@collection SORT d._key LIMIT @size RETURN d";

const LINKS = `FOR e IN @@collection LIMIT @size
  COLLECT source = PARSE_IDENTIFIER(e._from).collection, target = PARSE_IDENTIFIER(e._to).collection WITH COUNT INTO n
  RETURN [source, target, n]`;

interface ListedIndex {
  readonly type: string;
  readonly fields: readonly string[];
  readonly selectivityEstimate?: number;
}

/**
 * Describes one collection from its JSON Schema and a sample, unless its attributes are `pinned`.
 * Its `from` and `to` are those that its edges were seen to have.
 */
export async function readCollection(
  connection: Connection,
  name: string,
  kind: CollectionKind,
  pinned?: readonly Attribute[],
): Promise<Collection> {
  const path = `/_api/collection/${encodeURIComponent(name)}`;
  const [{ count }, { schema }, indexes] = await Promise.all([
    connection.request<{ count: number }>({ path: `${path}/count` }),
    connection.request<{ schema?: { rule?: unknown } | null }>({ path: `${path}/properties` }),
    readIndexes(connection, name),
  ]);
  const { rows: sample } = await runQuery<JsonObject>(
    connection,
    {
      query: count > MOST_SCANNED ? SAMPLE_OF_HUGE : SAMPLE,
      bindVars: { "@collection": name, size: SAMPLED_DOCUMENTS },
    },
    BOUNDED,
  );
  const attributes =
    pinned ??
    inferAttributes(sample, schema?.rule).filter((attribute) => !SYSTEM_ATTRIBUTES[kind].includes(attribute.name));
  const links = kind === "edge" ? await readLinks(connection, name, count) : [];
  const ends = (side: "from" | "to"): string[] => [...new Set(links.map((link) => link[side]))].sort();
  const valueShares = valueSharesOf(attributes, sample, count);
  return {
    name,
    kind,
    count,
    attributes,
    from: ends("from"),
    to: ends("to"),
    indexes,
    links,
    valueShares,
    sampleFacts: sampleFactsOf(attributes, sample),
  };
}

export async function readIndexes(connection: Connection, collection: string): Promise<Index[]> {
  const { indexes } = await connection.request<{ indexes: ListedIndex[] }>({
    path: "/_api/index",
    search: { collection },
  });
  return indexes
    .filter(({ type }) => isPersistent(type))
    .map(({ fields, selectivityEstimate }) => ({ fields, selectivity: selectivityEstimate }));
}

async function readLinks(connection: Connection, name: string, count: number): Promise<Link[]> {
  const bindVars = { "@collection": name, size: MOST_SCANNED };
  const { rows } = await runQuery<[string, string, number]>(connection, { query: LINKS, bindVars }, BOUNDED);
  const scale = Math.max(1, count / MOST_SCANNED);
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
