import fc, { type Arbitrary } from "fast-check";
import type { Pattern, PatternEdge, Question } from "../matcher/input.js";
import { asJson, listOf, oneOf, places, sometimes, weighted } from "./chance.js";
import { draw, type DrawnPart, edgeSketches, type Sketch, sketches } from "./parts.js";
import { aim, looseComparisons, looseReferences } from "./references.js";

const mainSketches = weighted([1, sketches(1, 1)], [4, sketches(2, 3)], [1, sketches(4, 4)]);
const partSketches = weighted([1, edgeSketches], [3, sketches(1, 1)], [1, sketches(2, 2)]);
const parts = (percent: number) => sometimes(percent, listOf(partSketches, 1, 2));
const uniqueness = sometimes(55, oneOf(["NONE", "VERTICES", "EDGES"]));

const looseCounts = fc.record({
  sketch: partSketches,
  bounds: oneOf([{}, {}, { atLeast: 1 }, { atLeast: 2 }, { atMost: 0 }, { atMost: 2 }, { atLeast: 1, atMost: 3 }]),
  comparison: sometimes(25, looseComparisons),
});

const rotated = <Item>(items: Item[], turn: number) => items.map((_, i) => items[(i + turn) % items.length]);

/** Lists the elements in another order than they grew in, so that the first node need not lead to the second. */
const relisted = ({ nodes, edges, comparisons }: DrawnPart, turn: number) => ({
  nodes: rotated(nodes, turn),
  edges: rotated(edges, turn),
  comparisons: comparisons.length > 0 ? comparisons : undefined,
});

export const wholePatterns: Arbitrary<Pattern> = fc
  .record({
    sketch: mainSketches,
    turn: places,
    uniqueness,
    optional: parts(20),
    present: parts(10),
    absent: parts(10),
    counts: sometimes(20, listOf(looseCounts, 1, 2)),
  })
  .map(({ sketch, turn, uniqueness, optional, present, absent, counts: loose }) => {
    const main = draw(sketch, "");
    const drawPart = (part: Sketch, prefix: string) => relisted(draw(part, prefix, main), turn);
    const counts = loose?.map(({ sketch, bounds }, i) => ({ id: `${i}`, part: drawPart(sketch, `c${i}`), ...bounds }));
    const onCounts = (loose ?? []).flatMap(({ comparison }, i) =>
      comparison ? [{ ...comparison, left: { count: `${i}` }, right: aim(comparison.right, [main], counts) }] : [],
    );
    return asJson({
      ...relisted({ ...main, comparisons: [...main.comparisons, ...onCounts] }, turn),
      uniqueness,
      optional: optional?.map((part, i) => drawPart(part, `o${i}`)),
      present: present?.map((part, i) => drawPart(part, `p${i}`)),
      absent: absent?.map((part, i) => drawPart(part, `a${i}`)),
      counts,
    });
  });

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

const maxStartNodes = sometimes(12, oneOf([1, 2, 3, 4, 0, -1]));
const looseOrders = fc.record({ of: looseReferences, descending: sometimes(50, fc.boolean()) });
const looseMeasures = fc.record({
  function: oneOf(["COUNT_DISTINCT", "SUM", "AVERAGE", "MIN", "MAX"]),
  of: looseReferences,
});

const wholeQuestions = fc
  .record({
    pattern: wholePatterns,
    maxStartNodes,
    orderBy: sometimes(40, listOf(looseOrders, 1, 3)),
    groups: sometimes(35, fc.record({ by: listOf(looseReferences, 0, 2), measures: listOf(looseMeasures, 0, 3) })),
  })
  .map(({ pattern, maxStartNodes, orderBy, groups }): Question => {
    const bound = [pattern, ...(pattern.optional ?? [])];
    return {
      pattern,
      maxStartNodes,
      orderBy: orderBy?.map(({ of, descending }) => ({ ...aim(of, bound, pattern.counts), descending })),
      groups: groups && {
        by: groups.by.map((each) => aim(each, bound, pattern.counts)),
        measures: groups.measures.map((measure) => ({ ...measure, of: aim(measure.of, bound, pattern.counts) })),
      },
    };
  });

/** Legal patterns of both modes, with the arguments that go with them. Each fits every random graph. */
export const questions: Arbitrary<Question> = weighted<Question>(
  [9, wholeQuestions],
  [1, fc.record({ pattern: eachPathPatterns, maxStartNodes })],
).map(asJson);
