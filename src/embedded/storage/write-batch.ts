import { EngineError } from "../errors.js";
import { equals } from "../values/compare.js";
import { ValueMap } from "../values/value-map.js";
import { isObject, type Value } from "../values/value.js";
import type { Collection } from "./collection.js";
import { patched, toDocument, type Document } from "./document.js";
import { indexKey, pathsOf, type IndexDefinition } from "./sorted-index.js";
import { Table } from "./table.js";

export type OnDuplicate = "error" | "update" | "replace" | "ignore";

/** Writes to one collection, which nobody sees before `commit`. */
export class WriteBatch {
  private readonly base: Table;
  private readonly changes = new Map<string, Document>();
  private readonly constraints: { index: IndexDefinition; paths: string[][]; claimed: ValueMap<string> }[];

  constructor(
    private readonly collection: Collection,
    startEmpty: boolean,
  ) {
    this.base = startEmpty ? new Table(collection.isEdge) : collection.table;
    this.constraints = collection.indexes
      .filter((index) => index.type === "persistent" && index.unique)
      .map((index) => ({ index, paths: pathsOf(index), claimed: new ValueMap() }));
  }

  put(source: Value, onDuplicate: OnDuplicate): "created" | "updated" | "ignored" {
    if (!isObject(source)) throw new EngineError("documentType", "invalid JSON type (expecting object)");
    const { name, isEdge } = this.collection;
    let document = toDocument(source, name, isEdge);
    // A generated key must not take the place of one that a user chose.
    while (source._key === undefined && this.find(document._id)) document = toDocument(source, name, isEdge);
    const old = this.find(document._id);
    if (old && onDuplicate === "ignore") return "ignored";
    if (old && onDuplicate === "error") throw uniqueConstraintViolated();
    if (old && onDuplicate === "update") document = patched(old, document) as Document;
    this.claimUniqueKeys(document);
    this.changes.set(document._id, document);
    return old ? "updated" : "created";
  }

  commit(): void {
    this.collection.write(this.base.with(this.changes));
  }

  private find(id: string): Document | undefined {
    return this.changes.get(id) ?? this.base.byId.get(id);
  }

  private claimUniqueKeys(document: Document): void {
    const claims = this.constraints.map(({ index, paths, claimed }) => {
      const key = indexKey(document, paths, index.sparse);
      const ownerId = key && (claimed.get(key) ?? this.base.owners(index).get(key));
      const owner = ownerId && ownerId !== document._id && this.find(ownerId);
      // The owner may have given the key up earlier in this batch.
      if (owner && equals(indexKey(owner, paths, index.sparse) ?? null, key)) throw uniqueConstraintViolated();
      return { claimed, key };
    });
    for (const { claimed, key } of claims) if (key) claimed.set(key, document._id);
  }
}

function uniqueConstraintViolated(): EngineError {
  return new EngineError("uniqueConstraint", "unique constraint violated");
}
