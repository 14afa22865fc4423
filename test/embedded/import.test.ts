import { useEngine } from "./client.js";

const db = useEngine();
let serial = 0;
let name: string;

const send = (options: string, documents: unknown[]) =>
  db.send("POST", `/_api/import?collection=${name}&type=list&${options}`, documents);
const stored = () => db.rows(`FOR d IN ${name} SORT d._key RETURN UNSET(d, '_id', '_rev')`);

beforeEach(() => db.load((name = `c${serial++}`), [{ _key: "a", x: 1 }]));

test("an import answers 201 even when rows fail", async () => {
  const answer = await send("details=true", [{ _key: "a" }, { _key: "b/c" }, { _key: 1 }, 5, { _key: "b" }]);
  expect(answer).toMatchObject({ status: 201, body: { created: 1, errors: 4, details: { length: 4 } } });
});

test("a complete import that fails changes nothing", async () => {
  expect((await send("complete=true&overwrite=true", [{ _key: "b" }, { _key: "" }])).body.errorNum).toBe(1221);
  expect(await stored()).toEqual([{ _key: "a", x: 1 }]);
});

test("overwrite empties the collection", async () => {
  await send("overwrite=true", [{ _key: "b" }]);
  expect(await stored()).toEqual([{ _key: "b" }]);
});

test.each([
  ["update", { x: 1, y: 2 }],
  ["replace", { y: 2 }],
  ["ignore", { x: 1 }],
])("onDuplicate=%s leaves %j", async (mode, expected) => {
  await send(`onDuplicate=${mode}`, [{ _key: "a", y: 2 }]);
  expect(await stored()).toEqual([{ _key: "a", ...expected }]);
});

test("a unique index refuses a second document with its value", async () => {
  await db.send("POST", `/_api/index?collection=${name}`, { type: "persistent", fields: ["x"], unique: true });
  expect((await send("", [{ x: 1 }, { x: 2 }, { x: 2 }])).body).toMatchObject({ created: 1, errors: 2 });
  expect(await db.rows(`FOR d IN ${name} FILTER d.x == 2 RETURN d.x`)).toEqual([2]);
});

test("an attribute named __proto__ is stored as data", async () => {
  await send("overwrite=true", [JSON.parse('{ "__proto__": { "x": 1 } }')]);
  expect(await db.rows(`FOR d IN ${name} RETURN [d.x, d['__proto__'].x]`)).toEqual([[null, 1]]);
});

test("a collection can be counted, truncated and dropped", async () => {
  const count = async () => (await db.send("GET", `/_api/collection/${name}/count`)).body;
  expect(await count()).toMatchObject({ count: 1 });
  await db.send("PUT", `/_api/collection/${name}/truncate`);
  expect(await count()).toMatchObject({ count: 0 });
  await db.send("DELETE", `/_api/collection/${name}`);
  expect(await count()).toMatchObject({ errorNum: 1203 });
});

test("a collection's schema is kept", async () => {
  const schema = { rule: { type: "object" }, level: "moderate", message: "no" };
  await db.send("POST", "/_api/collection", { name: "checked", schema });
  expect((await db.send("GET", "/_api/collection/checked/properties")).body.schema).toMatchObject(schema);
});
