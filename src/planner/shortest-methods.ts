import { printAttributePath } from "../json/attribute-path.js";
import type { PatternEdge } from "../query/bindings.js";
import { isAlways } from "../query/filter.js";
import type { WalkMeasure } from "../query/query.js";
import type { Estimates } from "./estimates.js";
import type { Use } from "./liveness.js";
import type { Operator, Plan, Shortest } from "./plan.js";
import { endsOf, type FollowStep } from "./steps.js";

/** Picks the search for a `shortest` edge. No more than `enough` of its rows are read. */
export function shortestMethod(
  step: FollowStep,
  use: Use,
  enough: number | undefined,
  estimates: Estimates,
): Pick<Shortest, "method" | "exactMethod" | "enough"> {
  const { edge } = step;
  // Breadth first, a stored edge that fails would hide one that passes, and a measure could differ from page to page.
  const isPlain = isAlways(edge.filter) && !edge.ties && use.measures.length === 0;
  const exactMethod = isPlain ? "breadthFirst" : "levels";
  return {
    method: estimates.suitsPathSearch(step) && isSameForAnyBest(edge, use) ? "pathSearch" : exactMethod,
    exactMethod,
    // A search cannot tell which of its vertices are among a node's first.
    enough: endsOf(step).far.limit === undefined ? enough : undefined,
  };
}

/** Whether all that is computed from a walk is the same for each of the best, of which a path search picks any. */
function isSameForAnyBest({ ties, weight }: PatternEdge, { measures, countsHops }: Use): boolean {
  if (ties) return true;
  if (!weight) return measures.length === 0;
  const isCost = ({ along, conversion, path }: WalkMeasure): boolean =>
    along === "SUM" && !conversion && printAttributePath(path) === printAttributePath(weight.path);
  return !countsHops && measures.every(isCost);
}

/** So many searches by levels may hold their tables at once. */
const SEARCHES_AT_ONCE = 16;

/** ArangoDB runs a subquery for a whole block of rows, so a plan with many searches by levels needs a window of starts. */
export function needsFewStarts({ operators }: Plan): boolean {
  const isMany = (operator?: Operator): boolean => (operator?.estimate?.rows ?? 0) > SEARCHES_AT_ONCE;
  return isMany(operators[0]) && operators.some((each) => each.kind === "shortest" && each.method === "levels");
}
