import { type Aql, aql, collection, constant, filtered, lines, option, subquery } from "../aql/aql.js";
import type { Element, PatternEdge, PatternNode } from "../language/pattern.js";
import { isIn, traversal, united } from "./aql-forms.js";
import { testsOf } from "./conditions.js";
import { type Scope, variableOf } from "./scope.js";

/** What the element's document must pass. */
export function ownTests(element: Element): Aql[] {
  const document = variableOf(element);
  if (element.kind === "edge" || element.limit === undefined) return testsOf(element.filter, document);
  return [aql`${document}._id IN ${constant(firstIds(element, element.limit))}`];
}

/** The ids of the first `size` vertices that pass a node's own conditions. */
export function firstIds(node: PatternNode, size: number): Aql {
  const loops = node.collections.map((name) =>
    filtered(aql`FOR candidate IN ${collection(name)}`, testsOf(node.filter, aql`candidate`)),
  );
  return aql`${firstById(loops, aql`candidate`, aql`{ _id: id }`, size)}[*]._id`;
}

/** A list of `result` for the first `size` documents of all loops, by id, of those whose `id` passes `test`. */
export function firstById(loops: readonly Aql[], document: Aql, result: Aql, size: number, test?: Aql): Aql {
  const limit = option(size);
  const branches = loops.map((loop) =>
    lines(
      loop,
      // TO_STRING keeps the primary index out of it: its order is not the collation's.
      aql`LET id = TO_STRING(${document}._id)`,
      test && aql`FILTER ${test}`,
      aql`SORT id LIMIT ${limit}`,
      aql`RETURN ${result}`,
    ),
  );
  if (branches.length === 1) return united(branches);
  return subquery(aql`FOR early IN ${united(branches)}`, aql`SORT early._id LIMIT ${limit}`, aql`RETURN early`);
}

/** For each collection, a loop over the documents that pass the element's own conditions. */
export function loopsOver(element: Element, collections = element.collections): Aql[] {
  const tests = ownTests(element);
  return collections.map((name) => filtered(aql`FOR ${variableOf(element)} IN ${collection(name)}`, tests));
}

/** One loop over all of `loops`. */
export function scan(element: Element, loops: readonly Aql[], scope: Scope): Aql {
  if (loops.length === 1) return lines(...loops);
  const result = aql`RETURN ${scope.carried(element)}`;
  const branches = loops.map((loop) => lines(loop, result));
  return aql`FOR ${variableOf(element)} IN ${united(branches)}`;
}

/** Binds a node to the vertex with this id, if there is one that fits it. `edge` only makes the traversal legal. */
export function lookUp(node: PatternNode, id: Aql, edge: PatternEdge, scope: Scope): Aql {
  const vertex = variableOf(node);
  const [only, ...others] = node.collections;
  if (only !== undefined && others.length === 0)
    return filtered(aql`FOR ${vertex} IN ${collection(only)}`, [aql`${vertex}._id == ${id}`, ...ownTests(node)]);
  const loop = traversal({
    variables: [vertex],
    depth: aql`0..0`,
    direction: "OUTBOUND",
    start: id,
    edgeCollections: edge.collections.slice(0, 1),
    vertexCollections: node.collections,
    served: scope.reach,
  });
  return lines(
    aql`FILTER ${isIn(node.collections, id)}`,
    filtered(loop, [aql`${vertex}._id != null`, ...ownTests(node)]),
  );
}

/** Binds the ends of an edge that a scan has bound. */
export function lookUpEnds(edge: PatternEdge, scope: Scope): Aql {
  const stored = variableOf(edge);
  const ends = [aql`${stored}._from`, aql`${stored}._to`];
  const [source, target] = (edge.direction === "INBOUND" ? ends.reverse() : ends) as [Aql, Aql];
  return lines(
    edge.source === edge.target && aql`FILTER ${source} == ${target}`,
    lookUp(edge.source, source, edge, scope),
    edge.source !== edge.target && lookUp(edge.target, target, edge, scope),
  );
}
