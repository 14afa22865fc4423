import fc from "fast-check";
import { graphs } from "./generators/graphs.js";
import { questions } from "./generators/questions.js";
import { SEED } from "./harness/settings.js";
import { fewestMatches, matchesIfWorthAsking } from "./harness/worth-asking.js";
import { partsOf } from "./matcher/blocks.js";
import { storedGraphOf } from "./matcher/stored-graph.js";

// A gateway that finds nothing would agree with the matcher on every empty answer.

const samples = fc
  .sample(fc.record({ graph: graphs, question: questions, fewest: fewestMatches }), {
    seed: SEED,
    numRuns: 800,
    unbiased: true,
  })
  .map((sample) => ({ ...sample, matches: matchesIfWorthAsking(sample.graph.collections, sample.question, sample) }));
const asked = samples.filter(({ matches }) => matches);
const answered = asked.filter(({ matches }) => matches!.length > 0);

it("makes many questions that are worth asking", () => {
  expect(asked.length / samples.length).toBeGreaterThan(0.4);
});

it("asks questions of which most have matches", () => {
  expect(answered.length / asked.length).toBeGreaterThan(0.6);
});

it.each([
  ...["collections", "vertexIds", "example", "or", "not", "caseSensitive", "IN", "EXISTS", "comparisons"],
  ...["ANY", "maxHops", "through", "skip", "shortest", "optional", "present", "absent"],
  ...["VERTICES", "NONE", "EACH_PATH", "maxStartNodes", "orderBy", "groups"],
  ...["distinctOn", "keep", "nulls", "having", "key", "measure", "COUNT", "COLLECT", "unnamedEdges"],
])("makes questions that use %s and have matches", (word) => {
  const using = answered.filter(({ question }) => JSON.stringify(question).includes(`"${word}"`));

  expect(using.length).toBeGreaterThanOrEqual(3);
});

it.each(["optional", "present", "absent", "counts"] as const)(
  "makes parts with %s inside that have matches",
  (kind) => {
    const using = answered.filter(({ question }) => partsOf(question.pattern).some((part) => part[kind]));

    expect(using.length).toBeGreaterThanOrEqual(3);
  },
);

it("makes graphs of which most have self-loops, parallel edges and dangling edges", () => {
  const having = { selfLoop: 0, parallel: 0, dangling: 0 };
  for (const { graph } of samples) {
    const { vertices, edges } = storedGraphOf(graph.collections);
    if (edges.some(({ from, to }) => from === to)) having.selfLoop++;
    if (new Set(edges.map(({ from, to }) => `${from._id} ${to._id}`)).size < edges.length) having.parallel++;
    if (vertices.length + edges.length < Object.values(graph.collections).flat().length) having.dangling++;
  }

  expect(Object.entries(having).filter(([, count]) => count < samples.length / 2)).toEqual([]);
});
