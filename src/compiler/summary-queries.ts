import { type Aql, aql, type CompiledQuery, lines, list, option, subquery, variable } from "../aql/aql.js";
import type { AggregateFunction } from "../language/pattern.js";
import type { Grouping } from "../language/read-grouping.js";
import { anchorOf, type Plan } from "../planner/plan.js";
import { chunksOf, SCANS_PER_QUERY, united } from "./aql-forms.js";
import { loopsOver, scan } from "./scans.js";
import { Scope } from "./scope.js";
import { compileSteps } from "./steps.js";

const COUNTS_PER_QUERY = 8;

/** Queries of one row each, which add up to the number of matches of all these plans. */
export function countQueries(plans: readonly Plan[]): CompiledQuery[] {
  const counts = plans.flatMap((plan) => {
    const [scope, anchor] = [new Scope(plan), anchorOf(plan)];
    return chunksOf(loopsOver(anchor), SCANS_PER_QUERY).map((loops) =>
      counted(compileSteps(plan.steps, scope, { start: scan(anchor, loops, scope) })),
    );
  });
  const areNarrow = plans.every((plan) => anchorOf(plan).collections.length * COUNTS_PER_QUERY <= SCANS_PER_QUERY);
  return chunksOf(counts, areNarrow ? COUNTS_PER_QUERY : 1).map((some) =>
    (some.length === 1 ? lines(...some) : aql`RETURN SUM(${united(some)})`).print(),
  );
}

/** One row: a list with the number of matches of each plan. Each must start from a single collection. */
export function eachCountQuery(plans: readonly Plan[]): CompiledQuery {
  const counts = plans.map((plan) => aql`FIRST(${subquery(counted(compileSteps(plan.steps, new Scope(plan))))})`);
  return aql`RETURN [${list(counts)}]`.print();
}

function counted(loops: Aql): Aql {
  return lines(loops, aql`COLLECT WITH COUNT INTO total`, aql`RETURN total`);
}

export interface GroupRow {
  readonly keys: readonly unknown[];
  readonly count: number;
  readonly values: readonly unknown[];
}

/** Given the measured value and two free variables: what to aggregate, and the result made of that. */
type Aggregation = (of: Aql, measure: Aql, helper: Aql) => readonly [aggregates: Aql, result: Aql];

const sumOfNumbers = (of: Aql): Aql => aql`SUM(IS_NUMBER(${of}) ? ${of} : 0)`;

// AQL's own SUM is spoilt by one string, its AVERAGE by a shard of nulls, and its COUNT_DISTINCT counts null.
const AGGREGATIONS: Record<AggregateFunction, Aggregation> = {
  MIN: (of, least) => [aql`${least} = MIN(${of})`, least],
  MAX: (of, most) => [aql`${most} = MAX(${of})`, most],
  SUM: (of, sum) => [aql`${sum} = ${sumOfNumbers(of)}`, aql`NOT_NULL(${sum}, 0)`],
  AVERAGE: (of, sum, numbers) => [
    aql`${sum} = ${sumOfNumbers(of)}, ${numbers} = SUM(IS_NUMBER(${of}) ? 1 : 0)`,
    aql`${numbers} > 0 ? ${sum} / ${numbers} : null`,
  ],
  COUNT_DISTINCT: (of, distinct, hasNull) => [
    aql`${distinct} = COUNT_DISTINCT(${of}), ${hasNull} = MAX(${of} == null ? 1 : 0)`,
    aql`${distinct} - ${hasNull}`,
  ],
};

/** `GroupRow`s, the largest first. */
export function groupsQuery(plan: Plan, { by, measures, size }: Grouping): CompiledQuery {
  const scope = new Scope(plan, [...by, ...measures.map(({ of }) => of)]);
  const keys = by.map((_, i) => variable("key", i));
  const grouped = by.map((reference, i) => aql` ${variable("key", i)} = ${scope.valueOf(reference)}`);
  const measured = measures.map((measure, i) =>
    AGGREGATIONS[measure.function](scope.valueOf(measure.of), variable("measure", i), variable("helper", i)),
  );
  const aggregates = list([aql`size = COUNT(1)`, ...measured.map(([each]) => each)]);
  return lines(
    compileSteps(plan.steps, scope),
    aql`COLLECT${list(grouped)} AGGREGATE ${aggregates}`,
    aql`SORT ${list([aql`size DESC`, ...keys])} LIMIT ${option(size)}`,
    aql`RETURN { keys: [${list(keys)}], count: size, values: [${list(measured.map(([, result]) => result))}] }`,
  ).print();
}
