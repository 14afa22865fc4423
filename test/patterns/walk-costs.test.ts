import { is, link, nodes } from "../support/drawing.js";
import { edge, ids, type Served, serving, servingDatabase } from "../support/serving.js";

const SIZE = 12;
const range = (length: number) => Array.from({ length }, (_, i) => i);
const town = (key: string | number) => `towns/${key}`;
const given = (key: string | number) => ({ collection: "towns", vertexIds: [town(key)] });

// The numbered towns all have roads to each other. Only one road leads to the cape, by way of the port.
const ROADS = [
  ...range(SIZE).flatMap((from) => range(SIZE).flatMap((to) => (from === to ? [] : [[from, to]]))),
  [1, "port"],
  ["port", "cape"],
  ["cape", "cape"],
];
const DATA = {
  towns: Object.fromEntries([...range(SIZE), "port", "cape"].map((key) => [key, { name: `Town ${key}` }])),
  roads: Object.fromEntries(
    ROADS.map(([from, to], i) => [`${i % 2 ? "R" : "r"}${i}`, edge(town(from), town(to), { toll: i % 5 })]),
  ),
};
const walks = (a: string | object, b: string | object, rest: object = {}) => ({
  nodes: nodes({ a, b }),
  edges: [link("a", "roads", "b", { maxHops: 3, ...rest })],
});

const STATS = "stats { scannedIndex scannedFull }";
const EDGES = "paths { edges { _id } }";
const readsOf = ({ stats }: any): number => stats.scannedIndex + stats.scannedFull;
const walksOf = ({ paths }: any): string[] => paths.map((path: any) => ids(path.edges).join());

let served: Served;
beforeAll(async () => (served = await serving(DATA)));

async function pagesOf(gateway: Served, pattern: object, first: number, most = Infinity): Promise<any[]> {
  const pages: any[] = [];
  do {
    const after = pages.at(-1)?.pageInfo.endCursor;
    pages.push(await gateway.search(pattern, `${EDGES} pageInfo { endCursor hasNextPage } ${STATS}`, { first, after }));
  } while (pages.at(-1).pageInfo.hasNextPage && pages.length < most);
  return pages;
}

describe("walks between two given vertices", () => {
  it.each([
    ["from the busy end", walks(given(0), given("cape"))],
    ["from the quiet end", walks(given("cape"), given(0), { direction: "INBOUND" })],
  ])("cost what the quiet end costs, drawn %s", async (_, pattern) => {
    const answer = await served.search(pattern, `paths { vertices { _id } } ${STATS}`);

    const drawn = [0, 1, "port", "cape"].map(town);
    if (pattern.nodes[0].vertexIds[0] !== drawn[0]) drawn.reverse();
    expect(answer.paths.map((path: any) => ids(path.vertices))).toEqual([drawn]);
    expect(readsOf(answer)).toBeLessThan(100);
  });

  it("are counted from the quiet end in any direction too, with a self-loop once", async () => {
    const answer = await served.search(walks(given(1), given("cape"), { direction: "ANY" }), `totalCount ${STATS}`);

    expect(answer.totalCount).toBe(2);
    expect(readsOf(answer)).toBeLessThan(150);
  });
});

describe("pages of walks", () => {
  it("read far less than all walks, however late the page", async () => {
    const pattern = walks(given(0), "towns", { maxHops: 4 });
    const all = readsOf(await served.search(pattern, `totalCount ${STATS}`));

    const pages = await pagesOf(served, pattern, 20, 6);

    expect(new Set(pages.flatMap(walksOf)).size).toBe(120);
    expect(Math.max(...pages.map(readsOf))).toBeLessThan(all / 20);
  });

  const cheap = { userData: [is("toll", "NUMERIC_SMALLER_THAN", 2)] };
  it.each([
    ["forwards", walks(given(0), "towns", cheap)],
    ["backwards", walks("towns", given(0), cheap)],
    ["in any direction", walks(given("cape"), "towns", { direction: "ANY", minHops: 0, maxHops: 3 })],
    ["from several starts", walks("towns", "towns", { userData: [is("toll", "NUMERIC_SMALLER_THAN", 1)] })],
    ["that repeat no vertex", { ...walks(given(0), "towns", cheap), uniqueness: "VERTICES" }],
    ["around a cycle", { nodes: nodes({ a: given(0) }), edges: [link("a", "roads", "a", { maxHops: 3 })] }],
  ])("add up to the whole for walks %s", async (_, pattern) => {
    const whole = walksOf(await served.search(pattern, EDGES, { first: 1000 }));

    const pages = await pagesOf(served, pattern, Math.min(40, Math.ceil(whole.length / 5)));

    expect(pages.length).toBeGreaterThan(3);
    expect(pages.flatMap(walksOf).sort()).toEqual(whole.sort());
  });

  it("hold to access rules", async () => {
    const collections = { towns: { where: { not: { example: { name: "Town 3" } } } }, roads: { where: cheap } };
    const guarded = await servingDatabase(served.database, {
      rules: { roles: { anonymous: { collections, explain: true } } },
    });
    const pattern = walks(given(0), "towns");

    const pages = await pagesOf(guarded, pattern, 10);

    expect(pages.flatMap(walksOf).sort()).toEqual(
      walksOf(await guarded.search(pattern, EDGES, { first: 1000 })).sort(),
    );
  });

  it("go on in the order that a cursor was begun in", async () => {
    const pattern = walks(given(0), "towns", { maxHops: 2 });
    const selection = `${EDGES} pageInfo { endCursor }`;
    const whole = walksOf(await served.search(pattern, EDGES, { first: 1000 })).sort();

    // A small first page is ordered along the walk, and a large one by its ends.
    for (const [first, next] of [
      [5, 1000],
      [100, 5],
    ]) {
      const start = await served.search(pattern, selection, { first });
      const middle = await served.search(pattern, selection, { first: next, after: start.pageInfo.endCursor });
      const end = await served.search(pattern, selection, { first: 1000, after: middle.pageInfo.endCursor });
      expect([start, middle, end].flatMap(walksOf).sort()).toEqual(whole);
    }
  });
});

it("counts walks in any direction without holding them", async () => {
  const pattern = walks(given(0), "towns", { direction: "ANY" });

  const { totalCount, stats } = await served.search(pattern, "totalCount stats { peakMemoryUsage }");

  expect(totalCount).toBeGreaterThan(10_000);
  expect(stats.peakMemoryUsage).toBeLessThan(totalCount * 10);
});

it("finds a present walk although the first that it tries fails", async () => {
  const port = { collection: "towns", userData: [is("name", "ALPHABETIC_ENDS_WITH", "port")] };
  const part = { nodes: nodes({ b: port }), edges: [link("a", "roads", "b", { maxHops: 2 })] };
  const count = async (parts: object) =>
    (await served.search({ nodes: nodes({ a: "towns" }), ...parts }, "totalCount")).totalCount;

  expect(await count({ present: [part] })).toBe(SIZE);
  expect(await count({ absent: [part] })).toBe(2);
  expect(await count({ counts: [{ id: "n", part, atLeast: 1 }] })).toBe(SIZE);
  expect(await count({ counts: [{ id: "n", part, atMost: 0 }] })).toBe(2);
});

it("counts the walks from a large and a small collection without holding their starts", async () => {
  const people = Object.fromEntries(range(1500).map((key) => [key, {}]));
  const knows = { 1: edge("people/1", "pets/rex"), 2: edge("pets/rex", "people/2") };
  const { search } = await serving({ people, pets: { rex: {} }, knows });
  const any = { collections: ["people", "pets"] };

  const { totalCount, stats } = await search(
    { nodes: nodes({ a: any, b: any }), edges: [link("a", "knows", "b", { minHops: 0, maxHops: 2 })] },
    "totalCount stats { peakMemoryUsage }",
  );

  expect(totalCount).toBe(1501 + 3);
  expect(stats.peakMemoryUsage).toBeLessThan(1500 * 8);
});
