import type { Connection } from "../database/connection.js";
import { findDocuments, readAllAsText } from "../database/stored-documents.js";
import { countDocuments, readStoredCollection } from "../database/stored-layout.js";
import { importBatch, removeDocuments, truncateCollection } from "../database/writer.js";
import { badData, type Origin, place, quote } from "./bad-data.js";
import type { Entry } from "./batches.js";
import { blaming } from "./blaming.js";
import { differenceOf } from "./difference.js";
import type { CollectionPlan } from "./plan-import.js";
import type { OnProgress } from "./progress.js";
import type { UndoLog } from "./undo-log.js";

const LISTED_LINES = 5;

/** Changes one collection's documents, and logs how to change them back. */
export class DocumentWriter {
  #sent = 0;
  /** A document under one of these keys is someone else's, and not for an undo to remove. */
  #refusedKeys = new Set<string>();

  constructor(
    private readonly connection: Connection,
    private readonly plan: CollectionPlan,
    private readonly origin: Origin,
    private readonly undo: UndoLog,
  ) {}

  /** Removes the stored documents, once a copy of them is on disk. */
  async empty(onProgress?: OnProgress): Promise<void> {
    const { connection, undo } = this;
    const { name, removed } = this.plan;
    const saved: (() => Promise<string[]>)[] = [];
    let done = 0;
    for await (const texts of readAllAsText(connection, name)) {
      saved.push(await undo.keep(texts));
      onProgress?.({ phase: "saving", subject: name, done: (done += texts.length), total: removed });
    }
    await truncateCollection(connection, name);
    undo.add(async () => {
      let lost: string | undefined;
      for (const read of saved) lost = (await importBatch(connection, name, await read())) ?? lost;
      if (lost) throw new Error(`Not all the former documents of ${quote(name)} could be put back: ${lost}`);
    });
  }

  async add(entries: readonly Entry[]): Promise<void> {
    const { connection, origin } = this;
    const { name } = this.plan;
    const [first, last] = [entries[0], entries.at(-1)];
    if (first === undefined || last === undefined) return;
    await this.#logAdding(entries);
    const texts = entries.map(({ text }) => text);
    const what = `the documents from here to ${place(origin, last.at)}`;
    const reason = await blaming(origin, what, () => importBatch(connection, name, texts), first.at);
    if (reason === undefined) return;

    const notStored = await this.#notStored(entries);
    this.#refusedKeys = new Set(notStored.map(({ key }) => key));
    const [refused, ...more] = notStored;
    // An earlier run's last batch may have arrived after that run was ended.
    if (refused === undefined) return;
    const listed = more.slice(0, LISTED_LINES).map(({ at }) => place(origin, at));
    if (more.length > listed.length) listed.push(`${more.length - listed.length} more`);
    const rest = listed.length > 0 ? ` It also refused ${listed.join(", ")}.` : "";
    throw badData(origin, `The database refused this document: ${reason}.${rest}`, refused.at);
  }

  /** The server's own "at position N" counts from 0 for some faults and from 1 for others, so it names no line. */
  async #notStored(entries: readonly Entry[]): Promise<Entry[]> {
    const { name } = this.plan;
    const { computed } = await readStoredCollection(this.connection, name);
    const keys = entries.map(({ key }) => key);
    const found = await findDocuments(this.connection, name, keys);
    return entries.filter((entry) => {
      const stored = found.get(entry.key);
      return stored === undefined || differenceOf(entry, stored, computed) !== undefined;
    });
  }

  async #logAdding(entries: readonly Entry[]): Promise<void> {
    const { connection, undo } = this;
    const { name, staying } = this.plan;
    if (staying > 0) {
      const readKeys = await undo.keep(entries.map(({ key }) => key));
      undo.add(async () => {
        const ours = (await readKeys()).filter((key) => !this.#refusedKeys.has(key));
        await removeDocuments(connection, name, ours);
      });
    } else if (this.#sent === 0) undo.add(() => this.#removeAll());
    this.#sent += entries.length;
  }

  async #removeAll(): Promise<void> {
    const { name } = this.plan;
    const count = await countDocuments(this.connection, name);
    if (count > this.#sent - this.#refusedKeys.size)
      throw new Error(`Someone else has written to ${quote(name)}, so it was not emptied.`);
    if (count > 0) await truncateCollection(this.connection, name);
  }
}
