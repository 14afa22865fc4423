import type { Comparison, Element, Part, Pattern, PatternEdge, PatternNode } from "../language/pattern.js";

/** One thing to do for each row so far. */
export type Move =
  /** Reads a node's collections; or an edge's, and then both of its ends. */
  | { readonly kind: "scan"; readonly element: Element }
  /** Follows an edge from a bound node. */
  | {
      readonly kind: "follow";
      readonly edge: PatternEdge;
      readonly backwards: boolean;
      /** The far node is bound as well. */
      readonly closes: boolean;
      /** A vertex-centric index serves the edge's conditions. */
      readonly byIndex?: boolean;
    }
  | { readonly kind: "part"; readonly part: Part; readonly steps: readonly Step[] };

export type Follow = Extract<Move, { kind: "follow" }>;

/** Documents read, and rows that come out. */
export interface Estimate {
  readonly reads: number;
  readonly rows: number;
}

export type Step = Move & {
  /** Those that can be tested after this step, and not before. */
  readonly comparisons: readonly Comparison[];
  /** For all rows that reach it. */
  readonly estimate: Estimate;
};

export interface Plan {
  readonly pattern: Pattern;
  /** The first is a scan. */
  readonly steps: readonly Step[];
  /** Those that a walk may cross. */
  readonly vertexCollections: readonly string[];
  /** All of the served graph's, whatever the caller may see. */
  readonly reach: readonly string[];
}

export function endsOf({ edge, backwards }: Follow): { near: PatternNode; far: PatternNode } {
  return backwards ? { near: edge.target, far: edge.source } : { near: edge.source, far: edge.target };
}

/** What has a value after this move and had none before it. */
export function boundBy(move: Move): Element[] {
  switch (move.kind) {
    case "scan": {
      const { element } = move;
      return element.kind === "node" ? [element] : [...new Set([element, element.source, element.target])];
    }
    case "follow":
      return move.closes ? [move.edge] : [move.edge, endsOf(move).far];
    case "part":
      return move.part.kind === "optional" ? [...move.part.nodes, ...move.part.edges] : [];
  }
}

/** The element that a plan starts from. */
export function anchorOf({ steps: [first] }: Plan): Element {
  return boundBy(first as Step)[0] as Element;
}
