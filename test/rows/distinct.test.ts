import { type Served, serving } from "../support/serving.js";
import { keys, keysOf, keysSelection, MUSIC, PLAYS, refusal, search, TIMES } from "./support.js";

const eachSong = { pattern: PLAYS, distinctOn: [{ node: "s" }] };
const topTwo = { pattern: PLAYS, distinctOn: [{ node: "f" }], keep: 2, orderBy: [{ ...TIMES, descending: true }] };

let served: Served;
beforeAll(async () => (served = await serving(MUSIC)));

it("gives each vertex once, in the match with the least ids", async () => {
  expect((await keys(served, eachSong, "s", "f")).sort()).toEqual(["air al", "bop al", "cant al"]);
});

it("keeps the first match by orderBy, with its paths", async () => {
  const { matches } = await search(
    served,
    { ...eachSong, orderBy: topTwo.orderBy },
    "matches { paths { edges { _key } } }",
  );

  expect(matches).toEqual(["p6", "p2", "p3"].map((_key) => ({ paths: [{ edges: [{ _key }] }] })));
});

it("gives the top N for each key", async () => {
  expect(await keys(served, topTwo, "f", "s")).toEqual(["cy air", "al bop", "al cant", "bea air", "bea bop"]);
});

it("takes missing values for one key", async () => {
  const args = { pattern: { nodes: [{ id: "v" }] }, distinctOn: [{ node: "v", attribute: "year" }] };

  expect((await keys(served, args, "v")).sort()).toEqual(["air", "bop", "x"]);
});

it("counts and groups only the matches that stay", async () => {
  const result = await search(served, topTwo, 'totalCount groups(by: [{ node: "s" }]) { keys count }');

  expect(result).toEqual({
    totalCount: 5,
    groups: [
      { keys: ["songs/air"], count: 2 },
      { keys: ["songs/bop"], count: 2 },
      { keys: ["songs/cant"], count: 1 },
    ],
  });
});

it("lets no dropped match come back on a later page", async () => {
  const selection = `${keysSelection(["f", "s"])} pageInfo { endCursor hasNextPage }`;
  const first = await search(served, { ...topTwo, first: 3 }, selection);
  const second = await search(served, { ...topTwo, first: 3, after: first.pageInfo.endCursor }, selection);

  expect([keysOf(second), second.pageInfo.hasNextPage]).toEqual([["bea air", "bea bop"], false]);
});

it("chooses among the matches that the caller may see", async () => {
  const plays = { where: { not: { example: { times: 20 } } } };
  const guarded = await serving(MUSIC, {
    rules: { roles: { anonymous: { collections: { fans: {}, songs: {}, plays } } } },
  });

  expect(await keys(guarded, { ...eachSong, orderBy: topTwo.orderBy }, "s", "f")).toEqual([
    "bop al",
    "cant al",
    "air bea",
  ]);
});

it("is explained with its arguments", async () => {
  const explain = async (args: string) => {
    const query = `query ($pattern: PatternQueryInput!) { explainPattern(pattern: $pattern ${args}) { aql } }`;
    return (await served.data(query, { pattern: PLAYS })).explainPattern.aql;
  };

  const explained = [
    await explain(""),
    await explain('distinctOn: [{ node: "s" }]'),
    await explain('distinctOn: [{ node: "s" }], keep: 2'),
  ];

  expect(new Set(explained).size).toBe(3);
});

it.each<[string, object, string]>([
  ["keep without distinctOn", { pattern: PLAYS, keep: 2 }, "keep"],
  ["keep below 1", { ...eachSong, keep: 0 }, "keep"],
  ["a node that does not exist", { pattern: PLAYS, distinctOn: [{ node: "s" }, { node: "z" }] }, "distinctOn.1.node"],
  ["distinctOn with EACH_PATH", { ...eachSong, pattern: { ...PLAYS, mode: "EACH_PATH" } }, "distinctOn"],
])("refuses %s", async (_, args, path) => {
  expect(await refusal(served, args)).toEqual(["BAD_USER_INPUT", path]);
});

it.each([{ keep: 1 }, { distinctOn: [{ node: "s" }] }])("refuses a cursor once the search has %j", async (change) => {
  const { pageInfo } = await search(served, { ...topTwo, first: 1 }, "pageInfo { endCursor }");

  expect(await refusal(served, { ...topTwo, ...change, after: pageInfo.endCursor })).toEqual([
    "BAD_USER_INPUT",
    "after",
  ]);
});
