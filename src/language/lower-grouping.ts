import type { Limits } from "../limits/limits.js";
import { newValue } from "../query/bindings.js";
import {
  call,
  compare,
  countOf,
  fromJson,
  listOf,
  named,
  parameter,
  toJson,
  variable,
  where,
} from "../query/expressions.js";
import type { Aggregate, Expression, LetStage, Query, Stage } from "../query/query.js";
import { valueOf } from "./lower-pattern.js";
import { type Grouping, type Measure, showsStoredValue } from "./read-grouping.js";

export type GroupRow = readonly [
  keys: readonly unknown[],
  count: number,
  values: readonly unknown[],
  order: readonly string[],
];

/** What a measure adds to the query. */
interface LoweredMeasure {
  readonly input: readonly LetStage[];
  readonly aggregate: Aggregate;
  /** The value that groups are ordered and tested by. */
  readonly compared: Expression;
  readonly shown: Expression;
}

function lowerMeasure({ function: name, of }: Measure, { maxListLength }: Limits): LoweredMeasure {
  const input = named("item", valueOf(of));
  const aggregate = { binding: newValue("measure"), function: name, of: variable(input.binding) };
  const result = variable(aggregate.binding);
  if (name === "COLLECT")
    return { input: [input], aggregate, compared: result, shown: call("take", result, parameter(maxListLength + 1)) };
  if (!showsStoredValue({ function: name, of })) return { input: [input], aggregate, compared: result, shown: result };
  const pair = call("unlessNull", aggregate.of, listOf([aggregate.of, valueOf({ ...of, type: undefined })]));
  const [compared, shown] = [0, 1].map((place) => call("item", result, parameter(place))) as [Expression, Expression];
  return { input: [input], aggregate: { ...aggregate, of: pair }, compared, shown };
}

/** The queries for the groups that these stages' rows fall into: a page of `GroupRow`s, and their number. */
export function lowerGrouping(
  rows: readonly Stage[],
  grouping: Grouping,
  limits: Limits,
): { page: Query; count: Query } {
  const keys = grouping.by.map((reference) => named("key", valueOf(reference)));
  const keyValues = keys.map(({ binding }) => variable(binding));
  const measures = grouping.measures.map((measure) => lowerMeasure(measure, limits));
  const size: Aggregate = { binding: newValue("count"), function: "COUNT" };
  const figure = (measure?: number): Expression => measures[measure ?? -1]?.compared ?? variable(size.binding);
  const groups: Stage[] = [
    ...rows,
    ...measures.flatMap(({ input }) => input),
    { kind: "aggregate", keys, aggregates: [size, ...measures.map(({ aggregate }) => aggregate)] },
    ...grouping.having.map(({ measure, comparator, value }) =>
      where(compare(figure(measure), comparator, parameter(value))),
    ),
  ];
  const order = [
    ...grouping.orderBy.map(({ key, measure, descending }) => ({
      value: keyValues[key ?? -1] ?? figure(measure),
      descending,
    })),
    ...keyValues.map((value) => ({ value, descending: false })),
  ];
  const shown = [
    listOf(keyValues),
    figure(),
    listOf(measures.map((each) => each.shown)),
    listOf(order.map(({ value }) => toJson(value))),
  ];
  return {
    page: {
      stages: [
        ...groups,
        { kind: "sort", keys: order, after: grouping.after?.map(fromJson) },
        { kind: "limit", count: grouping.size },
      ],
      result: listOf(shown),
    },
    count: countOf(groups),
  };
}
