import { Catalog, type Collection } from "../catalog/catalog.js";
import { didYouMean, quote } from "../errors/did-you-mean.js";
import { GatewayError } from "../errors/gateway-error.js";
import type { Connection } from "./connection.js";
import { readCollection } from "./read-collection.js";

interface NamedGraph {
  readonly _key: string;
  readonly edgeDefinitions: readonly { collection: string; from: string[]; to: string[] }[];
  readonly orphanCollections?: readonly string[];
}

const EDGE_COLLECTION = 3;
const READ_AT_ONCE = 8;

/** Describes a named graph or, without a name, all of the database's own collections. */
export async function readCatalog(connection: Connection, graphName?: string): Promise<Catalog> {
  const [{ result: listed }, { graphs }] = await Promise.all([
    connection.request<{ result: { name: string; type: number }[] }>({
      path: "/_api/collection",
      search: { excludeSystem: true },
    }),
    connection.request<{ graphs: NamedGraph[] }>({ path: "/_api/gharial" }),
  ]);
  const members = graphName === undefined ? undefined : membersOf(findGraph(connection, graphs, graphName));
  const served = listed.filter(({ name }) => !name.startsWith("_") && (members?.has(name) ?? true));

  const collections: Collection[] = [];
  const waiting = served.values();
  const readWaiting = async (): Promise<void> => {
    for (const { name, type } of waiting) {
      collections.push(await readCollection(connection, name, type === EDGE_COLLECTION ? "edge" : "vertex"));
    }
  };
  await Promise.all(Array.from({ length: READ_AT_ONCE }, readWaiting));

  // ArangoDB makes all graphs that share an edge collection define it alike.
  const definitions = new Map(graphs.flatMap((graph) => graph.edgeDefinitions).map((each) => [each.collection, each]));
  const vertexNames = new Set(collections.filter(({ kind }) => kind === "vertex").map(({ name }) => name));
  const servedOnly = (names: readonly string[]): string[] => names.filter((name) => vertexNames.has(name)).sort();
  return new Catalog(
    collections.map((collection) => {
      const { from, to } = definitions.get(collection.name) ?? collection;
      return { ...collection, from: servedOnly(from), to: servedOnly(to) };
    }),
  );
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
