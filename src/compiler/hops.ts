import { type Aql, aql, collection, filtered, lines, list, subquery, variable } from "../aql/aql.js";
import { directionIn } from "../language/pattern.js";
import { boundBy, endsOf, type Follow } from "../planner/plan.js";
import { type Traversal, traversal, unpacked } from "./aql-forms.js";
import { lookUp, ownTests } from "./scans.js";
import { type Scope, variableOf } from "./scope.js";

/** What all traversals along an edge have in common. */
export function along(move: Follow, scope: Scope): Omit<Traversal, "variables" | "depth"> {
  return {
    direction: move.edge.collections.map((name) => directionIn(move.edge, name, move.backwards)),
    start: aql`${variableOf(endsOf(move).near)}._id`,
    edgeCollections: move.edge.collections,
    vertexCollections: scope.vertexCollections,
    served: scope.reach,
  };
}

/** The variable for a traversal's last vertex: the far node's own, unless that is bound already. */
export function arrivalOf(move: Follow): Aql {
  return move.closes ? variable("v", move.edge.index) : variableOf(endsOf(move).far);
}

/** Runs `loop` by itself to be rid of its repeated rows, and binds again what it bound. */
export function withoutRepeats(loop: Aql, move: Follow, scope: Scope): Aql {
  const bound = boundBy(move);
  const found = variable("found", move.edge.index);
  const rows = subquery(loop, aql`RETURN DISTINCT [${list(bound.map((element) => scope.carried(element)))}]`);
  return lines(aql`FOR ${found} IN ${rows}`, unpacked(bound.map(variableOf), found));
}

/** Follows an edge of exactly one hop. */
export function hop(move: Follow, scope: Scope): Aql {
  const { edge, closes } = move;
  const { near, far } = endsOf(move);
  const meetsLoops = edge.direction === "ANY" && near.collections.some((name) => far.collections.includes(name));
  const [only, ...others] = edge.collections;
  if (only !== undefined && others.length === 0 && (closes || meetsLoops || move.byIndex))
    return join(move, only, scope);

  const vertex = arrivalOf(move);
  const loop = filtered(
    traversal({
      ...along(move, scope),
      variables: [vertex, variableOf(edge)],
      depth: aql`1..1`,
      vertexCollections: far.collections,
    }),
    closes
      ? [aql`${vertex}._id == ${variableOf(far)}._id`, ...ownTests(edge)]
      : [aql`${vertex}._id != null`, ...ownTests(edge), ...ownTests(far)],
  );
  return meetsLoops ? withoutRepeats(loop, move, scope) : loop;
}

/** Reads the edge index itself. That yields a self-loop once, closes a cycle without reading a vertex, and seeks by any index. */
function join(move: Follow, name: string, scope: Scope): Aql {
  const { edge, closes } = move;
  const { near, far } = endsOf(move);
  const stored = variableOf(edge);
  const [from, to, nearId] = [aql`${stored}._from`, aql`${stored}._to`, aql`${variableOf(near)}._id`];
  const leads = (tail: Aql, head: Aql): Aql =>
    closes ? aql`${tail} == ${nearId} && ${head} == ${variableOf(far)}._id` : aql`${tail} == ${nearId}`;
  const [test, farId] = (
    {
      OUTBOUND: [leads(from, to), to],
      INBOUND: [leads(to, from), from],
      ANY: [aql`${leads(from, to)} || ${leads(to, from)}`, aql`(${from} == ${nearId} ? ${to} : ${from})`],
    } as const
  )[directionIn(edge, name, move.backwards)];
  return lines(
    filtered(aql`FOR ${stored} IN ${collection(name)}`, [test, ...ownTests(edge)]),
    !closes && lookUp(far, farId, edge, scope),
  );
}
