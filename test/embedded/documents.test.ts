import { useEngine, type Client } from "./client.js";

const system = useEngine();
let serial = 0;

describe.each(["outside", "inside"])("%s a transaction", (place) => {
  let db: Client;

  beforeEach(async () => {
    db = await system.createDatabase(`db${serial++}`);
    await db.load("V", [{ _key: "a", mail: "a@x", address: { city: "Bonn", zip: 1 } }]);
    await db.load("E", [{ _key: "aa", _from: "V/a", _to: "V/a" }]);
    await db.send("POST", "/_api/index?collection=V", {
      type: "persistent",
      fields: ["mail"],
      unique: true,
      sparse: true,
    });
    if (place === "inside") db = await db.begin({ write: ["V", "E"] });
  });

  test("an insert reports each entry that fails, and stores the others", async () => {
    const entries = [{ _key: "a" }, { _key: "b" }, { _key: "b" }, { _key: "c/d" }, { _key: 1 }, 5, { mail: "a@x" }];
    expect(await db.write("POST", "V", entries)).toEqual([1210, "ok", 1210, 1221, 1221, 1227, 1210]);
    expect(await db.rows("FOR v IN V SORT v._key RETURN v._key")).toEqual(["a", "b"]);
  });

  test("an edge needs two ids, also after an update", async () => {
    expect(await db.write("POST", "E", [{ _from: "V/a" }, { _from: "V/a", _to: "a" }])).toEqual([1233, 1233]);
    const patches = [null, "b", "V/b"].map((_to) => ({ _key: "aa", _to }));
    expect(await db.write("PATCH", "E?keepNull=false", patches)).toEqual([1233, 1233, "ok"]);
    expect(await db.stored("E")).toEqual([{ _key: "aa", _from: "V/a", _to: "V/b" }]);
  });

  test.each([
    ["", { mail: null, address: { city: "Bonn", zip: null }, more: { x: null } }],
    ["keepNull=false", { address: { city: "Bonn" }, more: {} }],
    ["mergeObjects=false", { mail: null, address: { zip: null }, more: { x: null } }],
  ])("an update with '%s' leaves %j", async (options, expected) => {
    await db.write("PATCH", `V?${options}`, [{ _key: "a", mail: null, address: { zip: null }, more: { x: null } }]);
    expect(await db.stored("V")).toEqual([{ _key: "a", ...expected }]);
  });

  test("an update or removal names a document that exists", async () => {
    expect(await db.write("PATCH", "V", [{ _key: "z", x: 1 }, { x: 1 }, { _key: 1 }, "a"])).toEqual([
      1202, 1205, 1221, 1227,
    ]);
    expect(await db.write("DELETE", "V", ["z", {}, 1, "V/a", { _key: "a" }])).toEqual([1202, 1205, 1205, "ok", 1202]);
    expect(await db.stored("V")).toEqual([]);
  });

  test("a revision counts only with ignoreRevs=false", async () => {
    const [_rev] = await db.rows("FOR v IN V RETURN v._rev");
    const patch = { _key: "a", _rev, x: 1 };
    expect(await db.write("PATCH", "V?ignoreRevs=false", [patch, patch])).toEqual(["ok", 1200]);
    expect(await db.write("DELETE", "V?ignoreRevs=false", [patch])).toEqual([1200]);
    expect(await db.write("PATCH", "V", [patch])).toEqual(["ok"]);
    expect(await db.write("DELETE", "V", [patch])).toEqual(["ok"]);
  });

  test("an update gives a new revision, unless it has nothing but the key", async () => {
    const [old] = await db.rows("FOR v IN V RETURN v");
    const patches = [{ _key: "a" }, { _key: "a", _id: "V/other", x: 1 }];
    const { status, body } = await db.send("PATCH", "/_api/document/V?returnNew=true&returnOld=true", patches);
    const [now] = await db.rows("FOR v IN V RETURN v");
    const head = { _id: "V/a", _key: "a", _oldRev: old._rev, old };
    expect([status, body]).toEqual([
      202,
      [
        { ...head, _rev: old._rev, new: old },
        { ...head, _rev: now._rev, new: { ...old, _rev: now._rev, x: 1 } },
      ],
    ]);
    expect(now._rev).not.toBe(old._rev);
  });

  test("silent reports only failures", async () => {
    const insert = async (...keys: string[]) =>
      (
        await db.send(
          "POST",
          "/_api/document/V?silent=true",
          keys.map((_key) => ({ _key })),
        )
      ).body;
    expect(await insert("b")).toEqual({});
    expect(await insert("b", "c")).toEqual([{ error: true, errorNum: 1210, errorMessage: expect.any(String) }]);
  });

  test("a unique value that was given up can be taken again", async () => {
    await db.write("PATCH", "V", [{ _key: "a", mail: "new@x" }]);
    expect(await db.write("POST", "V", [{ _key: "b", mail: "a@x" }, { mail: "new@x" }])).toEqual(["ok", 1210]);
    await db.write("DELETE", "V", ["b"]);
    expect(await db.write("POST", "V", [{ mail: "a@x" }, { mail: "a@x" }])).toEqual(["ok", 1210]);
  });

  test.each([
    ["POST", "V", { _key: "b" }, 9],
    ["POST", "V?overwriteMode=update", [{ _key: "a" }], 9],
    ["PUT", "V", [{ _key: "a" }], 9],
    ["DELETE", "V/a", undefined, 9],
    ["POST", "V", "[{", 600],
    ["POST", "None", [{}], 1203],
  ])("%s %s with %j is refused whole, with error %i", async (method, target, body, errorNum) => {
    const before = await db.stored("V");
    expect((await db.send(method, `/_api/document/${target}`, body)).body).toMatchObject({ errorNum });
    expect(await db.stored("V")).toEqual(before);
  });
});
