import type { PatternEdge, PatternNode } from "./input.js";

export interface Route {
  start: string;
  edges: PatternEdge[];
}

export const nodeIdsOn = ({ start, edges }: Route) => [start, ...edges.map(({ target }) => target)];

export const sourcesOf = (nodes: PatternNode[], edges: PatternEdge[]) =>
  nodes.filter(({ id }) => !edges.some(({ target }) => target === id));

export function routesOf(nodes: PatternNode[], edges: PatternEdge[]): Route[] {
  function follow(route: Route): Route[] {
    const visited = nodeIdsOn(route);
    const end = visited.pop()!;
    const onward = edges.filter(({ source }) => source === end);
    if (onward.length === 0 || visited.includes(end)) return [route];
    return onward.flatMap((edge) => follow({ ...route, edges: [...route.edges, edge] }));
  }

  const routes = sourcesOf(nodes, edges).flatMap(({ id }) => follow({ start: id, edges: [] }));
  for (;;) {
    const unrouted = edges.filter((edge) => !routes.some((route) => route.edges.includes(edge)));
    const next = nodes.find(({ id }) => unrouted.some(({ source }) => source === id));
    if (!next) return routes;
    routes.push(...follow({ start: next.id, edges: [] }));
  }
}
