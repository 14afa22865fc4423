import { aql, type CompiledQuery, lines, list, option } from "./aql.js";
import type { Plan } from "./plan.js";
import { compileSteps, edgeVariable, nodeVariable } from "./steps.js";

/** The ids that a match binds, in the order of the pattern's nodes and edges. */
export type MatchRow = readonly [nodes: readonly string[], edges: readonly string[]];

/** Any `size` matches, as `MatchRow`s. It stops as soon as it has them. */
export function anyMatchesQuery(plan: Plan, size: number): CompiledQuery {
  const ids = [plan.pattern.nodes.map(nodeVariable), plan.pattern.edges.map(edgeVariable)].map(
    (variables) => aql`[${list(variables.map((each) => aql`${each}._id`))}]`,
  );
  return lines(compileSteps(plan), aql`LIMIT ${option(size)}`, aql`RETURN [${list(ids)}]`).print();
}

/** One row: the number of matches. */
export function countQuery(plan: Plan): CompiledQuery {
  return lines(compileSteps(plan), aql`COLLECT WITH COUNT INTO total`, aql`RETURN total`).print();
}
