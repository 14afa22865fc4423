import type { Catalog } from "../catalog/catalog.js";
import type { Connection } from "../database/connection.js";

const MILLISECONDS_BETWEEN_LOOKS = 1000;

/**
 * A catalog, less the collections that have been dropped since it was read: every traversal names all vertex
 * collections, so one that is gone would fail them all. The schema keeps their types, and they count again once they are back.
 */
export class StandingCatalog {
  #current: Catalog;
  #isLooking = false;
  #isWatching = true;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly whole: Catalog,
  ) {
    this.#current = whole;
  }

  get current(): Catalog {
    return this.#current;
  }

  /** Asks which collections there are, and keeps asking while any is missing. */
  async look(): Promise<void> {
    if (this.#isLooking) return;
    this.#isLooking = true;
    clearTimeout(this.#timer);
    const listing = await this.connection
      .request<{ result: { name: string }[] }>({ path: "/_api/collection", search: { excludeSystem: true } })
      .catch(() => undefined);
    this.#isLooking = false;
    if (listing) {
      const present = new Set(listing.result.map(({ name }) => name));
      this.#current = this.whole.without(
        this.whole.collections.map(({ name }) => name).filter((name) => !present.has(name)),
      );
    }
    if (this.#isWatching && this.#current.missing.length > 0)
      this.#timer = setTimeout(() => void this.look(), MILLISECONDS_BETWEEN_LOOKS).unref();
  }

  stopWatching(): void {
    this.#isWatching = false;
    clearTimeout(this.#timer);
  }
}
