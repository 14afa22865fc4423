import { Client, useEngine } from "./client.js";

const system = useEngine();
let serial = 0;
let db: Client;

const ENDLESS = "FOR i IN 1..1e15 FILTER i < 0 RETURN i";
const AT_FIRST = [
  { _key: "a", n: 1 },
  { _key: "b", n: 2 },
];

beforeEach(async () => {
  db = await system.createDatabase(`db${serial++}`);
  await db.load("V", AT_FIRST);
  await db.load("W", []);
});

async function changedEverything(): Promise<Client> {
  const trx = await db.begin({ write: ["V", "W"] });
  await trx.write("PATCH", "V", [{ _key: "a", n: 5 }]);
  await trx.write("DELETE", "V", ["b"]);
  await trx.write("POST", "W", [{ _key: "c" }]);
  return trx;
}

const contents = async (client: Client) => [await client.stored("V"), await client.stored("W")];

describe("writes", () => {
  const CHANGED = [[{ _key: "a", n: 5 }], [{ _key: "c" }]];

  test("are seen inside at once, and outside after the commit", async () => {
    const trx = await changedEverything();
    expect([await contents(trx), await contents(db)]).toEqual([CHANGED, [AT_FIRST, []]]);
    await trx.commit();
    expect(await contents(db)).toEqual(CHANGED);
  });

  test("leave nothing after an abort, not even a claim on their keys", async () => {
    await (await changedEverything()).abort();
    expect(await contents(db)).toEqual([AT_FIRST, []]);
    expect(await db.write("POST", "W", [{ _key: "c" }])).toEqual(["ok"]);
  });

  test("survive an operation that fails", async () => {
    const trx = await changedEverything();
    expect(await trx.write("POST", "W", [{ _key: "c" }])).toEqual([1210]);
    expect(await trx.query("RETURN")).toMatchObject({ errorNum: 1501 });
    await trx.commit();
    expect(await contents(db)).toEqual(CHANGED);
  });

  test("stay hidden from a transaction that began before their commit", async () => {
    const reader = await db.begin({});
    await (await changedEverything()).commit();
    await db.send("PUT", "/_api/collection/V/truncate");
    await db.load("V", [{ _key: "z" }]);
    await db.load("Later", [{}]);
    expect([...(await contents(reader)), await reader.stored("Later")]).toEqual([AT_FIRST, [], []]);
  });

  test("need their collection declared for writing", async () => {
    const trx = await db.begin({ read: "V" });
    for (const name of ["V", "W"]) {
      const answer = await trx.send("POST", `/_api/document/${name}`, [{}]);
      expect(answer).toMatchObject({ status: 400, body: { errorNum: 1652 } });
    }
  });

  test("stop at maxTransactionSize", async () => {
    const trx = await db.begin({ write: "W" }, { maxTransactionSize: 1500 });
    const large = { text: "x".repeat(1000) };
    expect([await trx.write("POST", "W", [large]), await trx.write("POST", "W", [large])]).toEqual([["ok"], [32]]);
  });
});

test("allowImplicit: false refuses to read an undeclared collection, also at the end of an edge", async () => {
  await db.load("E", [{ _from: "W/x", _to: "V/a" }]);
  const trx = await db.begin({ read: "E", write: "W" }, { allowImplicit: false });
  expect(await trx.rows("RETURN [LENGTH(E), LENGTH(W)]")).toEqual([[1, 0]]);
  expect(await trx.query("FOR v IN V RETURN v")).toMatchObject({ errorNum: 1652 });
  expect(await trx.query("FOR v IN OUTBOUND 'W/x' E RETURN v")).toMatchObject({ errorNum: 1652 });
});

describe("a conflict", () => {
  const WRITES = [
    ["PATCH", { _key: "a", n: 7 }],
    ["DELETE", { _key: "a" }],
    ["POST", { _key: "new" }],
  ] as const;

  test.each(WRITES)("meets the second %s of a key, in a transaction or not", async (method, entry) => {
    const [first, second] = [await db.begin({ write: "V" }), await db.begin({ write: "V" })];
    expect(await first.write(method, "V", [entry])).toEqual(["ok"]);
    expect([await second.write(method, "V", [entry]), await db.write(method, "V", [entry])]).toEqual([[1200], [1200]]);
    const imported = await db.send("POST", "/_api/import?collection=V&type=list&complete=true", [entry]);
    expect(imported.body.errorNum).toBe(1200);
    await first.abort();
    expect(await second.write(method, "V", [entry])).toEqual(["ok"]);
  });

  test.each(WRITES)("meets a %s of a key that has changed since the snapshot", async (method, entry) => {
    const trx = await db.begin({ write: "V" });
    await db.write(method, "V", [entry]);
    expect(await trx.write(method, "V", [entry])).toEqual([1200]);
  });

  test("meets the second claim on a unique value, before and after the first is committed", async () => {
    await db.send("POST", "/_api/index?collection=V", { type: "persistent", fields: ["n"], unique: true });
    const [first, second] = [await db.begin({ write: "V" }), await db.begin({ write: "V" })];
    await first.write("POST", "V", [{ n: 3 }]);
    expect(await second.write("POST", "V", [{ n: 3 }])).toEqual([1200]);
    await first.commit();
    expect(await second.write("POST", "V", [{ n: 3 }])).toEqual([1200]);
    expect(await db.write("POST", "V", [{ n: 3 }])).toEqual([1210]);
  });

  test("spares transactions that write different keys", async () => {
    const [first, second] = [await db.begin({ write: "V" }), await db.begin({ write: "V" })];
    await first.write("DELETE", "V", ["a"]);
    await first.commit();
    await second.write("PATCH", "V", [{ _key: "b", n: 9 }]);
    await second.commit();
    expect(await db.stored("V")).toEqual([{ _key: "b", n: 9 }]);
  });
});

test("the results cache is neither read nor filled inside, and a commit outdates what it wrote to", async () => {
  const ask = async (client: Client, name: string) => {
    const { result, cached } = await client.query(`RETURN LENGTH(${name})`, {}, { cache: true });
    return [result[0], cached];
  };
  const trx = await db.begin({ write: ["V", "W"] });
  await trx.write("POST", "V", [{}]);
  expect(await ask(trx, "V")).toEqual([3, false]);
  expect(await ask(db, "V")).toEqual([2, false]);
  expect(await ask(db, "V")).toEqual([2, true]);
  expect(await ask(trx, "V")).toEqual([3, false]);
  await ask(db, "W");
  await trx.commit();
  expect(await ask(db, "V")).toEqual([3, false]);
  expect(await ask(db, "W")).toEqual([0, true]);
});

describe("the end of a transaction", () => {
  test.each([
    ["commit", "committed", "abort", 1653],
    ["abort", "aborted", "commit", 1654],
  ] as const)("by %s is remembered, can be repeated and cannot be undone", async (end, status, opposite, errorNum) => {
    const trx = await db.begin({ write: "V" });
    const id = trx.transactionId;
    const listed = async (client: Client) => (await client.send("GET", "/_api/transaction")).body;
    expect(await listed(db)).toEqual({ transactions: [{ id, state: "running" }] });
    expect([await trx.status(), await listed(system)]).toEqual(["running", { transactions: [] }]);

    const answer = { status: 200, body: { code: 200, error: false, result: { id, status } } };
    expect([await trx[end](), await trx[end]()]).toEqual([answer, answer]);
    expect(await trx[opposite]()).toMatchObject({ status: 400, body: { errorNum: 1653 } });
    expect([await trx.status(), await listed(db)]).toEqual([status, { transactions: [] }]);
    expect(await trx.query("RETURN 1")).toMatchObject({ errorNum });
    await expect(trx.write("POST", "V", [{}])).rejects.toThrow(`${errorNum}`);
  });

  test("by an abort ends its query, and refuses the write that was waiting behind that", async () => {
    const trx = await db.begin({ write: "W" });
    const endless = trx.query(ENDLESS);
    await db.idOnceRunning(ENDLESS);
    const waiting = trx.send("POST", "/_api/document/W", [{}]);
    expect((await trx.abort()).status).toBe(200);
    expect([(await endless).errorNum, (await waiting).body.errorNum]).toEqual([1500, 1654]);
  });

  test("by a commit waits for its query", async () => {
    const trx = await changedEverything();
    const endless = trx.query(ENDLESS);
    const id = await db.idOnceRunning(ENDLESS);
    const commit = trx.commit();
    expect(await contents(db)).toEqual([AT_FIRST, []]);
    await db.send("DELETE", `/_api/query/${id}`);
    expect([(await endless).errorNum, (await commit).status]).toEqual([1500, 200]);
  });
});

describe("a transaction that is left idle", () => {
  const impatient = useEngine({ transactionIdleSeconds: 1 });

  test("expires, though not while its query runs, and frees its locks", async () => {
    await impatient.load("V", []);
    const trx = await impatient.begin({ exclusive: "V" });
    expect(await trx.query(ENDLESS, {}, { options: { maxRuntime: 1.2 } })).toMatchObject({ errorNum: 1500 });
    expect(await trx.write("POST", "V", [{ _key: "lost" }])).toEqual(["ok"]);

    expect(await impatient.write("POST", "V", [{ _key: "next" }])).toEqual(["ok"]);
    expect([await trx.status(), await impatient.stored("V")]).toEqual(["aborted", [{ _key: "next" }]]);
    expect((await trx.commit()).body).toMatchObject({ errorNum: 1653, errorMessage: expect.stringMatching(/expired/) });
  });
});

describe("bad input", () => {
  test.each([
    [{}, 10],
    [{ collections: { write: [1] } }, 10],
    [{ collections: { exclusive: ["V", "None"] } }, 1203],
  ])("begins nothing: %j", async (body, errorNum) => {
    expect((await db.send("POST", "/_api/transaction/begin", body)).body).toMatchObject({ errorNum });
    expect(await db.write("POST", "V", [{}])).toEqual(["ok"]);
  });

  test("an id must be a number, of a transaction in the same database", async () => {
    const { transactionId } = await db.begin({});
    expect((await new Client(db.url, "x").query("RETURN 1")).errorNum).toBe(10);
    expect((await new Client(db.url, "1").commit()).body).toMatchObject({ code: 404, errorNum: 1655 });
    expect((await new Client(system.url, transactionId).query("RETURN 1")).errorNum).toBe(1655);
  });

  test("what the engine cannot do in a transaction is error 9", async () => {
    const trx = await db.begin({ write: "V" });
    expect((await trx.send("PUT", "/_api/collection/V/truncate")).body.errorNum).toBe(9);
    expect((await trx.query("INSERT {} INTO V")).errorNum).toBe(9);
    expect((await db.send("POST", "/_api/transaction", { action: "() => 1" })).body.errorNum).toBe(9);
  });
});
