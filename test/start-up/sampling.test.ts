import { fieldsOf, range } from "../catalog/support.js";
import { failing, isQuery, only, reset } from "../faults/support.js";
import { importDocuments } from "../../src/import/index.js";
import { type ScratchDatabase, scratchDatabase } from "../support/database.js";
import { folderOf } from "../support/folder.js";
import { reply } from "../support/proxy.js";
import { edge, servingDatabase } from "../support/serving.js";
import { behind, editing } from "./support.js";

async function filled(...contents: [Record<string, object[]>, Parameters<typeof importDocuments>[2]?]) {
  const database = await scratchDatabase();
  await importDocuments(database.connection, ...contents);
  return database;
}

const documents = { Person: [{ _key: "ann", age: 3 }], Book: [{ _key: "a" }], Wrote: [edge("Person/ann", "Book/a")] };
const collections = {
  Person: { kind: "vertex", attributes: { age: "number" } },
  Book: { kind: "vertex", attributes: {} },
  Wrote: { kind: "edge", from: ["Person"], to: ["Book"], attributes: {} },
};
const pin = () => `${folderOf({ "pin.json": JSON.stringify({ version: 1, collections }) })}/pin.json`;
const counting = (name: string, count: number) => editing(new RegExp(`${name}/count`), (body) => ({ ...body, count }));

let small: ScratchDatabase;
beforeAll(async () => {
  small = await filled(documents);
});

it("samples large documents in batches, and no more of them than fit its budget", async () => {
  const text = "x".repeat(280_000);
  const database = await filled({ Scan: [...range(130).map((i) => ({ _key: `k${i}`, text })), { _key: "s", n: 1 }] });
  const sizes: number[] = [];
  const measured = await behind(database, async (request, response) => {
    const { status, text } = await request.ask();
    sizes.push(text.length);
    reply(response, status, text);
  });

  expect(await fieldsOf(await servingDatabase(measured), "Scan")).toEqual({ n: "Float", text: "String" });
  expect(Math.max(...sizes)).toBeLessThan(4_100_000);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(33_000_000);
}, 60_000);

it("takes a smaller sample where the server lacks the memory", async () => {
  const tight = await behind(
    small,
    only((request) => request.body?.bindVars?.option0 === 2000, failing(500, 32)),
  );

  expect(await fieldsOf(await servingDatabase(tight), "Person")).toEqual({ age: "Float" });
});

it.each([
  ["a broken reply", reset, /^The collection "Book" could not be read\. The request to .* failed/],
  ["a timeout", failing(410, 1500), /^The collection "Book" could not be read\. A query on it ran out of time/],
])("names the collection after %s", async (_name, fault, message) => {
  const broken = await behind(
    small,
    only((request) => request.body?.bindVars?.["@collection0"] === "Book", fault),
  );

  await expect(servingDatabase(broken)).rejects.toThrow(message);
});

it("starts from a pinned catalog though no sample can be read", async () => {
  const broken = await behind(small, only(isQuery, reset));
  const gateway = await servingDatabase(broken, { catalog: pin() });
  broken.proxy.intercept = undefined;

  const nodes = [{ id: "p" }, { id: "b" }];
  expect(await gateway.paths({ nodes, edges: [{ id: "w", source: "p", target: "b" }] })).toEqual([
    ["Person/ann", "Book/a"],
  ]);
});

it("records the shards that a cluster reports, and groups edges by hash", async () => {
  const cluster = await behind(
    small,
    editing(/Wrote\/properties/, (body) => ({ ...body, numberOfShards: 3 })),
  );
  const { catalog } = (await servingDatabase(cluster)).gateway;

  expect(catalog.get("Wrote")?.numberOfShards).toBe(3);
  expect(cluster.proxy.takeQueries().filter(({ query }) => query.includes("COLLECT"))).toMatchObject([
    { query: expect.stringContaining('OPTIONS { method: "hash" }') },
  ]);
});

describe("a collection of millions", () => {
  let aged: ScratchDatabase;
  beforeAll(async () => {
    const era = (i: number) => (i < 2200 ? "old" : i < 2600 ? "recent" : "newest");
    aged = await filled({ Event: range(3000).map((i) => ({ _key: String(100_000 + 7 * i), [era(i)]: true })) });
  });

  it.each([2e6, 2e9])("is sampled across its keys, at %d documents", async (count) => {
    const gateway = await servingDatabase(await behind(aged, counting("Event", count)));

    expect(await fieldsOf(gateway, "Event")).toEqual({ old: "Boolean", recent: "Boolean", newest: "Boolean" });
  });
});

describe("an edge that is drawn against the ends that were seen", () => {
  const graphData = {
    nodes: [
      { id: "b", collection: "Book" },
      { id: "p", collection: "Person" },
    ],
    edges: [{ id: "w", source: "b", target: "p", name: "Wrote" }],
  };
  async function found(database: ScratchDatabase, edges: number, catalog?: string) {
    const gateway = await servingDatabase(await behind(database, counting("Wrote", edges)), { catalog });
    const query = "query ($graphData: JSONObject!) { graphDataQuery(graphData: $graphData) { totalCount } }";
    return (await gateway.data(query, { graphData })).graphDataQuery.totalCount;
  }

  it("stays as drawn after a sample", async () => {
    expect(await found(small, 2e6)).toBe(0);
  });

  it("is turned round by a whole scan, a pin or a definition", async () => {
    const edgeDefinitions = [{ collection: "Wrote", from: ["Person"], to: ["Book"] }];
    const defined = await filled(documents, { name: "books", edgeDefinitions });

    expect([await found(small, 1), await found(small, 2e6, pin()), await found(defined, 2e6)]).toEqual([1, 1, 1]);
  });
});
