import type { Filter } from "./filter.js";

interface Element {
  readonly id: string;
  /** Its position among the pattern's nodes, or among its edges. */
  readonly index: number;
  /** Its path in the input. */
  readonly at: string;
  /** Never empty, and all of the served graph. */
  readonly collections: readonly string[];
  readonly filter: Filter;
}

export type PatternNode = Element;

export interface PatternEdge extends Element {
  readonly source: PatternNode;
  readonly target: PatternNode;
}

/** A way through the pattern along its edges. Each match has one path per route. */
export interface Route {
  readonly start: PatternNode;
  readonly edges: readonly PatternEdge[];
}

/** A pattern that makes sense on the served graph. */
export interface Pattern {
  readonly nodes: readonly PatternNode[];
  readonly edges: readonly PatternEdge[];
  readonly routes: readonly Route[];
}

/** A pattern, and which of its matches are wanted. */
export interface Search {
  readonly pattern: Pattern;
  readonly first: number;
  /** All matches were asked for, and `first` is the most that a page may hold. */
  readonly wantsAll: boolean;
  readonly maxStartNodes?: number;
}
