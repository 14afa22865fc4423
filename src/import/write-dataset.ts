import type { Connection } from "../database/connection.js";
import { DatabaseError } from "../database/database-error.js";
import * as writer from "../database/writer.js";
import { badData, type Origin, quote } from "./bad-data.js";
import type { CheckedCollection, CheckedDataset } from "./check-dataset.js";
import type { Layout } from "./graph-description.js";
import type { CollectionSummary, ImportSummary } from "./summary.js";
import { writeDocuments } from "./write-documents.js";

export interface ImportOptions {
  /** Empty the collections that have a file, and replace a graph of the same name. */
  readonly overwrite?: boolean;
}

type Step = () => Promise<void>;

export async function writeDataset(
  connection: Connection,
  { collections, layout }: CheckedDataset,
  options: ImportOptions,
): Promise<ImportSummary> {
  await writer.ensureDatabase(connection);

  // Every conflict is found before the first change, and what the server may refuse comes before anything is emptied.
  const creations: Step[] = [];
  const truncations: Step[] = [];
  for (const collection of collections) {
    const { name, kind, data } = collection;
    const origin = data?.source ?? layout;
    const state = await stateOf(connection, collection, origin, options);
    if (state === "missing") {
      const create = (): Promise<void> => writer.createCollection(connection, name, kind);
      creations.push(() => blaming(origin, `the collection ${quote(name)}`, create));
    }
    if (state === "stale") truncations.push(() => writer.truncateCollection(connection, name));
  }
  const graphSteps = await planGraph(connection, layout, options);
  for (const step of [...creations, ...graphSteps, ...truncations]) await step();

  const written: CollectionSummary[] = [];
  for (const { name, kind, data } of collections) {
    written.push({ name, kind, documents: data ? await writeDocuments(connection, data.source, data.keyPrefix) : 0 });
  }
  // An index is cheaper to build once than to keep up during the load.
  for (const index of layout.indexes) {
    await blaming(layout, `the index on ${quote(index.collection)}`, () => writer.ensureIndex(connection, index));
  }
  return layout.graph ? { graph: layout.graph.name, collections: written } : { collections: written };
}

async function stateOf(
  connection: Connection,
  { name, kind, data }: CheckedCollection,
  origin: Origin,
  { overwrite }: ImportOptions,
): Promise<"missing" | "ready" | "stale"> {
  const existing = await writer.findCollection(connection, name);
  if (existing === undefined) return "missing";
  const subject = `The collection ${quote(name)} in the database ${quote(connection.database)}`;
  if (existing.kind !== kind) {
    const [has, wanted] = kind === "edge" ? ["vertices", "edges"] : ["edges", "vertices"];
    throw badData(origin, `${subject} is for ${has}, not ${wanted}. Drop it, or use another name.`);
  }
  if (data === undefined || existing.count === 0) return "ready";
  if (overwrite) return "stale";
  throw badData(origin, `${subject} already has documents. Pass --overwrite to replace them.`);
}

async function planGraph(connection: Connection, layout: Layout, { overwrite }: ImportOptions): Promise<Step[]> {
  const { graph } = layout;
  if (graph === undefined) return [];
  const create: Step = () =>
    blaming(layout, `the graph ${quote(graph.name)}`, () => writer.createGraph(connection, graph));
  const existing = await writer.findGraph(connection, graph.name);
  if (existing === undefined) return [create];
  if (fingerprint(existing) === fingerprint(graph)) return [];
  if (overwrite) return [() => writer.dropGraph(connection, graph.name), create];
  throw badData(layout, `The database has another graph named ${quote(graph.name)}. Pass --overwrite to replace it.`);
}

/** The server sorts a graph's lists, so their order cannot count. */
function fingerprint({ edgeDefinitions, orphanCollections }: writer.GraphDefinition): string {
  const asSet = (items: readonly string[]): string => JSON.stringify([...new Set(items)].sort());
  const edges = edgeDefinitions.map(({ collection, from, to }) => collection + asSet(from) + asSet(to));
  return asSet(edges) + asSet(orphanCollections);
}

/** Names the file when the server objects to what it asks for. */
async function blaming(origin: Origin, what: string, step: Step): Promise<void> {
  try {
    await step();
  } catch (error) {
    if (!(error instanceof DatabaseError) || ![400, 409].includes(error.report.status ?? 0)) throw error;
    throw badData(origin, `The database refused ${what}: ${error.report.message}`);
  }
}
