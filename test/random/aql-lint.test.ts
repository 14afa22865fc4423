import { expectClean } from "../aql/lint/lint.js";
import { graphs } from "./generators/graphs.js";
import { questions } from "./generators/questions.js";
import { restrictedGraphs } from "./generators/roles.js";
import { askPage, askTotals } from "./harness/ask.js";
import { forAll } from "./harness/for-all.js";
import { PATTERNS, TIMEOUT } from "./harness/settings.js";

jest.setTimeout(TIMEOUT);

/** A pattern that names a collection which the rules hide is refused before any query. */
function unlessHidden(error: Error): undefined {
  if (!/The graph has no \w+ collection/.test(error.message)) throw error;
}

it.each([
  ["without rules", graphs],
  ["under rules", restrictedGraphs],
])("sends no costly shape of AQL for any pattern %s, nor at start-up", (_, served) =>
  forAll(
    questions,
    Math.ceil(PATTERNS / 2),
    async (graph, question, expected) => {
      const paging = { first: 2, withCursor: expected.length % 2 === 0 };
      const page = await askPage(graph, question, paging).catch(unlessHidden);
      if (!page) return;
      if (page.pageInfo.endCursor) await askPage(graph, question, { ...paging, after: page.pageInfo.endCursor });
      await askTotals(graph, question);

      const queries = graph.takeQueries();
      expect(queries).not.toEqual([]);
      expectClean(queries);
    },
    served.map((graph) => ({ ...graph, recorded: true })),
  ),
);
