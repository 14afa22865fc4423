import { appended, touches, withFields, withoutPart } from "./edits.js";
import {
  type Block,
  type DrawnEdge,
  type Json,
  listIn,
  PART_LISTS,
  type Pattern,
  type Placed,
  type Role,
} from "./model.js";

const CONTENTS = ["nodes", "edges", "comparisons", ...PART_LISTS] as const;

/** Gives an edge another role, together with its part or, in the main pattern, with all that hangs on it alone. */
export function withRole(pattern: Pattern, edge: Placed<DrawnEdge>, role: Exclude<Role, "counts">): Pattern {
  const { block } = edge;
  if (block.role === role) return pattern;
  const [rest, part] =
    block.role === "main" ? splitAt(pattern, edge.value) : [withoutPart(pattern, block), block.value];
  if (role !== "main") return appended(rest, [role], part);
  return CONTENTS.filter((name) => part[name]).reduce((so, name) => appended(so, [name], ...listIn(part[name])), rest);
}

function splitAt(pattern: Pattern, cut: DrawnEdge): [rest: Pattern, part: Block] {
  const [nodes, edges] = [pattern.nodes ?? [], pattern.edges ?? []];
  const reachedFrom = (start: unknown): Set<string> => {
    const reached = new Set([String(start)]);
    for (const id of reached) {
      for (const edge of edges)
        if (edge !== cut && touches(edge, id)) reached.add(String(edge.source)).add(String(edge.target));
    }
    return reached;
  };
  // The side with the first node stays.
  const kept = reachedFrom(nodes[0]?.id);
  const far = kept.has(String(cut.target)) ? cut.source : cut.target;
  const moved = kept.has(String(far)) ? new Set<string>() : reachedFrom(far);
  const movedEdges = edges.filter((edge) => edge === cut || moved.has(String(edge.source)));
  const isMoved = (side: unknown): boolean => {
    const { node, edge } = (side ?? {}) as Json;
    return moved.has(String(node)) || movedEdges.some(({ id }) => id != null && id === edge);
  };
  const comparisons = listIn(pattern.comparisons) as readonly (Json | null)[];
  const movedComparisons = comparisons.filter((each) => isMoved(each?.left) || isMoved(each?.right));
  const part: Block = {
    nodes: nodes.filter(({ id }) => moved.has(String(id))),
    edges: movedEdges,
    ...(movedComparisons.length > 0 && { comparisons: movedComparisons }),
  };
  const others = CONTENTS.filter((name) => name in part).map(
    (name) => [name, listIn(pattern[name]).filter((each) => !listIn(part[name]).includes(each))] as const,
  );
  return [withFields(pattern, [], Object.fromEntries(others)), part];
}
