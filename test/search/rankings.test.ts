import { Connection } from "../../src/database/connection.js";
import { importDocuments } from "../../src/import/index.js";
import { startEmbedded } from "../../src/library/index.js";
import { cli } from "../support/cli.js";
import { is, link, nodes } from "../support/drawing.js";
import { reply } from "../support/proxy.js";
import { edge, type Served, serving, servingDatabase } from "../support/serving.js";

const lower = { name: "lower", type: "norm", properties: { locale: "en", case: "lower" } };
const data = {
  Inn: {
    a: { name: "Rowing Boats", text: "boats for hire", lat: 0, lon: 1, vector: [1, 0], open: true },
    b: { name: "The Boat", text: "rowed to by many", lat: 0, lon: 2, vector: [1, 1], open: false },
    c: { name: "Anchor", text: "quiet", lat: 0, lon: 3, vector: [0, 1], open: true },
    d: { name: "anchor", lat: "0", lon: 0, vector: [0, 0], open: true },
  },
  Guest: { ann: {}, ben: {} },
  Stayed: { 1: edge("Guest/ann", "Inn/a"), 2: edge("Guest/ann", "Inn/c"), 3: edge("Guest/ben", "Inn/b") },
};
const layout = {
  search: [
    { collection: "Inn", fields: ["name", "text"], analyzer: "text_en" },
    { collection: "Inn", fields: ["name"], analyzer: lower },
  ],
  indexes: [{ collection: "Inn", fields: ["lat", "lon"] }],
};
const rules = {
  roles: { anonymous: { collections: { Inn: { where: { example: { open: true } }, hide: ["text"] } } } },
};

const inn = (rest: object) => ({ nodes: nodes({ i: { collection: "Inn", ...rest } }) });
const words = (text: string, rest: object = {}) => ({ search: { text, attributes: ["name"], ...rest } });
const near = (rest: object = {}) => ({
  near: { latitude: 0, longitude: 0, latitudeAttribute: "lat", longitudeAttribute: "lon", ...rest },
});
const similar = (vector: number[], rest: object = {}) => ({
  similar: { attribute: "vector", vector, ...rest },
  top: 2,
});
const keys = async (served: Served, node: object, args?: object) =>
  (await served.paths(inn(node), args)).map(([id]) => id.slice(4)).join("");

let gateway: Served;
let ruled: Served;
beforeAll(async () => {
  gateway = await serving(data, { layout, typedFields: true });
  ruled = await servingDatabase(gateway.database, { rules });
});

it.each([
  [words("boat"), "ab"],
  [words("boat row"), "a"],
  [words("boat row", { attributes: ["name", "text"] }), "ab"],
  [words("anchor rowing", { mode: "ANY_WORD" }), "acd"],
  [words("rowed boat", { mode: "PHRASE" }), "a"],
  [words("boat rowed", { mode: "PHRASE" }), ""],
  [words("anc", { mode: "PREFIX" }), "cd"],
  [words("?!"), ""],
  [words('") || true //'), ""],
  [near({ within: 250_000 }), "ab"],
  [{ ...near(), top: 2, userData: [is("open", "EQUALS", true)] }, "ac"],
  [similar([1, 3]), "bc"],
  [similar([0, 0], { metric: "L2" }), "ad"],
  [{ userData: [is("name", "MATCHES", "^[A-Z]\\w+$")] }, "c"],
  [{ userData: [is("text", "MATCHES_NOT", "BOATS?", { caseSensitive: false })] }, "bcd"],
])("finds by %j the inns %j", async (node, expected) => {
  expect(await keys(gateway, node)).toBe(expected);
});

it("returns a score, and orders by it", async () => {
  const orderBy = [{ node: "i", score: true, descending: true }];
  const { matches } = await gateway.search(inn(near()), 'matches { score(node: "i") }', { orderBy });
  expect(matches.map(({ score }: any) => Math.round(score / 1000))).toEqual([334, 222, 111]);
});

it("takes the top of all vertices, also where an edge or a part reaches the node", async () => {
  const stayed = { nodes: nodes({ i: { collection: "Inn", ...near(), top: 1 } }), edges: [link("g", "Stayed", "i")] };
  const ben = nodes({ g: { vertexIds: ["Guest/ben"] } });

  expect(await gateway.paths({ ...stayed, nodes: [...ben, ...stayed.nodes] })).toEqual([]);
  expect(await gateway.paths({ nodes: nodes({ g: "Guest" }), absent: [stayed] })).toEqual([["Guest/ben"]]);
});

it("finds a name in any case without a scan, but only when it is asked to use search indexes", async () => {
  const pattern = inn({ userData: [is("name", "EQUALS", "ANCHOR")] });
  const ask = (options: object) => gateway.search(pattern, "totalCount stats { scannedFull }", { options });

  expect(await ask({})).toEqual({ totalCount: 2, stats: { scannedFull: 4 } });
  expect(await ask({ useSearchIndexes: true })).toEqual({ totalCount: 2, stats: { scannedFull: 0 } });
});

it.each([
  [words("x", { attributes: ["open"] }), /No View holds.*inBackground: true.*_createView/],
  [words(" "), /text is empty/],
  [near({ latitude: 91 }), /latitude lies from -90 to 90/],
  [similar([1, 2, 3]), /has 3 numbers, but the stored ones have 2/],
  [similar([0, 0]), /zeros has no direction/],
  [{ ...similar([1, 0]), top: null }, /similar needs top/],
  [similar([1, 0], { approximate: true }), /no vector index.*inBackground: true/],
  [{ ...words("boat"), ...near() }, /only one of search and near/],
  [{ top: 1 }, /top needs search/],
  [{ userData: [is("name", "MATCHES", "(a+)+$")] }, /backtrack without bound/],
  [{ userData: [is("name", "MATCHES", "(")] }, /no regular expression/],
])("refuses %j, and says what to do", async (node, message) => {
  const { code, problems } = await gateway.refusal(inn(node));
  expect([code, problems[0].message]).toEqual(["BAD_USER_INPUT", expect.stringMatching(message)]);
});

it("counts for top only what the caller may see, and searches no hidden attribute", async () => {
  expect(await keys(ruled, { ...near(), top: 2 })).toBe("ac");
  expect(await keys(ruled, { ...words("boat"), top: 1 })).toBe("a");
  expect((await ruled.refusal(inn(words("hire", { attributes: ["text"] })))).code).toBe("BAD_USER_INPUT");
});

it("advises a geo index, although a persistent one has the same fields", async () => {
  const query = "query ($pattern: PatternQueryInput!) { explainPattern(pattern: $pattern) { advice { command } } }";
  const { explainPattern } = await gateway.data(query, { pattern: inn(near({ within: 1 })) });
  expect(explainPattern.advice).toEqual([
    { command: 'db._collection("Inn").ensureIndex({ type: "geo", fields: ["lat", "lon"], inBackground: true })' },
  ]);
});

it("lets doctor name what is searchable, and the indexes that are missing", async () => {
  const embedding = Array.from({ length: 16 }, (_, i) => i);
  const { database } = await serving({ ...data, Note: { n: { embedding } } }, { layout });
  const { url, database: name } = database.settings;
  const { stdout } = await cli(["doctor", "--arango-url", url as string, "--database", name!]);

  expect(stdout).toContain("Views hold the words of Inn.name, Inn.text.");
  expect(stdout).toMatch(/Inn has no geo index on lat and lon.*\n.*type: "geo".*inBackground: true/);
  expect(stdout).toMatch(/Note has no vector index on embedding.*\n.*dimension: 16/);
});

it("serves a user who may read neither Views nor analyzers", async () => {
  const served = await servingDatabase(gateway.database);
  served.proxy.intercept = ({ path }, response, forward) =>
    /_api\/(view|analyzer)/.test(path) ? reply(response, 403, { error: true, errorNum: 11, code: 403 }) : forward();
  const restricted = await servingDatabase({
    ...gateway.database,
    settings: { ...gateway.database.settings, url: served.proxy.url },
  });

  expect(await keys(restricted, near({ within: 150_000 }))).toBe("a");
  expect((await restricted.refusal(inn(words("boat")))).problems[0].message).toContain("No View");
});

it("applies the rules to the current document while a View lags", async () => {
  const engine = await startEmbedded({ viewLag: 600_000, documents: {} });
  const settings = { url: engine.url };
  const connection = new Connection(settings);
  try {
    const inns = Object.entries(data.Inn).map(([_key, rest]) => ({ _key, ...rest }));
    await importDocuments(connection, { Inn: inns }, { search: layout.search });
    const lagging = await servingDatabase({ settings, connection }, { rules });
    const byName = () =>
      keys(lagging, { userData: [is("name", "EQUALS", "ANCHOR")] }, { options: { useSearchIndexes: true } });
    expect([await byName(), await keys(lagging, words("anchor"))]).toEqual(["cd", "cd"]);

    const writer = await servingDatabase({ settings, connection }, { allowWrites: true });
    await writer.data(`mutation { applyChanges(changes: {
      vertices: [{ collection: "Inn", key: "c", attributes: { open: false } }] }) { removed } }`);

    expect([await byName(), await keys(lagging, words("anchor"))]).toEqual(["d", "d"]);
  } finally {
    connection.close();
    await engine.close();
  }
});
