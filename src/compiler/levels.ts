// Shortest and cheapest walks by Bellman and Ford's method, with a subquery per hop. No traversal option finds them both
// exactly and in polynomial time under conditions on the edges and a bound on the hops.
import { type Aql, aql, filtered, lines, list, newVariable, position, type Stem, subquery } from "../aql/aql.js";
import type { Operator, Shortest } from "../planner/plan.js";
import { endsOf } from "../planner/steps.js";
import type { PatternEdge } from "../query/bindings.js";
import { traversal } from "./aql-forms.js";
import { attributeOf } from "./attributes.js";
import { passes, testsOf } from "./conditions.js";
import { measuredValue } from "./expressions.js";
import { along } from "./hops.js";
import { lookUp } from "./scans.js";
import type { Scope } from "./scope.js";
import { walkRow } from "./walks.js";

/** A hop is a list, with its values for the walk's measures at the end. Its edge comes first, to break ties by. */
const HOP = { edge: 0, arrival: 1, tail: 2, isSkipped: 3, departure: 4, cost: 5, values: 6 };

const upTo = (last: number): number[] => Array.from({ length: last }, (_, i) => i + 1);

/** One shortest walk to each vertex, the same whichever end it is searched from; with `ties`, all of them. */
export function byLevels(follow: Operator<Shortest>, scope: Scope): Aql {
  const { edge, closes } = follow;
  const { near, far } = endsOf(follow);
  const nearId = aql`${scope.variable(near)}._id`;
  const variables = newVariables(edge);
  const { level, best, ways, reached, hops } = variables;
  const depths = [0, ...upTo(edge.maxHops)];
  const each = (place: number): Aql => aql`${hops}[* RETURN CURRENT[${position(place)}]]`;
  const row = walkRow(follow, scope, {
    edges: each(HOP.edge),
    vertices: aql`APPEND([${nearId}], ${each(HOP.arrival)})`,
    tails: each(HOP.tail),
    skipped: aql`APPEND([false], ${each(HOP.isSkipped)})`,
    valuesOf: (_reference, i) => each(HOP.values + i),
  });
  return lines(
    aql`LET ${level(0)} = [{ id: ${nearId}, open: true, depth: 0, cost: 0, hops: [] }]`,
    aql`LET ${best(0)} = { [${nearId}]: 0 }`,
    ...upTo(edge.maxHops).flatMap((i) => [
      aql`LET ${level(i)} = ${nextLevel(follow, scope, variables, i)}`,
      aql`LET ${best(i)} = MERGE(${best(i - 1)}, ZIP(${level(i)}[*].id, ${level(i)}[*].cost))`,
    ]),
    edge.ties &&
      aql`LET ${ways} = [${list(upTo(edge.maxHops).map((i) => aql`ZIP(${level(i)}[*].id, ${level(i)}[*].hops)`))}]`,
    filtered(aql`FOR ${reached} IN FLATTEN([${list(depths.slice(edge.minHops).map(level))}])`, [
      closes && aql`${reached}.id == ${scope.variable(far)}._id`,
      aql`${reached}.cost == ${best(edge.maxHops)}[${reached}.id]`,
    ]),
    !closes && lookUp(far, aql`${reached}.id`, edge, scope),
    edge.ties
      ? everyWayBack(edge, variables)
      : aql`LET ${hops} = ${follow.backwards ? aql`REVERSE(${reached}.hops)` : aql`${reached}.hops`}`,
    aql`LET ${scope.variable(edge)} = ${row}`,
  );
}

interface Variables {
  /** The vertices that this many hops reach more cheaply than fewer do; with `ties`, as cheaply. */
  readonly level: (depth: number) => Aql;
  /** By id, the least cost within this many hops. */
  readonly best: (depth: number) => Aql;
  /** By depth and id, the last hops of the walks that tie. */
  readonly ways: Aql;
  readonly reached: Aql;
  /** Of one walk, in the order walked. */
  readonly hops: Aql;
}

function newVariables({ maxHops }: PatternEdge): Variables {
  const perDepth = (stem: Stem): ((depth: number) => Aql) => {
    const variables = [0, ...upTo(maxHops)].map(() => newVariable(stem));
    return (depth) => variables[depth] as Aql;
  };
  return {
    level: perDepth("level"),
    best: perDepth("best"),
    ways: newVariable("ways"),
    reached: newVariable("reached"),
    hops: newVariable("hops"),
  };
}

/** An entry's `hops` are its walk, from the edge's source on; with `ties`, the last hop of each of its walks. */
function nextLevel(follow: Operator<Shortest>, scope: Scope, { level, best }: Variables, depth: number): Aql {
  const { edge, closes, backwards } = follow;
  // To AQL, every number is below a string.
  const beats = (cost: Aql, id: Aql): Aql =>
    aql`${cost} ${edge.ties && edge.weight ? aql`<=` : aql`<`} NOT_NULL(${best(depth - 1)}[${id}], "")`;
  const values = follow.live.useOf(edge).measures.map((measure) => measuredValue(measure, aql`e`));
  const isSkipped = edge.skip ? passes(edge.skip, aql`v`) : aql`false`;
  const hop = aql`[${list([aql`e._id, v._id, e._from`, isSkipped, aql`before.id, spent`, ...values])}]`;
  const walk = backwards ? aql`APPEND([${hop}], before.hops)` : aql`PUSH(before.hops, ${hop})`;
  const [aggregates, results] = edge.ties
    ? [
        aql`least = MIN(spent), tried = UNIQUE(${hop})`,
        aql`cost: least, hops: tried[* FILTER CURRENT[${position(HOP.cost)}] == least]`,
      ]
    : [aql`least = MIN([spent, ${walk}])`, aql`cost: least[0], hops: least[1]`];
  return subquery(
    filtered(aql`FOR before IN ${level(depth - 1)}`, [
      aql`before.open`,
      closes && beats(aql`before.cost`, aql`${scope.variable(endsOf(follow).far)}._id`),
    ]),
    filtered(
      traversal({ ...along(follow, scope), variables: [aql`v`, aql`e`], depth: aql`1..1`, start: aql`before.id` }),
      [aql`v._id != null`, ...testsOf(edge.filter, aql`e`)],
    ),
    aql`LET spent = before.cost + ${edge.weight ? attributeOf(aql`e`, edge.weight) : aql`1`}`,
    aql`FILTER ${beats(aql`spent`, aql`v._id`)}`,
    aql`COLLECT id = v._id, open = ${passes(edge.through, aql`v`)} AGGREGATE ${aggregates}`,
    aql`RETURN { id, open, depth: ${position(depth)}, ${results} }`,
  );
}

/** Follows the last hops back from where a search has arrived, so that only the walks of matches are ever listed. */
function everyWayBack({ maxHops, weight }: PatternEdge, { ways, reached, hops }: Variables): Aql {
  const lastHops = upTo(maxHops).map(() => newVariable("hop"));
  const hop = (back: number): Aql => lastHops[back - 1] as Aql;
  const vertex = (back: number): Aql =>
    back === 0 ? aql`${reached}.id` : aql`${hop(back)}[${position(HOP.departure)}]`;
  const loops = upTo(maxHops).map((back) => {
    const left = aql`${reached}.depth - ${position(back)}`;
    const later = [0, ...upTo(back - 1)].map(vertex);
    return filtered(aql`FOR ${hop(back)} IN ${left} < 0 ? [null] : ${ways}[${left}][${vertex(back - 1)}]`, [
      // A cycle of weight 0 ties too.
      weight && aql`TO_BOOL(${hop(back)} == null || ${vertex(back)} NOT IN [${list(later)}])`,
    ]);
  });
  return lines(...loops, aql`LET ${hops} = [${list(upTo(maxHops).map(hop).reverse())}][* FILTER CURRENT != null]`);
}
