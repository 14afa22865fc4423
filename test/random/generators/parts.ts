import fc, { type Arbitrary } from "fast-check";
import type { Comparison, Part, PatternEdge, PatternNode } from "../matcher/input.js";
import { listOf, pick, places, sometimes } from "./chance.js";
import { type LooseEdge, looseEdges, type LooseNode, looseNodes } from "./elements.js";
import { aimComparison, type LooseComparison, looseComparisons, NOTHING_VISIBLE, together } from "./references.js";

/** A node, and what ties it to one that came before: an edge or, in its place, a comparison. */
interface Growth {
  node: LooseNode;
  earlier: number;
  edge: LooseEdge;
  pointsBack: boolean;
  comparison?: LooseComparison;
}

/** How to draw a part so that it is connected, whichever entries shrinking takes away. */
export interface Sketch {
  growths: Growth[];
  /** These make the cycles, diamonds, parallel edges and self-loops. */
  crossEdges?: { source: number; target: number; edge: LooseEdge }[];
  comparisons?: LooseComparison[];
}

const growths = fc.record({
  node: looseNodes,
  earlier: places,
  edge: looseEdges,
  pointsBack: fc.boolean(),
  comparison: sometimes(10, looseComparisons),
});

const crossEdges = fc.record({ source: places, target: places, edge: looseEdges });

export const sketches = (minNodes: number, maxNodes: number): Arbitrary<Sketch> =>
  fc.record({
    growths: listOf(growths, minNodes, maxNodes),
    crossEdges: sometimes(25, listOf(crossEdges, 1, 2)),
    comparisons: sometimes(15, listOf(looseComparisons, 1, 2)),
  });

/** Only an edge, between nodes that are there already. */
export const edgeSketches: Arbitrary<Sketch> = fc.record({
  growths: fc.constant([]),
  crossEdges: listOf(crossEdges, 1, 1),
  comparisons: sometimes(15, listOf(looseComparisons, 1, 1)),
});

export type DrawnPart = Required<Pick<Part, "nodes" | "edges" | "comparisons">>;

/** Draws the sketch on to what encloses it. Nodes and edges get the same ids, as they are separate name spaces. */
export function draw(sketch: Sketch, prefix: string, enclosing = NOTHING_VISIBLE): DrawnPart {
  const nodes: PatternNode[] = [];
  const edges: PatternEdge[] = [];
  const comparisons: Comparison[] = [];
  const nodeAt = (place: number) => pick([...enclosing.nodes, ...nodes], place)?.id;
  const addEdge = (source: string, target: string, edge: LooseEdge) =>
    edges.push({ id: prefix + edges.length, source, target, ...edge });

  for (const { node, earlier, edge, pointsBack, comparison } of sketch.growths) {
    const [other, id] = [nodeAt(earlier), prefix + nodes.length];
    nodes.push({ id, ...node });
    if (other === undefined) continue;
    if (comparison) {
      const { left, comparator, right } = comparison;
      const sides = {
        left: { node: other, attribute: left.attribute, attributeType: left.attributeType },
        right: { node: id, attribute: right.attribute, attributeType: right.attributeType },
      };
      comparisons.push({ ...sides, comparator });
    } else if (pointsBack) addEdge(id, other, edge);
    else addEdge(other, id, edge);
  }
  for (const { source, target, edge } of sketch.crossEdges ?? []) addEdge(nodeAt(source), nodeAt(target), edge);
  const visible = together(enclosing, { nodes, edges });
  for (const comparison of sketch.comparisons ?? []) comparisons.push(aimComparison(comparison, visible));
  return { nodes, edges, comparisons };
}
