import DataLoader from "dataloader";
import type { Collection } from "../catalog/catalog.js";
import { eachCountQuery } from "../compiler/summary-queries.js";
import type { PatternInput } from "../language/input.js";
import { elementsOf } from "../language/pattern.js";
import { readPattern } from "../language/read-pattern.js";
import type { Plan } from "../planner/plan.js";
import { planPattern } from "../planner/planner.js";
import { isAlways } from "../query/filter.js";
import type { Loading } from "./loading.js";

const COUNTS_PER_QUERY = 20;

/** How many documents of a collection exist for the caller. The catalog's count would tell of hidden ones. */
export class Sizes {
  readonly #loader = new DataLoader((collections: readonly Collection[]) => this.#count(collections), {
    maxBatchSize: COUNTS_PER_QUERY,
  });

  constructor(private readonly loading: Loading) {}

  of(collection: Collection): number | Promise<number> {
    const { view } = this.loading;
    if (!view.isRestricted) return collection.count;
    if (collection.kind === "vertex" && isAlways(view.visible([collection.name]))) return collection.count;
    return view.catalog.names("vertex").length === 0 ? 0 : this.#loader.load(collection);
  }

  async #count(collections: readonly Collection[]): Promise<number[]> {
    return (await this.loading.run<number[]>(eachCountQuery(collections.map((each) => this.#planFor(each))))).flat();
  }

  #planFor({ name, kind }: Collection): Plan {
    const validation = this.loading.validation();
    const hop = { id: "e", source: "a", target: "b", direction: "OUTBOUND", minHops: 1, shortest: false } as const;
    const input: PatternInput = {
      ...(kind === "vertex"
        ? { nodes: [{ id: "a", collection: name }], edges: [] }
        : { nodes: [{ id: "a" }, { id: "b" }], edges: [{ ...hop, name }] }),
      uniqueness: "NONE",
      mode: "WHOLE_PATTERN",
    };
    const pattern = readPattern(input, "pattern", validation);
    return planPattern(pattern, validation.catalog, elementsOf(pattern).at(-1));
  }
}
