import type { Group, Grouping } from "./api.js";
import { listOf } from "./arguments.js";
import { type Chain, distinctPatternOf, patternOf, referenceTo } from "./chain.js";
import type { Vertex } from "./documents.js";
import type { PatternQuery } from "./pattern-query.js";

const SELECTION = "groups(by: $by, measures: $measures, first: $largest) { keys values }";

/** Groups elements, where the gateway groups matches, of which many may end on one element. */
export async function groupsOf(run: PatternQuery, chain: Chain, grouping: Grouping<Vertex>): Promise<Group[]> {
  const { by = [], measures = [], first, ...rest } = grouping;
  const [unknown] = Object.keys(rest);
  if (unknown) throw new TypeError(`There is no option "${unknown}". The options are by, measures, first.`);

  // Repeats would spoil a sum, an average and the choice of the largest groups, but no other figure.
  const mindsRepeats = first !== undefined || measures.some((each) => ["SUM", "AVERAGE"].includes(each.function));
  const pattern = mindsRepeats ? distinctPatternOf(chain) : patternOf(chain);
  const measured = [...measures, { function: "COUNT_DISTINCT", attribute: "_id" }].map((measure) => ({
    function: measure.function,
    of: referenceTo(chain, measure.attribute),
  }));
  const variables = {
    by: ["[AttributeRefInput!]!", listOf(by, "by").map((attribute) => referenceTo(chain, attribute))],
    measures: ["[MeasureInput!]!", measured],
    largest: ["Int", first],
  } as const;
  const { groups } = await run<{ groups: Group[] }>(pattern, SELECTION, {}, variables);
  return groups
    .map(({ keys, values }) => ({ keys, count: values.at(-1) as number, values: values.slice(0, -1) }))
    .sort((a, b) => b.count - a.count);
}
