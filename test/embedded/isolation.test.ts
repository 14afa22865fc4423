import fc from "fast-check";
import { useEngine, type Client } from "./client.js";

jest.setTimeout(120_000);

const system = useEngine({ shuffleSeed: 3 });
let serial = 0;

async function emptyGraph(): Promise<Client> {
  const db = await system.createDatabase(`db${serial++}`);
  await db.load("V", []);
  await db.load("E", [], 3);
  await db.send("POST", "/_api/index?collection=E", { type: "persistent", fields: ["n"] });
  return db;
}

test("a traversal in a transaction follows its own edges to its own vertices", async () => {
  const db = await emptyGraph();
  await db.load("V", [{ _key: "a" }, { _key: "b" }, { _key: "c" }]);
  await db.load("E", [
    { _key: "moved", _from: "V/a", _to: "V/b" },
    { _key: "removed", _from: "V/a", _to: "V/c" },
  ]);
  const trx = await db.begin({ write: ["V", "E"] });
  await trx.write("POST", "V", [{ _key: "d" }]);
  await trx.write("PATCH", "E", [{ _key: "moved", _to: "V/d" }]);
  await trx.write("DELETE", "E", ["removed"]);
  await trx.write("POST", "E", [{ _from: "V/d", _to: "V/c" }]);

  const walks = "FOR v, e, p IN 1..3 OUTBOUND 'V/a' E LET w = CONCAT(p.vertices[*]._key) SORT w RETURN w";
  expect(await trx.rows(walks)).toEqual(["ad", "adc"]);
  expect(await db.rows(walks)).toEqual(["ab", "ac"]);
});

test.each([
  ["a scan", "FOR e IN E FOR v IN V FILTER v._id == e._to"],
  ["a persistent index", "FOR e IN E FILTER e.n >= 0 FOR v IN V FILTER v._id == e._to"],
  ["the edge index", "FOR e IN E FILTER e._from == 'V/0' FOR v IN V FILTER v._id == e._to"],
  ["a traversal", "FOR v, e IN OUTBOUND 'V/0' E"],
])("a query that pauses in %s sees no part of the commits made meanwhile", async (_, loop) => {
  const db = await emptyGraph();
  const keys = Array.from({ length: 20 }, (_, i) => String(i));
  const edges = (n: number) => keys.map((key) => ({ _key: `${n}-${key}`, _from: "V/0", _to: `V/${key}`, n }));
  const vertices = (n: number) => keys.map((_key) => ({ _key, n }));
  await db.load("V", vertices(0));
  await db.load("E", edges(0));

  let generation = 0;
  const replaceEverything = async () => {
    const trx = await db.begin({ exclusive: ["V", "E"] });
    await trx.write("DELETE", "E", edges(generation++));
    await trx.write("POST", "E", edges(generation));
    await trx.write("PATCH", "V", vertices(generation));
    await trx.commit();
    // Reading brings the indexes up to date under the paused query.
    await db.rows("RETURN [(FOR e IN E RETURN 1), (FOR e IN E FILTER e.n >= 0 RETURN 1)]");
  };

  const query = `${loop} LET pause = (FOR i IN 1..@steps FILTER i < 0 RETURN i) RETURN [e.n, v.n, LENGTH(pause)]`;
  // The query is made longer until commits are sure to have fallen within it.
  for (let steps = 2e4, commitsMissed = 0; commitsMissed < 3; steps *= 2) {
    let isAnswered = false;
    const reading = db.rows(query, { steps }).finally(() => (isAnswered = true));
    while (!isAnswered) await replaceEverything();
    const rows = await reading;
    const seen = rows[0][0];
    expect(rows).toEqual(keys.map(() => [seen, seen, 0]));
    commitsMissed = generation - seen;
  }
});

describe("under any interleaving of writes, commits and aborts", () => {
  type Edge = { _key: string; _from: string; _to: string; n: number };
  type Edges = Map<string, Edge>;
  /** A transaction as it should be: a whole copy, and the keys that it and others have written since. */
  type Model = { client: Client; edges: Edges; written: Set<string>; outdated: Set<string> };

  const vertex = fc.constantFrom("V/a", "V/b", "V/c");
  const edge = fc.record({ _key: fc.constantFrom(..."pqrstuvw"), _from: vertex, _to: vertex, n: fc.nat(3) });
  const step = fc.record({
    /** 0 is outside any transaction. */
    actor: fc.nat(2),
    action: fc.constantFrom("POST", "POST", "PATCH", "PATCH", "DELETE", "commit", "abort"),
    entries: fc.array(edge, { minLength: 1, maxLength: 4 }),
  });

  const READS: [string, (edge: Edge) => boolean][] = [
    ["FOR e IN E", () => true],
    ["FOR e IN E FILTER e._key IN ['p', 'q']", (e) => e._key <= "q"],
    ["FOR e IN E FILTER e._key > 'r'", (e) => e._key > "r"],
    ["FOR e IN E FILTER e.n == 1", (e) => e.n === 1],
    ["FOR e IN E FILTER e.n > 1 || e._from == 'V/a'", (e) => e.n > 1 || e._from === "V/a"],
    ["FOR v, e IN OUTBOUND 'V/b' E", (e) => e._from === "V/b"],
    ["FOR v, e IN INBOUND 'V/c' E", (e) => e._to === "V/c"],
  ];
  const READ_ALL = `RETURN [LENGTH(E), ${READS.map(([loop]) => `(${loop} SORT e._key RETURN UNSET(e, '_id', '_rev'))`)}]`;

  async function expectToSee({ client, edges }: Model): Promise<void> {
    const sorted = [...edges.values()].sort((a, b) => a._key.localeCompare(b._key));
    expect(await client.rows(READ_ALL)).toEqual([[edges.size, ...READS.map(([, passes]) => sorted.filter(passes))]]);
  }

  function write(model: Model, rivals: Model[], action: string, entry: Edge): number | "ok" {
    const key = entry._key;
    if (model.outdated.has(key) || rivals.some(({ written }) => written.has(key))) return 1200;
    if (model.edges.has(key) === (action === "POST")) return action === "POST" ? 1210 : 1202;
    if (action === "DELETE") model.edges.delete(key);
    else model.edges.set(key, { ...entry });
    model.written.add(key);
    return "ok";
  }

  function publish(model: Model, committed: Edges, rivals: Model[]): void {
    for (const key of model.written) {
      const edge = model.edges.get(key);
      if (edge) committed.set(key, edge);
      else committed.delete(key);
      for (const { outdated } of rivals) outdated.add(key);
    }
    model.written.clear();
  }

  test("everybody reads and conflicts as if each transaction had a copy of the collection", () => {
    const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 40 }), async (steps) => {
      const db = await emptyGraph();
      const modelOf = (client: Client, edges?: Edges): Model => ({
        client,
        edges: new Map(edges),
        written: new Set(),
        outdated: new Set(),
      });
      const outside = modelOf(db);
      const actors = new Map([[0, outside]]);
      for (const { actor, action, entries } of steps) {
        const model = actors.get(actor) ?? modelOf(await db.begin({ write: "E" }), outside.edges);
        actors.set(actor, model);
        const rivals = [...actors.values()].filter((each) => each !== model && each !== outside);
        if (action !== "commit" && action !== "abort") {
          const expected = entries.map((entry) => write(model, rivals, action, entry));
          expect(await model.client.write(action, "E", entries)).toEqual(expected);
        } else if (model !== outside) {
          await model.client[action]();
          actors.delete(actor);
        }
        if (model === outside || action === "commit") publish(model, outside.edges, rivals);
        // Not after each step, so that the indexes also get several writes to catch up with.
        if (entries.length % 2 === 0) for (const each of actors.values()) await expectToSee(each);
      }
    });
    return fc.assert(property, { numRuns: 30, seed: 1 });
  });
});
