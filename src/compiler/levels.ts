import { endsOf, type Follow } from "../planner/plan.js";
import { traversal } from "./aql-forms.js";
import { type Aql, aql, filtered, lines, list, subquery, variable } from "./aql.js";
import { passes, testsOf } from "./conditions.js";
import { along } from "./hops.js";
import { lookUp } from "./scans.js";
import { type Scope, variableOf } from "./scope.js";
import { walkRow } from "./walks.js";

/**
 * One shortest walk to each vertex, found with a subquery per hop. No traversal option does this both exactly and in
 * polynomial time where the edges have conditions.
 */
export function byLevels(move: Follow, scope: Scope): Aql {
  const { edge, closes } = move;
  const { near, far } = endsOf(move);
  const [nearId, farId] = [aql`${variableOf(near)}._id`, aql`${variableOf(far)}._id`];
  const [level, seen] = [(i: number): Aql => variable("level", i), (i: number): Aql => variable("seen", i)];
  const loop = filtered(
    traversal({ ...along(move, scope), variables: [aql`v`, aql`e`], depth: aql`1..1`, start: aql`before.id` }),
    [aql`v._id != null`, ...testsOf(edge.filter, aql`e`)],
  );
  const hop = aql`[e._id, v._id, e._from${edge.skip ? aql`, ${passes(edge.skip, aql`v`)}` : aql``}]`;
  const arrivals = aql`COLLECT id = v._id, open = ${passes(edge.through, aql`v`)} AGGREGATE hops = MIN(PUSH(before.hops, ${hop}))`;

  const depths = Array.from({ length: edge.maxHops + 1 }, (_, i) => i);
  const levels = depths
    .slice(1)
    .map((i) =>
      lines(
        aql`LET ${seen(i)} = ${i === 1 ? aql`[${nearId}]` : aql`APPEND(${seen(i - 1)}, ${level(i - 1)}[*].id)`}`,
        aql`LET ${level(i)} = ${subquery(
          closes && aql`FILTER ${farId} NOT IN ${seen(i)}`,
          aql`FOR before IN ${level(i - 1)} FILTER before.open`,
          loop,
          arrivals,
          aql`FILTER id NOT IN ${seen(i)}`,
          aql`RETURN { id, open, hops }`,
        )}`,
      ),
    );
  const found = variable("found", edge.index);
  const search = subquery(
    aql`LET ${level(0)} = [{ id: ${nearId}, open: true, hops: [] }]`,
    ...levels,
    aql`FOR reached IN FLATTEN([${list(depths.slice(edge.minHops).map(level))}])`,
    closes && aql`FILTER reached.id == ${farId}`,
    aql`RETURN reached`,
  );
  const row = walkRow(move, {
    edges: aql`${found}.hops[* RETURN CURRENT[0]]`,
    vertices: aql`APPEND([${nearId}], ${found}.hops[* RETURN CURRENT[1]])`,
    tails: aql`${found}.hops[* RETURN CURRENT[2]]`,
    skipped: aql`APPEND([false], ${found}.hops[* RETURN CURRENT[3]])`,
  });
  return lines(
    aql`FOR ${found} IN ${search}`,
    !closes && lookUp(far, aql`${found}.id`, edge, scope),
    aql`LET ${variableOf(edge)} = ${row}`,
  );
}
