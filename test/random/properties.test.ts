import fc from "fast-check";
import { pick, places } from "./generators/chance.js";
import { edgeFilters, vertexFilters } from "./generators/filters.js";
import { wholePatterns } from "./generators/patterns.js";
import { pagedQuestions, questions } from "./generators/questions.js";
import { rankedQuestions } from "./generators/rankings.js";
import { askPage, askTotals } from "./harness/ask.js";
import { describeShown } from "./harness/describe.js";
import { expectPages, expectSame, expectTotals } from "./harness/expectations.js";
import { forAll } from "./harness/for-all.js";
import { expectPagesToAddUp } from "./harness/paging.js";
import type { ServedGraph } from "./harness/served-graph.js";
import { PATTERNS, TIMEOUT } from "./harness/settings.js";
import { MOST_MATCHES } from "./harness/worth-asking.js";
import type { Filter, Pattern } from "./matcher/input.js";
import { isSingleHop } from "./matcher/walks.js";

jest.setTimeout(TIMEOUT);

/** For the properties that ask several times for each pattern. */
const FEWER_PATTERNS = Math.ceil(PATTERNS / 4);
const WHOLE_ANSWER = { first: MOST_MATCHES + 1 };

it.each([
  ["patterns", questions, PATTERNS],
  ["near and similar", rankedQuestions, FEWER_PATTERNS],
])("answers %s as the brute-force matcher does", (_name, drawn, count) =>
  forAll(drawn, count, async (served, question, expected) => {
    const page = await askPage(served, question, WHOLE_ANSWER);
    const totals = await askTotals(served, question);

    expectPages([page], question, expected, served.collation);
    expect(page.pageInfo).toEqual({ hasNextPage: false });
    expectTotals([totals], question, expected, served.collation);
  }),
);

describe("a filter and its `not`", () => {
  /** On a walk of several hops they do not add up: it may have edges of both kinds. */
  const splitQuestions = fc
    .tuple(wholePatterns, places, vertexFilters, edgeFilters)
    .map(([pattern, place, onVertex, onEdge]) => {
      const splits = [
        ...pattern.nodes.map(({ id }) => ({ among: "nodes" as const, id, filter: onVertex })),
        ...pattern.edges!.filter(isSingleHop).map(({ id }) => ({ among: "edges" as const, id, filter: onEdge })),
      ];
      return { pattern, split: pick(splits, place) };
    });

  function narrowed(pattern: Pattern, { among, id }: { among: "nodes" | "edges"; id: string }, filter: Filter) {
    const elements = pattern[among]!.map((element) =>
      element.id === id ? { ...element, where: { and: [element.where ?? {}, filter] } } : element,
    );
    return { ...pattern, [among]: elements };
  }

  async function matchesOf(served: ServedGraph, pattern: Pattern): Promise<string[]> {
    const { matches } = await askPage(served, { pattern }, WHOLE_ANSWER);
    return matches.map((match) => describeShown(match, { pattern }));
  }

  it("add up to the whole", () =>
    forAll(splitQuestions, FEWER_PATTERNS, async (served, { pattern, split }) => {
      const passing = await matchesOf(served, narrowed(pattern, split, split.filter));
      const failing = await matchesOf(served, narrowed(pattern, split, { not: split.filter }));

      expectSame("match", [...passing, ...failing], await matchesOf(served, pattern));
    }));
});

describe("pages", () => {
  it("of matches and of groups add up to the whole, in order", () =>
    forAll(pagedQuestions, FEWER_PATTERNS, expectPagesToAddUp));

  it("begin with the first matches when no cursor is asked for", () =>
    forAll(pagedQuestions, FEWER_PATTERNS, async (served, question, expected) => {
      const first = question.pageSize;

      const page = await askPage(served, question, { first });

      expectPages([page], question, expected, served.collation, Math.min(first, expected.length));
      expect(page.pageInfo).toEqual({ hasNextPage: expected.length > first });
    }));
});
