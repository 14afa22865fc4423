import { boundBy } from "../matcher/blocks.js";
import type { Group } from "../matcher/groups.js";
import type { PatternEdge, Question } from "../matcher/input.js";
import type { Match } from "../matcher/match.js";
import { type Edge, idsOf, type Path, pathOfRoute, pathOfWalk } from "../matcher/paths.js";
import { canonical, isNumber } from "../matcher/values.js";
import { isAnyShortest } from "../matcher/walks.js";
import { namedIn, type ShownMatch } from "./ask.js";

/** Results are compared as lines of text, which also makes a failure easy to read. */

/** How the id of an inferred edge is spelled is up to the gateway. */
function describeEdge({ _id, _from, _to, _inferred, _via }: Edge): string {
  return `[${_inferred ? "inferred" : _id} ${[_from, ...idsOf(_via), _to].join(">")}]`;
}

export function describePath({ vertices, edges }: Path): string {
  return `${idsOf(vertices).join(" ")} ${edges.map(describeEdge).join("")}`.trim();
}

/** Leaves out which of the shortest walks was taken. An edge without an id shows only in the match's paths. */
export function describeShown({ vertices, walks, counts, paths }: ShownMatch, question: Question): string {
  const named = namedIn(question);
  const describeWalk = (edge: PatternEdge) => (isAnyShortest(edge) ? "shortest" : describePath(walks[edge.id]));
  return [
    ...named.nodes.map(({ id }) => `node ${id}: ${vertices[id]?._id ?? null}`),
    ...named.edges.map((edge) => `edge ${edge.id}: ${walks[edge.id] ? describeWalk(edge) : null}`),
    ...named.counts.map(({ id }) => `count ${id}: ${counts[id] ?? null}`),
    ...(named.edges.length < boundBy(question.pattern).edges.length ? paths.map(describePath) : []),
  ].join(", ");
}

/** The match as the gateway would show it if every edge had an id. */
export function shownOf(match: Match, { pattern }: Question): ShownMatch {
  const bound = boundBy(pattern).edges.filter(({ id }) => match.walks[id]);
  const walks = Object.fromEntries(bound.map((edge) => [edge.id, pathOfWalk(match.walks[edge.id], edge)]));
  return { ...match, walks, paths: match.routes.map((route) => pathOfRoute(route, match.vertices, walks)) };
}

export function describeGroup({ keys, count, values }: Group): string {
  // A server may add up an average in another order.
  const rounded = values.map((value) => (isNumber(value) ? Number(value.toFixed(9)) : canonical(value)));
  return JSON.stringify({ keys: keys.map(canonical), count, values: rounded });
}
