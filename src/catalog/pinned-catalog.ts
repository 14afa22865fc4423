// A pinned catalog is the catalog as a file. Users keep it under version control, so every later release must read what
// this one writes.
import type { Collection } from "./catalog.js";
import type { Attribute, Shape } from "./shape.js";

export const PINNED_VERSION = 1;

/**
 * A pin holds the part of a collection that clients see. Counts, indexes and statistics always come from the database.
 */
export type PinnedCollection = Pick<Collection, "name" | "kind" | "attributes" | "from" | "to">;

export function printPinnedCatalog(collections: readonly PinnedCollection[]): string {
  const entries = collections.map(({ name, kind, from, to, attributes }): [string, object] => [
    name,
    { kind, ...(kind === "edge" && { from, to }), attributes: writtenAttributes(attributes) },
  ]);
  return JSON.stringify({ version: PINNED_VERSION, collections: Object.fromEntries(entries) }, null, 2);
}

function writtenAttributes(attributes: readonly Attribute[]): object {
  return Object.fromEntries(attributes.map(({ name, shape }) => [name, writtenShape(shape)]));
}

function writtenShape(shape: Shape): unknown {
  if (shape.kind === "list") return [writtenShape(shape.of)];
  return shape.kind === "object" ? writtenAttributes(shape.attributes) : shape.kind;
}
