import { useEngine, type Client } from "./client.js";

const system = useEngine();
let serial = 0;
let db: Client;

const LOCK_TIMEOUT = 18;

beforeEach(async () => {
  db = await system.createDatabase(`db${serial++}`);
  await db.load("V", [{ _key: "a", n: 0 }]);
  await db.load("W", []);
});

/** Whether these locks can be had without waiting for anybody to finish. */
async function areFree(collections: object): Promise<boolean> {
  const { body } = await db.send("POST", "/_api/transaction/begin", { collections, lockTimeout: 0.05 });
  if (body.errorNum === LOCK_TIMEOUT) return false;
  await db.send("DELETE", `/_api/transaction/${body.result.id}`);
  return true;
}

test.each([
  ["write", "write", true],
  ["write", "exclusive", false],
  ["exclusive", "write", false],
  ["exclusive", "exclusive", false],
  ["exclusive", "read", true],
  ["read", "exclusive", true],
])("beside %s, whether %s is free is %s", async (held, wanted, expected) => {
  await db.begin({ [held]: "V" });
  expect([await areFree({ [wanted]: "V" }), await areFree({ [wanted]: "W" })]).toEqual([expected, true]);
});

test.each([
  ["exclusive", "POST", "document/V", [{}]],
  ["exclusive", "POST", "import?collection=V&type=list", [{}]],
  ["write", "POST", "import?collection=V&type=list&overwrite=true", [{}]],
  ["write", "PUT", "collection/V/truncate", undefined],
  ["write", "POST", "index?collection=V", { type: "persistent", fields: ["n"], unique: true }],
  ["write", "DELETE", "collection/V", undefined],
  ["write", "DELETE", "gharial/g?dropCollections=true", undefined],
])("%s holds off %s %s, but no reader", async (mode, method, path, body) => {
  if (path.startsWith("gharial")) await db.send("POST", "/_api/gharial", { name: "g", orphanCollections: ["V"] });
  const trx = await db.begin({ [mode]: "V" });
  let isAnswered = false;
  const waiting = db.send(method, `/_api/${path}`, body).finally(() => (isAnswered = true));
  while (!isAnswered && (await areFree({ write: "V" })));
  expect([await db.stored("V"), isAnswered]).toEqual([[{ _key: "a", n: 0 }], false]);
  await trx.commit();
  expect((await waiting).status).toBeLessThan(300);
});

test("a later writer does not overtake one who waits for an exclusive lock", async () => {
  const first = await db.begin({ write: "V" });
  const second = db.begin({ exclusive: "V" }, { lockTimeout: 0 });
  while (await areFree({ write: "V" }));
  const third = db.write("PATCH", "V", [{ _key: "a", n: 3 }]);
  await first.write("PATCH", "V", [{ _key: "a", n: 1 }]);
  await first.commit();

  expect(await (await second).stored("V")).toEqual([{ _key: "a", n: 1 }]);
  await (await second).abort();
  expect(await third).toEqual(["ok"]);
});

test("a wait that times out gives back the locks that it had, and lets those behind it through", async () => {
  await db.begin({ write: "W" });
  const impatient = db.send("POST", "/_api/transaction/begin", {
    collections: { exclusive: ["V", "W"] },
    lockTimeout: 0.3,
  });
  let hasGivenUp = false;
  void impatient.finally(() => (hasGivenUp = true));
  while (!hasGivenUp && (await areFree({ write: "W" })));
  expect([await db.write("POST", "W", [{}]), await db.write("POST", "V", [{}])]).toEqual([["ok"], ["ok"]]);
  expect((await impatient).body).toMatchObject({ errorNum: LOCK_TIMEOUT, errorMessage: expect.stringContaining("/W") });
});

test("twenty exclusive transactions at once each see the one before, in whatever order they name their locks", async () => {
  const increment = async (i: number) => {
    const trx = await db.begin({ exclusive: i % 2 ? ["V", "W"] : ["W", "V"] });
    const [{ n }] = await trx.stored("V");
    await trx.write("PATCH", "V", [{ _key: "a", n: n + 1 }]);
    await trx.commit();
  };
  await Promise.all(Array.from({ length: 20 }, (_, i) => increment(i)));
  expect(await db.stored("V")).toEqual([{ _key: "a", n: 20 }]);
});

test("a collection that is dropped during the wait for it is not found", async () => {
  const trx = await db.begin({ write: "V" });
  const dropping = db.send("DELETE", "/_api/collection/V");
  while (await areFree({ write: "V" }));
  const late = db.send("POST", "/_api/document/V", [{}]);
  await areFree({ write: "V" });
  await trx.abort();
  expect([(await dropping).status, (await late).body.errorNum]).toEqual([200, 1203]);
});
