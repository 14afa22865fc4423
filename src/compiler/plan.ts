import { conjunctsOf } from "../pattern/filter.js";
import type { Pattern, PatternEdge, PatternNode } from "../pattern/pattern.js";

export type Step =
  /** Reads a node's collection. */
  | { readonly kind: "scan"; readonly node: PatternNode }
  /** Follows an edge from a node that is bound to one that is not. */
  | { readonly kind: "expand"; readonly edge: PatternEdge; readonly backwards: boolean }
  /** Looks for an edge between two nodes that are bound. */
  | { readonly kind: "close"; readonly edge: PatternEdge };

export interface Plan {
  readonly pattern: Pattern;
  readonly steps: readonly Step[];
}

/** Starts at the node with the most conditions, and closes each cycle as soon as it can. */
export function planPattern(pattern: Pattern): Plan {
  const start = pattern.nodes.reduce((best, node) =>
    conjunctsOf(node.filter).length > conjunctsOf(best.filter).length ? node : best,
  );
  const steps: Step[] = [{ kind: "scan", node: start }];
  const bound = new Set([start]);
  const boundEnds = (edge: PatternEdge): number => Number(bound.has(edge.source)) + Number(bound.has(edge.target));
  for (let open = pattern.edges; open.length > 0;) {
    const edge = open.reduce((best, each) => (boundEnds(each) > boundEnds(best) ? each : best));
    steps.push(
      boundEnds(edge) === 2 ? { kind: "close", edge } : { kind: "expand", edge, backwards: bound.has(edge.target) },
    );
    bound.add(edge.source).add(edge.target);
    open = open.filter((each) => each !== edge);
  }
  return { pattern, steps };
}
