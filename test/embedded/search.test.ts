import { setTimeout as sleep } from "node:timers/promises";
import { type Client, useEngine } from "./client.js";

const NOTES = [
  { _key: "a", body: "The boats were drifting, far from any town", meta: { name: "Émile" } },
  { _key: "b", body: "boat boat", meta: { name: "ÉMILE" } },
  { _key: "c", body: "drifted BOAT", meta: { name: "Emile" } },
  { _key: "d", body: 7 },
  { _key: "e", body: ["a harbour", "the captain's café"] },
];

/** Makes the View `alias` over the inverted index `words`, and the View `linked`. */
async function fill(db: Client, notes: object[]): Promise<void> {
  await db.load("notes", notes);
  await db.load("other", [{ _key: "z", body: "boat" }]);
  const fields = [
    { name: "body", analyzer: "text_en", searchField: true },
    { name: "meta.name", analyzer: "lower" },
  ];
  const link = { fields: { body: { analyzers: ["text_en"] }, meta: { includeAllFields: true } } };
  for (const [path, body] of [
    ["analyzer", { name: "lower", type: "norm", properties: { locale: "en", case: "lower" } }],
    ["index?collection=notes", { type: "inverted", name: "words", fields }],
    ["view", { name: "alias", type: "search-alias", indexes: [{ collection: "notes", index: "words" }] }],
    ["view", { name: "linked", type: "arangosearch", links: { notes: link, other: link } }],
  ] as const) {
    expect(await db.send("POST", `/_api/${path}`, body)).toMatchObject({ status: 201 });
  }
}

const system = useEngine({ shuffleSeed: 3 });
const lagging = useEngine({ viewLag: 3_600_000 });
const briefly = useEngine({ viewLag: 20 });
beforeAll(() => Promise.all([system, lagging, briefly].map((db) => fill(db, NOTES))));

const BOAT = "'boat' == d.body";

function search(db: Client, view: string, test: string, rest = "SORT d._key RETURN d._key"): Promise<any> {
  const condition = view === "linked" ? `ANALYZER(${test}, 'text_en')` : test;
  return db.query(`FOR d IN @@view SEARCH ${condition} OPTIONS { collections: ['notes'] } ${rest}`, { "@view": view });
}

describe.each(["alias", "linked"])("the View %s", (view) => {
  test.each([
    ["TOKENS('Drift boats', 'text_en') ALL == d.body", "ac"],
    ["TOKENS('town cafe', 'text_en') ANY == d.body", "ae"],
    ["TOKENS('!', 'text_en') ALL == d.body", "abcde"],
    ["TOKENS('!', 'text_en') ANY == d.body", ""],
    ["PHRASE(d.body, 'drifting boats', 'text_en')", "c"],
    ["STARTS_WITH(d.body, ['bo', 'dri'], 2)", "ac"],
    ["d.body IN FLATTEN(TOKENS(['captain', 'towns'], 'text_en'))", "ae"],
    ["d.body == 'harbour' || d.body == 'boat' && d.body == 'far'", "ae"],
    ["d.body == 'boats'", ""],
    ["d._key == 'a'", ""],
  ])("finds by %s", async (test, keys) => {
    expect((await search(system, view, test)).result).toEqual([...keys]);
  });

  test("scores a frequent word in a short text highest, also after a SORT", async () => {
    const rest = "LET s = BM25(d) SORT s DESC LIMIT 3 RETURN [d._key, s == BM25(d) && s > 0]";
    expect((await search(system, view, BOAT, rest)).result).toEqual([..."bca"].map((key) => [key, true]));
  });

  test("reads only the hits", async () => {
    const { extra } = await search(system, view, "['boat', 'town'] ALL == d.body");
    expect(extra.stats).toMatchObject({ scannedFull: 0, scannedIndex: 1 });
  });

  test("follows inserts, updates, removals and a truncation, but no open transaction", async () => {
    const db = await system.createDatabase(view);
    await fill(db, NOTES);
    const keys = async (client = db) => (await search(client, view, BOAT)).result;
    expect(await keys()).toEqual(["a", "b", "c"]);
    const transaction = await db.begin({ write: ["notes"] });
    await transaction.write("POST", "notes", [{ _key: "f", body: "Boats" }]);
    expect(await keys(transaction)).toEqual(["a", "b", "c"]);
    await transaction.commit();
    await db.write("PATCH", "notes", [{ _key: "a", body: "car" }]);
    await db.write("DELETE", "notes", ["b"]);
    expect(await keys()).toEqual(["c", "f"]);
    await db.send("PUT", "/_api/collection/notes/truncate");
    expect(await keys()).toEqual([]);
  });

  test("misses a write until its lag is over", async () => {
    for (const db of [lagging, briefly]) await db.write("POST", "notes", [{ body: "anchor" }]);
    const found = async (db: Client) => (await search(db, view, "d.body == 'anchor'")).result.length;
    expect(await found(lagging)).toBe(0);
    while ((await found(briefly)) === 0) await sleep(5);
  });
});

test("an arangosearch View spans its links, and takes the identity analyzer unless told another", async () => {
  const keys = (test: string) => system.rows(`FOR d IN linked SEARCH ${test} SORT d._key RETURN d._key`);
  expect(await keys(`ANALYZER(${BOAT}, 'text_en')`)).toEqual([..."abcz"]);
  expect(await keys(BOAT)).toEqual([]);
  expect(await keys("d.meta.name == 'Emile'")).toEqual(["c"]);
});

test("a FILTER compares tokens only where the inverted index is hinted", async () => {
  const keys = (options: string) =>
    system.rows(
      `FOR d IN notes ${options} FILTER d.@a IN FLATTEN(TOKENS(['éMile'], 'lower')) && d._key != 'b' RETURN d._key`,
      { a: ["meta", "name"] },
    );
  expect(await keys("OPTIONS { indexHint: 'words', forceIndexHint: true }")).toEqual(["a"]);
  expect(await keys("")).toEqual([]);
});

test.each([
  ["FOR d IN notes OPTIONS { indexHint: 'words', forceIndexHint: true } FILTER d.x == 'a' RETURN d", 1577],
  ["FOR d IN notes RETURN BM25(d)", 10],
  ["FOR d IN notes SEARCH d.body == 'a' RETURN d", 1501],
  ["FOR d IN alias SEARCH d.body > 'a' RETURN d", 9],
  ["FOR d IN alias OPTIONS { collections: ['other'] } RETURN d", 10],
  ["RETURN TOKENS('a', 'missing')", 10],
])("%s is refused", async (query, errorNum) => {
  expect(await system.query(query)).toMatchObject({ errorNum });
});

test("an analyzer can be dropped once its index is, which also leaves its View", async () => {
  const db = await system.createDatabase("dropping");
  await fill(db, NOTES);
  const names = async () => (await db.send("GET", "/_api/analyzer")).body.result.map(({ name }: any) => name);
  expect(await names()).toEqual(expect.arrayContaining(["identity", "text_en", "dropping::lower"]));
  expect(await db.send("DELETE", "/_api/analyzer/lower")).toMatchObject({ status: 409 });
  await db.send("DELETE", "/_api/index/notes/words");
  expect((await db.send("GET", "/_api/view/alias/properties")).body.indexes).toEqual([]);
  await db.send("DELETE", "/_api/analyzer/lower");
  expect(await names()).not.toContain("dropping::lower");
});

test.each<[string, string, boolean]>([
  ["^(a+)+$", "a".repeat(5000) + "!", false],
  ["^(a+)+$", "aaa\n", true],
  ["^(a+)+\\z", "aaa\n", false],
  ["^a\\z", "a", true],
  ["^(\\w+\\s)+\\d\\.\\u00e9$", "ÉTÉ\u00a0٣.É", true],
  ["(a.)+b", "a\rb", false],
  ["(\\bt)+", "été", false],
  ["(\\bt)+", "a t", true],
  [".*a.*b.*c.*d", "abc".repeat(5000), false],
])("the regular expression %s matches as ICU's does, however long the text", async (pattern, text, expected) => {
  expect(await system.rows("RETURN REGEX_TEST(@text, @pattern, true)", { text, pattern })).toEqual([expected]);
});
