import type { MatchRow } from "../compiler/match-queries.js";
import type { Pattern, PatternEdge, PatternNode, Route } from "../pattern/pattern.js";

/** An edge of an answer. */
export interface FoundEdge {
  readonly id: string;
  readonly from: string;
  readonly to: string;
}

/** It has one more vertex than edges. */
export interface FoundPath {
  readonly vertices: readonly string[];
  readonly edges: readonly FoundEdge[];
}

/** The ids that one match binds. */
export class Match {
  constructor(
    private readonly pattern: Pattern,
    private readonly row: MatchRow,
  ) {}

  vertex(node: PatternNode): string {
    return this.row[0][node.index] as string;
  }

  walk(edge: PatternEdge): FoundPath {
    const [from, to] = [this.vertex(edge.source), this.vertex(edge.target)];
    return { vertices: [from, to], edges: [{ id: this.row[1][edge.index] as string, from, to }] };
  }

  paths(): FoundPath[] {
    return this.pattern.routes.map((route) => this.#path(route));
  }

  #path({ start, edges }: Route): FoundPath {
    const walks = edges.map((edge) => this.walk(edge));
    return {
      vertices: [this.vertex(start), ...walks.flatMap((walk) => walk.vertices.slice(1))],
      edges: walks.flatMap((walk) => walk.edges),
    };
  }
}
