import { type Aql, aql, filtered, join, lines, list, option, subquery, variable } from "../aql/aql.js";
import type { PatternEdge, Reference } from "../language/pattern.js";
import { endsOf, type Follow } from "../planner/plan.js";
import { type Filter, isAlways } from "../query/filter.js";
import { traversal } from "./aql-forms.js";
import { isWithin, seen } from "./attributes.js";
import { passes } from "./conditions.js";
import { along, arrivalOf, withoutRepeats } from "./hops.js";
import { ownTests } from "./scans.js";
import { measured, type Scope, variableOf } from "./scope.js";

/** A walk as the database returns it, from the edge's source to its target. */
export interface WalkRow {
  readonly edges: readonly string[];
  readonly vertices: readonly string[];
  /** Each edge's `_from`, where the pattern leaves the direction open. */
  readonly tails?: readonly string[];
  /** For each inner vertex, whether it passes `skip`. The entries of the two ends mean nothing. */
  readonly skipped?: readonly boolean[];
  /** One for each of `Scope.measuresOf`. */
  readonly measures?: readonly (number | null)[];
}

/** Lists in the order walked. */
interface WalkLists extends Record<Exclude<keyof WalkRow, "measures">, Aql | undefined> {
  readonly valuesOf: (reference: Reference, index: number) => Aql;
}

export function walkRow({ edge, backwards }: Follow, scope: Scope, lists: WalkLists): Aql {
  const fromSource = (items: Aql): Aql => (backwards ? aql`REVERSE(${items})` : items);
  const entry = (name: Aql, items: Aql | undefined): Aql[] => (items ? [aql`${name}: ${fromSource(items)}`] : []);
  // Summed from the source, so that rounding does not depend on the plan. The brackets end an expansion.
  const measures = scope
    .measuresOf(edge)
    .map((each, i) => measured(each, aql`(${fromSource(lists.valuesOf(each, i))})`));
  return aql`{ ${list([
    ...entry(aql`edges`, lists.edges),
    ...entry(aql`vertices`, lists.vertices),
    ...entry(aql`tails`, edge.direction === "ANY" ? lists.tails : undefined),
    ...entry(aql`skipped`, edge.skip && lists.skipped),
    ...(measures.length > 0 ? [aql`measures: [${list(measures)}]`] : []),
  ])} }`;
}

/** Every walk. `mayRepeat` lets one that has a self-loop come more than once, so that none need be held back. */
export function everyWalk(move: Follow, scope: Scope, mayRepeat: boolean): Aql {
  const repeatsNoVertex = scope.pattern.uniqueness === "VERTICES" && move.edge.maxHops > 1;
  const loop = walks(move, scope, repeatsNoVertex ? [aql`uniqueVertices: "path"`] : []);
  return move.edge.direction === "ANY" && !repeatsNoVertex && !mayRepeat ? withoutRepeats(loop, move, scope) : loop;
}

/** A stored edge that fails a condition would hide one that passes, and a measure must be of the same walk on every page. */
export function suitsBreadthFirst(edge: PatternEdge, scope: Scope): boolean {
  return isAlways(edge.filter) && !edge.ties && scope.measuresOf(edge).length === 0;
}

/** Any one of the shortest walks to each vertex. */
export function breadthFirst(move: Follow, scope: Scope): Aql {
  const loop = walks(move, scope, [aql`order: "bfs", uniqueVertices: "global"`]);
  const walk = variableOf(move.edge);
  return move.closes ? aql`FOR ${walk} IN ${subquery(loop, aql`LIMIT 1`, aql`RETURN ${walk}`)}` : loop;
}

function walks(move: Follow, scope: Scope, options: readonly Aql[]): Aql {
  const { edge, closes } = move;
  const { far } = endsOf(move);
  const [vertex, last, path] = [arrivalOf(move), variable("e", edge.index), variable("p", edge.index)];
  const fails = (filter: Filter, document: Aql): Aql[] =>
    isAlways(filter) ? [] : [passes({ kind: "not", of: filter }, document)];
  const noneFails = (filter: Filter, documents: Aql): Aql[] =>
    fails(filter, aql`CURRENT`).map((test) => aql`LENGTH(${documents}[* FILTER ${test}]) == 0`);

  // PRUNE runs at depth 0 too, and still yields the walk that it stops: the filters decide.
  const deadEnd = [aql`${vertex}._id == null`, ...fails(edge.filter, last), ...fails(edge.through, vertex)];
  const loop = traversal({
    ...along(move, scope),
    variables: [vertex, last, path],
    depth: aql`${option(edge.minHops)}..${option(edge.maxHops)}`,
    prune: aql`${last} != null && (${join(deadEnd, aql` || `)})`,
    options,
  });
  const mayEndAnywhere = far.collections.length === scope.vertexCollections.length;
  const arrives = closes
    ? [aql`${vertex}._id == ${variableOf(far)}._id`]
    : [...(mayEndAnywhere ? [] : [isWithin(far.collections, vertex)]), ...ownTests(far)];
  const row = walkRow(move, scope, {
    edges: aql`${path}.edges[*]._id`,
    vertices: aql`${path}.vertices[*]._id`,
    tails: aql`${path}.edges[*]._from`,
    skipped: edge.skip && aql`${path}.vertices[* RETURN ${passes(edge.skip, aql`CURRENT`)}]`,
    valuesOf: (reference) => aql`${path}.edges[* RETURN ${seen(aql`CURRENT`, reference)}]`,
  });
  return lines(
    filtered(loop, [
      ...arrives,
      aql`${path}.vertices[*]._id ALL != null`,
      ...noneFails(edge.filter, aql`${path}.edges`),
      ...noneFails(edge.through, aql`SLICE(${path}.vertices, 1, -1)`),
    ]),
    aql`LET ${variableOf(edge)} = ${row}`,
  );
}
