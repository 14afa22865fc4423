// The gateway's AQL against the shape that CAG gives a chain: gather the start vertices, traverse, filter the paths.
import assert from "node:assert/strict";
import { runQuery } from "../dist/database/run-query.js";
import { search } from "../scripts/support/airports.mjs";
import { AIR_ROUTES } from "./patterns/air-routes.mjs";
import { drawn } from "./patterns/drawn.mjs";
import { dataOf } from "./support/client.mjs";
import { datasetIn, withDatabase } from "./support/database.mjs";
import { rounded } from "./support/report.mjs";
import { sideBySide } from "./support/timing.mjs";

const CHAINS = {
  "Portugal to Brazil": AIR_ROUTES["Portugal to Brazil"],
  "Lisbon to Auckland, one stop": AIR_ROUTES["Lisbon to Auckland, one stop"],
  "Norway to Japan, one stop": AIR_ROUTES["Norway to Japan, one stop"],
  "Britain to Westray, one stop": drawn(
    { a: ["airports", { country: "UK" }], b: "airports", c: ["airports", { code: "WRY" }] },
    ["a routes b", "b routes c"],
  ),
};

function inCagShape({ nodes, edges }) {
  const tests = nodes.map(({ where }, i) =>
    Object.entries(where.example ?? {})
      .map(([name, value]) => `FILTER ${i ? `p.vertices[${i}]` : "v"}.${name} == ${JSON.stringify(value)}`)
      .join(" "),
  );
  const query = `WITH airports
    LET starts = (FOR v IN airports ${tests[0]} RETURN v)
    FOR start IN starts
      FOR v, e, p IN ${edges.length}..${edges.length} OUTBOUND start routes ${tests.slice(1).join(" ")}
        RETURN p.vertices[*]._id`;
  return { query, bindVars: {} };
}

const readsOf = ({ scannedFull, scannedIndex }) => scannedFull + scannedIndex;

export function cagShape({ datasets }) {
  return withDatabase(datasetIn(datasets, "air-routes"), async ({ connection, startGateway }) => {
    const gateway = await startGateway();
    const rows = {};
    for (const [name, pattern] of Object.entries(CHAINS)) {
      const asked = search(pattern, "paths { vertices { _id } } stats { scannedFull scannedIndex }", "first: 1000");
      const rivals = { gateway: () => dataOf(gateway, asked), cag: () => runQuery(connection, inCagShape(pattern)) };
      const [{ patternQuery }, cag] = [await rivals.gateway(), await rivals.cag()];
      const paths = patternQuery.paths.map(({ vertices }) => vertices.map(({ _id }) => _id));
      assert.deepEqual(paths.sort(), cag.rows.sort());

      const ms = await sideBySide(rivals, { rounds: 60 });
      rows[name] = {
        paths: paths.length,
        "gateway reads": readsOf(patternQuery.stats),
        "CAG reads": readsOf(cag.stats),
        "gateway ms": rounded(ms.gateway),
        "CAG ms": rounded(ms.cag),
      };
    }
    console.table(rows);
  });
}
