import { type Client, useEngine } from "./client.js";

const system = useEngine();
let db: Client;
let databases = 0;

const configure = (properties: object) => db.send("PUT", "/_api/query-cache/properties", properties);
const ask = (query: string, bindVars = {}, options = {}) =>
  db.query(query, bindVars, { options: { cache: true, ...options } });
const entries = async () => (await db.send("GET", "/_api/query-cache/entries")).body;

const SCAN = "FOR d IN V RETURN d._key";
const WALK = "FOR v IN OUTBOUND 'V/a' E RETURN v.n";

beforeEach(async () => {
  db = await system.createDatabase(`db${databases++}`);
  await db.load("V", [{ _key: "a" }]);
  await db.load("W", [{ _key: "b", n: 1 }]);
  await db.load("E", [{ _from: "V/a", _to: "W/b" }]);
});
afterEach(() => configure({ mode: "demand", maxResults: 128, maxResultsSize: 2 ** 28, maxEntrySize: 2 ** 24 }));

test("by default a query that asks gets a hit, with the first run's statistics", async () => {
  const first = await ask(SCAN);
  expect(first.cached).toBe(false);
  expect(await ask(SCAN)).toEqual({ ...first, cached: true });
  expect((await db.query(SCAN)).cached).toBe(false);
  expect(await entries()).toMatchObject([{ query: SCAN, hits: 1, results: 1, dataSources: ["V"] }]);
});

test.each([
  ["off", true, false],
  ["on", undefined, true],
  ["on", false, false],
  ["demand", undefined, false],
])("in the mode %s, with the option %p, a repeat is cached: %p", async (mode, cache, cached) => {
  await configure({ mode });
  await ask(SCAN, {}, { cache });
  expect((await ask(SCAN, {}, { cache })).cached).toBe(cached);
});

test("other bind values and other databases miss", async () => {
  await ask("RETURN [@a, @b]", { a: 1, b: 2 });
  expect((await ask("RETURN [@a, @b]", { b: 2, a: 1 })).cached).toBe(true);
  expect((await ask("RETURN [@a, @b]", { a: "1", b: 2 })).cached).toBe(false);
  expect((await system.query("RETURN [@a, @b]", { a: 1, b: 2 }, { cache: true })).cached).toBe(false);
});

test.each([
  ["an import of edges", "POST", "/_api/import?collection=E&type=list", [{ _from: "V/a", _to: "V/a" }]],
  ["an import of vertices that the query does not name", "POST", "/_api/import?collection=W&type=list", [{}]],
  ["a truncation", "PUT", "/_api/collection/W/truncate", undefined],
  ["a drop", "DELETE", "/_api/collection/W", undefined],
  ["a new index", "POST", "/_api/index?collection=E", { type: "persistent", fields: ["x"] }],
  ["clearing", "DELETE", "/_api/query-cache", undefined],
])("%s drops the entry", async (_, method, path, body) => {
  await ask(WALK);
  expect(await entries()).toHaveLength(1);
  await db.send(method, path, body);
  expect(await entries()).toEqual([]);
  expect((await ask(WALK)).cached).not.toBe(true);
});

test("a write to another collection keeps the entry", async () => {
  await ask(SCAN);
  await db.load("W", [{}]);
  expect((await ask(SCAN)).cached).toBe(true);
});

test("a graph that is defined anew is walked anew", async () => {
  const define = (collection: string) =>
    db.send("POST", "/_api/gharial", { name: "g", edgeDefinitions: [{ collection, from: ["V"], to: ["W"] }] });
  const query = "FOR v IN OUTBOUND 'V/a' GRAPH 'g' RETURN v.n";
  await define("E");
  await ask(query);
  await db.send("DELETE", "/_api/gharial/g");
  await define("Other");
  expect(await ask(query)).toMatchObject({ cached: false, result: [] });
});

test("a write while the query runs leaves no entry", async () => {
  let finished = false;
  const query = "FOR i IN 1..2e6 FOR d IN V COLLECT WITH COUNT INTO n RETURN n";
  const counting = ask(query).finally(() => (finished = true));
  while (!finished && (await db.send("GET", "/_api/query/current")).body.length === 0);
  await db.load("V", [{}]);
  expect((await counting).result).toEqual([2e6]);
  expect(await entries()).toEqual([]);
});

test.each([10, 0])("a query with a warning leaves no entry, with maxWarningCount %d", async (maxWarningCount) => {
  await ask("RETURN 1 / 0", {}, { maxWarningCount });
  expect(await entries()).toEqual([]);
});

test("the oldest entries make room, by number and by bytes, and one too large is not kept", async () => {
  const kept = async (properties: object) => {
    await configure(properties);
    for (const n of [1, 2, 3]) await ask("RETURN [@n, @text]", { n, text: "x".repeat(1000) });
    return (await entries()).map((entry: any) => entry.bindVars.n);
  };
  expect(await kept({ maxResults: 2 })).toEqual([2, 3]);
  expect(await kept({ maxResultsSize: 3000 })).toEqual([3]);
  expect(await kept({ maxEntrySize: 1000 })).toEqual([]);
});

test.each([{ mode: "always" }, { mode: "on", maxResults: -1 }])("%j is refused and changes nothing", async (bad) => {
  expect((await configure(bad)).status).toBe(400);
  expect((await db.send("GET", "/_api/query-cache/properties")).body.mode).toBe("demand");
});
