import type { PatternNode } from "./input.js";
import type { Stored } from "./stored-graph.js";
import { attributeOf, isNumber, sum } from "./values.js";

const EARTH_RADIUS = 6_371_000;
const radians = (degrees: number) => (degrees * Math.PI) / 180;

/** A lower cost is better. It is NaN where the vertex has no such place or vector. */
function costOf(vertex: Stored, { near, similar }: PatternNode): number {
  if (near) {
    const [latitude, longitude] = [near.latitudeAttribute, near.longitudeAttribute].map((path) =>
      attributeOf(vertex, path),
    );
    if (!isNumber(latitude) || !isNumber(longitude) || Math.abs(latitude) > 90 || Math.abs(longitude) > 180) return NaN;
    const [a, b, across] = [latitude, near.latitude, longitude - near.longitude].map(radians);
    const metres = EARTH_RADIUS * Math.acos(Math.sin(a) * Math.sin(b) + Math.cos(a) * Math.cos(b) * Math.cos(across));
    return metres <= (near.within ?? Infinity) ? metres : NaN;
  }
  const { attribute, vector, metric } = similar!;
  const stored = attributeOf(vertex, attribute);
  if (!Array.isArray(stored) || stored.length !== vector.length || !stored.every(isNumber)) return NaN;
  if (metric === "L2") return Math.hypot(...stored.map((each, i) => each - vector[i]));
  return -sum(stored.map((each, i) => each * vector[i])) / Math.hypot(...stored) / Math.hypot(...vector);
}

/** The vertices that the node's `near` or `similar` keeps. They must come by id, which is how ties fall. */
export function ranked(vertices: Stored[], node: PatternNode): Stored[] {
  if (!node.near && !node.similar) return vertices;
  return vertices
    .filter((vertex) => !Number.isNaN(costOf(vertex, node)))
    .toSorted((a, b) => costOf(a, node) - costOf(b, node))
    .slice(0, node.top);
}
