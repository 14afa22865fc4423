import { LRUCache } from "lru-cache";

/** A parsed query takes many times the memory of its text. */
const MOST_CHARACTERS = 256 * 1024;
const LONGEST_QUERY = 16 * 1024;
const CHARACTERS_PER_ENTRY = 128;

/** Makes an LRU cache of what was worked out from queries, bounded by the length of their texts. */
export function queryCache<Value extends object>(
  queryLength: (value: Value, key: string) => number,
): LRUCache<string, Value> {
  return new LRUCache({
    maxSize: MOST_CHARACTERS,
    maxEntrySize: LONGEST_QUERY + CHARACTERS_PER_ENTRY,
    sizeCalculation: (value, key) => queryLength(value, key) + CHARACTERS_PER_ENTRY,
  });
}
