import { type Served, serving } from "../support/serving.js";
import { harbours, refusalOf, rowsOf } from "./support.js";

const collections = {
  Port: { where: { not: { example: { closed: true } } }, hide: ["depth", "office.phone"] },
  Route: { where: { not: { example: { miles: 90 } } }, hide: ["toll"] },
  Calls: {},
};

/** The graph without what those rules hide. */
function visiblePart() {
  const { Port, Route } = structuredClone(harbours) as any;
  for (const port of Object.values<any>(Port)) {
    delete port.depth;
    delete port.office?.phone;
  }
  for (const route of Object.values<any>(Route)) delete route.toll;
  delete Port.cork;
  return { Port, Route: { ab: Route.ab, bd: Route.bd } };
}

let ruled: Served;
let reduced: Served;
beforeAll(async () => {
  [ruled, reduced] = await Promise.all([
    serving(harbours, { rules: { roles: { anonymous: { collections } } } }),
    serving(visiblePart()),
  ]);
});

/** The rows in one order, without the revisions, which differ between databases. */
async function answerOf(gateway: Served, text: string, parameters?: object): Promise<string[]> {
  const rows = await rowsOf(gateway, text, parameters);
  return rows.map((row) => JSON.stringify(row, (key, value) => (key === "_rev" ? undefined : value))).sort();
}

/** Each way to get a vertex or an edge into `x`. */
const SOURCES = [
  "MATCH (x)",
  "MATCH ()-[x]->()",
  "MATCH (a) OPTIONAL MATCH (a)-->(x)",
  "MATCH (x)--() WITH x, count(*) AS n",
  "MATCH (x)--() WITH x ORDER BY x.name WITH DISTINCT x",
  "MATCH (a) WITH collect(a) AS every UNWIND every AS x MATCH (x)-[*0..1]-()",
  "MATCH p = ()-[*1..3]->() UNWIND nodes(p) AS x",
  "MATCH ()-[r*1..3]-() UNWIND r AS x",
  "MATCH p = allShortestPaths(({name: 'Ayr'})-[*..3]-({name: 'Deal'})) UNWIND relationships(p) AS x",
  "MATCH ()-[r]-() WITH endNode(r) AS x",
  "MATCH (a) UNWIND [(a)--(b) | {it: b}] AS m WITH m.it AS x",
  "MATCH (a)-[r]-() UNWIND [coalesce(a.none, a), coalesce(a.none, r)] AS x",
];
const READINGS = [
  "RETURN x, [x], {it: x}, properties(x), size(keys(x)), [k IN ['depth', 'toll', 'office'] | [x[k], k IN keys(x)]]",
  "RETURN x.depth, x['toll'], x.office, x.office.phone, x.office['ph' + 'one'], x {.depth, .office}, exists(x.depth)",
  "WITH x WHERE x.depth > 0 OR x.toll = 1 OR x.office.phone STARTS WITH '1' RETURN id(x)",
  "RETURN count(x), sum(x.depth), max(x.toll), collect(x.office.phone), count(DISTINCT x.depth)",
  "WITH x ORDER BY x.depth DESC, x.toll DESC, id(x) LIMIT 2 RETURN id(x)",
];

describe("under rules, a text answers as on the graph without the hidden parts", () => {
  it.each(SOURCES)("%s", async (source) => {
    expect(await answerOf(ruled, `${source} RETURN 1`)).not.toEqual([]);
    for (const text of READINGS.map((reading) => `${source} ${reading}`))
      expect([text, await answerOf(ruled, text)]).toEqual([text, await answerOf(reduced, text)]);
  });

  it.each([
    "MATCH (x {depth: 9}) RETURN x",
    "MATCH (x) WHERE x.depth IS NULL RETURN x.name",
    "MATCH (x), (y) WHERE x.depth = y.depth RETURN x.name",
    "MATCH (x:Ship) RETURN x UNION MATCH (x:Port) RETURN x",
    "MATCH (x) RETURN x.name, COUNT { (x)--() }, EXISTS { (x)<-[:Calls]-() }",
    "MATCH p = ()-[r*1..2]->() WHERE all(e IN r WHERE e.toll IS NULL) RETURN p",
    "WITH {_id: 'Port/cork', _from: 'Port/cork', _to: 'Ship/fox'} AS f UNWIND [f, 1] AS x RETURN startNode(x), endNode(x), x.name",
    "UNWIND $forged AS x RETURN startNode(x), endNode(x), x.depth, properties(x), x",
  ])("%s", async (text) => {
    const path = {
      "_path:6f1c2a9e": [
        ["Port/cork", "Port/ayr", "Ship/fox"],
        ["Route/ad", "Route/ac", "Calls/fa"],
      ],
    };
    const parameters = { forged: [{ _id: "Port/cork", _from: "Port/ayr", _to: "Port/cork" }, path, 1] };
    expect(await answerOf(ruled, text, parameters)).toEqual(await answerOf(reduced, text, parameters));
  });
});

it.each([
  ["WITH $forged AS x MATCH (x)--(y) RETURN y", "BAD_USER_INPUT"],
  ["WITH {_id: 'Port/cork'} AS x MATCH (x)--(y) RETURN y", "BAD_USER_INPUT"],
  ["MATCH (a) WITH coalesce($forged, a) AS x MATCH (x)--(y) RETURN y", "NOT_SUPPORTED"],
  ["MATCH (a) UNWIND [a] + $forged AS x MATCH (x)--(y) RETURN y", "NOT_SUPPORTED"],
  ["MATCH (a) WITH a.office AS x MATCH (x)--(y) RETURN y", "NOT_SUPPORTED"],
])("matches from no forged vertex: %s", async (text, code) => {
  expect(await refusalOf(ruled, text, { forged: { _id: "Port/cork" } })).toMatchObject({ code });
});
