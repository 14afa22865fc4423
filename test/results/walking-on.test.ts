import { DEFAULT_LIMITS } from "../../src/limits/limits.js";
import { link, nodes } from "../support/drawing.js";
import { library } from "../support/library.js";
import { edge, ids, type Served, serving } from "../support/serving.js";

let gateway: Served;
beforeAll(async () => {
  gateway = await serving(library);
});

const from = async (id: string, selection: string) =>
  (await gateway.data(`{ vertex(id: "${id}") { ${selection} } }`)).vertex;

it.each([
  ["Document/a", "_edges", ["About/t", "Cites/ab", "Cites/ca", "Wrote/w1", "Wrote/w2"]],
  ["Document/a", "_edges(direction: INBOUND, where: { example: { year: 2002 } })", ["Wrote/w2"]],
  ["Document/a", "_edges(first: 2)", ["About/t", "Cites/ab"]],
  ["Document/d", "_edges", ["Cites/dd"]],
  ["Person/cy", "_edges(direction: OUTBOUND)", []],
  ["Document/a", '_neighbors(names: ["Cites"])', ["Document/b", "Document/c"]],
  ["Document/a", '_neighbors(collections: ["Person"], where: { example: { age: 40 } })', ["Person/ben"]],
  ["Document/d", "_neighbors", ["Document/d"]],
])("from %s, %s gives each once, by id, and nothing that dangles", async (id, field, expected) => {
  expect(ids((await from(id, `found: ${field} { _id }`)).found)).toEqual(expected);
});

it("gives an edge its stored ends, whichever way it was reached", async () => {
  expect(await from("Topic/sea", "_edges { _source { ... on Document { title } } _target { _id } }")).toEqual({
    _edges: [{ _source: { title: "A" }, _target: { _id: "Topic/sea" } }],
  });
});

it("takes one query per level, not per vertex", async () => {
  gateway.proxy.takeQueries();
  await gateway.search(
    { nodes: nodes({ p: "Person", d: "Document" }), edges: [link("p", "Wrote", "d")] },
    "paths { vertices { _neighbors { _neighbors { _rev } } } }",
  );

  expect(gateway.proxy.takeQueries()).toHaveLength(4);
});

it("names an unknown collection", async () => {
  const { errors } = await gateway.ask('{ vertex(id: "Person/ann") { _edges(names: ["Wrot"]) { _id } } }');

  expect(errors[0].extensions.problems).toEqual([
    { field: "_edges", path: "names.0", message: expect.stringContaining('"Wrote"?') },
  ]);
});

it("cuts neighbours and groups only by a `first` that was given", async () => {
  const keys = Array.from({ length: DEFAULT_LIMITS.maxPageSize + 1 }, (_, i) => `k${i}`);
  const hub = await serving({
    N: Object.fromEntries(keys.map((key) => [key, {}])),
    L: Object.fromEntries(keys.map((key) => [key, edge("N/k0", `N/${key}`)])),
  });
  const neighbors = (args: string) => hub.ask(`{ vertex(id: "N/k0") { _neighbors${args} { _id } } }`);
  const all = { nodes: nodes({ n: "N" }) };

  expect((await neighbors("")).errors[0].extensions.code).toBe("LIMIT_EXCEEDED");
  expect((await neighbors("(first: 1000)")).data.vertex._neighbors).toHaveLength(1000);
  expect(await hub.refusal(all, {}, 'groups(by: { node: "n" }) { count }')).toMatchObject({ code: "LIMIT_EXCEEDED" });
  expect((await hub.search(all, 'groups(by: { node: "n" }, first: 3) { count }')).groups).toHaveLength(3);
});
