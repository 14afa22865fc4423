import { graphql } from "graphql";
import { mutation, writable } from "../changes/support.js";
import { library } from "../support/library.js";
import { serving } from "../support/serving.js";

let gateway: Awaited<ReturnType<typeof writable>>;
beforeAll(async () => {
  gateway = await writable(library, { federation: true, limits: { maxPageSize: 5 } });
});
beforeEach(() => void gateway.proxy.takeQueries());

const TYPO = '_neighbors(names: ["Wrot"]) { _id }';
const NOBODY = `pattern: {
  nodes: [{ id: "p", vertexIds: "Person/nobody" }, { id: "d" }]
  edges: [{ id: "walk", source: "p", target: "d", maxHops: 2 }] }`;
const emptyPage = (selection: string) => `{ patternQuery(${NOBODY}) { ${selection} } }`;
const placesOf = ({ errors }: any) =>
  errors?.map(({ extensions }: any) => [
    extensions.code,
    ...extensions.problems.map(({ field, path }: any) => `${field}(${path})`),
  ]);

describe("applyChanges", () => {
  it.each([
    [`vertices { ${TYPO} }`, "BAD_USER_INPUT", "vertices._neighbors(names.0)"],
    ["edges { _source { _edges(first: 6) { _id } } }", "LIMIT_EXCEEDED", "edges._source._edges(first)"],
  ])("stores nothing when it selects %s", async (selection, ...refusal) => {
    const before = await gateway.stored();
    const changes = { vertices: [{ collection: "Person", attributes: { name: "Dot" } }] };

    expect(placesOf(await gateway.ask(mutation(selection), { changes }))).toEqual([refusal]);
    expect(await gateway.stored()).toEqual(before);
  });

  it("says that the changes were stored when only their result cannot be read", async () => {
    const changes = {
      vertices: [{ collection: "Topic", key: "hub" }],
      edges: ["Document/a", "Document/b", "Document/c"].flatMap((from) =>
        ["x", "y"].map((suffix) => ({ name: "About", key: from.slice(-1) + suffix, from, to: "Topic/hub" })),
      ),
    };

    expect(await gateway.ask(mutation("vertices { _edges { _id } }"), { changes })).toMatchObject({
      data: { applyChanges: null },
      errors: [
        {
          message: expect.stringMatching(/^The changes were stored, .* more than the 5/),
          extensions: { code: "LIMIT_EXCEEDED", committed: true },
        },
      ],
    });
    expect(await gateway.stored()).toHaveProperty(["Topic/hub"]);
  });
});

it.each([
  ["matches.vertex(node)", emptyPage('matches { vertex(node: "typo") { _id } }')],
  ["matches.edge(edge)", emptyPage('matches { edge(edge: "walk") { _id } }')],
  ["matches.route(edge)", emptyPage('matches { route: path(edge: "typo") { length } }')],
  ["matches.count(id)", emptyPage('matches { count(id: "typo") }')],
  ["groups(by.0.node)", emptyPage('totalCount groups(by: { node: "typo" }) { count }')],
  ["paths.end._neighbors(names.0)", emptyPage(`paths { end { ... on Person { ${TYPO} } } }`)],
  ["graph.edges._attribute(path)", emptyPage(`graph { edges { _attribute(path: "${"a".repeat(1001)}") } }`)],
  ["_edges(first)", '{ vertex(id: "Person/nobody") { ...F } } fragment F on Vertex { _edges(first: -1) { _id } }'],
  ["_neighbors(names.0)", `{ vertices(ids: []) { ${TYPO} } }`],
  ["_neighbors(names.0)", `{ _entities(representations: []) { ... on Person { ${TYPO} } } }`],
  [
    "matches.vertex(node)",
    '{ graphDataQuery(graphData: { nodes: [{ id: "p" }] }) { matches { vertex(node: "q") { _id } } } }',
  ],
])("refuses %s before any query, though nothing might reach that field (%#)", async (place, query) => {
  expect(placesOf(await gateway.ask(query))).toEqual([["BAD_USER_INPUT", place]]);
  expect(gateway.proxy.takeQueries()).toEqual([]);
});

it("gives one error for all matches, which has every problem and points at each field", async () => {
  const { data, errors } = await gateway.ask(`{ patternQuery(pattern: { nodes: { id: "person" } }) { matches {
vertex(node: "persn") {
${TYPO} } } } }`);

  expect(data).toEqual({ patternQuery: null });
  expect(errors).toMatchObject([
    {
      message: expect.stringMatching(/^matches.vertex\(node\): .*"person"\? matches.vertex._neighbors\(names.0\): /),
      path: ["patternQuery"],
      locations: [
        { line: 2, column: 1 },
        { line: 3, column: 1 },
      ],
    },
  ]);
});

it("takes a null for a required argument as bad input", async () => {
  const query = `query ($node: ID = "p") ${emptyPage("matches { vertex(node: $node) { _id } }")}`;

  expect(placesOf(await gateway.ask(query, { node: null }))).toEqual([["BAD_USER_INPUT", "matches.vertex(node)"]]);
});

it("does not check a field that is skipped", async () => {
  expect(await gateway.data(emptyPage('matches { count(id: "typo") @skip(if: true) }'))).toEqual({
    patternQuery: { matches: [] },
  });
});

it("checks under a type prefix, and in a host's executor", async () => {
  const { schema } = (await serving({ Person: { ann: {} } }, { typePrefix: "Lib" })).gateway;
  const source = `{ libVertices(ids: []) { ... on LibPerson { ${TYPO} } } }`;

  expect(placesOf(await graphql({ schema, source }))).toEqual([["BAD_USER_INPUT", "_neighbors(names.0)"]]);
});
