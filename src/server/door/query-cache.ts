/** A parsed query takes many times the memory of its text. */
const MOST_CHARACTERS = 256 * 1024;
const LONGEST_QUERY = 16 * 1024;
const CHARACTERS_PER_ENTRY = 128;

/** What was worked out from recent queries, bounded by the length of their texts. */
export class QueryCache<Value> {
  readonly #entries = new Map<string, { readonly value: Value; readonly size: number }>();
  #size = 0;

  get(key: string): Value | undefined {
    return this.#entries.get(key)?.value;
  }

  set(key: string, value: Value, queryLength: number): void {
    if (queryLength > LONGEST_QUERY) return;
    this.delete(key);
    const size = queryLength + CHARACTERS_PER_ENTRY;
    this.#entries.set(key, { value, size });
    this.#size += size;
    for (const oldest of this.#entries.keys()) {
      if (this.#size <= MOST_CHARACTERS) break;
      this.delete(oldest);
    }
  }

  delete(key: string): void {
    this.#size -= this.#entries.get(key)?.size ?? 0;
    this.#entries.delete(key);
  }
}
