import fc, { type Arbitrary } from "fast-check";
import { allBlocks, boundBy } from "../matcher/blocks.js";
import type { Grouping, Question, Scalar } from "../matcher/input.js";
import { readAs } from "../matcher/typed-values.js";
import { isAnyShortest } from "../matcher/walks.js";
import { asJson, listOf, oneOf, pick, places, sometimes, weighted } from "./chance.js";
import { eachPathPatterns, wholePatterns } from "./patterns.js";
import { aim, comparators, type LooseReference, looseReferences, type Visible } from "./references.js";
import { dates, numbers, texts } from "./values.js";

const maxStartNodes = sometimes(12, oneOf([1, 2, 3, 4, 0, -1]));
const descending = sometimes(50, fc.boolean());
const looseOrders = fc.record({ of: looseReferences, descending, nulls: sometimes(35, oneOf(["FIRST", "LAST"])) });

/** An id is the usual thing to be distinct on, to group by and to collect. */
const looseKeys = weighted<LooseReference>([3, looseReferences], [1, fc.record({ place: places })]);

const looseMeasures = fc.record({
  function: oneOf(["COUNT", "COLLECT", "COLLECT", "COUNT_DISTINCT", "SUM", "AVERAGE", "MIN", "MAX", "MIN", "MAX"]),
  of: looseKeys,
});

const looseTests = fc.record({
  place: places,
  comparator: comparators,
  value: weighted<Scalar>([6, numbers], [2, texts], [1, fc.boolean()]),
  date: dates,
});

const looseGroupings = fc.record({
  by: listOf(looseKeys, 0, 2),
  measures: listOf(looseMeasures, 0, 3),
  orderBy: sometimes(60, listOf(fc.record({ place: places, descending }), 1, 2)),
  having: sometimes(35, listOf(looseTests, 1, 2)),
});

type LooseGrouping = typeof looseGroupings extends Arbitrary<infer Value> ? Value : never;

function groupingOf(loose: LooseGrouping, bound: Visible): Grouping {
  const by = loose.by.map((each) => aim(each, bound));
  const measures = loose.measures.map((measure) => ({ ...measure, of: aim(measure.of, bound) }));
  const keyPlaces = by.map((_, key) => ({ key }));
  const measurePlaces = measures.map((_, measure) => ({ measure }));
  const testable = [...measures.keys()].filter((i) => measures[i].function !== "COLLECT");
  return {
    by,
    measures,
    orderBy: loose.orderBy?.map(({ place, descending }) => ({
      ...pick([...measurePlaces, ...keyPlaces, {}], place),
      descending,
    })),
    having: loose.having?.map(({ place, comparator, value, date }) => {
      const measure = pick([...testable, undefined], place);
      const { function: name, of } = measures[measure ?? -1] ?? {};
      const type = name === "MIN" || name === "MAX" ? of.attributeType : "NUMBER";
      const readable = [...(type?.startsWith("DATE") ? [date] : []), value, 1, true];
      return { measure, comparator, value: readable.find((each) => readAs(type, each) !== null)! };
    }),
  };
}

const wholeQuestions = fc
  .record({
    pattern: wholePatterns,
    maxStartNodes,
    orderBy: sometimes(40, listOf(looseOrders, 1, 3)),
    distinct: sometimes(30, fc.record({ on: listOf(looseKeys, 1, 2), keep: sometimes(50, oneOf([1, 2, 2, 3])) })),
    groups: sometimes(40, looseGroupings),
  })
  .map(({ pattern, maxStartNodes, orderBy, distinct, groups }): Question => {
    const bound = boundBy(pattern);
    return {
      pattern,
      maxStartNodes,
      orderBy: orderBy?.map(({ of, ...rest }) => ({ ...aim(of, bound), ...rest })),
      distinctOn: distinct?.on.map((each) => aim(each, bound)),
      keep: distinct?.keep,
      groups: groups && groupingOf(groups, bound),
    };
  });

/** The edges that nothing refers to. Paths tell a match's other edges apart, unless the gateway may choose a walk. */
function edgesThatNeedNoId(question: Question): string[] {
  const text = JSON.stringify(question);
  const bound = boundBy(question.pattern).edges;
  const needed = bound.some(isAnyShortest) ? bound : [];
  return allBlocks(question.pattern)
    .flatMap(({ edges = [] }) => edges)
    .filter((edge) => !needed.includes(edge) && !text.includes(`"edge":"${edge.id}"`))
    .map(({ id }) => id);
}

/** Legal patterns of both modes, with the arguments that go with them. Each fits every random graph. */
export const questions: Arbitrary<Question> = fc
  .tuple(
    weighted<Question>([9, wholeQuestions], [1, fc.record({ pattern: eachPathPatterns, maxStartNodes })]),
    sometimes(30, oneOf([1, 2])),
  )
  .map(([question, step]) =>
    asJson({
      ...question,
      unnamedEdges: step ? edgesThatNeedNoId(question).filter((_, i) => i % step === 0) : undefined,
    }),
  );

export const pagedQuestions = fc
  .tuple(questions, fc.integer({ min: 1, max: 4 }))
  .map(([question, pageSize]) => ({ ...question, pageSize }));
