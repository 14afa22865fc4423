import { is, link, nodes } from "../support/drawing.js";
import { itOnEngine } from "../support/real-server.js";
import { edge, type Served, serving } from "../support/serving.js";

const town = (key: string) => ({ collection: "towns", vertexIds: [`towns/${key}`] });
const road = (from: string, to: string, attributes?: object) => edge(`towns/${from}`, `towns/${to}`, attributes);
const trip = (from: object | string, to: object | string, walk: object = {}) => ({
  nodes: nodes({ from, to }),
  edges: [link("from", "roads", "to", { id: "way", shortest: true, maxHops: 8, ...walk })],
});
const tollFree = { userData: [is("toll", "EXISTS_NOT")] };

describe("among 1,000 towns with 10,000 roads", () => {
  const numbers = Array.from({ length: 1000 }, (_, i) => i);
  const roads = numbers.flatMap((i) =>
    numbers.slice(0, 10).map((k) => road(`${i}`, `${(i * 10 + k) % 1000}`, { km: 1 })),
  );
  let country: Served;
  beforeAll(async () => {
    const towns = Object.fromEntries(numbers.map((i) => [i, { isPort: i >= 100 }]));
    country = await serving({ towns, roads: { ...roads } as any });
  });

  async function lengthsAndReads(pattern: object, args?: object) {
    const { paths, stats } = await country.search(pattern, "paths { length } stats { scannedFull scannedIndex }", args);
    return { lengths: paths.map(({ length }: any) => length), reads: stats.scannedFull + stats.scannedIndex };
  }

  itOnEngine.each([[{}], [{ ties: true }], [{ weight: "km" }], [tollFree]])(
    "a search between two given towns with %j reads little",
    async (walk) => {
      const { lengths, reads } = await lengthsAndReads(trip(town("123"), town("789"), walk));

      expect(lengths).toEqual([3]);
      expect(reads).toBeLessThan(400);
    },
  );

  itOnEngine.each([[tollFree], [{ ties: true }]])("a search with %j stops once the page is full", async (walk) => {
    const { lengths, reads } = await lengthsAndReads(trip(town("123"), "towns", walk), { first: 5 });

    expect(lengths).toEqual([1, 1, 1, 1, 1]);
    expect(reads).toBeLessThan(50);
  });

  it("searches from many towns start from a few at a time", async () => {
    const pattern = trip("towns", "towns", { weight: "km", maxHops: 2 });
    country.proxy.takeQueries();
    const { paths } = await country.search(pattern, "paths { start { _key } end { _key } }", { first: 1000 });
    const [first] = country.proxy.takeQueries();

    expect(new Set(paths.map(({ start, end }: any) => `${start._key} ${end._key}`)).size).toBe(1000);
    expect(first?.query).toContain("LET anchors");
  });

  it("a search goes on past towns that the far node refuses", async () => {
    const port = { collection: "towns", userData: [is("isPort", "EQUALS", true)] };

    expect((await lengthsAndReads(trip(town("1"), port, tollFree), { first: 5 })).lengths).toEqual([2, 2, 2, 2, 2]);
  });
});

describe("between two given towns", () => {
  const towns = { fen: {}, lea: {}, dun: {}, ash: {}, tor: {} };
  const detour = { a: road("fen", "dun"), b: road("dun", "ash"), c: road("ash", "tor") };

  async function ways(served: Served, walk?: object, args?: object): Promise<string[]> {
    const { paths } = await served.search(trip(town("fen"), town("tor"), walk), "paths { vertices { _key } }", args);
    return paths.map(({ vertices }: any) => vertices.map(({ _key }: any) => _key).join(" "));
  }

  it.each([
    ["a missing town", "towns/gone"],
    ["a collection that is not served", "ferries/one"],
  ])("a shorter way through %s hides no route", async (_, gap) => {
    const layout = { edgeDefinitions: [{ collection: "roads", from: ["towns"], to: ["towns"] }] };
    const roads = { ...detour, d: edge("towns/fen", gap), e: edge(gap, "towns/tor") };
    const served = await serving({ towns, roads }, { layout });

    expect(await ways(served)).toEqual(["fen dun ash tor"]);
    expect(await ways(served, { ties: true })).toEqual(["fen dun ash tor"]);
    expect(await ways(served, { maxHops: 2 })).toEqual([]);
  });

  it("tied ways that fail a condition do not use up the page", async () => {
    const tolls = Array.from({ length: 30 }, () => road("fen", "lea", { toll: 1 }));
    const roads = { ...(tolls as any), a: road("fen", "lea"), b: road("fen", "lea"), c: road("lea", "tor") };
    const served = await serving({ towns, roads });

    expect(await ways(served, { ...tollFree, ties: true }, { first: 2 })).toEqual(["fen lea tor", "fen lea tor"]);
  });
});

it("gives the first of billions of tied ways", async () => {
  const stops = Array.from({ length: 17 }, (_, i) => `${i}`);
  const roads = stops.slice(1).flatMap((to, i) => Array.from({ length: 4 }, () => road(`${i}`, to)));
  const towns = Object.fromEntries(stops.map((key) => [key, { isLast: key === "16" }]));
  const served = await serving({ towns, roads: { ...roads } as any });
  const last = { collection: "towns", userData: [is("isLast", "EQUALS", true)] };

  for (const from of [town("0"), "towns"]) {
    const { paths } = await served.search(trip(from, last, { ties: true, maxHops: 16 }), "paths { length }", {
      first: 3,
    });
    expect(paths).toHaveLength(3);
  }
});
