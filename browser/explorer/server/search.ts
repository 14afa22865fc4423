import { ClientError, type Problem } from "../../../src/client/client-error.js";
import { edgesOf, isBound, type Json, nodesOf, type Pattern, type Placed } from "../pattern/model.js";
import type { Api } from "./api.js";

export interface Vertex {
  readonly _id: string;
  readonly _document: Json | null;
}

export interface Edge extends Vertex {
  readonly _from: string;
  readonly _to: string;
  /** Null for an inferred edge. */
  readonly _collection: string | null;
  readonly _via: readonly { readonly _id: string }[];
}

export interface Subgraph {
  readonly vertices: readonly Vertex[];
  readonly edges: readonly Edge[];
}

/** A vertex, a walk, or nothing where an optional part did not match. */
export type Cell = { readonly _id: string } | { readonly edges: readonly { readonly _id: string }[] } | null;

export interface Page {
  readonly graph: Subgraph;
  /** The cell of column `i` is under `c${i}`. */
  readonly matches: readonly Readonly<Record<string, Cell>>[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
  readonly warnings: readonly { readonly code: string; readonly path: string | null; readonly message: string }[];
}

/** What the server said of a place in the pattern, or of all of it. */
export interface Remark extends Problem {
  readonly level: "problem" | "warning";
}

const VERTEX = "_id _document";
const EDGE = `${VERTEX} _from _to _collection _via { _id }`;
export const MOST_NEIGHBORS = 100;

/** The page itself shows these: an empty field, and a button for more. */
const OBVIOUS = ["UNFILLED_CONDITION", "PAGE_CUT"];

export function columnsOf(pattern: Pattern): Placed[] {
  return [...nodesOf(pattern), ...edgesOf(pattern)].filter(({ block, value }) => isBound(block) && value.id != null);
}

function search<Result>(api: Api, selection: string, variables: object, signal?: AbortSignal): Promise<Result> {
  const field = `${api.field("graphDataQuery")}(graphData: $graphData, after: $after)`;
  return api.ask(
    `query ($graphData: ${api.prefix}JSONObject!, $after: String) { result: ${field} { ${selection} } }`,
    variables,
    signal,
  );
}

/** A page size that the pattern itself gives is kept. */
export function fetchPage(
  api: Api,
  pattern: Pattern,
  isLarge: boolean,
  after: string | null,
  signal?: AbortSignal,
): Promise<Page> {
  const cells = columnsOf(pattern).map(({ kind, id }, i) =>
    kind === "nodes"
      ? `c${i}: vertex(node: ${JSON.stringify(id)}) { _id }`
      : `c${i}: path(edge: ${JSON.stringify(id)}) { edges { _id } }`,
  );
  const selection = `graph { vertices { ${VERTEX} } edges { ${EDGE} } } matches { __typename ${cells.join(" ")} }
    pageInfo { hasNextPage endCursor } warnings { code path message }`;
  const hasSize = ["first", "maxPaths", "paths"].some((name) => name in pattern);
  return search(
    api,
    selection,
    { graphData: isLarge && !hasSize ? { ...pattern, maxPaths: 0 } : pattern, after },
    signal,
  );
}

export async function fetchTotal(api: Api, pattern: Pattern, signal: AbortSignal): Promise<number> {
  return (await search<{ totalCount: number }>(api, "totalCount", { graphData: pattern }, signal)).totalCount;
}

export async function fetchNeighbors(api: Api, id: string): Promise<Subgraph> {
  type Found = Edge & { readonly _source: Vertex; readonly _target: Vertex };
  const edges = `_edges(first: ${MOST_NEIGHBORS}) { ${EDGE} _source { ${VERTEX} } _target { ${VERTEX} } }`;
  const operation = `query ($ids: [ID!]!) { result: ${api.field("vertices")}(ids: $ids) { ${edges} } }`;
  const [vertex] = await api.ask<({ _edges: Found[] } | null)[]>(operation, { ids: [id] });
  const found = vertex?._edges ?? [];
  return { vertices: found.flatMap(({ _source, _target }) => [_source, _target]), edges: found };
}

export function remarksOf(error: Error | undefined, page: Page | undefined): Remark[] {
  const within = (path: string | null): string => path?.replace(/^graphData\.?/, "") ?? "";
  if (error) {
    const problems = error instanceof ClientError ? error.problems : [];
    return problems.map(({ path, message }) => ({ level: "problem", path: within(path), message }));
  }
  const warnings = page?.warnings.filter(({ code }) => !OBVIOUS.includes(code)) ?? [];
  return warnings.map(({ path, message }) => ({ level: "warning", path: within(path), message }));
}

export function remarksOn(remarks: readonly Remark[], { key }: Placed): Remark[] {
  return remarks.filter(({ path }) => `${path}.`.startsWith(`${key}.`));
}
