import { ValueMap } from "../values/value-map.js";
import type { Document, Edge } from "./document.js";
import { indexKey, pathsOf, SortedIndex, type IndexDefinition } from "./sorted-index.js";

export type EdgeEnd = "_from" | "_to";

/** One version of a collection's documents and indexes. It never changes while a query reads it. */
export class Table {
  readers = 0;
  readonly documents: Document[] = [];
  readonly byId = new Map<string, Document>();
  readonly adjacency: Record<EdgeEnd, Map<string, Edge[]>> = { _from: new Map(), _to: new Map() };
  private readonly sortedIndexes = new Map<IndexDefinition, SortedIndex>();
  private readonly uniqueIndexes = new Map<IndexDefinition, ValueMap<string>>();

  constructor(private readonly isEdge: boolean) {}

  /** Sorted when first read, so that an import of many batches sorts only once. */
  sorted(index: IndexDefinition): SortedIndex {
    let sorted = this.sortedIndexes.get(index);
    if (!sorted) this.sortedIndexes.set(index, (sorted = new SortedIndex(index, this.documents)));
    return sorted;
  }

  /** The id of the document that holds each key of a unique index. */
  owners(index: IndexDefinition): ValueMap<string> {
    let owners = this.uniqueIndexes.get(index);
    if (!owners) {
      this.uniqueIndexes.set(index, (owners = new ValueMap()));
      recordOwners(owners, index, this.documents);
    }
    return owners;
  }

  /** The table with these documents, by id, added or replaced: this one if nobody can tell, else a new one. */
  with(changes: ReadonlyMap<string, Document>): Table {
    const added = [...changes.values()].filter((document) => !this.byId.has(document._id));
    if (this.readers === 0 && added.length === changes.size) return this.append(added);
    const kept = this.documents.map((document) => changes.get(document._id) ?? document);
    return new Table(this.isEdge).append(kept).append(added);
  }

  private append(documents: Document[]): this {
    for (const document of documents) {
      this.documents.push(document);
      this.byId.set(document._id, document);
      if (!this.isEdge) continue;
      this.link(document as Edge, "_from");
      this.link(document as Edge, "_to");
    }
    this.sortedIndexes.clear();
    for (const [index, owners] of this.uniqueIndexes) recordOwners(owners, index, documents);
    return this;
  }

  private link(edge: Edge, end: EdgeEnd): void {
    const edges = this.adjacency[end].get(edge[end]);
    if (edges) edges.push(edge);
    else this.adjacency[end].set(edge[end], [edge]);
  }
}

function recordOwners(owners: ValueMap<string>, index: IndexDefinition, documents: Document[]): void {
  const paths = pathsOf(index);
  for (const document of documents) {
    const key = indexKey(document, paths, index.sparse);
    if (key) owners.set(key, document._id);
  }
}
