import { quietly, until } from "../faults/support.js";
import { cli, environmentFor } from "../support/cli.js";
import { library } from "../support/library.js";
import { type Served, serving, servingDatabase } from "../support/serving.js";
import { behind, statusOf, withoutGrantOn } from "./support.js";

const nodes = [
  { id: "a", collection: "Document" },
  { id: "b", collection: "Document" },
];
const joined = (edge: object = {}) => ({ nodes, edges: [{ id: "e", source: "a", target: "b", ...edge }] });
const UNAVAILABLE = { code: "DATABASE_UNAVAILABLE" };

async function without(name: string): Promise<Served> {
  const gateway = await serving(library, { ...quietly(), allowWrites: true });
  await gateway.database.connection.request({ method: "DELETE", path: `/_api/collection/${name}` });
  expect(await statusOf(`${gateway.url}/ready`)).toEqual([503, "incomplete"]);
  return gateway;
}

describe("after an edge collection is dropped", () => {
  let gateway: Served;
  beforeAll(async () => {
    gateway = await without("Cites");
  });

  it.each([
    ["an edge", joined()],
    ["an absent part", { nodes: [nodes[0]], absent: [{ nodes: [nodes[1]], edges: joined().edges }] }],
  ])("%s that names no collection fails", async (_name, pattern) => {
    expect(await gateway.refusal(pattern)).toMatchObject(UNAVAILABLE);
  });

  it.each([
    ['{ vertex(id: "Document/a") { _neighbors { _id } } }', /"Cites" is missing/],
    ['mutation { applyChanges(changes: { remove: ["Document/a"] }) { __typename } }', /edge collection is missing/],
  ])("%s fails", async (query, message) => {
    expect((await gateway.ask(query)).errors).toMatchObject([
      { message: expect.stringMatching(message), extensions: UNAVAILABLE },
    ]);
  });

  it("a pattern that names other collections is answered", async () => {
    const pattern = { nodes: [{ id: "a" }, { id: "b" }], edges: joined({ name: "Wrote" }).edges };

    expect(await gateway.search(pattern, "totalCount")).toEqual({ totalCount: 3 });
  });
});

it("fails or warns wherever a dropped vertex collection could have counted", async () => {
  const gateway = await without("Topic");

  expect(await gateway.refusal({ nodes: [{ id: "any" }] })).toMatchObject(UNAVAILABLE);
  expect(await gateway.refusal(joined({ name: "About", direction: "ANY", maxHops: 2 }))).toMatchObject(UNAVAILABLE);
  expect((await gateway.ask('{ vertex(id: "Topic/sea") { _id } }')).errors).toMatchObject([
    { extensions: UNAVAILABLE },
  ]);
  expect(await gateway.search(joined({ name: "Cites", maxHops: 2 }), "warnings { code }")).toEqual({
    warnings: [{ code: "COLLECTION_MISSING" }],
  });
});

describe("with no grant on an edge collection of a named graph", () => {
  let whole: Served;
  beforeAll(async () => {
    const edgeDefinitions = [
      { collection: "Wrote", from: ["Person"], to: ["Document"] },
      { collection: "Cites", from: ["Document"], to: ["Document"] },
    ];
    const { Person, Document, Wrote, Cites } = library;
    whole = await serving(
      { Person, Document, Wrote, Cites },
      { ...quietly(), layout: { name: "books", edgeDefinitions } },
    );
  });

  it.each(["books", undefined])("a gateway on the graph %s fails until the grant is given", async (graph) => {
    const database = await behind(whole.database, withoutGrantOn("Cites"));
    const gateway = await servingDatabase(database, { ...quietly(), graph });
    expect(await gateway.refusal(joined())).toMatchObject(UNAVAILABLE);
    expect(await statusOf(`${gateway.url}/ready`)).toEqual([503, "incomplete"]);

    database.proxy.intercept = undefined;
    await until(async () => (await fetch(`${gateway.url}/ready`)).ok);
    expect(await gateway.search(joined(), "totalCount")).toEqual(await whole.search(joined(), "totalCount"));
  });

  it("a running gateway notices, also across a refresh", async () => {
    whole.proxy.intercept = withoutGrantOn("Cites");
    expect(await statusOf(`${whole.url}/ready`)).toEqual([503, "incomplete"]);
    await whole.gateway.refresh();

    expect(await whole.refusal(joined())).toMatchObject(UNAVAILABLE);
  });

  it("doctor names it as a problem", async () => {
    const { settings } = await behind(whole.database, withoutGrantOn("Cites"));

    expect(await cli(["doctor", "--graph", "books"], environmentFor(settings))).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/problem rights +The collection "Cites" is missing.*\n +Grant Read Only/),
    });
  });
});
