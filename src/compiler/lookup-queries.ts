import type { PatternNode } from "../pattern/pattern.js";
import {
  type Aql,
  aql,
  collection,
  type CompiledQuery,
  filtered,
  lines,
  list,
  option,
  subquery,
  value,
} from "./aql.js";
import { testsOf } from "./conditions.js";

/** Keeps a query with a branch per collection well inside the server's limits on plan nodes and registers. */
export const COLLECTIONS_PER_QUERY = 50;

export function chunksOf<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}

/** The rows of all branches as one list. AQL has no lazy union. */
export function united(branches: readonly Aql[]): Aql {
  const [only] = branches;
  return only && branches.length === 1
    ? subquery(only)
    : aql`FLATTEN([${list(branches.map((branch) => subquery(branch)))}])`;
}

/** The documents with these keys that exist, in any order. Unlike DOCUMENT(), it cannot leave the collections named. */
export function documentsQuery(
  keysByCollection: readonly (readonly [name: string, keys: readonly string[]])[],
): CompiledQuery {
  const branches = keysByCollection.map(
    ([name, keys]) => aql`FOR d IN ${collection(name)} FILTER d._key IN ${value(keys)} RETURN d`,
  );
  return aql`FOR found IN ${united(branches)} RETURN found`.print();
}

/** The ids of the first `size` vertices that pass a node's own conditions. */
export function firstIdsQuery(node: PatternNode, size: number): CompiledQuery {
  const limit = option(size);
  const branches = node.collections.map((name) =>
    lines(
      filtered(aql`FOR candidate IN ${collection(name)}`, testsOf(node.filter, aql`candidate`)),
      // TO_STRING keeps the primary index out of the sort: its order is not the collation's.
      aql`LET candidateId = TO_STRING(candidate._id)`,
      aql`SORT candidateId LIMIT ${limit}`,
      aql`RETURN candidateId`,
    ),
  );
  return aql`FOR id IN ${united(branches)} SORT id LIMIT ${limit} RETURN id`.print();
}
