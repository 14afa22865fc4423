// This file knows how ArangoDB spells the types of collections and indexes, in its API and in its dumps.
import type { CollectionKind } from "../catalog/catalog.js";

export const COLLECTION_TYPE = { vertex: 2, edge: 3 } as const;

export function kindOfType(type: unknown): CollectionKind {
  return type === COLLECTION_TYPE.edge ? "edge" : "vertex";
}

/** `hash` and `skiplist` are old names of the persistent index. */
export function isPersistent(type: unknown): boolean {
  return type === "persistent" || type === "hash" || type === "skiplist";
}
