import { boundBy } from "../matcher/blocks.js";
import type { Group } from "../matcher/groups.js";
import type { Grouping, Question, Reference } from "../matcher/input.js";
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

const VARIABLES = `$pattern: PatternQueryInput!, $maxStartNodes: Int, $orderBy: [OrderInput!],
  $distinctOn: [AttributeRefInput!], $keep: Int`;
const ARGUMENTS =
  "pattern: $pattern, maxStartNodes: $maxStartNodes, orderBy: $orderBy, distinctOn: $distinctOn, keep: $keep";

function variablesOf({ pattern, maxStartNodes, orderBy, distinctOn, keep, unnamedEdges = [] }: Question) {
  const withoutId = (_: string, value: any) =>
    value?.source !== undefined && unnamedEdges.includes(value.id) ? { ...value, id: undefined } : value;
  return { pattern: JSON.parse(JSON.stringify(pattern, withoutId)), maxStartNodes, orderBy, distinctOn, keep };
}

/** What a match binds and can be asked for by id. */
export function namedIn({ pattern, unnamedEdges = [] }: Question) {
  const bound = boundBy(pattern);
  return { ...bound, edges: bound.edges.filter(({ id }) => !unnamedEdges.includes(id)) };
}

export async function askPage(served: ServedGraph, question: Question, paging: Paging): Promise<Page> {
  const { nodes, edges, counts } = namedIn(question);
  const { patternQuery: page } = await served.data(
    `query (${VARIABLES}, $first: Int, $after: String) {
      patternQuery(${ARGUMENTS}, first: $first, after: $after) {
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
    { ...variablesOf(question), first: paging.first, after: paging.after },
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

export interface ShownGroup extends Group {
  cursor: string;
  /** The vertex of each key that is a node's `_id`, as `key0`, and those of each such `COLLECT`, as `measure0`. */
  [alias: string]: unknown;
}

export interface Totals {
  totalCount: number;
  groupCount?: number;
  groups?: ShownGroup[];
}

const isVertexId = ({ node, attribute = "_id", attributeType }: Reference) =>
  node !== undefined && attribute === "_id" && !attributeType;

/** The places of the keys and measures that stand for vertices. */
export function vertexPlacesOf({ by, measures }: Grouping) {
  return {
    keys: [...by.keys()].filter((i) => isVertexId(by[i])),
    measures: [...measures.keys()].filter((i) => measures[i].function === "COLLECT" && isVertexId(measures[i].of)),
  };
}

/** Asks with a page of one match, which these fields must not mind. `paging` is that of the groups. */
export async function askTotals(served: ServedGraph, question: Question, paging?: Paging): Promise<Totals> {
  const { orderBy: groupOrder, ...grouping } = question.groups ?? { by: [], measures: [] };
  const { keys, measures } = vertexPlacesOf(grouping);
  const { patternQuery } = await served.data(
    `query (${VARIABLES}, $grouped: Boolean!, $by: [AttributeRefInput!]!, $measures: [MeasureInput!]!,
            $having: [GroupTestInput!], $groupOrder: [GroupOrderInput!], $first: Int, $after: String) {
      patternQuery(${ARGUMENTS}, first: 1) {
        totalCount
        groupCount(by: $by, measures: $measures, having: $having) @include(if: $grouped)
        groups(by: $by, measures: $measures, having: $having, orderBy: $groupOrder, first: $first, after: $after)
          @include(if: $grouped) {
          keys count values cursor
          ${keys.map((i) => `key${i}: vertex(key: ${i}) { _id }`).join(" ")}
          ${measures.map((i) => `measure${i}: vertices(measure: ${i}) { _id }`).join(" ")}
        }
      }
    }`,
    { ...variablesOf(question), grouped: question.groups !== undefined, ...grouping, groupOrder, ...paging },
  );
  return patternQuery;
}
