import { type Served, serving } from "../support/serving.js";

const NAMES = ["GroupOrderInput", "GroupTestInput", "NullOrder"];

let served: Served;
beforeAll(
  async () => (served = await serving(Object.fromEntries(NAMES.map((name) => [name, { a: { n: 1 }, b: {} }])))),
);

it.each(NAMES)("leaves the type name %s to a collection that had it", async (name) => {
  const { vertex } = await served.data(`{ vertex(id: "${name}/a") { __typename ... on ${name} { n } } }`);

  expect(vertex).toEqual({ __typename: name, n: 1 });
});

it("still takes the arguments whose types gave way", async () => {
  const { patternQuery } = await served.data(`{
    patternQuery(pattern: { nodes: [{ id: "v" }] }, orderBy: [{ node: "v", attribute: "n", nulls: LAST }], first: 1) {
      matches { vertex(node: "v") { _key } }
      groups(by: [{ node: "v", attribute: "n" }], orderBy: [{ key: 0, descending: true }], having: [{ comparator: EQUALS, value: 3 }]) { keys }
    }
  }`);

  expect(patternQuery).toEqual({ matches: [{ vertex: { _key: "a" } }], groups: [{ keys: [1] }, { keys: [null] }] });
});
