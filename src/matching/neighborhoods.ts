import DataLoader from "dataloader";
import { type Neighbor, neighborhoodQuery } from "../compiler/lookup-queries.js";
import type { NeighborhoodInput } from "../pattern/input.js";
import { enforceUncut } from "../pattern/limits.js";
import { type Neighborhood, readNeighborhood } from "../pattern/read-neighborhood.js";
import type { Loading } from "./loading.js";
import type { FoundEdge } from "./path.js";

type Loader = DataLoader<string, readonly Neighbor[]>;

/** Walks on from the vertices of one request. All that ask the same at the same moment share a query. */
export class Neighborhoods {
  readonly #loaders = new Map<string, Loader>();

  constructor(private readonly loading: Loading) {}

  async edges(id: string, input: NeighborhoodInput): Promise<FoundEdge[]> {
    const edges = (await this.#loader("edges", input).load(id)) as Exclude<Neighbor, string>[];
    return edges.map(([edge, from, to]) => ({ id: edge, from, to }));
  }

  vertices(id: string, input: NeighborhoodInput): Promise<readonly string[]> {
    return this.#loader("vertices", input).load(id) as Promise<string[]>;
  }

  #loader(of: Neighborhood["of"], input: NeighborhoodInput): Loader {
    const key = of + JSON.stringify(input);
    const loader = this.#loaders.get(key) ?? new DataLoader((ids) => this.#fetch(ids, of, input));
    this.#loaders.set(key, loader);
    return loader;
  }

  async #fetch(ids: readonly string[], of: Neighborhood["of"], input: NeighborhoodInput): Promise<Neighbor[][]> {
    this.loading.onBatch(ids.length);
    const reading = this.loading.reading();
    const neighborhood = readNeighborhood(of, input, reading);
    if (neighborhood.edgeCollections.length === 0) return ids.map(() => []);
    const query = neighborhoodQuery(ids, neighborhood, reading.catalog.names("vertex"));
    const found = new Map(await this.loading.run<[string, Neighbor[]]>(query));
    for (const { length } of found.values()) enforceUncut(reading.limits, length);
    return ids.map((id) => found.get(id) ?? []);
  }
}
