// The searches for shortest walks hold a walk as a list of hops, which have only what is read of it later.
import { type Aql, aql, list, position } from "../aql/aql.js";
import type { Operator, Shortest } from "../planner/plan.js";
import { endsOf } from "../planner/steps.js";
import { passes } from "./conditions.js";
import { measuredValue } from "./expressions.js";
import type { Scope } from "./scope.js";
import { walkRow } from "./walks.js";

/** A hop is a list, with its values for the walk's measures at the end. Its edge comes first, to break ties by. */
const HOP = { edge: 0, arrival: 1, tail: 2, isSkipped: 3, values: 4 };

/** The hop along the stored edge `stored` to `vertex`. */
export function hopOf({ edge, live }: Operator<Shortest>, stored: Aql, vertex: Aql): Aql {
  const values = live.useOf(edge).measures.map((measure) => measuredValue(measure, stored));
  const isSkipped = edge.skip ? passes(edge.skip, vertex) : aql`false`;
  return aql`[${list([aql`${stored}._id, ${vertex}._id, ${stored}._from`, isSkipped, ...values])}]`;
}

export function arrivalOfHop(hop: Aql): Aql {
  return aql`${hop}[${position(HOP.arrival)}]`;
}

/** The `WalkRow` of hops that are in the order walked. */
export function rowOfHops(follow: Operator<Shortest>, hops: Aql, scope: Scope): Aql {
  const each = (place: number): Aql => aql`${hops}[* RETURN CURRENT[${position(place)}]]`;
  return walkRow(follow, scope, {
    edges: each(HOP.edge),
    vertices: aql`APPEND([${scope.variable(endsOf(follow).near)}._id], ${each(HOP.arrival)})`,
    tails: each(HOP.tail),
    skipped: aql`APPEND([false], ${each(HOP.isSkipped)})`,
    valuesOf: (_measure, i) => each(HOP.values + i),
  });
}
