import { createHash } from "node:crypto";
import type { PatternEdge } from "../query/bindings.js";
import type { WalkRow } from "../query/walk-row.js";

/** An edge of an answer. */
export interface FoundEdge {
  readonly id: string;
  readonly from: string;
  readonly to: string;
  /** Only on an inferred edge: the skipped vertices. */
  readonly via?: readonly string[];
}

/** It has one more vertex than edges. */
export interface FoundPath {
  readonly vertices: readonly string[];
  readonly edges: readonly FoundEdge[];
}

/** An edge that was walked from one vertex to the next. `tail` is its `_from`, where the pattern leaves that open. */
export function storedEdge(id: string, from: string, to: string, { direction }: PatternEdge, tail?: string): FoundEdge {
  const isForwards = tail === undefined ? direction === "OUTBOUND" : tail === from;
  return isForwards ? { id, from, to } : { id, from: to, to: from };
}

/** Replaces each run of skipped vertices by an inferred edge. */
export function pathOf(walk: WalkRow, edge: PatternEdge): FoundPath {
  const vertexAt = (i: number): string => walk.vertices[i] as string;
  const path = { vertices: [vertexAt(0)], edges: [] as FoundEdge[] };
  for (let start = 0, end = 1; end < walk.vertices.length; end++) {
    if (walk.skipped?.[end] && end < walk.edges.length) continue;
    const [from, to] = [vertexAt(start), vertexAt(end)];
    if (end - start > 1) {
      const id = inferredId(from, walk.edges.slice(start, end));
      path.edges.push({ id, from, to, via: walk.vertices.slice(start + 1, end) });
    } else {
      path.edges.push(storedEdge(walk.edges[start] as string, from, to, edge, walk.tails?.[start]));
    }
    path.vertices.push(to);
    start = end;
  }
  return path;
}

/** No served collection's name starts with an underscore. Two parallel edges can be walked from either end. */
function inferredId(from: string, edges: readonly string[]): string {
  const hash = createHash("sha256").update([from, ...edges].join("\n"));
  return `_inferred/${hash.digest("hex").slice(0, 32)}`;
}
