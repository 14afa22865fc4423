import { collectionOf, keyOf, keysByCollection } from "../catalog/catalog.js";
import type { Connection } from "../database/connection.js";
import { findKeys } from "../database/stored-documents.js";
import { place } from "./bad-data.js";
import type { Entry } from "./batches.js";
import type { CollectionPlan, ImportPlan } from "./plan-import.js";
import type { Source } from "./source.js";

const EXAMPLES = 2;

export interface Dangling {
  readonly count: number;
  /** A file and line, and the id there that no document has. */
  readonly examples: readonly { readonly where: string; readonly id: string }[];
}

/** Counts the files' edges with an end that is neither in the files nor among the stored documents that stay. */
export class DanglingEdges {
  readonly found = { count: 0, examples: [] as Dangling["examples"][number][] };
  readonly #planned: ReadonlyMap<string, CollectionPlan>;

  constructor(
    private readonly connection: Connection,
    private readonly plan: ImportPlan,
  ) {
    this.#planned = new Map(plan.collections.map((collection) => [collection.name, collection]));
  }

  async countIn(source: Source, edges: readonly Entry[]): Promise<void> {
    const doubtful: { at: number; ids: string[] }[] = [];
    for (const { at, document } of edges) {
      const ids = ([document._from, document._to] as string[]).filter((id) => !this.#isInFiles(id));
      if (ids.length > 0) doubtful.push({ at, ids });
    }
    const stored = await this.#storedOf(doubtful.flatMap(({ ids }) => ids));
    for (const { at, ids } of doubtful) {
      const id = ids.find((each) => !stored.has(each));
      if (id === undefined) continue;
      if (++this.found.count <= EXAMPLES)
        this.found.examples.push({ where: `${source.label}, ${place(source, at)}`, id });
    }
  }

  #isInFiles(id: string): boolean {
    return this.#planned.get(collectionOf(id))?.file?.keys.has(keyOf(id)) ?? false;
  }

  #holdsMoreThanItsFile(collection: string): boolean {
    const planned = this.#planned.get(collection);
    return planned ? planned.staying > planned.alreadyThere : (this.plan.stored?.collections.has(collection) ?? false);
  }

  async #storedOf(ids: readonly string[]): Promise<Set<string>> {
    const stored = new Set<string>();
    for (const [collection, keys] of keysByCollection([...new Set(ids)])) {
      if (!this.#holdsMoreThanItsFile(collection)) continue;
      for (const key of await findKeys(this.connection, collection, keys)) stored.add(`${collection}/${key}`);
    }
    return stored;
  }
}
