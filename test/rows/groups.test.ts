import { type Served, serving, servingDatabase } from "../support/serving.js";
import { MUSIC, PLAYS, refusal, search } from "./support.js";

const BY_FAN = 'by: [{ node: "f" }], measures: [{ function: SUM, of: { edge: "fs", attribute: "times" } }]';
const SONGS_OF_FAN = 'by: [{ node: "f" }], measures: [{ function: COLLECT, of: { node: "s" } }]';

let served: Served;
beforeAll(async () => (served = await serving(MUSIC)));

const groups = async (args: string, selection: string) =>
  (await search(served, { pattern: PLAYS }, `groups(${args}) { ${selection} }`)).groups;
const fans = async (args: string) =>
  (await groups(`${BY_FAN} ${args}`, "vertex { _key }")).map(({ vertex }: any) => vertex._key);

it.each([
  ["falling count", "", ["al", "bea", "cy"]],
  ["rising count", "orderBy: [{}]", ["cy", "bea", "al"]],
  ["a measure", "orderBy: [{ measure: 0, descending: true }]", ["cy", "al", "bea"]],
  ["a key", "orderBy: [{ key: 0, descending: true }]", ["cy", "bea", "al"]],
])("orders groups by %s", async (_, args, expected) => {
  expect(await fans(args)).toEqual(expected);
});

it("orders groups before first cuts them", async () => {
  expect(await fans("orderBy: [{ measure: 0, descending: true }], first: 1")).toEqual(["cy"]);
});

it("settles ties by rising keys", async () => {
  const found = await groups('by: [{ edge: "fs", attribute: "times" }], orderBy: [{ descending: true }]', "keys");

  expect(found.flatMap(({ keys }: any) => keys)).toEqual([2, 1, 3, 5, 20]);
});

it.each([
  ["{ comparator: LARGER_OR_EQUAL, value: 2 }", ["al", "bea"]],
  ["{ measure: 0, comparator: LARGER_THAN, value: 4 }", ["al", "cy"]],
  ["{ comparator: LARGER_OR_EQUAL, value: 2 }, { measure: 0, comparator: LARGER_THAN, value: 4 }", ["al"]],
])("keeps and counts the groups that have %s", async (tests, expected) => {
  const { groupCount } = await search(served, { pattern: PLAYS }, `groupCount(${BY_FAN}, having: [${tests}])`);

  expect([await fans(`having: [${tests}]`), groupCount]).toEqual([expected, expected.length]);
});

it("counts more groups than a page may hold", async () => {
  const small = await servingDatabase(served.database, { limits: { maxPageSize: 2 } });

  expect(await search(small, { pattern: PLAYS }, `groupCount(${BY_FAN})`)).toEqual({ groupCount: 3 });
});

it("goes on after any group's cursor", async () => {
  const order = "orderBy: [{ measure: 0 }]";
  const rests = [];
  for (const { cursor } of await groups(`${BY_FAN} ${order}`, "cursor"))
    rests.push(await fans(`${order} after: "${cursor}"`));

  expect(rests).toEqual([["al", "cy"], ["cy"], []]);
});

it("counts the values that are not null, and lists each once in order", async () => {
  const of = 'of: { node: "s", attribute: "year" }';

  expect(await groups(`measures: [{ function: COUNT, ${of} }, { function: COLLECT, ${of} }]`, "count values")).toEqual([
    { count: 6, values: [5, [1990, 2000]] },
  ]);
});

it("refuses to collect more than --max-list-length", async () => {
  const [three, two] = await Promise.all(
    [3, 2].map((maxListLength) => servingDatabase(served.database, { limits: { maxListLength } })),
  );
  const selection = `groups(${SONGS_OF_FAN}) { values }`;

  expect((await search(three, { pattern: PLAYS }, selection)).groups[0].values[0]).toHaveLength(3);
  expect((await refusal(two, { pattern: PLAYS }, selection))[0]).toBe("LIMIT_EXCEEDED");
});

it("gives typed vertices for a key and a COLLECT, without a query for each group", async () => {
  served.proxy.takeQueries();

  const found = await groups(SONGS_OF_FAN, "vertex { ... on Fans { town } } vertices { ... on Songs { year } }");

  expect(found).toEqual([
    { vertex: { town: "Ely" }, vertices: [{ year: 1990 }, { year: 2000 }, { year: null }] },
    { vertex: { town: "Ely" }, vertices: [{ year: 1990 }, { year: 2000 }] },
    { vertex: { town: "Rye" }, vertices: [{ year: 1990 }] },
  ]);
  expect(served.proxy.takeQueries().length).toBeLessThanOrEqual(3);
});

it.each([
  [`groups(${BY_FAN}, orderBy: [{ key: 1 }]) { count }`, "orderBy.0.key"],
  [`groups(${BY_FAN}, orderBy: [{ key: -1 }]) { count }`, "orderBy.0.key"],
  [`groups(${BY_FAN}, orderBy: [{}, { measure: 1 }]) { count }`, "orderBy.1.measure"],
  [`groups(${BY_FAN}, orderBy: [{ key: 0, measure: 0 }]) { count }`, "orderBy.0"],
  [`groups(${BY_FAN}, having: [{ measure: 1, comparator: EQUALS, value: 1 }]) { count }`, "having.0.measure"],
  [`groupCount(${BY_FAN}, having: [{ measure: 1, comparator: EQUALS, value: 1 }])`, "having.0.measure"],
  [`groupCount(${BY_FAN}, having: [{ comparator: EQUALS, value: "many" }])`, "having.0.value"],
  [`groupCount(${SONGS_OF_FAN}, having: [{ measure: 0, comparator: EQUALS, value: 1 }])`, "having.0.value"],
  [`groups(${BY_FAN}) { vertex(key: 1) { _id } }`, "key"],
  ['groups(by: [{ node: "f", attribute: "town" }]) { vertex { _id } }', "key"],
  ['groups(by: [{ edge: "fs" }]) { vertex { _id } }', "key"],
  [`groups(${SONGS_OF_FAN}) { vertices(measure: 1) { _id } }`, "measure"],
  [`groups(${BY_FAN}) { vertices { _id } }`, "measure"],
  [`groups(${BY_FAN}, after: "nonsense") { count }`, "after"],
])("refuses %s", async (selection, path) => {
  expect(await refusal(served, { pattern: PLAYS }, selection)).toEqual(["BAD_USER_INPUT", path]);
});

it.each<[string, object, string]>([
  ["other keys", {}, 'by: [{ node: "s" }]'],
  ["another order", {}, `${BY_FAN}, orderBy: [{ measure: 0 }]`],
  ["another pattern", { pattern: { ...PLAYS, uniqueness: "NONE" } }, BY_FAN],
  ["other matches", { distinctOn: [{ node: "s" }] }, BY_FAN],
])("refuses a group's cursor for groups of %s", async (_, search, args) => {
  const [{ cursor }] = await groups(BY_FAN, "cursor");

  const found = await refusal(served, { pattern: PLAYS, ...search }, `groups(${args}, after: "${cursor}") { count }`);

  expect(found).toEqual(["BAD_USER_INPUT", "after"]);
});

it("takes neither a match's cursor for groups nor a group's for matches", async () => {
  const found = await search(
    served,
    { pattern: PLAYS, first: 1 },
    `pageInfo { endCursor } groups(${BY_FAN}) { cursor }`,
  );

  expect([
    await refusal(served, { pattern: PLAYS }, `groups(${BY_FAN}, after: "${found.pageInfo.endCursor}") { count }`),
    await refusal(served, { pattern: PLAYS, after: found.groups[0].cursor }),
  ]).toEqual(Array(2).fill(["BAD_USER_INPUT", "after"]));
});
