import { EngineError } from "../errors.js";
import { equals } from "../values/compare.js";
import type { Value } from "../values/value.js";
import { nextTick } from "./document.js";
import type { Draft } from "./draft.js";
import { Lock } from "./lock.js";
import type { IndexDefinition } from "./sorted-index.js";
import { Table, type Changes } from "./table.js";
import type { View } from "./view.js";

export class Collection {
  readonly id = nextTick();
  readonly indexes: IndexDefinition[] = [
    { id: "0", name: "primary", type: "primary", fields: ["_key"], unique: true, sparse: false },
  ];
  /** What is committed. */
  table: Table;
  /** Of the queries and transactions that are running. */
  readonly views = new Set<View>();
  readonly drafts = new Set<Draft>();
  /** Only writers take it. */
  readonly lock = new Lock();
  /** Changes with its documents and its indexes. */
  revision = nextTick();
  /** Kept for clients to read. Documents are not checked against it. */
  schema: Value = null;
  waitForSync = false;

  constructor(
    readonly name: string,
    readonly isEdge: boolean,
  ) {
    this.table = new Table(isEdge);
    if (isEdge) {
      this.indexes.push({
        id: "2",
        name: "edge",
        type: "edge",
        fields: ["_from", "_to"],
        unique: false,
        sparse: false,
      });
    }
  }

  write(changes: Changes): void {
    if (changes.size === 0) return;
    for (const view of this.views) view.ignore(changes);
    this.table.apply(changes);
    this.revision = nextTick();
  }

  /** The open views keep the old table, which no write reaches any more. */
  truncate(): void {
    this.table = new Table(this.isEdge);
    this.views.clear();
    this.revision = nextTick();
  }

  /** Finds or creates a persistent index. */
  ensureIndex(fields: string[], unique: boolean, sparse: boolean, name?: string): IndexDefinition {
    const existing = this.indexes.find(
      (index) =>
        index.type === "persistent" && equals([index.fields, index.unique, index.sparse], [fields, unique, sparse]),
    );
    if (existing) return existing;
    if (this.indexes.some((index) => index.name === name)) throw new EngineError("duplicateName", "duplicate name");
    const id = nextTick();
    const index: IndexDefinition = { id, name: name ?? `idx_${id}`, type: "persistent", fields, unique, sparse };
    if (unique && this.table.sorted(index).selectivity < 1) {
      throw new EngineError("uniqueConstraint", "unique constraint violated");
    }
    this.indexes.push(index);
    this.revision = nextTick();
    return index;
  }

  selectivity(index: IndexDefinition): number {
    const { size, adjacency } = this.table;
    if (index.unique || size === 0) return 1;
    if (index.type === "edge") return (adjacency._from.size + adjacency._to.size) / (2 * size);
    return this.table.sorted(index).selectivity;
  }
}
