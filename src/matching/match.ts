import type { MatchRow, RowLayout } from "../compiler/rows.js";
import { bindingBlocks, type Count, type PatternEdge, type PatternNode, type Route } from "../pattern/pattern.js";
import { type FoundPath, pathOf } from "./path.js";

/** The ids that one match binds. */
export class Match {
  constructor(
    private readonly layout: RowLayout,
    readonly row: MatchRow,
  ) {}

  /** Undefined for a node of an optional part that did not match, or of another route under `EACH_PATH`. */
  vertex(node: PatternNode): string | undefined {
    return (this.row[0][this.layout.identified.indexOf(node)] ?? undefined) as string | undefined;
  }

  walk(edge: PatternEdge): FoundPath | undefined {
    const id = this.row[0][this.layout.identified.indexOf(edge)];
    const detail = this.row[1]?.[this.layout.detailed.indexOf(edge)];
    if (typeof id !== "string") return detail && typeof detail === "object" ? pathOf(detail, edge) : undefined;
    const vertices = [this.vertex(edge.source), this.vertex(edge.target)] as string[];
    return pathOf({ edges: [id], vertices, tails: typeof detail === "string" ? [detail] : undefined }, edge);
  }

  count(count: Count): number {
    return this.row[1]?.[this.layout.detailed.indexOf(count)] as number;
  }

  paths(): FoundPath[] {
    return bindingBlocks(this.layout.pattern).flatMap(({ routes }) =>
      routes.flatMap((route) => this.#path(route) ?? []),
    );
  }

  #path({ start, edges }: Route): FoundPath | undefined {
    const first = this.vertex(start);
    const walks = edges.flatMap((edge) => this.walk(edge) ?? []);
    if (first === undefined || walks.length < edges.length) return undefined;
    return {
      vertices: [first, ...walks.flatMap((walk) => walk.vertices.slice(1))],
      edges: walks.flatMap((walk) => walk.edges),
    };
  }
}
