import { join } from "node:path";
import { findKeys } from "../database/stored-documents.js";
import { countDocuments } from "../database/stored-layout.js";
import { importBatch, truncateCollection } from "../database/writer.js";
import { type Backup, readLines } from "./backup.js";
import { quote } from "./bad-data.js";
import type { WriteContext } from "./write-context.js";

/** Empties the collections that the backup holds, and logs how to fill them from it again. */
export async function emptyCollections(context: WriteContext, { path, collections }: Backup): Promise<void> {
  const { connection, retry, undo } = context;
  for (const { name, file, count } of collections) {
    let isEmptied = false;
    // The step is logged first, since a truncation that fails may have emptied some shards.
    undo.add(async () => {
      if (isEmptied || (await retry(() => countDocuments(connection, name))) < count)
        await restore(context, name, join(path, file));
    });
    await retry(() => truncateCollection(connection, name));
    isEmptied = true;
  }
}

async function restore({ connection, retry }: WriteContext, name: string, path: string): Promise<void> {
  let lost: string | undefined;
  for await (const texts of readLines(path)) {
    const reason = await retry(() => importBatch(connection, name, texts, { skipSchema: true }));
    if (reason === undefined) continue;
    // The server also refuses a document that was never removed, or that an earlier try stored.
    const keys = texts.map((text) => (JSON.parse(text) as { _key: string })._key);
    if ((await retry(() => findKeys(connection, name, keys))).length < keys.length) lost = reason;
  }
  if (lost) throw new Error(`Not all the former documents of ${quote(name)} could be put back: ${lost}`);
}
