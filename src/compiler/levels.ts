// Shortest and cheapest walks by Bellman and Ford's method, with a subquery per hop. No traversal option finds them both
// exactly and in polynomial time under conditions on the edges and a bound on the hops.
// ArangoDB copies each live variable for each row, so tables are read only by expansions, and never within a loop.
import { type Aql, aql, filtered, join, lines, list, newVariable, option, position, subquery } from "../aql/aql.js";
import type { Operator, Shortest } from "../planner/plan.js";
import { endsOf } from "../planner/steps.js";
import { hashCollect, traversal } from "./aql-forms.js";
import { attributeOf, isWithin } from "./attributes.js";
import { passes, testsOf } from "./conditions.js";
import { hopOf, rowOfHops } from "./hop-lists.js";
import { along } from "./hops.js";
import { lookUp } from "./scans.js";
import type { Scope } from "./scope.js";

/** What a search knows after some hops. */
interface Progress {
  /** By depth, the vertices that so many hops reach more cheaply than fewer do; with `ties`, as cheaply. */
  readonly levels: readonly Aql[];
  /** By id, the least cost so far. */
  readonly best: Aql;
}

/** One shortest walk to each vertex, the same whichever end it is searched from; with `ties`, all of them. */
export function byLevels(follow: Operator<Shortest>, scope: Scope): Aql {
  const { edge, closes, backwards } = follow;
  const { near, far } = endsOf(follow);
  const nearId = aql`${scope.variable(near)}._id`;
  const [origin, reached, hops] = [newVariable("level"), newVariable("reached"), newVariable("hops")];
  let progress: Progress = { levels: [origin], best: newVariable("best") };
  const search = [
    aql`LET ${origin} = [{ id: ${nearId}, open: true, fits: true, depth: 0, cost: 0, hops: [] }]`,
    aql`LET ${progress.best} = { [${nearId}]: 0 }`,
  ];
  while (progress.levels.length <= edge.maxHops) {
    const [level, best] = [newVariable("level"), newVariable("best")];
    const isBetter = beats(follow, progress, aql`CURRENT.id`);
    search.push(
      aql`LET ${level} = ${nextVertices(follow, scope, progress)}[* FILTER ${isBetter}]`,
      aql`LET ${best} = MERGE(${progress.best}, ZIP(${level}[*].id, ${level}[*].cost))`,
    );
    progress = { levels: [...progress.levels, level], best };
  }
  const isEnd = closes ? aql`CURRENT.id == ${scope.variable(far)}._id` : aql`CURRENT.fits`;
  const ends = aql`FLATTEN([${list(progress.levels.slice(edge.minHops))}])[* FILTER ${isEnd} && CURRENT.cost == ${progress.best}[CURRENT.id]]`;
  return lines(
    ...search,
    aql`FOR ${reached} IN ${edge.ties ? everyWayBack(follow, progress, ends) : ends}`,
    !closes && lookUp(far, aql`${reached}.id`, edge, scope),
    aql`LET ${hops} = ${backwards && !edge.ties ? aql`REVERSE(${reached}.hops)` : aql`${reached}.hops`}`,
    aql`LET ${scope.variable(edge)} = ${rowOfHops(follow, hops, scope)}`,
  );
}

/** Whether the current entry of an expansion costs less than the best way to `id`. To AQL, a number is below a string. */
function beats({ edge }: Shortest, { best }: Progress, id: Aql): Aql {
  return aql`CURRENT.cost ${edge.ties && edge.weight ? aql`<=` : aql`<`} NOT_NULL(${best}[${id}], "")`;
}

/** The entries that the search goes on from. Without weights, no later level can displace a match that it has. */
function frontier(follow: Operator<Shortest>, scope: Scope, progress: Progress): Aql {
  const { edge, closes, enough } = follow;
  const { levels } = progress;
  const mayImprove = closes ? [beats(follow, progress, aql`${scope.variable(endsOf(follow).far)}._id`)] : [];
  const open = aql`${levels.at(-1) as Aql}[* FILTER ${join([aql`CURRENT.open`, ...mayImprove], aql` && `)}]`;
  if (closes || edge.weight || enough === undefined || levels.length === 1) return open;
  return aql`(LENGTH(FLATTEN([${list(levels.slice(1))}])[* FILTER CURRENT.fits]) < ${option(enough)} ? ${open} : [])`;
}

/**
 * An entry for each vertex that one more hop reaches. It is `open` if a walk may go on from it, and `fits` if it may end
 * there. Its `hops` are its walk, from the edge's source on; with `ties`, `[hop, departure, cost]` for each last hop.
 */
function nextVertices(follow: Operator<Shortest>, scope: Scope, progress: Progress): Aql {
  const { edge, closes, backwards, live } = follow;
  const { far } = endsOf(follow);
  const hop = hopOf(follow, aql`e`, aql`v`);
  const walk = backwards ? aql`APPEND([${hop}], before.hops)` : aql`PUSH(before.hops, ${hop})`;
  const [aggregates, results] = edge.ties
    ? [
        aql`least = MIN(spent), tried = UNIQUE([${hop}, before.id, spent])`,
        aql`cost: least, hops: tried[* FILTER CURRENT[2] == least]`,
      ]
    : live.has(edge)
      ? [aql`least = MIN([spent, ${walk}])`, aql`cost: least[0], hops: least[1]`]
      : [aql`least = MIN(spent)`, aql`cost: least, hops: []`];
  const mayEndAnywhere = far.collections.length === scope.vertexCollections.length;
  const endTests = [...(mayEndAnywhere ? [] : [isWithin(far.collections, aql`v`)]), ...testsOf(far.filter, aql`v`)];
  const fits = closes || endTests.length === 0 ? aql`true` : join(endTests, aql` && `);
  return subquery(
    aql`FOR before IN ${frontier(follow, scope, progress)}`,
    filtered(
      traversal({ ...along(follow, scope), variables: [aql`v`, aql`e`], depth: aql`1..1`, start: aql`before.id` }),
      [aql`v._id != null`, ...testsOf(edge.filter, aql`e`)],
    ),
    aql`LET spent = before.cost + ${edge.weight ? attributeOf(aql`e`, edge.weight) : aql`1`}`,
    hashCollect([aql`id = v._id`, aql`open = ${passes(edge.through, aql`v`)}`, aql`fits = ${fits}`], [aggregates]),
    aql`RETURN { id, open, fits, depth: ${position(progress.levels.length)}, ${results} }`,
  );
}

/** Follows the last hops back from `ends`, a level at a time, so that only the walks of matches are ever listed. */
function everyWayBack({ edge, enough }: Shortest, { levels }: Progress, ends: Aql): Aql {
  // Each part of a walk leads back to the start, unless a cycle of weight 0 is in the way. The empty walk may not match.
  const limit = enough !== undefined && !edge.weight && aql`LIMIT ${option(enough + 1)}`;
  const steps: Aql[] = [];
  let parts = aql`((${ends})[* RETURN { id: CURRENT.id, depth: CURRENT.depth, visited: [CURRENT.id], hops: [] }])`;
  for (let depth = edge.maxHops; depth > 0; depth--) {
    const [level, ways, longer] = [levels[depth] as Aql, newVariable("ways"), newVariable("partial")];
    const lastHops = aql`CURRENT.depth < ${position(depth)} ? [null] : ${ways}[CURRENT.visited[0]]`;
    const extended = aql`{ id: part.id, depth: part.depth, visited: APPEND([back[1]], part.visited), hops: APPEND([back[0]], part.hops) }`;
    steps.push(
      aql`LET ${ways} = ZIP(${level}[*].id, ${level}[*].hops)`,
      aql`LET ${longer} = ${subquery(
        aql`FOR choice IN ${parts}[* RETURN [CURRENT, ${lastHops}]]`,
        aql`LET part = choice[0]`,
        filtered(aql`FOR back IN choice[1]`, [edge.weight && aql`back[1] NOT IN part.visited`]),
        limit,
        aql`RETURN back == null ? part : ${extended}`,
      )}`,
    );
    parts = longer;
  }
  return aql`FIRST${subquery(...steps, aql`RETURN ${parts}`)}`;
}
