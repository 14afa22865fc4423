import type { CompiledQuery } from "../aql/aql.js";
import { collectionOf, keyOf, keysByCollection, SYSTEM_ATTRIBUTES } from "../catalog/catalog.js";
import { chunksOf, COLLECTIONS_PER_QUERY } from "../compiler/aql-forms.js";
import { storedQuery } from "../compiler/change-queries.js";
import type { Transaction, WriteKind } from "../database/transaction.js";
import { quote } from "../errors/did-you-mean.js";
import type { Session } from "../execution/session.js";
import { canonicalJson, isJsonObject, type JsonObject } from "../json/json.js";
import { isAlways } from "../query/filter.js";
import { failure } from "./changes.js";
import { DerivedKeyRefused, isKeyRefusal } from "./generated-keys.js";
import { requireKeepsHidden } from "./rights.js";

/** A document as it stands at this point of the call. */
export interface Staged {
  readonly collection: string;
  /** Where the database is to choose the key, it is known after `flush`. */
  id?: string;
  /** Of a stored one, only the attributes that the call may write. */
  document: JsonObject;
  readonly isVisible: boolean;
}

interface Pending {
  readonly collection: string;
  readonly at: string;
  /** The key is the gateway's choice, not the caller's. */
  readonly isKeyDerived?: boolean;
  readonly body: () => JsonObject;
  readonly onWritten?: (id: string) => void;
}

const WRITTEN_AT_ONCE = 2000;

function merged(stored: JsonObject, attributes: JsonObject): JsonObject {
  const result = new Map(Object.entries(stored));
  for (const [name, value] of Object.entries(attributes)) {
    const before = result.get(name);
    result.set(name, isJsonObject(before) && isJsonObject(value) ? merged(before, value) : value);
  }
  return Object.fromEntries(result);
}

/** The documents that one transaction reads and writes. Both go in batches, so the size of a call adds few requests. */
export class Workspace {
  readonly #byId = new Map<string, Staged | null>();
  readonly #unstored = new Set<Staged>();
  readonly #pending: Record<WriteKind, Pending[]> = { insert: [], merge: [], remove: [] };
  /** With the last entry that wrote each. */
  readonly #written = new Map<Staged, string>();

  /** `attributes` are all top-level names that the call may write. */
  constructor(
    readonly session: Session,
    private readonly transaction: Transaction,
    private readonly attributes: readonly string[],
  ) {}

  async query<Row>(query: CompiledQuery): Promise<Row[]> {
    return (await this.session.run<Row>(query, { purpose: "changes", settings: { transaction: this.transaction } }))
      .rows;
  }

  /** The ids must be of the caller's collections. */
  async load(ids: readonly string[]): Promise<void> {
    const unknown = [...new Set(ids)].filter((id) => !this.#byId.has(id));
    for (const id of unknown) this.#byId.set(id, null);
    for (const [document, isVisible] of await this.#read(unknown, [...SYSTEM_ATTRIBUTES.edge, ...this.attributes])) {
      const id = document._id as string;
      this.#byId.set(id, { collection: collectionOf(id), id, document, isVisible });
    }
  }

  /** Of those that were loaded or made. */
  get(id: string): Staged | undefined {
    return this.#byId.get(id) ?? undefined;
  }

  make(collection: string, key: string | undefined, attributes: JsonObject, at: string, isKeyDerived = false): Staged {
    const staged: Staged = { collection, document: { ...attributes, _key: key }, isVisible: true };
    const onWritten = (id: string): void => void this.#byId.set((staged.id = id), staged);
    if (key !== undefined) onWritten(`${collection}/${key}`);
    this.#unstored.add(staged);
    this.#written.set(staged, at);
    this.#pending.insert.push({ collection, at, isKeyDerived, body: () => staged.document, onWritten });
    return staged;
  }

  /** What would change nothing is not sent, so that `_rev` stays. The server merges too: it has the exact numbers. */
  merge(staged: Staged, attributes: JsonObject, at: string): void {
    requireKeepsHidden(this.session.view, staged.collection, staged.document, attributes, at);
    const document = merged(staged.document, attributes);
    if (canonicalJson(document) === canonicalJson(staged.document)) return;
    staged.document = document;
    this.#written.set(staged, at);
    if (this.#unstored.has(staged)) return;
    this.#pending.merge.push({
      collection: staged.collection,
      at,
      body: () => ({ ...attributes, _key: keyOf(staged.id as string) }),
    });
  }

  remove(id: string, at: string): void {
    this.#pending.remove.push({ collection: collectionOf(id), at, body: () => ({ _key: keyOf(id) }) });
  }

  /** Merges go first, since one may free a value of a unique index that an insert takes. */
  async flush(): Promise<void> {
    for (const kind of ["merge", "insert", "remove"] as const) {
      const pending = this.#pending[kind].splice(0);
      for (const collection of new Set(pending.map((each) => each.collection))) {
        const own = pending.filter((each) => each.collection === collection);
        for (const batch of chunksOf(own, WRITTEN_AT_ONCE)) await this.#write(kind, collection, batch);
      }
    }
    this.#unstored.clear();
  }

  /** Throws `FORBIDDEN` unless all that was flushed still passes its collection's `where`. */
  async requireWrittenVisible(): Promise<void> {
    const ruled = [...this.#written].filter(([{ collection }]) => !isAlways(this.session.view.grant(collection).where));
    const entries = new Map(ruled.map(([{ id }, at]) => [id as string, at]));
    for (const [{ _id }, isVisible] of await this.#read([...entries.keys()], ["_id"])) {
      if (isVisible) continue;
      const message = `The document would then be none of those in ${quote(collectionOf(_id as string))} that your role may see.`;
      throw failure("FORBIDDEN", entries.get(_id as string) as string, message);
    }
  }

  async #read(ids: readonly string[], attributes: readonly string[]): Promise<[JsonObject, boolean][]> {
    const results: [JsonObject, boolean][][] = [];
    for (const chunk of chunksOf(keysByCollection(ids), COLLECTIONS_PER_QUERY))
      results.push(await this.query(storedQuery(chunk, attributes, this.session.view)));
    return results.flat();
  }

  async #write(kind: WriteKind, collection: string, batch: readonly Pending[]): Promise<void> {
    const bodies = batch.map(({ body }) => body());
    const outcomes = await this.transaction.write(kind, collection, bodies).catch((error: unknown) => {
      // A coordinator may refuse the whole batch for one key.
      if (isKeyRefusal(error) && batch.some(({ isKeyDerived }) => isKeyDerived))
        throw new DerivedKeyRefused(collection);
      throw error;
    });
    outcomes.forEach((outcome, i) => {
      const { at, isKeyDerived, onWritten } = batch[i] as Pending;
      if (isKeyDerived && isKeyRefusal(outcome)) throw new DerivedKeyRefused(collection);
      if (typeof outcome !== "string") throw failure(outcome.code, at, outcome.message, outcome);
      onWritten?.(outcome);
    });
  }
}
