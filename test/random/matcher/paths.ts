import { passes } from "./filters.js";
import type { PatternEdge } from "./input.js";
import type { Route } from "./routes.js";
import { byteOrder, distinctBy } from "./values.js";
import type { Walk } from "./walks.js";

/** Results have the shape that GraphQL gives them. */
export interface Vertex {
  _id: string;
}

export interface Edge {
  _id: string;
  _from: string;
  _to: string;
  _inferred: boolean;
  _via: Vertex[];
}

export interface Path {
  vertices: Vertex[];
  edges: Edge[];
}

export const idsOf = (elements: { _id: string }[]) => elements.map(({ _id }) => _id);

/** The walk as results show it: each run of skipped vertices is one inferred edge. */
export function pathOfWalk({ vertices, edges }: Walk, { skip }: PatternEdge): Path {
  const shown = [...vertices.keys()].filter((i) => i === 0 || !skip || !passes(vertices[i], skip));
  const edgeBetween = (before: number, after: number): Edge => {
    const _via = vertices.slice(before + 1, after).map(({ _id }) => ({ _id }));
    const { _id, _from, _to } = edges[before];
    if (_via.length === 0) return { _id, _from: _from!, _to: _to!, _inferred: false, _via };
    const joinedId = idsOf(edges.slice(before, after)).join("+");
    return { _id: joinedId, _from: vertices[before]._id, _to: vertices[after]._id, _inferred: true, _via };
  };
  return {
    vertices: shown.map((i) => ({ _id: vertices[i]._id })),
    edges: shown.slice(1).map((after, i) => edgeBetween(shown[i], after)),
  };
}

export function pathOfRoute(route: Route, vertices: Record<string, Vertex>, paths: Record<string, Path>): Path {
  const legs = route.edges.map(({ id }) => paths[id]);
  return {
    vertices: [{ _id: vertices[route.start]._id }, ...legs.flatMap((leg) => leg.vertices.slice(1))],
    edges: legs.flatMap((leg) => leg.edges),
  };
}

export const distinctPaths = (paths: Path[]) =>
  distinctBy(paths, ({ vertices, edges }) => idsOf([...vertices, ...edges]).join(" "));

export function graphOf(paths: Path[]): { vertices: Vertex[]; edges: Edge[] } {
  const vertices = paths.flatMap((path) => path.vertices);
  // Of those with one key, the last is kept.
  const leastLast = paths.flatMap((path) => path.edges).sort((a, b) => byteOrder(b._id, a._id));
  return {
    vertices: distinctBy(vertices, ({ _id }) => _id),
    edges: distinctBy(leastLast, ({ _id, _from, _to, _inferred }) => (_inferred ? `${_from} ${_to}` : _id)),
  };
}
