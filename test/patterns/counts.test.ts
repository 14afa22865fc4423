import { createClient } from "../../src/client/index.js";
import { link, nodes } from "../support/drawing.js";
import { edge, type Served, serving } from "../support/serving.js";

const likes = (fan: string, song: string) => edge(`fans/${fan}`, `songs/${song}`);
const DATA = {
  songs: { hit: {}, niche: {}, unheard: {} },
  fans: { al: {}, bea: {}, cy: { shy: true } },
  likes: { a: likes("al", "hit"), b: likes("bea", "hit"), c: likes("cy", "hit"), d: likes("al", "niche") },
};
const counted = (bounds: object = {}) => ({
  nodes: [{ id: "s", collection: "songs" }],
  counts: [{ id: "n", part: { nodes: nodes({ f: "fans" }), edges: [link("f", "likes", "s")] }, ...bounds }],
});
const SONGS = 'matches { vertex(node: "s") { _key } count(id: "n") }';
const rows = ({ matches }: any) => matches.map(({ vertex, count }: any) => [vertex._key, count]);
const orderBy = [{ count: "n" }];

let served: Served;
beforeAll(async () => (served = await serving(DATA)));

it("orders by a count, with none first, and pages by it", async () => {
  const first = await served.search(counted(), `${SONGS} pageInfo { endCursor }`, { orderBy, first: 2 });
  const second = await served.search(counted(), SONGS, { orderBy, first: 2, after: first.pageInfo.endCursor });

  expect([rows(first), rows(second)]).toEqual([
    [
      ["unheard", 0],
      ["niche", 1],
    ],
    [["hit", 3]],
  ]);
});

it.each<[object, unknown[]]>([
  [{ atLeast: 2 }, [["hit", 3]]],
  [{ atMost: 0 }, [["unheard", 0]]],
  [{ atLeast: 1, atMost: 2 }, [["niche", 1]]],
])("keeps the matches within %j, and gives their whole count", async (bounds, expected) => {
  expect(rows(await served.search(counted(bounds), SONGS))).toEqual(expected);
});

it("groups by a count", async () => {
  const { groups } = await served.search(counted({ atLeast: 1 }), 'groups(by: [{ count: "n" }]) { keys }');

  expect(groups.flatMap(({ keys }: any) => keys).sort()).toEqual([1, 3]);
});

it("stops counting at atLeast when nobody asks for the number", async () => {
  const fans = Array.from({ length: 5000 }, (_, i) => `f${i}`);
  const crowd = await serving({
    songs: { hit: {} },
    fans: Object.fromEntries(fans.map((fan) => [fan, {}])),
    likes: Object.fromEntries(fans.map((fan) => [fan, likes(fan, "hit")])),
  });
  const read = async (selection: string) =>
    (await crowd.search(counted({ atLeast: 2 }), `${selection} stats { scannedIndex }`)).stats.scannedIndex;

  // A server reads ahead, up to a thousand rows at a time.
  expect(2 * (await read("paths { length }"))).toBeLessThan(await read(SONGS));
});

it("counts only what the caller may see", async () => {
  const collections = { songs: {}, likes: {}, fans: { where: { not: { example: { shy: true } } } } };
  const ruled = await serving(DATA, { rules: { roles: { anonymous: { collections } } } });

  expect(rows(await ruled.search(counted({ atLeast: 2 }), SONGS))).toEqual([["hit", 2]]);
});

it("is open to the client, and to graphDataQuery", async () => {
  const pattern = counted({ atLeast: 2 });
  const client = createClient({ url: `${served.url}/graphql` });
  const sent = await served.data(`query ($g: JSONObject!) { graphDataQuery(graphData: $g) { ${SONGS} } }`, {
    g: pattern,
  });

  expect(rows(await client.run(pattern, SONGS, { orderBy }))).toEqual([["hit", 3]]);
  expect(rows(sent.graphDataQuery)).toEqual([["hit", 3]]);
});

it.each<[object, object, string]>([
  [{ atLeast: -1 }, {}, "pattern.counts.0.atLeast"],
  [{ atLeast: 2, atMost: 1 }, {}, "pattern.counts.0.atMost"],
  [{}, { orderBy: [{ count: "m" }] }, "orderBy.0.count"],
])("refuses %j %j at its path", async (bounds, args, path) => {
  expect(await served.refusal(counted(bounds), args)).toMatchObject({ code: "BAD_USER_INPUT", problems: [{ path }] });
});
