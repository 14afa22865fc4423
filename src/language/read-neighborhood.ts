import { allOf, type Filter } from "../query/filter.js";
import type { NeighborhoodInput } from "./input.js";
import type { Direction } from "./pattern.js";
import { readCollectionList } from "./read-collections.js";
import { readFilter } from "./read-filter.js";
import type { ValidationContext } from "./validation-context.js";

/** What is one hop from a vertex: the edges, or the vertices at their far ends. */
export interface Neighborhood {
  readonly of: "edges" | "vertices";
  readonly direction: Direction;
  readonly edgeCollections: readonly string[];
  readonly vertexCollections: readonly string[];
  readonly edgeFilter: Filter;
  readonly vertexFilter: Filter;
  /** How many to fetch per vertex. */
  readonly size: number;
}

export function readNeighborhood(
  of: Neighborhood["of"],
  input: NeighborhoodInput,
  validation: ValidationContext,
): Neighborhood {
  const edgeCollections = readCollectionList("edge", input.names, "names", validation);
  const vertexCollections = readCollectionList("vertex", input.collections, "collections", validation);
  const filterOn = (what: Neighborhood["of"], collections: readonly string[]): Filter =>
    allOf(
      readFilter(what === of ? input.where : null, collections, "where", validation),
      validation.view.visible(collections),
    );
  const neighborhood = {
    of,
    direction: input.direction,
    edgeCollections,
    vertexCollections,
    edgeFilter: filterOn("edges", edgeCollections),
    vertexFilter: filterOn("vertices", vertexCollections),
    size: validation.listSize(input.first),
  };
  validation.throwIfFaulty();
  return neighborhood;
}
