import { reply } from "../support/proxy.js";
import { link, nodes } from "../support/drawing.js";
import { edge, type Served, serving } from "../support/serving.js";

const DATA = {
  Person: { ada: { name: "Ada", home: { city: "Ely", street: "High" } }, bo: { name: "Bo" } },
  Pet: { rex: { name: "Rex", legs: 4 } },
  Has: { a: edge("Person/ada", "Pet/rex", { since: 2020 }), b: edge("Person/ada", "Person/bo", { since: 1999 }) },
};
const pattern = { nodes: nodes({ p: "Person", q: {} }), edges: [link("p", "Has", "q")] };
const PATHS = `paths {
  vertices { ... on Person { name home { city } } ... on Pet { legs } } edges { ... on Has { since } } }`;
const ada = { name: "Ada", home: { city: "Ely" } };

let served: Served;
beforeAll(async () => (served = await serving(DATA)));

it.each([
  ["in any order", "", {}],
  ["with a cursor", "pageInfo { endCursor }", {}],
  ["in order", "", { orderBy: [{ node: "q" }] }],
])("answers typed paths %s from one query", async (_manner, more, args) => {
  served.proxy.takeQueries();

  const { paths } = await served.search(pattern, `${PATHS} ${more}`, args);

  expect(served.proxy.takeQueries()).toHaveLength(1);
  expect(paths.sort((a: any, b: any) => a.edges[0].since - b.edges[0].since)).toEqual([
    { vertices: [ada, { name: "Bo", home: null }], edges: [{ since: 1999 }] },
    { vertices: [ada, { legs: 4 }], edges: [{ since: 2020 }] },
  ]);
});

it("gives each node its own attributes where one vertex fills both", async () => {
  const twice = {
    nodes: nodes({ p: "Person", q: "Pet", r: "Person" }),
    edges: [link("p", "Has", "q"), link("r", "Has", "q")],
    uniqueness: "NONE",
  };
  const selection = `matches { p: vertex(node: "p") { ... on Person { name } } r: vertex(node: "r") { ... on Person { home { city } } } }`;

  expect((await served.search(twice, selection)).matches).toEqual([{ p: { name: "Ada" }, r: { home: ada.home } }]);
});

it("brings nothing that a rule hides", async () => {
  const collections = { Person: { hide: ["name", "home.street"] }, Pet: {}, Has: {} };
  const ruled = await serving(DATA, { rules: { roles: { anonymous: { collections } } } });

  const selection = "paths { vertices { ... on Person { name home { city street } } ... on Pet { name } } }";
  const text = JSON.stringify(await ruled.search(pattern, selection));

  expect(text.match(/Ada|Bo|High|Ely|Rex/g)!.sort()).toEqual(["Ely", "Ely", "Rex"]);
});

it.each([
  '{ vertices(ids: ["Person/ann", "Person/nobody"]) { ... on Person { name } } }',
  '{ patternQuery(pattern: { nodes: [{ id: "p", collection: "Person" }] }) { graph { vertices { ... on Person { name } } } } }',
])("fetches no more than is selected in %s", async (source) => {
  const served = await serving({ Person: { ann: { name: "Ann", life: "A long story" } } });
  const replies: string[] = [];
  served.proxy.intercept = async (request, response) => {
    const { status, text } = await request.ask();
    replies.push(text);
    reply(response, status, text);
  };

  expect(JSON.stringify(await served.data(source))).toContain('[{"name":"Ann"}');
  expect(replies.join()).not.toContain("A long story");
});
