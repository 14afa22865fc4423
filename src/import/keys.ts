// Bounds the memory of a check. In a larger file the server finds the duplicates that this misses.
const REMEMBERED_KEYS = 1_000_000;

/** The keys that one collection's documents bring along. */
export class GivenKeys {
  readonly #places = new Map<string, number>();
  readonly #takenPrefixes = new Set<string>();

  /** Returns where the key was first given, if it was. */
  add(key: string, at: number): number | undefined {
    const earlier = this.#places.get(key);
    if (earlier === undefined && this.#places.size < REMEMBERED_KEYS) this.#places.set(key, at);
    const prefix = /^(row\d*-)\d+$/.exec(key)?.[1];
    if (prefix) this.#takenPrefixes.add(prefix);
    return earlier;
  }

  /**
   * A prefix that, followed by a row's number, is none of these keys. The server's own keys differ from load to load,
   * and cursors hold keys, so gateways that load one folder could not share them.
   */
  freePrefix(): string {
    let prefix = "row-";
    for (let attempt = 2; this.#takenPrefixes.has(prefix); attempt++) prefix = `row${attempt}-`;
    return prefix;
  }
}
