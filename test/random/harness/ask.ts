import type { Group } from "../matcher/groups.js";
import type { Pattern, Question } from "../matcher/input.js";
import type { Edge, Path, Vertex } from "../matcher/paths.js";
import type { ServedGraph } from "./served-graph.js";

/** A match as the gateway shows it. Ids that are null there are missing here. */
export interface ShownMatch {
  vertices: Record<string, Vertex>;
  walks: Record<string, Path>;
  counts: Record<string, number>;
  paths: Path[];
}

export interface Page {
  matches: ShownMatch[];
  paths: Path[];
  graph: { vertices: Vertex[]; edges: Edge[] };
  pageInfo: { hasNextPage: boolean; endCursor?: string };
}

export interface Paging {
  first: number;
  after?: string;
  /** Selecting the cursor makes the gateway sort, which is another query. */
  withCursor?: boolean;
}

const ELEMENTS = "{ vertices { _id } edges { _id _from _to _inferred _via { _id } } }";

/** The nodes and edges that a match can bind. */
export function boundBy(pattern: Pattern) {
  const parts = [pattern, ...(pattern.optional ?? [])];
  return { nodes: parts.flatMap(({ nodes = [] }) => nodes), edges: parts.flatMap(({ edges = [] }) => edges) };
}

export async function askPage(served: ServedGraph, question: Question, paging: Paging): Promise<Page> {
  const { pattern, maxStartNodes, orderBy } = question;
  const { nodes, edges } = boundBy(pattern);
  const { counts = [] } = pattern;
  const { patternQuery: page } = await served.data(
    `query ($pattern: PatternQueryInput!, $maxStartNodes: Int, $orderBy: [OrderInput!], $first: Int, $after: String) {
      patternQuery(pattern: $pattern, maxStartNodes: $maxStartNodes, orderBy: $orderBy, first: $first, after: $after) {
        matches {
          ${nodes.map(({ id }, i) => `node${i}: vertex(node: "${id}") { _id }`).join(" ")}
          ${edges.map(({ id }, i) => `edge${i}: path(edge: "${id}") ${ELEMENTS}`).join(" ")}
          ${counts.map(({ id }, i) => `count${i}: count(id: "${id}")`).join(" ")}
          paths ${ELEMENTS}
        }
        paths ${ELEMENTS}
        graph ${ELEMENTS}
        pageInfo { hasNextPage ${paging.withCursor ? "endCursor" : ""} }
      }
    }`,
    { pattern, maxStartNodes, orderBy, first: paging.first, after: paging.after },
  );
  const byId = (match: any, alias: string, elements: { id: string }[]) =>
    Object.fromEntries(elements.map(({ id }, i) => [id, match[alias + i]]).filter(([, value]) => value !== null));
  const matches = page.matches.map((match: any) => ({
    vertices: byId(match, "node", nodes),
    walks: byId(match, "edge", edges),
    counts: byId(match, "count", counts),
    paths: match.paths,
  }));
  return { ...page, matches };
}

/** Asks with a page of one, which these fields must not mind. */
export async function askTotals(
  served: ServedGraph,
  { pattern, maxStartNodes, groups }: Question,
): Promise<{ totalCount: number; groups?: Group[] }> {
  const { patternQuery } = await served.data(
    `query ($pattern: PatternQueryInput!, $maxStartNodes: Int, $grouped: Boolean!,
            $by: [AttributeRefInput!]! = [], $measures: [MeasureInput!]! = []) {
      patternQuery(pattern: $pattern, maxStartNodes: $maxStartNodes, first: 1) {
        totalCount
        groups(by: $by, measures: $measures) @include(if: $grouped) { keys count values }
      }
    }`,
    { pattern, maxStartNodes, grouped: groups !== undefined, ...groups },
  );
  return patternQuery;
}
