import type { Connection } from "../database/connection.js";
import { batchesOf } from "./batches.js";
import type { CheckedDataset } from "./check-dataset.js";
import { DanglingEdges } from "./dangling.js";
import { type CollectionPlan, type ImportOptions, planImport } from "./plan-import.js";
import type { OnProgress } from "./progress.js";
import { type ImportSummary, summarize } from "./summary.js";
import { UndoLog } from "./undo-log.js";
import { DocumentWriter } from "./write-documents.js";
import { writeIndexes, writeLayout } from "./write-layout.js";

export async function writeDataset(
  connection: Connection,
  dataset: CheckedDataset,
  options: ImportOptions,
): Promise<ImportSummary> {
  const { dryRun = false, onProgress } = options;
  const plan = await planImport(connection, dataset, options);
  const dangling = new DanglingEdges(connection, plan);
  if (dryRun) {
    for (const collection of plan.collections) await goThrough(collection, dangling, onProgress);
  } else {
    await UndoLog.around(connection, onProgress, async (undo) => {
      await writeLayout(connection, plan, dataset.layout, undo);
      const writers = plan.collections.map((collection) => {
        const origin = collection.file?.source ?? dataset.layout;
        return { collection, writer: new DocumentWriter(connection, collection, origin, undo) };
      });
      // All are emptied first, so that an interruption does not leave new edges between old vertices.
      for (const { collection, writer } of writers) if (collection.removed > 0) await writer.empty(onProgress);
      for (const { collection, writer } of writers) await goThrough(collection, dangling, onProgress, writer);
      // An index is cheaper to build once than to keep up during the load.
      await writeIndexes(connection, plan, dataset.layout, undo, onProgress);
    });
  }
  return summarize(connection.database, dataset, plan, dangling.found, dryRun);
}

/** One reading of a file serves both to write what is missing and to count the edges that dangle. */
async function goThrough(
  { kind, file, isStored, alreadyThere }: CollectionPlan,
  dangling: DanglingEdges,
  onProgress?: OnProgress,
  writer?: DocumentWriter,
): Promise<void> {
  if (file === undefined) return;
  const { source, keys } = file;
  const isWriting = writer !== undefined && alreadyThere < keys.count;
  if (!isWriting && kind === "vertex") return;
  const phase = isWriting ? "writing" : "checking";
  const report = (done: number): void => onProgress?.({ phase, subject: source.label, done, total: keys.count });
  for await (const batch of batchesOf(file, report)) {
    if (kind === "edge") await dangling.countIn(source, batch);
    await writer?.add(batch.filter(({ index }) => !isStored?.[index]));
  }
}
