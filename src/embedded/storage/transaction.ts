import { EngineError } from "../errors.js";
import { sizeOf, type Value } from "../values/value.js";
import type { Collection } from "./collection.js";
import type { Database } from "./database.js";
import { Draft } from "./draft.js";
import type { LockMode, Release } from "./lock.js";
import { lockCollections } from "./locking.js";
import { Snapshot, undeclared } from "./snapshot.js";

export type Outcome = "committed" | "aborted";

export interface TransactionOptions {
  read: Collection[];
  written: ReadonlyMap<Collection, LockMode>;
  allowImplicit: boolean;
  lockSeconds: number;
  maxBytes: number;
}

/** A snapshot, the locks on the collections to write, and writes that nobody else sees before the commit. */
export class Transaction {
  status: "running" | Outcome = "running";
  readonly snapshot: Snapshot;
  private readonly drafts = new Map<Collection, Draft>();
  private bytes = 0;

  static async begin(database: Database, options: TransactionOptions): Promise<Transaction> {
    return new Transaction(database, options, await lockCollections(database, options.written, options.lockSeconds));
  }

  private constructor(
    database: Database,
    private readonly options: TransactionOptions,
    private readonly releaseLocks: Release,
  ) {
    const written = [...options.written.keys()];
    const declared = new Set([...options.read, ...written].map(({ name }) => name));
    this.snapshot = new Snapshot(database, options.allowImplicit ? undefined : declared);
    for (const collection of written) {
      const draft = new Draft(this.snapshot.view(collection.name), (value) => this.charge(value));
      this.drafts.set(collection, draft);
      collection.drafts.add(draft);
    }
  }

  draft(collection: Collection): Draft {
    const draft = this.drafts.get(collection);
    if (!draft) throw undeclared(collection.name, "write");
    return draft;
  }

  /** A commit cannot fail, as each write was checked when it was made, and it never pauses, so it is atomic. */
  end(outcome: Outcome): void {
    this.status = outcome;
    this.snapshot.close();
    for (const [collection, draft] of this.drafts) {
      collection.drafts.delete(draft);
      if (outcome === "committed") collection.write(draft.changes);
    }
    this.releaseLocks();
  }

  private charge(written: Value): void {
    const { maxBytes } = this.options;
    const total = this.bytes + sizeOf(written, maxBytes);
    if (total > maxBytes) {
      throw new EngineError("resourceLimit", `the transaction would be larger than its limit of ${maxBytes} bytes`);
    }
    this.bytes = total;
  }
}
