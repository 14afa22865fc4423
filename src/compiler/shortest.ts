import type { Aql } from "../aql/aql.js";
import type { Operator, Shortest } from "../planner/plan.js";
import { byLevels } from "./levels.js";
import { byPathSearch } from "./path-search.js";
import type { Scope } from "./scope.js";
import { breadthFirst } from "./walks.js";

export function compileShortest(shortest: Operator<Shortest>, scope: Scope): Aql {
  const exact = shortest.exactMethod === "breadthFirst" ? breadthFirst(shortest, scope) : byLevels(shortest, scope);
  return shortest.method === "pathSearch" ? byPathSearch(shortest, scope, exact) : exact;
}
