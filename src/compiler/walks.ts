import { type Aql, aql, filtered, join, lines, list, newVariable, option, subquery } from "../aql/aql.js";
import type { Operator, Shortest, Walk } from "../planner/plan.js";
import { endsOf } from "../planner/steps.js";
import { type Filter, isAlways } from "../query/filter.js";
import type { WalkMeasure } from "../query/query.js";
import type { WalkRow } from "../query/walk-row.js";
import { traversal } from "./aql-forms.js";
import { isWithin } from "./attributes.js";
import { passes } from "./conditions.js";
import { measured, measuredValue } from "./expressions.js";
import { along, arrivalOf, withoutRepeats } from "./hops.js";
import { ownTests } from "./scans.js";
import type { Scope } from "./scope.js";

/** The lists that a `WalkRow` is made of, in the order walked. */
interface WalkLists extends Record<Exclude<keyof WalkRow, "measures">, Aql | undefined> {
  readonly valuesOf: (measure: WalkMeasure, index: number) => Aql;
}

/** A `WalkRow` with only what is read of it. */
export function walkRow({ edge, backwards, live }: Operator<Walk | Shortest>, scope: Scope, lists: WalkLists): Aql {
  const { measures, wholeWalk } = live.useOf(edge);
  scope.declareMeasures(edge, measures);
  const fromSource = (items: Aql): Aql => (backwards ? aql`REVERSE(${items})` : items);
  const entry = (name: Aql, items: Aql | false | undefined): Aql[] =>
    items ? [aql`${name}: ${fromSource(items)}`] : [];
  // A measure is summed from the source, so that rounding does not depend on the plan. The brackets end an expansion.
  const values = measures.map((each, i) => measured(each, aql`(${fromSource(lists.valuesOf(each, i))})`));
  return aql`{ ${list([
    ...entry(aql`edges`, lists.edges),
    ...entry(aql`vertices`, wholeWalk && lists.vertices),
    ...entry(aql`tails`, wholeWalk && edge.direction === "ANY" && lists.tails),
    ...entry(aql`skipped`, wholeWalk && edge.skip && lists.skipped),
    ...(values.length > 0 ? [aql`measures: [${list(values)}]`] : []),
  ])} }`;
}

export function compileWalk(walk: Operator<Walk>, scope: Scope): Aql {
  return withoutRepeats(walks(walk, scope, walk.method === "paths" ? [aql`uniqueVertices: "path"`] : []), walk, scope);
}

/** Any one of the shortest walks to each vertex. */
export function breadthFirst(shortest: Operator<Shortest>, scope: Scope): Aql {
  const loop = walks(shortest, scope, [aql`order: "bfs", uniqueVertices: "global"`]);
  const walk = scope.variable(shortest.edge);
  return shortest.closes ? aql`FOR ${walk} IN ${subquery(loop, aql`LIMIT 1`, aql`RETURN ${walk}`)}` : loop;
}

function walks(follow: Operator<Walk | Shortest>, scope: Scope, options: readonly Aql[]): Aql {
  const { edge, closes } = follow;
  const { far } = endsOf(follow);
  const [vertex, last, path] = [arrivalOf(follow, scope), newVariable("e"), newVariable("p")];
  const fails = (filter: Filter, document: Aql): Aql[] =>
    isAlways(filter) ? [] : [passes({ kind: "not", of: filter }, document)];
  const noneFails = (filter: Filter, documents: Aql): Aql[] =>
    fails(filter, aql`CURRENT`).map((test) => aql`LENGTH(${documents}[* FILTER ${test}]) == 0`);

  // PRUNE runs at depth 0 too, and still yields the walk that it stops: the filters decide.
  const deadEnd = [aql`${vertex}._id == null`, ...fails(edge.filter, last), ...fails(edge.through, vertex)];
  const loop = traversal({
    ...along(follow, scope),
    variables: [vertex, last, path],
    depth: aql`${option(edge.minHops)}..${option(edge.maxHops)}`,
    prune: aql`${last} != null && (${join(deadEnd, aql` || `)})`,
    options,
  });
  const mayEndAnywhere = far.collections.length === scope.vertexCollections.length;
  const arrives = closes
    ? [aql`${vertex}._id == ${scope.variable(far)}._id`]
    : [...(mayEndAnywhere ? [] : [isWithin(far.collections, vertex)]), ...ownTests(far, scope)];
  const row = walkRow(follow, scope, {
    edges: aql`${path}.edges[*]._id`,
    vertices: aql`${path}.vertices[*]._id`,
    tails: aql`${path}.edges[*]._from`,
    skipped: edge.skip && aql`${path}.vertices[* RETURN ${passes(edge.skip, aql`CURRENT`)}]`,
    valuesOf: (measure) => aql`${path}.edges[* RETURN ${measuredValue(measure, aql`CURRENT`)}]`,
  });
  return lines(
    filtered(loop, [
      ...arrives,
      aql`${path}.vertices[*]._id ALL != null`,
      ...noneFails(edge.filter, aql`${path}.edges`),
      ...noneFails(edge.through, aql`SLICE(${path}.vertices, 1, -1)`),
    ]),
    aql`LET ${scope.variable(edge)} = ${row}`,
  );
}
