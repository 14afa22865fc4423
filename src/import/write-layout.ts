import type { Connection } from "../database/connection.js";
import { countDocuments, findLayout } from "../database/stored-layout.js";
import * as writer from "../database/writer.js";
import { type Origin, quote } from "./bad-data.js";
import { blaming } from "./blaming.js";
import type { ImportPlan } from "./plan-import.js";
import type { OnProgress } from "./progress.js";
import type { UndoLog } from "./undo-log.js";

/** Makes the database, the collections and the graph. Undoing it drops nothing that another has put to use since. */
export async function writeLayout(
  connection: Connection,
  plan: ImportPlan,
  layout: Origin,
  undo: UndoLog,
): Promise<void> {
  const { stored, collections, oldGraph, newGraph } = plan;
  if (stored === undefined && (await writer.createDatabaseIfMissing(connection))) {
    undo.add(async () => {
      const left = [...((await findLayout(connection))?.collections ?? [])].find((name) => !name.startsWith("_"));
      if (left !== undefined) throw new Error(`The new database stays, since it holds ${quote(left)}.`);
      await writer.dropDatabase(connection);
    });
  }
  for (const { name, kind, file } of collections.filter(({ isMissing }) => isMissing)) {
    const create = (): Promise<void> => writer.createCollection(connection, name, kind);
    await blaming(file?.source ?? layout, `the collection ${quote(name)}`, create);
    undo.add(async () => {
      if (await countDocuments(connection, name)) throw new Error(`${quote(name)} stays, since it is not empty.`);
      await writer.dropCollection(connection, name);
    });
  }
  if (oldGraph) {
    await writer.dropGraph(connection, oldGraph.name);
    undo.add(() => writer.createGraph(connection, oldGraph));
  }
  if (newGraph) {
    await blaming(layout, `the graph ${quote(newGraph.name)}`, () => writer.createGraph(connection, newGraph));
    undo.add(() => writer.dropGraph(connection, newGraph.name));
  }
}

export async function writeIndexes(
  connection: Connection,
  { collections }: ImportPlan,
  layout: Origin,
  undo: UndoLog,
  onProgress?: OnProgress,
): Promise<void> {
  for (const { name, isMissing, newIndexes } of collections) {
    for (const index of newIndexes) {
      onProgress?.({ phase: "indexing", subject: name });
      const id = await blaming(layout, `the index on ${quote(name)}`, () => writer.ensureIndex(connection, index));
      if (id !== undefined && !isMissing) undo.add(() => writer.dropIndex(connection, id));
    }
  }
}
