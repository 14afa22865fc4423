import type { MatchRow, RowLayout } from "../compiler/rows.js";
import type { Count, PatternEdge, PatternNode, Route } from "../pattern/pattern.js";
import { type FoundEdge, type FoundPath, pathOf } from "./path.js";

/** To read a list at -1 is slow. */
function entry<T>(entries: readonly T[] | undefined, owners: readonly unknown[], owner: unknown): T | undefined {
  const place = owners.indexOf(owner);
  return place < 0 ? undefined : entries?.[place];
}

/** The ids that one match binds. */
export class Match {
  constructor(
    private readonly layout: RowLayout,
    readonly row: MatchRow,
  ) {}

  /** Undefined for a node of an optional part that did not match, or of another route under `EACH_PATH`. */
  vertex(node: PatternNode): string | undefined {
    return (entry(this.row[0], this.layout.identified, node) ?? undefined) as string | undefined;
  }

  walk(edge: PatternEdge): FoundPath | undefined {
    const id = entry(this.row[0], this.layout.identified, edge);
    const detail = entry(this.row[1], this.layout.detailed, edge);
    if (typeof id !== "string") return detail && typeof detail === "object" ? pathOf(detail, edge) : undefined;
    const vertices = [this.vertex(edge.source), this.vertex(edge.target)] as string[];
    return pathOf({ edges: [id], vertices, tails: typeof detail === "string" ? [detail] : undefined }, edge);
  }

  count(count: Count): number {
    return entry(this.row[1], this.layout.detailed, count) as number;
  }

  // This runs for every row, where `flatMap` is far slower than a loop.
  paths(): FoundPath[] {
    const paths: FoundPath[] = [];
    for (const route of this.layout.routes) {
      const path = this.#path(route);
      if (path) paths.push(path);
    }
    return paths;
  }

  #path(route: Route): FoundPath | undefined {
    const first = this.vertex(route.start);
    if (first === undefined) return undefined;
    const path = { vertices: [first], edges: [] as FoundEdge[] };
    for (const edge of route.edges) {
      const walk = this.walk(edge);
      if (!walk) return undefined;
      walk.edges.forEach((found, i) => {
        path.edges.push(found);
        path.vertices.push(walk.vertices[i + 1] as string);
      });
    }
    return path;
  }
}
