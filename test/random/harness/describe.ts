import type { Group } from "../matcher/groups.js";
import type { Pattern, PatternEdge } from "../matcher/input.js";
import type { Match } from "../matcher/match.js";
import { type Edge, idsOf, type Path, pathOfWalk } from "../matcher/paths.js";
import { canonical, isNumber } from "../matcher/values.js";
import { boundBy, type ShownMatch } from "./ask.js";

/** Results are compared as lines of text, which also makes a failure easy to read. */

/** How the id of an inferred edge is spelled is up to the gateway. */
function describeEdge({ _id, _from, _to, _inferred, _via }: Edge): string {
  return `[${_inferred ? "inferred" : _id} ${[_from, ...idsOf(_via), _to].join(">")}]`;
}

export function describePath({ vertices, edges }: Path): string {
  return `${idsOf(vertices).join(" ")} ${edges.map(describeEdge).join("")}`.trim();
}

const isAnyShortest = ({ shortest, ties }: PatternEdge) => shortest && !ties;

/** Leaves out which of the shortest walks was taken, as its two ends identify the match. */
export function describeShown({ vertices, walks, counts }: Omit<ShownMatch, "paths">, pattern: Pattern): string {
  const { nodes, edges } = boundBy(pattern);
  const describeWalk = (edge: PatternEdge) => (isAnyShortest(edge) ? "shortest" : describePath(walks[edge.id]));
  return [
    ...nodes.map(({ id }) => `node ${id}: ${vertices[id]?._id ?? null}`),
    ...edges.map((edge) => `edge ${edge.id}: ${walks[edge.id] ? describeWalk(edge) : null}`),
    ...(pattern.counts ?? []).map(({ id }) => `count ${id}: ${counts[id]}`),
  ].join(", ");
}

export function describeMatch(match: Match, pattern: Pattern): string {
  const bound = boundBy(pattern).edges.filter(({ id }) => match.walks[id]);
  const walks = Object.fromEntries(bound.map((edge) => [edge.id, pathOfWalk(match.walks[edge.id], edge)]));
  return describeShown({ ...match, walks }, pattern);
}

export function describeGroup({ keys, count, values }: Group): string {
  // A server may add up an average in another order.
  const rounded = values.map((value) => (isNumber(value) ? Number(value.toFixed(9)) : canonical(value)));
  return JSON.stringify({ keys: keys.map(canonical), count, values: rounded });
}
