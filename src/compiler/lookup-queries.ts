import type { View } from "../access/view.js";
import { aql, collection, type CompiledQuery, filtered, lines, option, subquery, value } from "../aql/aql.js";
import type { PatternNode } from "../language/pattern.js";
import type { Neighborhood } from "../language/read-neighborhood.js";
import { traversal, united } from "./aql-forms.js";
import { redacted } from "./attributes.js";
import { testsOf } from "./conditions.js";
import { firstIds } from "./scans.js";

/** The documents with these keys that exist for the caller, in any order. Unlike DOCUMENT(), it cannot leave the collections named. */
export function documentsQuery(
  keysByCollection: readonly (readonly [name: string, keys: readonly string[]])[],
  view: View,
): CompiledQuery {
  const branches = keysByCollection.map(([name, keys]) => {
    const { where, hidden } = view.grant(name);
    const loop = aql`FOR d IN ${collection(name)} FILTER d._key IN ${value(keys)}`;
    return aql`${filtered(loop, testsOf(where, aql`d`))} RETURN ${redacted(aql`d`, hidden)}`;
  });
  return aql`FOR found IN ${united(branches)} RETURN found`.print();
}

/** One row: whether more than `limit` vertices pass a node's own conditions. */
export function hasMoreThanQuery(node: PatternNode, limit: number): CompiledQuery {
  return aql`RETURN LENGTH(${firstIds(node, limit + 1)}) > ${option(limit)}`.print();
}

/** An edge, or the id of a vertex. */
export type Neighbor = readonly [id: string, from: string, to: string] | string;

/** Up to `most` rows of `[id, Neighbor]` for these vertices, each one's in order. */
export function neighborhoodQuery(
  ids: readonly string[],
  { of, edgeFilter, vertexFilter, size, ...reach }: Neighborhood,
  served: readonly string[],
  most: number,
): CompiledQuery {
  const loop = traversal({ ...reach, served, variables: [aql`v`, aql`e`], depth: aql`1..1`, start: aql`id` });
  const neighbors = subquery(
    filtered(loop, [aql`v._id != null`, ...testsOf(edgeFilter, aql`e`), ...testsOf(vertexFilter, aql`v`)]),
    aql`COLLECT neighbor = ${of === "edges" ? aql`[e._id, e._from, e._to]` : aql`v._id`}`,
    aql`SORT neighbor LIMIT ${option(size)}`,
    aql`RETURN neighbor`,
  );
  return lines(
    aql`FOR id IN ${value(ids)}`,
    aql`FOR found IN ${neighbors}`,
    aql`LIMIT ${option(most)}`,
    aql`RETURN [id, found]`,
  ).print();
}
