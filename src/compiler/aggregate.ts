import { Aql, aql, lines, list, newVariable } from "../aql/aql.js";
import type { Operator } from "../planner/plan.js";
import type { AggregateFunction, AggregateStage } from "../query/query.js";
import { hashCollect } from "./aql-forms.js";
import { compileExpression } from "./expressions.js";
import { Scope } from "./scope.js";

/** Given the aggregated value and two free variables: what to aggregate, and the result that is made of that. */
type Aggregation = (of: Aql, first: Aql, second: Aql) => readonly [aggregates: Aql, result: Aql];

const sumOfNumbers = (of: Aql): Aql => aql`SUM(IS_NUMBER(${of}) ? ${of} : 0)`;

// AQL's own SUM is spoilt by one string, its AVERAGE by a shard of nulls, and its COUNT_DISTINCT counts null.
const AGGREGATIONS: Record<AggregateFunction, Aggregation> = {
  MIN: (of, least) => [aql`${least} = MIN(${of})`, least],
  MAX: (of, most) => [aql`${most} = MAX(${of})`, most],
  SUM: (of, sum) => [aql`${sum} = ${sumOfNumbers(of)}`, aql`NOT_NULL(${sum}, 0)`],
  COUNT: (of, count) => [aql`${count} = SUM(${of} == null ? 0 : 1)`, aql`NOT_NULL(${count}, 0)`],
  AVERAGE: (of, sum, numbers) => [
    aql`${sum} = ${sumOfNumbers(of)}, ${numbers} = SUM(IS_NUMBER(${of}) ? 1 : 0)`,
    aql`${numbers} > 0 ? ${sum} / ${numbers} : null`,
  ],
  COUNT_DISTINCT: (of, distinct, hasNull) => [
    aql`${distinct} = COUNT_DISTINCT(${of}), ${hasNull} = MAX(${of} == null ? 1 : 0)`,
    aql`${distinct} - ${hasNull}`,
  ],
  COLLECT: (of, values) => [aql`${values} = UNIQUE(${of})`, aql`SORTED(${values}[* FILTER CURRENT != null])`],
};

export function compileAggregate(
  { keys, elements = [], aggregates, live }: Operator<AggregateStage>,
  scope: Scope,
): Aql {
  const [only] = aggregates;
  if (keys.length + elements.length === 0 && aggregates.length <= 1 && !only?.of)
    return aql`COLLECT WITH COUNT INTO ${only ? scope.variable(only.binding) : newVariable("count")}`;

  const grouped = keys.map(
    ({ binding, value }) => aql`${scope.variable(binding)} = ${compileExpression(value, scope)}`,
  );
  const results: Aql[] = [];
  let into = aql``;
  const aggregated = aggregates.map(({ binding, function: name, of }) => {
    if (!of) return aql`${scope.variable(binding)} = COUNT(1)`;
    if (name === "LIST") {
      into = aql` INTO ${scope.variable(binding)} = ${compileExpression(of, scope)}`;
      // Without a key, INTO needs an aggregate before it.
      return aql`${newVariable("count")} = COUNT(1)`;
    }
    const [partial, result] = AGGREGATIONS[name](
      compileExpression(of, scope),
      newVariable("partial"),
      newVariable("partial"),
    );
    results.push(aql`LET ${scope.variable(binding)} = ${result}`);
    return partial;
  });
  // An element is grouped by what is read of it later, which its id decides. It gets its new variable last of all.
  for (const element of elements) {
    const carried = scope.carried(element, live);
    grouped.push(aql`${scope.rebind(element)} = ${carried}`);
  }
  return lines(
    grouped.length > 0 ? hashCollect(grouped, aggregated, into) : aql`COLLECT AGGREGATE ${list(aggregated)}${into}`,
    ...results,
  );
}
