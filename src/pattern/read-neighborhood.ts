import type { Filter } from "./filter.js";
import type { NeighborhoodInput } from "./input.js";
import type { Direction } from "./pattern.js";
import { readCollectionList } from "./read-collections.js";
import { readFilter } from "./read-filter.js";
import type { Reading } from "./reading.js";

/** What is one hop from a vertex: the edges, or the vertices at their far ends. */
export interface Neighborhood {
  readonly of: "edges" | "vertices";
  readonly direction: Direction;
  readonly edgeCollections: readonly string[];
  readonly vertexCollections: readonly string[];
  /** On what is returned. */
  readonly filter: Filter;
  /** How many to fetch per vertex. */
  readonly size: number;
}

export function readNeighborhood(of: Neighborhood["of"], input: NeighborhoodInput, reading: Reading): Neighborhood {
  const neighborhood = {
    of,
    direction: input.direction,
    edgeCollections: readCollectionList("edge", input.names, "names", reading),
    vertexCollections: readCollectionList("vertex", input.collections, "collections", reading),
    filter: readFilter(input.where, "where", reading),
    size: reading.listSize(input.first),
  };
  reading.throwIfFaulty();
  return neighborhood;
}
