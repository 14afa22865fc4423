import fc from "fast-check";
import type { Comparison, Count, Part, PatternEdge, Reference } from "../matcher/input.js";
import { isSingleHop } from "../matcher/walks.js";
import { oneOf, pick, places, sometimes, weighted } from "./chance.js";
import { ANY_ATTRIBUTE } from "./vocabulary.js";

/** A reference that has yet to be aimed at an element of a pattern. */
export interface LooseReference {
  place: number;
  attribute?: string;
  along?: Reference["along"];
}

export interface LooseComparison {
  left: LooseReference;
  comparator: Comparison["comparator"];
  right: LooseReference;
}

const attributes = weighted<string | undefined>(
  [2, oneOf([undefined, "_id", "_key"])],
  [3, oneOf(["n", "name"])],
  [2, oneOf(ANY_ATTRIBUTE)],
);

export const looseReferences = fc.record({
  place: places,
  attribute: attributes,
  along: oneOf(["HOPS", "SUM", "MIN", "MAX"]),
});

/** Mostly of one attribute on both sides, as two different ones seldom pass. */
export const looseComparisons = fc
  .record({
    left: looseReferences,
    comparator: oneOf(["EQUALS", "EQUALS_NOT", "SMALLER_THAN", "SMALLER_OR_EQUAL", "LARGER_THAN", "LARGER_OR_EQUAL"]),
    right: looseReferences,
    differs: sometimes(15, fc.constant(true)),
  })
  .map(({ left, comparator, right, differs }): LooseComparison => {
    return { left, comparator, right: differs ? right : { ...right, attribute: left.attribute } };
  });

/** Aims it at a node or an edge of the parts, or at one of the counts. */
export function aim(loose: LooseReference, parts: Part[], counts: Count[] = []): Reference {
  const choices = [
    ...parts.flatMap(({ nodes = [] }) => nodes.map(({ id }) => ({ node: id, attribute: loose.attribute }))),
    ...parts.flatMap(({ edges = [] }) => edges.flatMap((edge) => referencesTo(edge, loose))),
    ...counts.map(({ id }) => ({ count: id })),
  ];
  return pick(choices, loose.place);
}

function referencesTo(edge: PatternEdge, { attribute, along }: LooseReference): Reference[] {
  if (isSingleHop(edge)) return [{ edge: edge.id, attribute }];
  if (!along) return [];
  // The gateway may take any of the shortest walks, and they are sure to agree only on what was minimized.
  if (edge.shortest && !edge.ties)
    return [{ edge: edge.id, attribute: edge.weight, along: edge.weight ? "SUM" : "HOPS" }];
  return [{ edge: edge.id, attribute: along === "HOPS" ? undefined : (attribute ?? "n"), along }];
}
