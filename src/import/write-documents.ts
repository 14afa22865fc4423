import { findDocuments } from "../database/stored-documents.js";
import { countDocuments, readStoredCollection } from "../database/stored-layout.js";
import { importBatch, removeDocuments, truncateCollection } from "../database/writer.js";
import { badData, type Origin, place, quote } from "./bad-data.js";
import type { Entry } from "./batches.js";
import { blaming } from "./blaming.js";
import { differenceOf } from "./difference.js";
import type { CollectionPlan } from "./plan-import.js";
import type { WriteContext } from "./write-context.js";

const LISTED_LINES = 5;

/** Adds one collection's documents, and logs how to remove them again. */
export class DocumentWriter {
  #sent = 0;
  /** A document under one of these keys is someone else's, and not for an undo to remove. */
  #refusedKeys = new Set<string>();

  constructor(
    private readonly context: WriteContext,
    readonly plan: CollectionPlan,
    private readonly origin: Origin,
  ) {}

  async add(entries: readonly Entry[]): Promise<void> {
    const { origin } = this;
    const { connection, retry } = this.context;
    const { name, file } = this.plan;
    const [first, last] = [entries[0], entries.at(-1)];
    if (first === undefined || last === undefined) return;
    await this.#logAdding(entries);
    const texts = entries.map(({ text }) => text);
    const what = `the documents from here to ${place(origin, last.at)}`;
    const send = (): Promise<string | undefined> =>
      importBatch(connection, name, texts, { skipSchema: file?.source.isBackup });
    const reason = await blaming(origin, what, () => retry(send), first.at);
    if (reason === undefined) return;

    const notStored = await retry(() => this.#notStored(entries));
    this.#refusedKeys = new Set(notStored.map(({ key }) => key));
    const [refused, ...more] = notStored;
    // An earlier try, or the last batch of an earlier run, may have been stored though no reply said so.
    if (refused === undefined) return;
    const listed = more.slice(0, LISTED_LINES).map(({ at }) => place(origin, at));
    if (more.length > listed.length) listed.push(`${more.length - listed.length} more`);
    const rest = listed.length > 0 ? ` It also refused ${listed.join(", ")}.` : "";
    throw badData(origin, `The database refused this document: ${reason}.${rest}`, refused.at);
  }

  /** A truncation whose reply was lost may be carried out late, after some of the new documents were stored. */
  async requireWhole(): Promise<void> {
    const { connection, retry } = this.context;
    const { name } = this.plan;
    const count = await retry(() => countDocuments(connection, name));
    if (count < this.#sent)
      throw new Error(`${quote(name)} holds ${count} documents, though ${this.#sent} were written.`);
  }

  /** The server's own "at position N" counts from 0 for some faults and from 1 for others, so it names no line. */
  async #notStored(entries: readonly Entry[]): Promise<Entry[]> {
    const { name } = this.plan;
    const { connection } = this.context;
    const { computed } = await readStoredCollection(connection, name);
    const keys = entries.map(({ key }) => key);
    const found = await findDocuments(connection, name, keys);
    return entries.filter((entry) => {
      const stored = found.get(entry.key);
      return stored === undefined || differenceOf(entry, stored, computed) !== undefined;
    });
  }

  async #logAdding(entries: readonly Entry[]): Promise<void> {
    const { connection, retry, undo } = this.context;
    const { name, staying } = this.plan;
    if (staying > 0) {
      const readKeys = await undo.keep(entries.map(({ key }) => key));
      undo.add(async () => {
        const ours = (await readKeys()).filter((key) => !this.#refusedKeys.has(key));
        await retry(() => removeDocuments(connection, name, ours));
      });
    } else if (this.#sent === 0) undo.add(() => retry(() => this.#removeAll()));
    this.#sent += entries.length;
  }

  async #removeAll(): Promise<void> {
    const { name } = this.plan;
    const { connection } = this.context;
    const count = await countDocuments(connection, name);
    if (count > this.#sent - this.#refusedKeys.size)
      throw new Error(`Someone else has written to ${quote(name)}, so it was not emptied.`);
    if (count > 0) await truncateCollection(connection, name);
  }
}
