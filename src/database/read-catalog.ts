import { Catalog, type Collection, type CollectionKind } from "../catalog/catalog.js";
import type { PinnedCollection } from "../catalog/pinned-catalog.js";
import { didYouMean, quote } from "../errors/did-you-mean.js";
import { GatewayError } from "../errors/gateway-error.js";
import type { Connection } from "./connection.js";
import { readCollection } from "./read-collection.js";
import { kindOfType } from "./server-types.js";

interface NamedGraph {
  readonly _key: string;
  readonly edgeDefinitions: readonly { collection: string; from: string[]; to: string[] }[];
  readonly orphanCollections?: readonly string[];
}

const READ_AT_ONCE = 8;

/**
 * Describes a named graph or, without a name, all of the database's own collections.
 * With a pinned catalog it describes just those collections, and the database adds only indexes and statistics.
 */
export async function readCatalog(
  connection: Connection,
  graphName?: string,
  pinned?: readonly PinnedCollection[],
): Promise<Catalog> {
  const [{ result: listed }, { graphs }] = await Promise.all([
    connection.request<{ result: { name: string; type: number }[] }>({
      path: "/_api/collection",
      search: { excludeSystem: true },
    }),
    connection.request<{ graphs: NamedGraph[] }>({ path: "/_api/gharial" }),
  ]);
  const members = graphName === undefined ? undefined : membersOf(findGraph(connection, graphs, graphName));
  const kinds = new Map<string, CollectionKind>(
    listed
      .filter(({ name }) => !name.startsWith("_") && (members?.has(name) ?? true))
      .map(({ name, type }) => [name, kindOfType(type)]),
  );
  // ArangoDB makes all graphs that share an edge collection define it alike.
  const definitions = new Map(graphs.flatMap((graph) => graph.edgeDefinitions).map((each) => [each.collection, each]));

  if (pinned) {
    requireAll(
      pinned,
      kinds,
      graphName === undefined ? `database ${quote(connection.database)}` : `graph ${quote(graphName)}`,
    );
    return new Catalog(
      await readEach(pinned, async (pin) => ({
        ...(await readCollection(connection, pin.name, pin.kind, pin.attributes)),
        ...pin,
        definition: definitions.get(pin.name),
      })),
    );
  }
  const collections = await readEach([...kinds], ([name, kind]) => readCollection(connection, name, kind));

  const vertexNames = new Set(collections.filter(({ kind }) => kind === "vertex").map(({ name }) => name));
  const servedOnly = (names: readonly string[]): string[] => names.filter((name) => vertexNames.has(name)).sort();
  return new Catalog(
    collections.map((collection) => {
      const definition = definitions.get(collection.name);
      const { from, to } = definition ?? collection;
      return { ...collection, definition, from: servedOnly(from), to: servedOnly(to) };
    }),
  );
}

async function readEach<T>(items: readonly T[], read: (item: T) => Promise<Collection>): Promise<Collection[]> {
  const collections: Collection[] = [];
  const waiting = items.values();
  const readWaiting = async (): Promise<void> => {
    for (const item of waiting) collections.push(await read(item));
  };
  await Promise.all(Array.from({ length: READ_AT_ONCE }, readWaiting));
  return collections;
}

/** Every traversal names all served vertex collections, so one that is missing would fail them all. */
function requireAll(
  pinned: readonly PinnedCollection[],
  kinds: ReadonlyMap<string, CollectionKind>,
  where: string,
): void {
  const missing = pinned.filter(({ name, kind }) => kinds.get(name) !== kind);
  if (missing.length === 0) return;
  const names = missing.map(({ name, kind }) => `${kind} collection ${quote(name)}`).join(", ");
  throw new GatewayError("DATABASE_UNAVAILABLE", `The ${where} lacks what the pinned catalog names: ${names}.`);
}

function findGraph(connection: Connection, graphs: readonly NamedGraph[], name: string): NamedGraph {
  const graph = graphs.find(({ _key }) => _key === name);
  if (graph) return graph;
  const hint = didYouMean(
    name,
    graphs.map(({ _key }) => _key),
  );
  throw new GatewayError(
    "DATABASE_UNAVAILABLE",
    `The database ${quote(connection.database)} has no graph ${quote(name)}.${hint}`,
  );
}

function membersOf({ edgeDefinitions, orphanCollections = [] }: NamedGraph): Set<string> {
  return new Set([
    ...edgeDefinitions.flatMap(({ collection, from, to }) => [collection, ...from, ...to]),
    ...orphanCollections,
  ]);
}
