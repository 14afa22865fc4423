import type { CompiledQuery } from "../aql/aql.js";
import { chunksOf, SCANS_PER_QUERY } from "../compiler/aql-forms.js";
import { Segment } from "../language/lower-search.js";
import type { Plan } from "../planner/plan.js";
import { countOf } from "../query/expressions.js";
import { Pipeline } from "./pipeline.js";

const COUNTS_PER_QUERY = 8;

/** Queries whose rows add up to the number of matches of all these segments. */
export async function countQueries(segments: readonly Segment[], pipeline: Pipeline): Promise<CompiledQuery[]> {
  const plans: Plan[] = [];
  let widest = 0;
  for (const { match, stages } of segments) {
    const { collections } = (await pipeline.outlook(match)).anchor;
    widest = Math.max(widest, collections.length);
    // Matches that start in different collections may agree in `distinctOn`, so those are counted together.
    const batches = stages.some(({ kind }) => kind === "distinct")
      ? [collections]
      : chunksOf(collections, SCANS_PER_QUERY);
    for (const batch of batches) plans.push(await pipeline.plan(countOf(stages), { collections: batch }));
  }
  return chunksOf(plans, widest * COUNTS_PER_QUERY <= SCANS_PER_QUERY ? COUNTS_PER_QUERY : 1).map((some) =>
    pipeline.compile(...some),
  );
}
