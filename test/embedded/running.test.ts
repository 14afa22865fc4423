import { startEngine, startEngineThread } from "../../src/embedded/index.js";
import { Client, useEngine } from "./client.js";

const db = useEngine();

const ENDLESS = [
  "FOR i IN 1..1e15 FILTER i < 0 RETURN i",
  "RETURN (RETURN (FOR i IN 1..1e15 COLLECT WITH COUNT INTO n RETURN n))",
  "FOR v IN 100 OUTBOUND 'V/a' E FILTER false RETURN v",
];

beforeAll(async () => {
  await db.load("V", [{ _key: "a" }]);
  await db.load(
    "E",
    Array.from({ length: 50 }, () => ({ _from: "V/a", _to: "V/a" })),
  );
});

test.each(ENDLESS)("other queries and a kill get through while %s runs", async (query) => {
  const endless = db.query(query);
  const id = await db.idOnceRunning(query);
  expect(await db.rows("RETURN 1")).toEqual([1]);
  expect((await db.send("DELETE", `/_api/query/${id}`)).status).toBe(200);
  expect(await endless).toMatchObject({ code: 410, errorNum: 1500 });
  expect((await db.send("DELETE", `/_api/query/${id}`)).body.errorNum).toBe(1591);
});

test.each([...ENDLESS, "LET a = 1..1e5 RETURN a[? ALL FILTER a[? ALL FILTER a[? ALL FILTER true]]]"])(
  "maxRuntime ends %s",
  async (query) => {
    expect(await db.query(query, {}, { options: { maxRuntime: 0.05 } })).toMatchObject({ errorNum: 1500 });
  },
);

test("a running query does not see an import", async () => {
  await db.load("Growing", [{}, {}]);
  const query = "FOR i IN 1..2e6 FOR d IN Growing COLLECT WITH COUNT INTO n RETURN n";
  let finished = false;
  const counting = db.rows(query).finally(() => (finished = true));
  while (!finished && (await db.send("GET", "/_api/query/current")).body.length === 0);
  await db.load("Growing", [{}]);
  expect(await counting).toEqual([4e6]);
  expect(await db.rows("RETURN LENGTH(Growing)")).toEqual([3]);
});

test("memoryLimit counts what is held, so a sort with a LIMIT fits where a whole one does not", async () => {
  const sort = (limit: string) => db.query(`FOR i IN 1..1e5 SORT -i ${limit} RETURN i`, {}, { memoryLimit: 10_000 });
  expect(await sort("")).toMatchObject({ errorNum: 32 });
  expect(await sort("LIMIT 2")).toMatchObject({ result: [100_000, 99_999] });
});

test("a cursor gives its rows in batches and is then gone", async () => {
  const first = await db.query("FOR i IN 1..3 RETURN i", {}, { batchSize: 2, count: true });
  const next = async () => (await db.send("POST", `/_api/cursor/${first.id}`)).body;
  expect(first).toMatchObject({ result: [1, 2], hasMore: true, count: 3 });
  expect(await next()).toMatchObject({ result: [3], hasMore: false });
  expect(await next()).toMatchObject({ errorNum: 1600 });
});

test("an endpoint that the engine lacks is error 9, and an unknown database 1228", async () => {
  expect(await db.send("GET", "/_api/user")).toMatchObject({ status: 501, body: { errorNum: 9 } });
  expect((await db.send("GET", "/_db/none/_api/version")).body.errorNum).toBe(1228);
});

describe.each([startEngine, startEngineThread])("%p", (start) => {
  test("answers on loopback and can be closed", async () => {
    const engine = await start();
    const client = new Client(engine.url);
    expect(engine.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    expect(await client.rows("RETURN 1")).toEqual([1]);
    await expect(engine.close()).resolves.toBeUndefined();
  });

  test("rejects a busy port with the listen error", async () => {
    await expect(start({ port: Number(new URL(db.url).port) })).rejects.toMatchObject({ code: "EADDRINUSE" });
  });
});
