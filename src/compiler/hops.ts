import { type Aql, aql, collection, filtered, lines, list, newVariable, subquery } from "../aql/aql.js";
import type { Follow, Hop, Operator } from "../planner/plan.js";
import { endsOf, foundBy } from "../planner/steps.js";
import { type Direction, directionIn } from "../query/bindings.js";
import { allOf } from "../query/filter.js";
import { type Traversal, traversal, united, unpacked } from "./aql-forms.js";
import { testsOf } from "./conditions.js";
import { splitPlain } from "./path-attributes.js";
import { limitTests, lookUp, ownTests } from "./scans.js";
import type { Scope } from "./scope.js";

/** What all traversals along an edge have in common. */
export function along(follow: Follow, scope: Scope): Omit<Traversal, "variables" | "depth"> {
  return {
    direction: follow.edge.collections.map((name) => directionIn(follow.edge, name, follow.backwards)),
    start: aql`${scope.variable(endsOf(follow).near)}._id`,
    edgeCollections: follow.edge.collections,
    vertexCollections: scope.vertexCollections,
    served: scope.reach,
  };
}

/** The variable for a traversal's last vertex: the far node's own, unless that is bound already. */
export function arrivalOf(follow: Follow, scope: Scope): Aql {
  return follow.closes ? newVariable("v") : scope.variable(endsOf(follow).far);
}

/** Where the operator drops repeats, its loop runs by itself, and what that bound is bound again. */
function withoutRepeats(loop: Aql, follow: Operator<Hop>, scope: Scope): Aql {
  if (!follow.dropsRepeats) return loop;
  const bound = foundBy(follow);
  const found = newVariable("found");
  const rows = subquery(
    loop,
    aql`RETURN DISTINCT [${list(bound.map((element) => scope.carried(element, follow.live)))}]`,
  );
  return lines(
    aql`FOR ${found} IN ${rows}`,
    ...unpacked(
      bound.map((element) => scope.rebind(element)),
      found,
    ),
  );
}

/** A search for walks, in two parts between which a `LIMIT` stops it at once. A `FILTER` would ask it for a whole block. */
export interface WalkSearch {
  /** The traversal, with the comparisons that the server moves into it. */
  readonly loop: Aql;
  /** The other tests, and the binding of a walk. */
  readonly checks?: Aql;
  /** Whether every walk of the loop is a match. */
  readonly isExact: boolean;
}

export function compileHop(hop: Operator<Hop>, scope: Scope): Aql {
  if (hop.method !== "traversal") return join(hop, scope);
  const { loop, checks } = hopSearch(hop, scope);
  return withoutRepeats(lines(loop, checks), hop, scope);
}

export function hopSearch(hop: Operator<Hop>, scope: Scope): WalkSearch {
  const { edge, closes } = hop;
  const { far } = endsOf(hop);
  const vertex = arrivalOf(hop, scope);
  const tested = closes ? [edge] : [edge, far];
  const testsAmong = (group: "plain" | "others"): Aql[] =>
    tested.flatMap((element) => testsOf(allOf(...splitPlain(element.filter)[group]), scope.variable(element)));
  const loop = traversal({
    ...along(hop, scope),
    variables: [vertex, scope.variable(edge)],
    depth: aql`1..1`,
    vertexCollections: far.collections,
  });
  const arrives = closes ? aql`${vertex}._id == ${scope.variable(far)}._id` : aql`${vertex}._id != null`;
  const others = [...testsAmong("others"), ...(closes ? [] : limitTests(far, scope))];
  return {
    loop: filtered(loop, [arrives, ...testsAmong("plain")]),
    checks: others.length > 0 ? lines(...others.map((test) => aql`  FILTER ${test}`)) : undefined,
    isExact: others.length === 0,
  };
}

function join(hop: Operator<Hop>, scope: Scope): Aql {
  const { edge, closes, live } = hop;
  const { near, far } = endsOf(hop);
  const stored = scope.variable(edge);
  const [from, to, nearId] = [aql`${stored}._from`, aql`${stored}._to`, aql`${scope.variable(near)}._id`];
  const leads = (tail: Aql, head: Aql): Aql =>
    closes ? aql`${tail} == ${nearId} && ${head} == ${scope.variable(far)}._id` : aql`${tail} == ${nearId}`;
  const tests = {
    OUTBOUND: leads(from, to),
    INBOUND: leads(to, from),
    ANY: aql`${leads(from, to)} || ${leads(to, from)}`,
  };
  const directionOf = (name: string): Direction => directionIn(edge, name, hop.backwards);
  const loops = edge.collections.map((name) =>
    filtered(aql`FOR ${stored} IN ${collection(name)}`, [tests[directionOf(name)], ...ownTests(edge, scope)]),
  );
  const isAlways = (direction: Direction): boolean => edge.collections.every((name) => directionOf(name) === direction);
  const farId = isAlways("OUTBOUND") ? to : isAlways("INBOUND") ? from : aql`(${from} == ${nearId} ? ${to} : ${from})`;
  return lines(
    loops.length === 1
      ? loops[0]
      : aql`FOR ${stored} IN ${united(loops.map((loop) => lines(loop, aql`RETURN ${scope.carried(edge, live)}`)))}`,
    !closes && lookUp(far, farId, edge, scope),
  );
}
