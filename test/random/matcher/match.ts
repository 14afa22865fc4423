import type { Comparison, Reference } from "./input.js";
import type { Route } from "./routes.js";
import type { Stored } from "./stored-graph.js";
import { ALLOWS, areEqual, attributeOf, type Collation, compare, isNumber, sum } from "./values.js";
import type { Walk } from "./walks.js";

/** What is bound to each id. Those of an optional part that did not match are missing. */
export interface Match {
  vertices: Record<string, Stored>;
  walks: Record<string, Walk>;
  counts: Record<string, number>;
  routes: Route[];
}

export function valueOf(match: Match, { node, edge, count, attribute = "_id", along }: Reference): unknown {
  if (count !== undefined) return match.counts[count];
  if (node !== undefined) return attributeOf(match.vertices[node], attribute);
  const walk = match.walks[edge!];
  if (!walk) return null;
  const values = walk.edges.map((stored) => attributeOf(stored, attribute));
  if (!along) return values[0];
  if (along === "HOPS") return values.length;
  const numbers = values.filter(isNumber);
  if (along === "SUM") return sum(numbers);
  if (numbers.length === 0) return null;
  return along === "MIN" ? Math.min(...numbers) : Math.max(...numbers);
}

export function comparisonHolds(match: Match, comparison: Comparison, collation: Collation): boolean {
  const { comparator } = comparison;
  const left = valueOf(match, comparison.left);
  const right = valueOf(match, comparison.right);
  if (left === null || right === null) return false;
  if (comparator === "EQUALS") return areEqual(left, right);
  if (comparator === "EQUALS_NOT") return !areEqual(left, right);
  const areOrdered = typeof left === typeof right && (isNumber(left) || typeof left === "string");
  return areOrdered && ALLOWS[comparator](compare(left, right, collation));
}
