// Tests that span elements, and so follow the step that binds the last of them.
import { type Aql, aql } from "../aql/aql.js";
import {
  type Comparator,
  type Comparison,
  type Element,
  isWalk,
  type PatternEdge,
  type Uniqueness,
} from "../language/pattern.js";
import { passes } from "./conditions.js";
import { type Scope, variableOf } from "./scope.js";

type Compare = (left: Aql, right: Aql) => Aql;

// Inside TO_BOOL no index answers it: the primary one would, in byte order.
const ordering =
  (sign: Aql): Compare =>
  (left, right) =>
    aql`TO_BOOL((IS_NUMBER(${left}) ? IS_NUMBER(${right}) : IS_STRING(${left}) && IS_STRING(${right})) && ${left} ${sign} ${right})`;

const COMPARATORS: Record<Comparator, Compare> = {
  EQUALS: (left, right) => aql`${left} != null && ${left} == ${right}`,
  EQUALS_NOT: (left, right) => aql`${left} != null && ${right} != null && ${left} != ${right}`,
  SMALLER_THAN: ordering(aql`<`),
  SMALLER_OR_EQUAL: ordering(aql`<=`),
  LARGER_THAN: ordering(aql`>`),
  LARGER_OR_EQUAL: ordering(aql`>=`),
};

export function compared({ left, comparator, right }: Comparison, scope: Scope): Aql {
  return COMPARATORS[comparator](scope.valueOf(left), scope.valueOf(right));
}

/** That a walk does not end on a vertex which it should skip. */
export function endsUnskipped(edge: PatternEdge): Aql[] {
  if (!edge.skip) return [];
  const test = passes({ kind: "not", of: edge.skip }, variableOf(edge.target));
  return [edge.minHops === 0 ? aql`TO_BOOL(LENGTH(${variableOf(edge)}.edges) == 0 || ${test})` : test];
}

/** That an element shares nothing with those bound before it, as far as `uniqueness` asks and it could. */
export function apartFrom(earlier: readonly Element[], element: Element, uniqueness: Uniqueness): Aql[] {
  const isHeld = (each: Element): boolean =>
    each.kind === "node" ? uniqueness === "VERTICES" : uniqueness !== "NONE" && !each.shortest;
  const collections = new Set(element.collections);
  return earlier
    .filter((other) => isHeld(element) && isHeld(other) && other.collections.some((name) => collections.has(name)))
    .map((other) => differ(element, other));
}

function differ(a: Element, b: Element): Aql {
  const [aWalks, bWalks] = [a, b].map((element) => element.kind === "edge" && isWalk(element));
  if (aWalks && bWalks) return aql`${variableOf(a)}.edges NONE IN ${variableOf(b)}.edges`;
  if (aWalks) return differ(b, a);
  if (bWalks) return aql`${variableOf(a)}._id NOT IN ${variableOf(b)}.edges`;
  return aql`${variableOf(a)}._id != ${variableOf(b)}._id`;
}
