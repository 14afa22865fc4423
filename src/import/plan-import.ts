import type { Connection } from "../database/connection.js";
import { findLayout, readStoredCollection, type StoredLayout } from "../database/stored-layout.js";
import type { EdgeDefinition, GraphDefinition, IndexDefinition, Sharding } from "../database/writer.js";
import { badData, quote } from "./bad-data.js";
import type { CheckedCollection, CheckedDataset } from "./check-dataset.js";
import { compareStored, type Comparison } from "./compare-stored.js";
import type { Layout } from "./graph-description.js";
import { makesItsKeys } from "./key-rule.js";
import { planSearch, type SearchPlan } from "./plan-search.js";
import type { OnProgress } from "./progress.js";

export interface ImportOptions {
  /** Empty the collections that have a file, and replace a graph of the same name. */
  readonly overwrite?: boolean;
  /** Only say what would happen. */
  readonly dryRun?: boolean;
  /** Where the folder with what `overwrite` removes is made. By default, among the temporary files. */
  readonly backupDir?: string;
  /** How long to wait in all for a write to pass after transient faults. By default it is tried once. */
  readonly retrySeconds?: number;
  /** For the collections that are made. By default the server decides. */
  readonly sharding?: Sharding;
  readonly onProgress?: OnProgress;
  /** Told of the backup before anything is removed, since a killed process can say no more. */
  readonly onBackup?: (notice: string) => void;
}

export interface CollectionPlan extends CheckedCollection, Comparison {
  readonly isMissing: boolean;
  /** Of the stored documents, how many go and how many stay. */
  readonly removed: number;
  readonly staying: number;
  readonly newIndexes: readonly IndexDefinition[];
  /** Whether it lacks the index that a cursor seeks by, and holds only this import's documents, as after a kill. */
  readonly needsKeyIndex: boolean;
}

export interface ImportPlan {
  /** Absent if the database is. */
  readonly stored?: StoredLayout;
  readonly collections: readonly CollectionPlan[];
  readonly search: SearchPlan;
  readonly newGraph?: GraphDefinition;
  /** The one that gives way to it. */
  readonly oldGraph?: GraphDefinition;
}

/** Only reads. Throws every refusal that can be foreseen. */
export async function planImport(
  connection: Connection,
  { collections, layout }: CheckedDataset,
  options: ImportOptions,
): Promise<ImportPlan> {
  const stored = await findLayout(connection);
  const graphPlan = planGraph(layout, stored?.graphs ?? [], options);
  const plans: CollectionPlan[] = [];
  for (const collection of collections) {
    const newIndexes = layout.indexes.filter(
      (index, i, all) =>
        index.collection === collection.name &&
        all.findIndex(
          (other) => other.collection === index.collection && other.type === index.type && isAlike(other, index),
        ) === i,
    );
    const anew = {
      ...collection,
      isMissing: true,
      removed: 0,
      staying: 0,
      alreadyThere: 0,
      newIndexes,
      needsKeyIndex: true,
    };
    plans.push(
      stored?.collections.has(anew.name) ? await planExisting(connection, anew, { layout, stored }, options) : anew,
    );
  }
  const search = await planSearch(
    connection,
    layout,
    stored,
    plans.map(({ name }) => name),
  );
  return { stored, collections: plans, search, ...graphPlan };
}

async function planExisting(
  connection: Connection,
  anew: CollectionPlan,
  { layout, stored }: { layout: Layout; stored: StoredLayout },
  { overwrite, onProgress }: ImportOptions,
): Promise<CollectionPlan> {
  const { name, kind, file } = anew;
  const existing = await readStoredCollection(connection, name, stored);
  if (existing.kind !== kind) {
    const subject = `The collection ${quote(name)} in the database ${quote(connection.database)}`;
    const [has, wanted] = kind === "edge" ? ["vertices", "edges"] : ["edges", "vertices"];
    throw badData(file?.source ?? layout, `${subject} is for ${has}, not ${wanted}. Drop it, or use another name.`);
  }
  const removed = file && overwrite ? existing.count : 0;
  if (removed > 0 && existing.keyRule.kind === "generated") {
    const cause = `${makesItsKeys(name, existing.keyRule.reason)}, so once emptied it could not be filled again.`;
    throw badData(file?.source ?? layout, `${cause} Use arangoimport.`);
  }
  const staying = existing.count - removed;
  const comparison = file && (await compareStored(connection, file, { ...existing, count: staying }, onProgress));
  // Every geo index is sparse, so that is left out of the comparison.
  const geoIndexes = existing.geoIndexes.map(({ fields, geoJson }) => ({ fields, geoJson }));
  const newIndexes = anew.newIndexes.filter(
    (index) => !(index.type === "geo" ? geoIndexes : existing.indexes).some((other) => isAlike(other, index)),
  );
  const needsKeyIndex =
    staying === (comparison?.alreadyThere ?? 0) &&
    !existing.indexes.some((index) => isAlike(index, { fields: ["_key"] }));
  return { ...anew, ...comparison, isMissing: false, removed, staying, newIndexes, needsKeyIndex };
}

type IndexShape = {
  readonly fields: readonly string[];
  readonly unique?: boolean;
  readonly sparse?: boolean;
  readonly geoJson?: boolean;
};

function isAlike(a: IndexShape, b: IndexShape): boolean {
  return (
    JSON.stringify(a.fields) === JSON.stringify(b.fields) &&
    !a.unique === !b.unique &&
    !a.sparse === !b.sparse &&
    !a.geoJson === !b.geoJson
  );
}

function planGraph(
  layout: Layout,
  graphs: readonly GraphDefinition[],
  { overwrite }: ImportOptions,
): Pick<ImportPlan, "newGraph" | "oldGraph"> {
  const { graph } = layout;
  if (graph === undefined) return {};
  const oldGraph = graphs.find(({ name }) => name === graph.name);
  if (oldGraph && graphText(oldGraph) === graphText(graph)) return {};
  if (oldGraph && !overwrite) {
    throw badData(layout, `The database has another graph named ${quote(graph.name)}. Pass --overwrite to replace it.`);
  }
  for (const other of graphs.filter((each) => each !== oldGraph)) {
    const disputed = graph.edgeDefinitions.find((ours) =>
      other.edgeDefinitions.some(
        (theirs) => theirs.collection === ours.collection && edgeText(theirs) !== edgeText(ours),
      ),
    );
    if (disputed === undefined) continue;
    const fact = `In the database's graph ${quote(other.name)}, ${quote(disputed.collection)} joins other collections`;
    throw badData(layout, `${fact}. Graphs that share an edge collection must define it alike.`);
  }
  return { newGraph: graph, oldGraph };
}

// The server sorts a graph's lists, so their order cannot count.
const asSet = (items: readonly string[]): string => JSON.stringify([...new Set(items)].sort());
const edgeText = ({ collection, from, to }: EdgeDefinition): string => collection + asSet(from) + asSet(to);
const graphText = ({ edgeDefinitions, orphanCollections }: GraphDefinition): string =>
  asSet(edgeDefinitions.map(edgeText)) + asSet(orphanCollections);
