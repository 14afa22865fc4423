import { EngineError } from "../errors.js";
import type { InvertedIndex } from "../search/inverted-index.js";
import { equals } from "../values/compare.js";
import type { Value } from "../values/value.js";
import { nextTick } from "./document.js";
import type { Draft } from "./draft.js";
import { Lock } from "./lock.js";
import type { IndexDefinition, IndexSettings } from "./sorted-index.js";
import { type Changes, Table } from "./table.js";
import type { View } from "./view.js";

export class Collection {
  readonly id = nextTick();
  readonly indexes: IndexDefinition[] = [
    { id: "0", name: "primary", type: "primary", fields: ["_key"], unique: true, sparse: false },
  ];
  readonly inverted = new Map<IndexDefinition, InvertedIndex>();
  /** These belong to `arangosearch` Views. */
  readonly links = new Set<InvertedIndex>();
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

  get searchIndexes(): InvertedIndex[] {
    return [...this.inverted.values(), ...this.links];
  }

  write(changes: Changes): void {
    if (changes.size === 0) return;
    for (const view of this.views) view.ignore(changes);
    this.table.apply(changes);
    for (const index of this.searchIndexes) index.note(changes);
    this.revision = nextTick();
  }

  /** The open views keep the old table, which no write reaches any more. */
  truncate(): void {
    for (const index of this.searchIndexes) index.note(new Map(this.table.documents.map(({ _id }) => [_id, null])));
    this.table = new Table(this.isEdge);
    this.views.clear();
    this.revision = nextTick();
  }

  /** Finds or creates an index. */
  ensureIndex(settings: IndexSettings, name?: string): IndexDefinition {
    const listed = (of: IndexSettings): Value => [of.type, of.fields, of.unique, of.sparse, of.details ?? null];
    const existing = this.indexes.find((index) => equals(listed(index), listed(settings)));
    if (existing) return existing;
    if (this.indexes.some((index) => index.name === name)) throw new EngineError("duplicateName", "duplicate name");
    const id = nextTick();
    const index: IndexDefinition = { id, name: name ?? `idx_${id}`, ...settings };
    if (index.unique && this.table.sorted(index).selectivity < 1) {
      throw new EngineError("uniqueConstraint", "unique constraint violated");
    }
    this.indexes.push(index);
    this.revision = nextTick();
    return index;
  }

  dropIndex(index: IndexDefinition): void {
    this.indexes.splice(this.indexes.indexOf(index), 1);
    this.inverted.delete(index);
    this.table.forget(index);
    this.revision = nextTick();
  }

  selectivity(index: IndexDefinition): number {
    const { size, adjacency } = this.table;
    if (index.unique || size === 0) return 1;
    if (index.type === "edge") return (adjacency._from.size + adjacency._to.size) / (2 * size);
    return this.table.sorted(index).selectivity;
  }
}
