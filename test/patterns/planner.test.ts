import { is, link, nodes } from "../support/drawing.js";
import { engineCount, itOnEngine } from "../support/real-server.js";
import { edge, type Served, serving } from "../support/serving.js";

// 2,000 towns, each with roads to the next five, and an island that one road leads to.
const towns = Array.from({ length: 2000 }, (_, i) => i);
const country = {
  Town: { ...Object.fromEntries(towns.map((i) => [`t${i}`, { code: `c${i}` }])), island: { code: "isle" } },
  Road: {
    ...Object.fromEntries(
      towns.flatMap((i) =>
        [1, 2, 3, 4, 5].map((n) => [
          `r${i}-${n}`,
          edge(`Town/t${i}`, `Town/t${(i + n) % 2000}`, { number: i * 5 + n }),
        ]),
      ),
    ),
    causeway: edge("Town/t7", "Town/island"),
  },
  Region: { north: {} },
};
const indexes = [
  { collection: "Town", fields: ["code"] },
  { collection: "Road", fields: ["number"] },
];
const island = { collection: "Town", where: { example: { code: "isle" } } };

let gateway: Served;
beforeAll(async () => {
  gateway = await serving(country, { layout: { indexes } });
});

async function cost(pattern: object, selection = "totalCount") {
  const { stats, totalCount } = await gateway.search(pattern, `${selection} stats { scannedFull scannedIndex }`);
  return { totalCount, reads: stats.scannedFull + stats.scannedIndex };
}

it("walks backwards from the selective end, however the pattern is written", async () => {
  const chain = {
    nodes: nodes({ a: "Town", b: "Town", c: "Town", z: island }),
    edges: [link("a", "Road", "b"), link("b", "Road", "c"), link("c", "Road", "z")],
  };
  const written = await cost(chain);

  expect(written.totalCount).toBe(25);
  expect(written.reads).toBeLessThan(100);
  expect(await cost({ nodes: chain.nodes.toReversed(), edges: chain.edges.toReversed() })).toEqual(written);
});

it.each([
  ["a walk", { minHops: 3 }, 25],
  ["a shortest walk", { maxHops: 3, shortest: true }, 11],
  ["a shortest walk with conditions", { maxHops: 3, shortest: true, userData: [is("toll", "EXISTS_NOT")] }, 11],
])("searches for %s from its selective end", async (_, hops, totalCount) => {
  const found = await cost({ nodes: nodes({ a: "Town", z: island }), edges: [link("a", "Road", "z", hops)] });

  expect(found.totalCount).toBe(totalCount);
  expect(found.reads).toBeLessThan(100);
});

it("starts from an edge whose condition has an index", async () => {
  const edges = [link("a", "Road", "b", { userData: [is("number", "EQUALS", 77)] })];

  expect(await cost({ nodes: nodes({ a: "Town", b: "Town" }), edges })).toEqual({
    totalCount: 1,
    reads: engineCount(3),
  });
});

it("closes a cycle before it fans out", async () => {
  const edges = [link("a", "Road", "x"), link("a", "Road", "b"), link("b", "Road", "y"), link("b", "Road", "a")];
  const found = await cost({ nodes: nodes({ a: { vertexIds: ["Town/t0"] }, x: "Town", y: "Town", b: "Town" }), edges });

  expect(found.totalCount).toBe(0);
  expect(found.reads).toBeLessThan(50);
});

itOnEngine("reads little for a first page in any order", async () => {
  const roads = { nodes: nodes({ a: "Town", b: "Town" }), edges: [link("a", "Road", "b")] };

  expect((await cost(roads, "paths { length }")).reads).toBeLessThan(1500);
  expect((await cost({ nodes: [{ id: "any" }] }, "paths { length }")).reads).toBeLessThan(1500);
});
