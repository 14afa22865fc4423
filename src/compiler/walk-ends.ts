import { type Aql, aql, filtered, newVariable, option, subquery } from "../aql/aql.js";
import type { Follow } from "../planner/plan.js";
import { traversal } from "./aql-forms.js";
import { testsOf } from "./conditions.js";
import { along } from "./hops.js";
import type { Scope } from "./scope.js";

/** Counting stops here, so that a hub's edges are not all read just to avoid it. */
const MOST_EDGES_COUNTED = 1000;

export const opposite = <T extends Follow>(follow: T): T => ({ ...follow, backwards: !follow.backwards });

/** Whether no more edges lead away from a walk's near end than from its far end, which is bound too. */
export function nearEndHasLowerDegree(follow: Follow, scope: Scope): Aql {
  const degree = (side: Follow): Aql => {
    const edge = newVariable("e");
    const loop = traversal({ ...along(side, scope), variables: [newVariable("v"), edge], depth: aql`1..1` });
    const edges = filtered(loop, testsOf(follow.edge.filter, edge));
    return aql`LENGTH${subquery(edges, aql`LIMIT ${option(MOST_EDGES_COUNTED)}`, aql`RETURN 1`)}`;
  };
  return aql`${degree(follow)} <= ${degree(opposite(follow))}`;
}
