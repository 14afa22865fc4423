import type { Comparator, Comparison, Reference } from "./input.js";
import type { Route } from "./routes.js";
import type { Stored } from "./stored-graph.js";
import { isDateType, readAs } from "./typed-values.js";
import { ALLOWS, areEqual, attributeOf, type Collation, compare, isNumber, sum } from "./values.js";
import type { Walk } from "./walks.js";

/** What is bound to each id. Those of an optional part that did not match are missing. */
export interface Match {
  vertices: Record<string, Stored>;
  walks: Record<string, Walk>;
  counts: Record<string, number>;
  routes: Route[];
}

export function valueOf(match: Match, reference: Reference): unknown {
  const value = storedValueOf(match, reference);
  return readsEachEdge(reference) ? value : readAs(reference.attributeType, value);
}

const readsEachEdge = ({ along = "HOPS", attributeType }: Reference) =>
  along !== "HOPS" && (attributeType === "NUMBER" || isDateType(attributeType));

/** The value before its type is applied, unless the type applies to each edge of a walk. */
export function storedValueOf(match: Match, reference: Reference): unknown {
  const { node, edge, count, attribute = "_id", along, attributeType } = reference;
  if (count !== undefined) return match.counts[count] ?? null;
  if (node !== undefined) return attributeOf(match.vertices[node], attribute);
  const walk = match.walks[edge!];
  if (!walk) return null;
  const values = walk.edges.map((stored) => attributeOf(stored, attribute));
  if (!along) return values[0];
  if (along === "HOPS") return values.length;
  const numbers = values
    .map((value) => (readsEachEdge(reference) ? readAs(attributeType, value) : value))
    .filter(isNumber);
  if (along === "SUM") return sum(numbers);
  if (numbers.length === 0) return null;
  return along === "MIN" ? Math.min(...numbers) : Math.max(...numbers);
}

export function comparisonHolds(match: Match, { left, comparator, right }: Comparison, collation: Collation): boolean {
  const read = (side: Reference, { attributeType }: Reference) =>
    valueOf(match, !side.attributeType && isDateType(attributeType) ? { ...side, attributeType } : side);
  return relates(read(left, right), comparator, read(right, left), collation);
}

export function relates(left: unknown, comparator: Comparator, right: unknown, collation: Collation): boolean {
  if (left === null || right === null) return false;
  if (comparator === "EQUALS") return areEqual(left, right);
  if (comparator === "EQUALS_NOT") return !areEqual(left, right);
  const areOrdered = typeof left === typeof right && (isNumber(left) || typeof left === "string");
  return areOrdered && ALLOWS[comparator](compare(left, right, collation));
}
