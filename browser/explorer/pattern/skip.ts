import type { Json } from "./model.js";

/** The filter that passes the vertices of one collection. */
export const everyVertexOf = (collection: string): Json => ({
  userData: [{ attribute: "_id", operator: "ALPHABETIC_STARTS_WITH", value: `${collection}/` }],
});

export function skippedCollection(skip: unknown, collections: readonly string[]): string | undefined {
  return collections.find((name) => JSON.stringify(everyVertexOf(name)) === JSON.stringify(skip));
}
