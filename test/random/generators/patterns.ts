import fc, { type Arbitrary } from "fast-check";
import { allBlocks, boundBy } from "../matcher/blocks.js";
import type { Count, Part, Pattern, PatternEdge } from "../matcher/input.js";
import { asJson, listOf, oneOf, places, sometimes, weighted } from "./chance.js";
import { draw, type DrawnPart, edgeSketches, type Sketch, sketches } from "./parts.js";
import {
  aimComparison,
  type LooseComparison,
  looseComparisons,
  NOTHING_VISIBLE,
  together,
  type Visible,
} from "./references.js";

/** A block with the parts inside it. */
interface Outline {
  sketch: Sketch;
  optional?: Outline[];
  present?: Outline[];
  absent?: Outline[];
  counts?: { outline: Outline; bounds: Pick<Count, "atLeast" | "atMost">; comparison?: LooseComparison }[];
  /** A comparison with what the optional parts bind. */
  onOptional?: LooseComparison;
}

/** Well within the gateway's limits. */
const MOST_NODES = 14;

const mainSketches = weighted([1, sketches(1, 1)], [4, sketches(2, 3)], [1, sketches(4, 4)]);
const partSketches = weighted([1, edgeSketches], [3, sketches(1, 1)], [1, sketches(2, 2)]);
const uniqueness = sometimes(55, oneOf(["NONE", "VERTICES", "EDGES"]));
const bounds = oneOf([{}, {}, { atLeast: 1 }, { atLeast: 2 }, { atMost: 0 }, { atMost: 2 }, { atLeast: 1, atMost: 3 }]);

/** Parts go `depth` levels down from here. Only a block that binds may have optional ones. */
function outlines(sketch: Arbitrary<Sketch>, depth: number, binds: boolean, most = 1): Arbitrary<Outline> {
  if (depth === 0) return fc.record({ sketch });
  const tested = partOutlines(depth - 1, false);
  const counts = fc.record({ outline: tested, bounds, comparison: sometimes(25, looseComparisons) });
  return fc.record({
    sketch,
    optional: binds ? sometimes(20, listOf(partOutlines(depth - 1, true), 1, most)) : fc.constant(undefined),
    present: sometimes(10, listOf(tested, 1, most)),
    absent: sometimes(10, listOf(tested, 1, most)),
    counts: sometimes(18, listOf(counts, 1, most)),
    onOptional: sometimes(12, looseComparisons),
  });
}

function partOutlines(depth: number, binds: boolean): Arbitrary<Outline> {
  if (depth === 0) return outlines(partSketches, 0, binds);
  const innerPartsAlone = outlines(fc.constant({ growths: [] }), depth, binds).filter(
    ({ optional, present, absent, counts }) => Boolean(optional ?? present ?? absent ?? counts),
  );
  return weighted(
    [3, outlines(partSketches, 0, binds)],
    [8, outlines(partSketches, depth, binds)],
    [1, innerPartsAlone],
  );
}

const rotated = <Item>(items: Item[], turn: number) => items.map((_, i) => items[(i + turn) % items.length]);

/** Lists the elements in another order than they grew in, so that the first node need not lead to the second. */
const relisted = ({ nodes, edges, comparisons }: DrawnPart, turn: number) => ({
  nodes: rotated(nodes, turn),
  edges: rotated(edges, turn),
  comparisons: comparisons.length > 0 ? comparisons : undefined,
});

function drawBlock(outline: Outline, prefix: string, enclosing: Visible, turn: number): Part {
  const own = draw(outline.sketch, prefix, enclosing);
  const counts: Count[] = [];
  const drawPart = (part: Outline, name: string) =>
    drawBlock(part, prefix + name, together(enclosing, own, { counts }), turn);
  for (const [i, { outline: part, bounds }] of (outline.counts ?? []).entries())
    counts.push({ id: prefix + i, part: drawPart(part, `c${i}`), ...bounds });
  const optional = outline.optional?.map((part, i) => drawPart(part, `o${i}`));

  const visible = together(enclosing, own, { counts });
  const comparisons = (outline.counts ?? []).flatMap(({ comparison }, i) =>
    comparison ? [aimComparison(comparison, visible, together({ counts: [counts[i]] }))] : [],
  );
  const inOptional = boundBy({ optional });
  if (outline.onOptional && inOptional.nodes.length > 0)
    comparisons.push(aimComparison(outline.onOptional, together(visible, inOptional), inOptional));

  const { nodes, edges, ...rest } = relisted({ ...own, comparisons: [...own.comparisons, ...comparisons] }, turn);
  return {
    nodes: nodes.length > 0 ? nodes : undefined,
    edges: edges.length > 0 || prefix === "" ? edges : undefined,
    ...rest,
    optional,
    present: outline.present?.map((part, i) => drawPart(part, `p${i}`)),
    absent: outline.absent?.map((part, i) => drawPart(part, `a${i}`)),
    counts: counts.length > 0 ? counts : undefined,
  };
}

export const wholePatterns: Arbitrary<Pattern> = fc
  .record({ outline: outlines(mainSketches, 3, true, 2), turn: places, uniqueness })
  .map(
    ({ outline, turn, uniqueness }) =>
      asJson({ ...drawBlock(outline, "", NOTHING_VISIBLE, turn), uniqueness }) as Pattern,
  )
  .filter((pattern) => allBlocks(pattern).flatMap(({ nodes = [] }) => nodes).length <= MOST_NODES);

function withoutCycles(edges: PatternEdge[]): PatternEdge[] {
  const kept: PatternEdge[] = [];
  const leads = (from: string, to: string): boolean =>
    from === to || kept.some(({ source, target }) => source === from && leads(target, to));
  for (const edge of edges) if (!leads(edge.target, edge.source)) kept.push(edge);
  return kept;
}

/** Without its comparisons, a sketch may fall into pieces, which this mode takes. */
export const eachPathPatterns: Arbitrary<Pattern> = fc
  .record({ sketch: sketches(2, 5), turn: places, uniqueness })
  .map(({ sketch, turn, uniqueness }) => {
    const { nodes, edges } = relisted(draw(sketch, ""), turn);
    return asJson({ nodes, edges: withoutCycles(edges), uniqueness, mode: "EACH_PATH" });
  });
