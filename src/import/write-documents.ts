import type { Connection } from "../database/connection.js";
import { importBatch } from "../database/writer.js";
import { badData } from "./bad-data.js";
import { toDocument } from "./document.js";
import type { Source } from "./source.js";

const BATCH_DOCUMENTS = 5_000;
const BATCH_CHARACTERS = 2_000_000;

interface Batch {
  readonly documents: string[];
  /** Where each document is in the source. */
  readonly places: number[];
  characters: number;
}

/** Streams a checked source into its collection, and returns how many documents that was. */
export async function writeDocuments(connection: Connection, source: Source, keyPrefix: string): Promise<number> {
  let written = 0;
  for await (const { documents, places } of batches(source, keyPrefix)) {
    const refusal = await importBatch(connection, source.collection, documents);
    if (refusal) {
      const cause = `The database refused a document: ${refusal.reason}. The import is incomplete.`;
      throw badData(source, cause, refusal.index === undefined ? undefined : places[refusal.index]);
    }
    written += documents.length;
  }
  return written;
}

async function* batches(source: Source, keyPrefix: string): AsyncGenerator<Batch> {
  let batch: Batch = { documents: [], places: [], characters: 0 };
  let number = 0;
  for await (const row of source.rows()) {
    number++;
    const document = toDocument(source, row);
    // `_id` and `_rev` are the server's to give.
    const text = JSON.stringify({
      ...document,
      _key: document._key ?? `${keyPrefix}${number}`,
      _id: undefined,
      _rev: undefined,
    });
    batch.documents.push(text);
    batch.places.push(row.at);
    batch.characters += text.length;
    if (batch.documents.length >= BATCH_DOCUMENTS || batch.characters >= BATCH_CHARACTERS) {
      yield batch;
      batch = { documents: [], places: [], characters: 0 };
    }
  }
  if (batch.documents.length > 0) yield batch;
}
