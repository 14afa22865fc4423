import type { AttributeAccess, Filter } from "../query/filter.js";

export type Direction = "OUTBOUND" | "INBOUND" | "ANY";
export type Uniqueness = "EDGES" | "VERTICES" | "NONE";
export type MatchMode = "WHOLE_PATTERN" | "EACH_PATH";
export type AggregateFunction = "COUNT_DISTINCT" | "SUM" | "AVERAGE" | "MIN" | "MAX";
export type WalkMeasure = "HOPS" | "SUM" | "MIN" | "MAX";
export type Comparator =
  "EQUALS" | "EQUALS_NOT" | "SMALLER_THAN" | "SMALLER_OR_EQUAL" | "LARGER_THAN" | "LARGER_OR_EQUAL";

interface Drawn {
  readonly id: string;
  /** Its position among all nodes, or all edges, of the pattern and its parts. */
  readonly index: number;
  /** Its path in the input. */
  readonly at: string;
  /** Never empty, and all of the served graph. */
  readonly collections: readonly string[];
  readonly filter: Filter;
}

export interface PatternNode extends Drawn {
  readonly kind: "node";
  /** Only so many of the vertices that pass `filter` may fill it, the first by id. */
  readonly limit?: number;
}

export interface PatternEdge extends Drawn {
  readonly kind: "edge";
  readonly source: PatternNode;
  readonly target: PatternNode;
  /** Of the stored edges, seen from `source`. Where its collections differ, it is `ANY`. */
  readonly direction: Direction;
  /** Each collection's own, only where they differ. */
  readonly directions?: ReadonlyMap<string, Direction>;
  readonly minHops: number;
  readonly maxHops: number;
  readonly through: Filter;
  readonly skip?: Filter;
  readonly shortest: boolean;
  /** What `shortest` sums in place of hops. `filter` holds it to numbers of 0 or more. */
  readonly weight?: AttributeAccess;
  readonly ties: boolean;
}

export type Element = PatternNode | PatternEdge;

/** A value that each match has. */
export interface Reference extends AttributeAccess {
  readonly element: Element | Count;
  /** How an edge's values make one. */
  readonly along?: WalkMeasure;
}

export interface Comparison {
  readonly left: Reference;
  readonly comparator: Comparator;
  readonly right: Reference;
}

/** A way through the pattern along its edges. Each match has one path per route. */
export interface Route {
  readonly start: PatternNode;
  readonly edges: readonly PatternEdge[];
}

/** What matches as a whole, and within which `uniqueness` holds. */
export interface Block {
  /** Its own. A part's edges also end at the main pattern's. */
  readonly nodes: readonly PatternNode[];
  readonly edges: readonly PatternEdge[];
  readonly comparisons: readonly Comparison[];
  readonly routes: readonly Route[];
}

export interface PlainPart extends Block {
  readonly kind: "optional" | "present" | "absent";
  readonly at: string;
}

/** How often a part matches. */
export interface Count extends Block {
  readonly kind: "count";
  readonly at: string;
  readonly id: string;
  /** Its position among the counts. */
  readonly index: number;
  readonly atLeast: number;
  readonly atMost?: number;
}

export type Part = PlainPart | Count;

/** A pattern that makes sense on the served graph. */
export interface Pattern extends Block {
  readonly parts: readonly Part[];
  readonly uniqueness: Uniqueness;
  readonly mode: MatchMode;
}

/** Whether anything but exactly one stored edge fills it. */
export function isWalk({ minHops, maxHops, shortest }: PatternEdge): boolean {
  return minHops !== 1 || maxHops !== 1 || shortest;
}

export function reversed(direction: Direction): Direction {
  return ({ OUTBOUND: "INBOUND", INBOUND: "OUTBOUND", ANY: "ANY" } as const)[direction];
}

/** Of one of an edge's collections, for whoever walks it from its source or `backwards`. */
export function directionIn({ direction, directions }: PatternEdge, name: string, backwards = false): Direction {
  const forwards = directions?.get(name) ?? direction;
  return backwards ? reversed(forwards) : forwards;
}

export function countsOf({ parts }: Pick<Pattern, "parts">): Count[] {
  return parts.filter((part) => part.kind === "count");
}

export function elementsOf({ nodes, edges }: Block): Element[] {
  return [...nodes, ...edges];
}

export function referencesOf({ comparisons }: Block): Reference[] {
  return comparisons.flatMap(({ left, right }) => [left, right]);
}

/** The blocks whose elements a match binds. */
export function bindingBlocks(pattern: Pattern): Block[] {
  return [pattern, ...pattern.parts.filter(({ kind }) => kind === "optional")];
}

/** What a part is attached to: elements of the main pattern, and counts. */
export function attachmentsOf(part: Block): (Element | Count)[] {
  const own = new Set<Element | Count>(elementsOf(part));
  const used = [
    ...part.edges.flatMap(({ source, target }) => [source, target]),
    ...referencesOf(part).map(({ element }) => element),
  ];
  return [...new Set(used)].filter((element) => !own.has(element));
}

/** The patterns whose matches, put together, are this one's. */
export function segmentsOf(pattern: Pattern): Pattern[] {
  if (pattern.mode === "WHOLE_PATTERN") return [pattern];
  return pattern.routes.map((route) => ({
    ...pattern,
    nodes: [route.start, ...route.edges.map(({ target }) => target)],
    edges: route.edges,
    routes: [route],
  }));
}
