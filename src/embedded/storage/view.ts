import type { Value } from "../values/value.js";
import type { Document, Edge } from "./document.js";
import type { Bound, IndexDefinition, Span } from "./sorted-index.js";
import { EDGE_ENDS, Table, type Changes, type EdgeEnd } from "./table.js";

/** Where a view parts from the latest table. */
interface Difference {
  ids: Set<string>;
  /** What the view has under those ids. */
  table: Table;
  /** The vertices at which the two may have different edges. */
  ends: Record<EdgeEnd, Set<string>>;
}

/**
 * A collection as one query or transaction sees it. It reads the latest table and holds only its difference from
 * that: the versions that others have replaced since it was opened, and a transaction's own writes.
 */
export class View {
  size: number;
  private difference?: Difference;

  constructor(
    readonly latest: Table,
    /** The collection's revision when the view was opened. */
    readonly revision: string,
  ) {
    this.size = latest.size;
  }

  /** Spans taken while this is false hold only documents that the view shows, whatever is written later. */
  get differs(): boolean {
    return this.difference !== undefined;
  }

  differsAt(id: string): boolean {
    return this.difference?.ids.has(id) === true;
  }

  /** Whether a document out of a span is the version that belongs to this view. */
  shows(document: Document): boolean {
    return !this.differsAt(document._id) || this.get(document._id) === document;
  }

  get(id: string): Document | undefined {
    const { difference } = this;
    return (difference?.ids.has(id) ? difference.table : this.latest).get(id);
  }

  edges(end: EdgeEnd, vertex: string): readonly Edge[] | undefined {
    const { difference } = this;
    const edges = (end === "_from" ? this.latest.adjacency._from : this.latest.adjacency._to).get(vertex);
    if (!difference?.ends[end].has(vertex)) return edges;
    const shared = (edges ?? []).filter((edge) => !difference.ids.has(edge._id));
    return shared.concat(difference.table.adjacency[end].get(vertex) ?? []);
  }

  addAll(spans: Span[]): void {
    spans.push(whole(this.latest.documents));
    if (this.difference) spans.push(whole(this.difference.table.documents));
  }

  addRange(spans: Span[], index: IndexDefinition, prefix: Value[], lower?: Bound, upper?: Bound): void {
    spans.push(this.latest.sorted(index).range(prefix, lower, upper));
    if (this.difference) spans.push(this.difference.table.sorted(index).range(prefix, lower, upper));
  }

  /** The owner of a unique key among the documents that are not the latest table's. */
  differingOwner(index: IndexDefinition, key: Value[]): Document | undefined {
    return this.difference?.table.owner(index, key);
  }

  /** Shows these changes, which the latest table does not get. */
  write(changes: Changes): void {
    for (const [id, document] of changes) this.size += (document ? 1 : 0) - (this.get(id) ? 1 : 0);
    this.part(changes).table.apply(changes);
  }

  /** Keeps what it shows now, as the latest table is about to get these changes. */
  ignore(changes: Changes): void {
    const kept = new Map<string, Document>();
    for (const id of changes.keys()) {
      const old = !this.differsAt(id) && this.latest.get(id);
      if (old) kept.set(id, old);
    }
    this.part(changes).table.apply(kept);
  }

  private part(changes: Changes): Difference {
    const { latest } = this;
    const difference = (this.difference ??= {
      ids: new Set(),
      table: new Table(latest.isEdge),
      ends: { _from: new Set(), _to: new Set() },
    });
    for (const [id, document] of changes) {
      difference.ids.add(id);
      if (!latest.isEdge) continue;
      for (const edge of [latest.get(id), document]) {
        if (edge) for (const end of EDGE_ENDS) difference.ends[end].add((edge as Edge)[end]);
      }
    }
    return difference;
  }
}

export function whole(documents: readonly Document[]): Span {
  return { documents, from: 0, to: documents.length };
}
