import { ValueMap } from "../values/value-map.js";
import type { Value } from "../values/value.js";
import type { Document, Edge } from "./document.js";
import { type IndexDefinition, indexKey, pathsOf, SortedIndex } from "./sorted-index.js";

export type EdgeEnd = "_from" | "_to";

/** New versions of documents by id, with null for a removal. */
export type Changes = ReadonlyMap<string, Document | null>;

export const EDGE_ENDS = ["_from", "_to"] as const;

/**
 * Documents with their indexes. A paused query may be halfway through any array that a table has given out, so
 * those arrays only ever grow at the end: for every other change they are replaced.
 */
export class Table {
  readonly adjacency: Record<EdgeEnd, Map<string, Edge[]>> = { _from: new Map(), _to: new Map() };
  private readonly byId = new Map<string, Document>();
  private listed: Document[] = [];
  /** Gone, but still listed: sweeping them out can wait for a reader of the whole list. */
  private readonly unswept = new Set<Document>();
  private readonly sortedIndexes = new Map<IndexDefinition, SortedIndex>();
  private readonly uniqueIndexes = new Map<IndexDefinition, ValueMap<Document>>();

  constructor(readonly isEdge: boolean) {}

  get size(): number {
    return this.byId.size;
  }

  get documents(): readonly Document[] {
    if (this.unswept.size > 0) this.sweep();
    return this.listed;
  }

  get(id: string): Document | undefined {
    return this.byId.get(id);
  }

  /** Sorted when first read, so that an import of many batches sorts only once. */
  sorted(index: IndexDefinition): SortedIndex {
    let sorted = this.sortedIndexes.get(index);
    if (!sorted) this.sortedIndexes.set(index, (sorted = new SortedIndex(index, this.documents)));
    return sorted;
  }

  /** The document that holds this key of a unique index. */
  owner(index: IndexDefinition, key: Value[]): Document | undefined {
    let owners = this.uniqueIndexes.get(index);
    if (!owners) {
      this.uniqueIndexes.set(index, (owners = new ValueMap()));
      recordOwners(owners, index, [], this.documents);
    }
    return owners.get(key);
  }

  forget(index: IndexDefinition): void {
    this.sortedIndexes.delete(index);
    this.uniqueIndexes.delete(index);
  }

  apply(changes: Changes): void {
    const removed: Document[] = [];
    const added: Document[] = [];
    for (const [id, document] of changes) {
      const old = this.byId.get(id);
      if (old) {
        removed.push(old);
        this.unswept.add(old);
      }
      if (document) {
        added.push(document);
        this.listed.push(document);
        this.byId.set(id, document);
      } else this.byId.delete(id);
    }
    if (this.isEdge) for (const end of EDGE_ENDS) this.relink(end, removed as Edge[], added as Edge[]);
    for (const [index, owners] of this.uniqueIndexes) recordOwners(owners, index, removed, added);
    for (const [index, sorted] of this.sortedIndexes) {
      sorted.note(removed, added);
      if (sorted.isFarBehind) this.sortedIndexes.delete(index);
    }
    if (this.unswept.size > this.size) this.sweep();
  }

  private relink(end: EdgeEnd, removed: Edge[], added: Edge[]): void {
    const adjacency = this.adjacency[end];
    for (const vertex of new Set(removed.map((edge) => edge[end]))) {
      const kept = (adjacency.get(vertex) as Edge[]).filter((edge) => !this.unswept.has(edge));
      if (kept.length > 0) adjacency.set(vertex, kept);
      else adjacency.delete(vertex);
    }
    for (const edge of added) {
      const edges = adjacency.get(edge[end]);
      if (edges) edges.push(edge);
      else adjacency.set(edge[end], [edge]);
    }
  }

  private sweep(): void {
    this.listed = this.listed.filter((document) => !this.unswept.has(document));
    this.unswept.clear();
  }
}

function recordOwners(
  owners: ValueMap<Document>,
  index: IndexDefinition,
  removed: readonly Document[],
  added: readonly Document[],
): void {
  const paths = pathsOf(index);
  for (const document of removed) {
    const key = indexKey(document, paths, index.sparse);
    if (key) owners.delete(key);
  }
  for (const document of added) {
    const key = indexKey(document, paths, index.sparse);
    if (key) owners.set(key, document);
  }
}
