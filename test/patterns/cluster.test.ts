import { link, nodes } from "../support/drawing.js";
import { library } from "../support/library.js";
import { itOnEngine } from "../support/real-server.js";
import { edge, type Served, serving } from "../support/serving.js";

const data = { ...library, Cites: { ...library.Cites, away: edge("Document/a", "Secret/x") } };
const from = (key: string, more: object = {}, to: string | object = "Document") => ({
  nodes: nodes({ x: { collection: "Document", vertexIds: [`Document/${key}`] }, y: to }),
  edges: [link("x", "Cites", "y", more)],
});

let single: Served;
let cluster: Served;
beforeAll(async () => {
  single = await serving(data);
  cluster = await serving(data, { sharded: true });
});

const hasTraversal = ({ proxy }: Served) => proxy.takeQueries().some(({ query }) => /BOUND|ANY /.test(query));

itOnEngine.each([
  ["one edge collection", from("a"), [["Document/a", "Document/b"]]],
  [
    "several edge collections",
    from("a", { name: undefined, names: ["Cites", "Wrote"], direction: "ANY" }, "Person"),
    [
      ["Document/a", "Person/ann"],
      ["Document/a", "Person/ben"],
    ],
  ],
])("joins a hop over %s in a cluster, and so passes over a stray edge", async (_, pattern, paths) => {
  expect(await single.paths(pattern)).toEqual(paths);
  expect(await cluster.paths(pattern)).toEqual(paths);
  expect({ single: hasTraversal(single), cluster: hasTraversal(cluster) }).toEqual({ single: true, cluster: false });
});

itOnEngine("explains a walk that fails on a stray edge, and keeps the collection's name from the client", async () => {
  const query = "query ($pattern: PatternQueryInput!) { patternQuery(pattern: $pattern) { totalCount } }";
  const variables = { pattern: from("a", { maxHops: 2 }) };

  const { errors } = await cluster.ask(query, variables);

  expect(errors).toMatchObject([
    { message: expect.stringMatching(/not served.*doctor/), extensions: { code: "DATABASE_UNAVAILABLE" } },
  ]);
  expect(JSON.stringify(errors)).not.toContain("Secret");
  expect(await single.data(query, variables)).toEqual({ patternQuery: { totalCount: 2 } });
});

it("answers a walk that meets no stray edge", async () => {
  expect(await cluster.paths(from("d", { maxHops: 2 }))).toEqual([["Document/d", "Document/d"]]);
});

it("refuses a pattern whose plan has more nodes than a server allows, though it has fewer statements", async () => {
  const ids = Array.from({ length: 15 }, (_, i) => `d${i}`);
  const pattern = {
    nodes: nodes(Object.fromEntries(ids.map((id) => [id, "Document"]))),
    edges: ids.slice(1).map((id, i) => link(ids[i], "Cites", id, { shortest: true, weight: "cost", maxHops: 16 })),
  };

  expect(await single.refusal(pattern, {}, "totalCount")).toMatchObject({ code: "LIMIT_EXCEEDED" });
});

it("answers more alternatives than an expression may have levels", async () => {
  const roomy = await serving(library, { limits: { maxConditions: 1000 } });
  const or = Array.from({ length: 600 }, (_, i) => ({
    userData: [{ attribute: i ? `a${i}` : "age", operator: "EXISTS" }],
  }));

  expect(await roomy.paths({ nodes: nodes({ p: { collection: "Person", where: { or } } }) })).toEqual([
    ["Person/ann"],
    ["Person/ben"],
  ]);
});
