import type { PatternNode } from "../pattern/pattern.js";
import type { Neighborhood } from "../pattern/read-neighborhood.js";
import { traversal, united } from "./aql-forms.js";
import { aql, collection, type CompiledQuery, filtered, lines, option, subquery, value } from "./aql.js";
import { testsOf } from "./conditions.js";
import { firstIds } from "./scans.js";

/** The documents with these keys that exist, in any order. Unlike DOCUMENT(), it cannot leave the collections named. */
export function documentsQuery(
  keysByCollection: readonly (readonly [name: string, keys: readonly string[]])[],
): CompiledQuery {
  const branches = keysByCollection.map(
    ([name, keys]) => aql`FOR d IN ${collection(name)} FILTER d._key IN ${value(keys)} RETURN d`,
  );
  return aql`FOR found IN ${united(branches)} RETURN found`.print();
}

/** One row: whether more than `limit` vertices pass a node's own conditions. */
export function hasMoreThanQuery(node: PatternNode, limit: number): CompiledQuery {
  return aql`RETURN LENGTH(${firstIds(node, limit + 1)}) > ${option(limit)}`.print();
}

/** An edge, or the id of a vertex. */
export type Neighbor = readonly [id: string, from: string, to: string] | string;

/** A row `[id, Neighbor[]]` for each of these vertices. */
export function neighborhoodQuery(
  ids: readonly string[],
  { of, filter, size, ...reach }: Neighborhood,
  served: readonly string[],
): CompiledQuery {
  const loop = traversal({ ...reach, served, variables: [aql`v`, aql`e`], depth: aql`1..1`, start: aql`id` });
  const neighbors = subquery(
    filtered(loop, [aql`v._id != null`, ...testsOf(filter, of === "edges" ? aql`e` : aql`v`)]),
    aql`COLLECT neighbor = ${of === "edges" ? aql`[e._id, e._from, e._to]` : aql`v._id`}`,
    aql`SORT neighbor LIMIT ${option(size)}`,
    aql`RETURN neighbor`,
  );
  return lines(aql`FOR id IN ${value(ids)}`, aql`RETURN [id, ${neighbors}]`).print();
}
